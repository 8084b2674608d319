package sim

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"strings"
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
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/travel"
)

var (
	seeds    = flag.Uint64("seeds", 500, "how many random runs to make")
	fromSeed = flag.Uint64("from", 1, "the first seed; with -seeds 1 -v, the run's log is printed")
)

// eachSeed spreads the seeds over the processor's cores.
func eachSeed(t *testing.T, count uint64, run func(seed uint64, log io.Writer) error) {
	t.Helper()
	const shards = 4
	name := t.Name()
	for shard := range uint64(shards) {
		t.Run(fmt.Sprint(shard), func(t *testing.T) {
			t.Parallel()
			var log io.Writer
			if *seeds == 1 {
				log = t.Output()
			}
			for seed := *fromSeed + shard; seed < *fromSeed+count; seed += shards {
				if err := run(seed, log); err != nil {
					t.Fatalf("%v\nreplay with: go test ./internal/sim -run '^%s$' -from %d -seeds 1 -v", err, name, seed)
				}
			}
		})
	}
}

func TestRandomRuns(t *testing.T) { eachSeed(t, *seeds, chaos) }

// The same with deliveries, sequences, windows, patrols and docks.
func TestRandomJobs(t *testing.T) {
	eachSeed(t, *seeds, func(seed uint64, log io.Writer) error { return chaosOf(seed, missiontest.Jobs, log) })
}

// Loss, delay, duplicates and reordering change when a plan is agreed, but not which.
func TestFaithfulOverABadNetwork(t *testing.T) { eachSeed(t, max(*seeds/4, 1), faithful) }

func TestASeedReplaysItsRun(t *testing.T) {
	for seed := range uint64(10) {
		var first, second strings.Builder
		if err := errors.Join(chaos(seed, &first), chaos(seed, &second)); err != nil {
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

func faithful(seed uint64, log io.Writer) error {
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

// chaos runs a mission under every kind of fault, then heals them and demands that it ends.
func chaos(seed uint64, log io.Writer) error { return chaosOf(seed, missiontest.Plain, log) }

func chaosOf(seed uint64, kinds missiontest.Features, log io.Writer) error {
	d := dice{rand.New(rand.NewPCG(seed, 2))}
	stormy := 25 * time.Second
	if d.oneIn(10) { // long enough for a robot that holds the team up to be left out
		stormy = 70 * time.Second
	}
	w, m := randomWorld(d, seed, 4+d.IntN(12), kinds, log)
	if kinds != 0 {
		d.addPatrolsAndDocks(w, m)
	}
	w.Member.TeamSize = d.IntN(len(m.Robots) + 1)
	f := &w.Faults
	f.Bursts, f.BurstLength, f.LegFailures, f.DiskErrors = sometimes(d, 0.02), 6*time.Second, sometimes(d, 0.5), sometimes(d, 0.2)
	w.Member.Retention = []ledger.Retention{{}, {Endings: 2, Receipts: 1, Sources: 1000}, {Endings: 2, Receipts: 1, Sources: 2}}[d.IntN(3)]
	if d.oneIn(4) {
		d.meddle(w, 20, false)
	}
	s, mixed := storm{d, w, m.Jobs}, d.oneIn(3)
	for _, h := range w.Hosts {
		if mixed {
			h.Tune = s.parameters()
		}
		joins := 2 * time.Second
		if d.oneIn(6) {
			joins = stormy
		}
		w.After(d.upTo(joins), h.Start)
	}
	w.After(2*time.Second, func() { s.someone().Order(team.Order{Jobs: m.Jobs[:len(m.Jobs)/2]}, nil) })
	for range d.IntN(20) {
		w.After(2*time.Second+d.upTo(stormy-2*time.Second), s.strike)
	}
	if err := w.Run(stormy); err != nil {
		return err
	}

	s.say("healing")
	w.Tap = nil
	w.Heal()
	for i, h := range w.Hosts {
		if i == 0 || !d.oneIn(4) { // the others stay dead
			h.Start()
		}
	}
	if err := s.calm(); err != nil {
		return fmt.Errorf("seed %d: the mission did not end: %w\n%s", seed, err, describe(w))
	}
	return errors.Join(w.Audit(), s.leftovers())
}

func (d dice) addPatrolsAndDocks(w *World, m *mission.Mission) {
	for i := range m.Jobs {
		if d.oneIn(6) {
			m.Jobs[i].Every = mission.Cost(5+d.IntN(40)) * mission.Second
		}
	}
	w.Docks, w.Faults.DockFailures = d.oneIn(3), sometimes(d, 0.3)
	for _, h := range w.Hosts {
		if d.oneIn(5) { // a computer with no clock of its own, or one that is far ahead
			h.Skew = d.upTo(20 * 365 * 24 * time.Hour)
		}
		if w.Docks {
			y, x := math.Sincos(h.Body.Yaw)
			h.Base.docked, h.Body.Home = true, &mission.Point{X: h.Body.At.X - stagingOffset*x, Y: h.Body.At.Y - stagingOffset*y}
		}
	}
}

func describe(w *World) string {
	var b strings.Builder
	for _, h := range w.Running() {
		s := h.Robot.Member.Status()
		fmt.Fprintf(&b, "%s is %s (%s) in %v after auction %d, settled %v:", h.Body.Name, h.Robot.Activity(), s.Waiting, s.Team, s.Auction, s.Settled)
		for _, t := range s.Jobs[:h.Robot.Member.Ledger().CountOpen()] {
			fmt.Fprintf(&b, " %s %s %s%s;", t.ID, t.State, t.Robot, t.Reason)
		}
		b.WriteString("\n")
	}
	return b.String()
}
