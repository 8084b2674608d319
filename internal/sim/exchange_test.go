package sim

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"auction_routing/internal/bidder"
	"auction_routing/internal/files/missionfile"
	"auction_routing/internal/mission"
	"auction_routing/internal/mission/missiontest"
	"auction_routing/internal/planner"
	"auction_routing/internal/team"
)

const wiFiFrame = 1200 // bytes that a message may have, leaving room for RTPS, UDP and IP

// agree has all robots hear m's targets at once over 20 ms links, and returns
// the first plan and how long the last robot took to adopt it.
func agree(tb testing.TB, m *mission.Mission, rule mission.Rule, roundsPerExchange int) (team.Status, time.Duration, Volume) {
	tb.Helper()
	w := teamWorld(rule, m.Robots)
	w.Member.RoundsPerExchange = roundsPerExchange
	w.Trust()
	for _, h := range w.Hosts {
		h.Start()
	}
	must(tb, w, w.Run(3*time.Second))
	began := w.Now
	for _, h := range w.Hosts {
		h.Hear(team.Order{Jobs: m.Jobs})
	}
	for _, h := range w.Hosts {
		must(tb, w, w.RunUntil(time.Hour, func() bool { return h.Robot.Member.Agent().PlanName() != 0 }))
	}
	return *w.First, w.Now - began, w.Sent
}

func pr1002(tb testing.TB) *mission.Mission {
	tb.Helper()
	file, err := missionfile.Load(filepath.Join(missiontest.DataDir(tb), "missions/large/pr1002-10.json"))
	if err != nil {
		tb.Fatal(err)
	}
	return &file.Mission
}

func TestAThousandTargetsSellInFewExchanges(t *testing.T) {
	m := pr1002(t)
	for _, rule := range mission.Rules {
		status, _, traffic := agree(t, m, rule, team.DefaultRoundsPerExchange)
		p := planner.New(m, teamWorld(rule, nil).Floor)
		if diff := cmp.Diff(p.Plan(bidder.Auction(p, rule).Routes), status.Plan, cmpopts.EquateEmpty()); diff != "" {
			t.Errorf("%s: the team's plan (+) is not the paper's (-):\n%.2000s", rule, diff)
		}
		if status.Exchanges > 50 || traffic.Largest > wiFiFrame {
			t.Errorf("%s: %d exchanges, and a message of %d bytes", rule, status.Exchanges, traffic.Largest)
		}
	}
}

// On one dock, every robot wants the same targets at first.
func TestRobotsOnOneDockSettleSeveralRoundsPerExchange(t *testing.T) {
	m := missiontest.Random(1, missiontest.Shape{Robots: 5, Targets: 200, Dock: true})
	for _, rule := range mission.Rules {
		if status, _, _ := agree(t, m, rule, team.DefaultRoundsPerExchange); status.Exchanges > len(m.Jobs)/8 {
			t.Errorf("%s: %d exchanges", rule, status.Exchanges)
		}
	}
}

// BenchmarkAgreement reports simulated time, in which bids take no time to work out.
func BenchmarkAgreement(b *testing.B) {
	m := missiontest.Random(1, missiontest.Shape{Robots: 10, Targets: 992, Side: 100})
	if os.Getenv("AUCTION_DATA") != "" {
		m = pr1002(b)
	}
	for _, rule := range mission.Rules {
		b.Run(string(rule), func(b *testing.B) {
			for b.Loop() {
				status, fast, traffic := agree(b, m, rule, team.DefaultRoundsPerExchange)
				_, plain, _ := agree(b, m, rule, 1)
				b.ReportMetric(float64(status.Exchanges), "exchanges")
				b.ReportMetric(float64(traffic.Largest), "largest-B")
				b.ReportMetric(fast.Seconds(), "chains-s")
				b.ReportMetric(plain.Seconds(), "one-round-s")
				b.ReportMetric(plain.Seconds()/fast.Seconds(), "times-sooner")
			}
		})
	}
}
