package auction

import (
	"iter"
	"maps"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"auction_routing/internal/bidder"
	"auction_routing/internal/mission"
	"auction_routing/internal/mission/missiontest"
	"auction_routing/internal/planner"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/team/membership"
	"auction_routing/internal/travel"
)

// shelf is the open targets, with no ledger behind them.
type shelf map[ledger.Key]ledger.Record

func (s shelf) AllOpen() iter.Seq2[ledger.Key, ledger.Record] { return maps.All(s) }
func (s shelf) CountOpen() int                                { return len(s) }
func (s shelf) OpenDigest() uint64                            { return uint64(len(s)) }

func (s shelf) Open(key ledger.Key) (ledger.Record, bool) {
	r, ok := s[key]
	return r, ok
}

// hall is a fixed team of agents that hear each other at once.
type hall struct {
	now     time.Duration
	team    membership.Team
	agents  []*Agent
	hung    int // whose tasks never end
	muted   int // whose pages are lost
	overdue map[string][]string
}

func hallOf(m *mission.Mission, rule mission.Rule) *hall {
	targets := shelf{}
	for _, t := range m.Jobs {
		r := ledger.Record{ID: t.ID, Stop: ledger.Stop{X: t.Stops[0].At.X, Y: t.Stops[0].At.Y}}
		targets[r.Key()] = r
	}
	h := &hall{hung: -1, muted: -1, overdue: map[string][]string{}}
	for i, robot := range m.Robots {
		a := New(Config{Objective: rule.Objective(), Rule: rule, RoundsPerExchange: 4}, targets)
		a.SetFloor(travel.Open{})
		a.SetSelf(Self{Robot: robot})
		h.agents, h.team.Names, h.team.IDs = append(h.agents, a), append(h.team.Names, robot.Name), append(h.team.IDs, membership.ID(i+1))
	}
	return h
}

func (h *hall) run(d time.Duration) {
	const tick = 100 * time.Millisecond
	for range d / tick {
		h.now += tick
		for i := range h.agents {
			h.step(i)
		}
	}
}

func (h *hall) step(i int) {
	a, team := h.agents[i], h.team
	team.Me = i
	out := a.Step(Input{Now: h.now, Team: team, Retry: time.Second, Agreed: true, CaughtUp: true})
	if len(out.Overdue) > 0 {
		h.overdue[team.Names[i]] = out.Overdue
	}
	for _, other := range h.agents {
		if other == a {
			continue
		}
		other.HearProgress(h.now, team.IDs[i], new(a.Progress()))
		for _, page := range slices.Backward(out.Pages) {
			if i != h.muted {
				other.Hear(team.IDs[i], &page)
			}
		}
	}
	for _, task := range out.Tasks {
		if i != h.hung {
			a.Finish(task())
		}
	}
}

// The routes are longer than a page, and their pages come in the wrong order.
func TestAgentsReachThePapersPlan(t *testing.T) {
	m := missiontest.Random(1, missiontest.Shape{Robots: 3, Targets: 4 * stopsPerPage})
	p := planner.New(m, travel.Open{})
	for _, rule := range mission.Rules {
		h := hallOf(m, rule)
		h.run(time.Minute)
		for _, a := range h.agents {
			if diff := cmp.Diff(p.Plan(bidder.Auction(p, rule).Routes), a.Report().Plan, cmpopts.EquateEmpty()); diff != "" || !a.Settled() {
				t.Fatalf("%s: %.1000s", rule, diff)
			}
		}
		if len(h.overdue) > 0 {
			t.Errorf("%s: overdue: %v", rule, h.overdue)
		}
	}
}

func TestTheRobotThatHoldsAnAuctionUpIsNamed(t *testing.T) {
	m := missiontest.Random(1, missiontest.Shape{Robots: 2, Targets: 5})
	first, second := m.Robots[0].Name, m.Robots[1].Name
	for name, c := range map[string]struct {
		hung, muted int
		by          string
	}{"a hung robot names itself": {1, -1, second}, "a mute one is named by the other": {-1, 1, first}} {
		h := hallOf(m, mission.MaxPath)
		h.hung, h.muted = c.hung, c.muted
		h.run(leastPatience - time.Second)
		early := len(h.overdue)
		h.run(2 * time.Second)
		if early > 0 || !slices.Equal(h.overdue[c.by], []string{second}) {
			t.Errorf("%s: got %v", name, h.overdue)
		}
	}
}

func TestEveryAuctionHasASuccessor(t *testing.T) {
	numbers := []uint64{0, 1, 1 << 62, 1 << 63, 1<<63 + 1, math.MaxUint64}
	for _, a := range numbers {
		if !newer(successor(a), a) {
			t.Errorf("%d is the last", a)
		}
		for _, b := range numbers {
			if (a == b) != (newer(a, b) == newer(b, a)) {
				t.Errorf("%d and %d are in no order", a, b)
			}
		}
	}
}

// Robots that disagree on the team may well give their auctions one number.
func TestOnlyTheTurnOfThisTeamAuctionAndExchangeCounts(t *testing.T) {
	for page, counts := range map[*Page]bool{
		{Auction: 3, Team: 7, Pages: 1}:              true,
		{Auction: 3, Team: 8, Pages: 1}:              false,
		{Auction: 2, Team: 7, Pages: 1}:              false,
		{Auction: 3, Team: 7, Pages: 1, Exchange: 2}: false,
		{Auction: 3, Team: 7, Pages: 2}:              false,
	} {
		l := lockstep{&session{number: 3, team: membership.Team{IDs: []membership.ID{1, 2}, Digest: 7}}, map[membership.ID]*peer{}}
		l.hear(2, page)
		if heard := len(l.silent()) == 0; heard != counts {
			t.Errorf("%+v counts: %v", *page, heard)
		}
	}
}

func (shelf) Aboard(string) mission.Load { return 0 }

func (shelf) Stranded(string) mission.Load { return 0 }
