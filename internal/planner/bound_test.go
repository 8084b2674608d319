package planner_test

import (
	"slices"
	"testing"

	"auction_routing/internal/mission"
	"auction_routing/internal/missiontest"
	"auction_routing/internal/planner"
	"auction_routing/internal/travel"
)

// streets is a floor on which robots drive along the axes only.
type streets struct{ travel.Open }

func (streets) Distance(a, b *travel.Spot) mission.Length {
	corner, _ := travel.Open{}.Locate(mission.Point{X: a.At.X, Y: b.At.Y})
	return travel.Straight(a, corner) + travel.Straight(corner, b)
}

func TestLowerBoundNeverPassesTheOptimum(t *testing.T) {
	for seed := range 800 {
		p := randomProblem(seed, 4, 9)
		if seed%13 < 3 {
			p.Floor = streets{}
		}
		for _, o := range mission.Objectives {
			routes := mustExact(t, p, o)
			plan := p.Plan(routes)
			if bound := planner.LowerBound(p, o, routes); !(0 <= bound && bound <= plan.Value(o)) {
				t.Errorf("seed %d, %s: the bound is %v, the optimum %v", seed, o, bound, plan.Value(o))
			}
		}
	}
}

func TestLowerBoundHoldsForPlansThatLeaveTargetsOut(t *testing.T) {
	for seed := range 110 {
		p := randomProblem(seed, 3, 4)
		everyPlan(p, func(routes planner.Routes) {
			plan := p.Plan(routes)
			for _, o := range mission.Objectives {
				if bound := planner.LowerBound(p, o, routes); bound > plan.Value(o) {
					t.Fatalf("seed %d, %s: the bound is %v, but %v costs %v", seed, o, bound, routes, plan.Value(o))
				}
			}
		})
	}
}

func TestLowerBoundAllowsForRoundingAtOddSpeeds(t *testing.T) {
	// In floating point, 0.35 / 0.7 rounds up to more than 0.21 / 0.7 and 0.14 / 0.7 together.
	for _, p := range []*planner.Problem{
		onLine(mission.Robot{Speed: 0.7}, 0.21, 0.35),
		onLine(mission.Robot{Speed: 0.7, Home: &mission.Point{X: 0.35}}, 0.21),
	} {
		for _, o := range mission.Objectives {
			routes := mustExact(t, p, o)
			plan := p.Plan(routes)
			if slack := plan.Value(o) - planner.LowerBound(p, o, routes); slack < 0 || slack > 3e-6 {
				t.Errorf("%s: the bound lies %v s below the optimum, want 0 to 3 µs", o, slack)
			}
		}
	}
}

func TestLowerBoundOnPaper(t *testing.T) {
	dwelling := onLine(mission.Robot{}, 1, 2)
	dwelling.Targets[0].Dwell, dwelling.Targets[1].Dwell = 10*mission.Second, 10*mission.Second
	busy := onLine(mission.Robot{}, 1, 2)
	busy.Robots[0].Busy = 5 * mission.Second
	cross := &mission.Mission{
		Robots: []mission.Robot{{Name: "a"}, {Name: "b"}},
		Targets: []mission.Target{
			{ID: "e", At: mission.Point{X: 3}},
			{ID: "w", At: mission.Point{X: -3}},
			{ID: "n", At: mission.Point{Y: 3}},
			{ID: "s", At: mission.Point{Y: -3}},
		},
	}
	diagonal := planner.New(&mission.Mission{
		Robots: cross.Robots, Targets: []mission.Target{{ID: "t", At: mission.Point{X: 3, Y: 4}}},
	}, streets{})

	for name, c := range map[string]struct {
		problem *planner.Problem
		want    []float64 // sum, max, ave
	}{
		"no targets":                   {onLine(mission.Robot{}), []float64{0, 0, 0}},
		"a row":                        {onLine(mission.Robot{}, 1, 2, 6), []float64{6, 6, 3}},
		"there and back":               {onLine(mission.Robot{Home: &mission.Point{}}, 1, 5), []float64{10, 10, 3}},
		"dwell":                        {dwelling, []float64{22, 22, 6.5}},
		"busy":                         {busy, []float64{7, 7, 6.5}},
		"two robots share four spokes": {planner.New(cross, travel.Open{}), []float64{12, 6, (3 + 3 + 4.5 + 6) / 4}},
		"the floor's distances":        {diagonal, []float64{7, 7, 7}},
	} {
		var got []float64
		for _, o := range mission.Objectives {
			got = append(got, planner.LowerBound(c.problem, o, mustExact(t, c.problem, o)))
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func BenchmarkLowerBound(b *testing.B) {
	p := planner.New(missiontest.Random(1, missiontest.Shape{Robots: 100, Targets: 13_000}), travel.Open{})
	routes := planner.Routes{p.Unsold(nil)}
	for b.Loop() {
		planner.LowerBound(p, mission.Max, routes)
	}
}
