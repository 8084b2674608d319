package sim

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/travel"
)

var endure = flag.Int("endure", 0, "run TestEndurance with this many targets, at least 100000")

// plainWorld has robots at the given places, all running, on a good network.
func plainWorld(rule mission.Rule, durable bool, places ...mission.Point) *World {
	var robots []mission.Robot
	for i, at := range places {
		robots = append(robots, mission.Robot{Name: fmt.Sprintf("r%02d", i), At: at})
	}
	w := teamWorld(rule, robots)
	w.Member.Durable = durable
	for _, h := range w.Hosts {
		h.Start()
	}
	return w
}

func teamWorld(rule mission.Rule, robots []mission.Robot) *World {
	return New(Options{
		Floor: travel.Open{}, Robots: robots, Tick: team.TickInterval, Faults: Faults{Delay: 20 * time.Millisecond},
		Member: team.Config{
			Objective: rule.Objective(), Rule: rule, TeamSize: len(robots), TeamTimeout: team.DefaultTeamTimeout,
			PeerTimeout: team.DefaultPeerTimeout, RoundsPerExchange: team.DefaultRoundsPerExchange,
		},
	})
}

func must(t testing.TB, w *World, err error) {
	t.Helper()
	if err != nil {
		t.Fatalf("%v\n%.2000s", err, describe(w))
	}
}

func scatter(rng *rand.Rand, first, count int, side float64) []mission.Job {
	targets := make([]mission.Job, count)
	for i := range targets {
		targets[i] = mission.Target(fmt.Sprintf("t%06d", first+i), mission.Point{X: side * rng.Float64(), Y: side * rng.Float64()})
	}
	return targets
}

// A target comes every 100 ms, faster than the robots work or an auction ends.
func TestASteadyStreamDoesNotStallTheTeam(t *testing.T) {
	w := plainWorld(mission.MaxPath, false, mission.Point{}, mission.Point{X: 5}, mission.Point{Y: 5})
	w.Faults.Loss = 0.1
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range 300 {
		w.Hosts[i%3].Order(team.Order{Jobs: scatter(rng, i, 1, 5)}, nil)
		must(t, w, w.Run(100*time.Millisecond))
	}
	if len(w.Visits) < 20 {
		t.Errorf("only %d visits during the stream", len(w.Visits))
	}
}

// A robot sleeps through more endings than a ledger remembers, and then starts from its journal.
func TestALongAbsenceRevivesNothingAndLosesNothing(t *testing.T) {
	w := plainWorld(mission.MaxPath, true, mission.Point{}, mission.Point{X: 5})
	w.Trust()
	stays, sleeps, rng := w.Hosts[0], w.Hosts[1], rand.New(rand.NewPCG(1, 1))
	stays.Order(team.Order{Command: team.Pause}, nil)
	stays.Order(team.Order{Jobs: []mission.Job{mission.Target("ends", mission.Point{}), mission.Target("stays", mission.Point{})}}, nil)
	must(t, w, w.Run(10*time.Second))
	w.Cut(stays, sleeps, true)
	w.Cut(sleeps, stays, true)
	sleeps.Order(team.Order{Jobs: []mission.Job{mission.Target("unshared", mission.Point{})}}, nil)
	must(t, w, w.Run(time.Second))
	sleeps.Crash()

	cancel := team.Order{Command: team.Cancel, IDs: []string{"ends"}}
	many := scatter(rng, 0, ledger.DefaultRetention.Endings+1, 5)
	for _, target := range many {
		cancel.IDs = append(cancel.IDs, target.ID)
	}
	stays.Order(team.Order{Jobs: many}, nil)
	stays.Order(cancel, nil)
	must(t, w, w.Run(time.Second))
	if _, known := stays.Robot.Member.Ledger().Find("ends"); known {
		t.Fatal("the ending is not forgotten yet")
	}

	w.Heal()
	sleeps.Start()
	must(t, w, w.RunUntil(time.Minute, w.Settled))
	var open []string
	for _, r := range stays.Robot.Member.Ledger().AllOpen() {
		open = append(open, r.ID)
	}
	slices.Sort(open)
	if !slices.Equal(open, []string{"stays", "unshared"}) {
		t.Errorf("open targets: %v", open)
	}
}

// TestEndurance compares the peaks in the first tenth of a long run with those in the last.
func TestEndurance(t *testing.T) {
	if *endure == 0 {
		t.Skip("takes minutes; run it with -endure 200000")
	}
	const batch = 100
	w := plainWorld(mission.MaxPath, true, mission.Point{}, mission.Point{X: 3}, mission.Point{Y: 3})
	w.Trust()
	w.Faults.Loss = 0.05
	rng := rand.New(rand.NewPCG(1, 1))
	var peaks [10]struct{ heap, journal, message, traffic int }
	for sent := 0; sent < *endure; sent += batch {
		w.Hosts[sent/batch%3].Order(team.Order{Jobs: scatter(rng, sent, batch, 3)}, nil)
		must(t, w, w.RunUntil(time.Hour, func() bool { return len(w.Visits) >= batch && w.Finished() }))
		if len(w.Visits) != batch {
			t.Errorf("%d visits to %d targets", len(w.Visits), batch)
		}
		var memory runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&memory)
		p := &peaks[sent*len(peaks) / *endure]
		p.heap, p.journal = max(p.heap, int(memory.HeapAlloc)), max(p.journal, w.Hosts[0].JournalBytes())
		p.message, p.traffic = max(p.message, w.Sent.Largest), p.traffic+w.Sent.Bytes
		w.Visits, w.Sent = nil, Volume{}
	}
	first, last := peaks[0], peaks[len(peaks)-1]
	t.Logf("after %v: first tenth %+v, last tenth %+v", w.Now, first, last)
	for _, pair := range [][2]int{{first.heap, last.heap}, {first.journal, last.journal}, {first.message, last.message}, {first.traffic, last.traffic}} {
		if pair[1] > pair[0]*12/10 {
			t.Errorf("grew from %d to %d bytes", pair[0], pair[1])
		}
	}
}
