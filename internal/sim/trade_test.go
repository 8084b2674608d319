package sim

import (
	"math/rand/v2"
	"testing"
	"time"

	"auction_routing/internal/bidder"
	"auction_routing/internal/mission"
	"auction_routing/internal/mission/missiontest"
	"auction_routing/internal/planner"
	"auction_routing/internal/planner/search"
	"auction_routing/internal/team"
	"auction_routing/internal/travel"
)

// tradingWorld has m's robots trade until they settle. They stand still if paused.
func tradingWorld(t *testing.T, m *mission.Mission, rule mission.Rule, paused bool, floors ...travel.Floor) *World {
	t.Helper()
	w := teamWorld(rule, m.Robots)
	w.Member.Search, w.Faults.Loss = search.Options{Work: 5000}, 0.1
	for i, h := range w.Hosts {
		if floors != nil {
			h.Floor = floors[i]
		}
		h.Start()
	}
	if paused {
		w.Hosts[0].Order(team.Order{Command: team.Pause}, nil)
	}
	w.Hosts[0].Order(team.Order{Jobs: m.Jobs}, nil)
	must(t, w, w.RunUntil(time.Minute, func() bool { return w.First != nil && w.Settled() }))
	return w
}

func TestTradingReachesTheOptimumAndThenStops(t *testing.T) {
	improved := 0
	for seed := range uint64(18) {
		rule := mission.Rules[seed%6]
		o := rule.Objective()
		m := missiontest.Random(seed, missiontest.Shape{Robots: 3, Targets: 9, Side: 30})
		w := tradingWorld(t, m, rule, true)

		p := planner.New(m, w.Floor)
		best, err := planner.Exact(p, o)
		must(t, w, err)
		optimum, auctioned, status := p.Plan(best), p.Plan(bidder.Auction(p, rule).Routes), w.Hosts[1].Robot.Member.Status()
		if got := status.Plan.Value(o); got > optimum.Value(o)*1.001 || w.First.Plan.Value(o) != auctioned.Value(o) {
			t.Errorf("seed %d, %s: from %v to %v, not from %v to %v", seed, rule, w.First.Plan.Value(o), got, auctioned.Value(o), optimum.Value(o))
		} else if got < auctioned.Value(o) {
			improved++
		}
		must(t, w, w.Run(time.Minute))
		if later := w.Hosts[1].Robot.Member.Status().Auction; later != status.Auction {
			t.Errorf("seed %d: auction %d was followed by %d", seed, status.Auction, later)
		}
	}
	if improved == 0 {
		t.Error("no auction left anything to trade")
	}
}

// The checkers see to it that no robot drops its leg.
func TestRobotsTradeWhileTheyDrive(t *testing.T) {
	m := missiontest.Random(1, missiontest.Shape{Robots: 3, Targets: 40, Side: 100})
	w := tradingWorld(t, m, mission.MaxPath, false)
	traded := w.Hosts[0].Robot.Member.Status().Plan
	if traded.Value(mission.Max) > 0.95*w.First.Plan.Value(mission.Max) || w.Hosts[0].Base.Metres == 0 {
		t.Errorf("from %v to %v after %v m", w.First.Plan.Value(mission.Max), traded.Value(mission.Max), w.Hosts[0].Base.Metres)
	}
	must(t, w, w.RunUntil(time.Hour, w.Finished))
	must(t, w, w.Audit())
	if len(w.Visits) != len(m.Jobs) {
		t.Errorf("%d visits to %d targets", len(w.Visits), len(m.Jobs))
	}
}

// walled returns a floor of 30 x 30 m with a wall across it, which may have a door.
func walled(t *testing.T, rng *rand.Rand) travel.Floor {
	t.Helper()
	const side = 31
	grid := &mission.Grid{Width: side, Height: side, Resolution: 1, Cells: make([]int8, side*side)}
	x, door := 5+rng.IntN(20), rng.IntN(2*side)
	for y := range side {
		if y != door {
			grid.Cells[y*side+x] = mission.Occupied
		}
	}
	floor, err := travel.NewMap(grid, travel.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return floor
}

func TestRobotsWhoseMapsDifferStopTradingAndCanDriveTheirRoutes(t *testing.T) {
	for seed := range uint64(18) {
		rng, rule := rand.New(rand.NewPCG(seed, 0)), mission.Rules[seed%6]
		m := missiontest.Random(seed, missiontest.Shape{Robots: 3, Targets: 15, Side: 30})
		w := tradingWorld(t, m, rule, true, travel.Open{}, walled(t, rng), walled(t, rng))
		for _, h := range w.Hosts {
			start, _ := h.Floor.Locate(h.Body.At)
			for _, goal := range h.Robot.Member.Agent().Route() {
				if goal.Spot == nil || !h.Floor.Joined(start, goal.Spot) {
					t.Errorf("seed %d: %s has no way to %s", seed, h.Body.Name, goal.Job.ID)
				}
			}
		}
		last := w.Hosts[0].Robot.Member.Status().Plan
		if o := rule.Objective(); last.Value(o) > w.First.Plan.Value(o) || len(last.Unassigned) > 0 {
			t.Errorf("seed %d: from %v to %v, with %v unassigned", seed, w.First.Plan.Value(o), last.Value(o), last.Unassigned)
		}
	}
}
