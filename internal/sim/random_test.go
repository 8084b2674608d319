package sim

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"auction_routing/internal/bidder"
	"auction_routing/internal/mission"
	"auction_routing/internal/mission/missiontest"
	"auction_routing/internal/planner"
	"auction_routing/internal/planner/search"
	"auction_routing/internal/robot"
	"auction_routing/internal/team"
	"auction_routing/internal/travel"
)

var (
	seeds     = flag.Uint64("seeds", 300, "how many random runs to make")
	fromSeed  = flag.Uint64("from", 1, "the first seed; with -seeds 1 -v, the run's log is printed")
	cluttered = flag.Bool("obstacles", false, "give every run of the mixed world obstacles, and not only a third")
	keepGoing = flag.Bool("keepgoing", false, "go on after a seed has failed")
)

// eachSeed spreads the seeds over the processor's cores. It stops at the first that fails.
func eachSeed(t *testing.T, count uint64, run func(seed uint64, log io.Writer) error) {
	t.Helper()
	var log io.Writer
	if *seeds == 1 {
		log = t.Output()
	}
	var taken atomic.Uint64
	var workers sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for n := taken.Add(1); n <= count && (*keepGoing || !t.Failed()); n = taken.Add(1) {
				seed := *fromSeed + n - 1
				if err := run(seed, log); err != nil {
					t.Errorf("%v\nreplay with: go test ./internal/sim -run '^%s$' -from %d -seeds 1 -v", err, t.Name(), seed)
				}
			}
		})
	}
	workers.Wait()
}

// Loss, delay, duplicates and reordering change when a plan is agreed, but not which.
func TestFaithfulOverABadNetwork(t *testing.T) { eachSeed(t, max(*seeds/4, 1), firstPlan) }

func TestASeedReplaysItsRun(t *testing.T) {
	for seed := range uint64(20) {
		var first, second strings.Builder
		if err := errors.Join(newStorm(seed, &first).play(), newStorm(seed, &second).play()); err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(first.String(), second.String()); diff != "" || first.Len() == 0 {
			t.Errorf("seed %d gave two runs, or none:\n%s", seed, diff)
		}
	}
}

type dice struct{ *rand.Rand }

func (d dice) oneIn(n int) bool                      { return d.IntN(n) == 0 }
func (d dice) upTo(most time.Duration) time.Duration { return time.Duration(d.Int64N(int64(most))) }

// sometimes returns up to most in half of the runs, and else zero.
func sometimes[T float64 | time.Duration](d dice, most T) T {
	return T(float64(d.IntN(2)) * d.Float64() * float64(most))
}

func randomWorld(d dice, seed uint64, targets int, kinds missiontest.Features, log io.Writer) (*World, *mission.Mission) {
	shape := missiontest.Shape{Robots: 1 + d.IntN(5), Targets: targets, Side: 8, Lattice: d.oneIn(4), Dock: d.oneIn(5)}
	if d.oneIn(2) {
		shape.Features = missiontest.All
	}
	shape.Features |= kinds
	m := missiontest.Random(seed, shape)
	rule := mission.Rules[d.IntN(len(mission.Rules))]
	if kinds != 0 {
		rule = rule.Path()
	}
	w := New(Options{
		Seed: seed, Floor: travel.Open{}, Robots: m.Robots, Tick: 100 * time.Millisecond, Log: log,
		Battery: robot.Battery{Low: 0.2, Charged: 0.8}, Learns: seed%4 == 0,
		Member: team.Config{
			Objective: rule.Objective(), Rule: rule, TeamTimeout: 5 * time.Second, PeerTimeout: 4 * time.Second,
			RoundsPerExchange: []int{1, 3, team.DefaultRoundsPerExchange}[d.IntN(3)], Durable: d.oneIn(2),
			Search: search.Options{Work: 50 * d.Int64N(2)},
		},
		Faults: Faults{
			Loss: sometimes(d, 0.4), Delay: sometimes(d, 300*time.Millisecond), Jitter: sometimes(d, 500*time.Millisecond),
			Duplicates: sometimes(d, 0.3), Think: sometimes(d, 100*time.Millisecond),
		},
	})
	for _, h := range w.Hosts {
		h.Skew, h.Drift = d.upTo(2*time.Hour), (d.Float64()-0.5)/10
	}
	return w, m
}

func firstPlan(seed uint64, log io.Writer) error {
	d := dice{rand.New(rand.NewPCG(seed, 1))}
	w, m := randomWorld(d, seed, 1+d.IntN(50), missiontest.Features(seed%2)*(missiontest.Jobs&^missiontest.Windows), log)
	w.Member.TeamSize, w.Member.TeamTimeout, w.Member.PeerTimeout = len(m.Robots), time.Hour, time.Minute
	order, heardByAll := team.Order{Jobs: m.Jobs}, d.oneIn(2)
	for i, h := range w.Hosts {
		w.After(d.upTo(3*time.Second), h.Start)
		if i == 0 || heardByAll {
			w.After(3*time.Second+d.upTo(time.Second), func() { h.Hear(order) })
		}
	}
	p := planner.New(m, w.Floor)
	want := p.Plan(bidder.Auction(p, w.Member.Rule).Routes)

	// A plan that sells nothing never becomes First.
	if err := w.RunUntil(time.Hour, func() bool {
		return w.First != nil || w.Hosts[0].Robot != nil && w.Hosts[0].Robot.Member.Agent().PlanName() != 0
	}); err != nil {
		return err
	}
	got := w.Hosts[0].Robot.Member.Status().Plan
	if w.First != nil {
		got = w.First.Plan
	}
	if diff := cmp.Diff(want.Routes, got.Routes, cmpopts.EquateEmpty()); diff != "" {
		return fmt.Errorf("the team's plan (+) is not the paper's (-):\n%s", diff)
	}
	return nil
}
