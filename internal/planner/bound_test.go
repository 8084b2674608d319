package planner_test

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"auction_routing/internal/bidder"
	"auction_routing/internal/files/missionfile"
	"auction_routing/internal/mission"
	"auction_routing/internal/mission/missiontest"
	"auction_routing/internal/planner"
	"auction_routing/internal/planner/search"
	"auction_routing/internal/travel"
)

// streets is a floor on which robots drive along the axes only.
type streets struct{ travel.Open }

func (streets) Distance(a, b *travel.Spot) mission.Length {
	corner, _ := travel.Open{}.Locate(mission.Point{X: a.At.X, Y: b.At.Y})
	return travel.Straight(a, corner) + travel.Straight(corner, b)
}

func TestLowerBoundNeverPassesTheOptimum(t *testing.T) {
	for seed := range 600 {
		p := randomProblem(seed, 4, 12)
		if seed%13 < 3 {
			p.Floor = streets{}
		}
		for _, o := range mission.Objectives {
			routes := mustExact(t, p, o)
			plan := p.Plan(routes)
			if bound := planner.TightBound(p, o, routes); !(planner.LowerBound(p, o, routes) <= bound && 0 <= bound && bound <= plan.Value(o)) {
				t.Errorf("seed %d, %s: the bound is %v, the optimum %v", seed, o, bound, plan.Value(o))
			}
		}
	}
}

func TestTheBoundForOneDockHolds(t *testing.T) {
	for seed := range uint64(150) {
		features := []missiontest.Features{missiontest.Plain, missiontest.Plain, missiontest.Speeds | missiontest.Dwells}[seed%3]
		m := missiontest.Random(seed, missiontest.Shape{Robots: 2 + int(seed%2), Targets: 11, Dock: true, Lattice: seed%5 == 0, Features: features})
		for i := range m.Robots {
			m.Robots[i].At.X += float64(seed % 4 * uint64(i))
			m.Robots[i].Home = &m.Robots[i].At
		}
		p := planner.New(m, []travel.Floor{travel.Open{}, streets{}}[seed%7/6])
		routes := mustExact(t, p, mission.Max)
		plan := p.Plan(routes)
		bound, optimum := planner.TightBound(p, mission.Max, routes), plan.Value(mission.Max)
		if bound > optimum {
			t.Errorf("seed %d: the bound is %v, the optimum %v", seed, bound, optimum)
		}
	}
}

func TestTheBoundForOneDockIsNearAGoodPlan(t *testing.T) {
	const missions = 6
	var share float64
	for seed := range uint64(missions) {
		m := missiontest.Random(seed, missiontest.Shape{Robots: 3 + int(seed%3), Targets: 120, Dock: true})
		for i := range m.Robots {
			m.Robots[i].Home = &m.Robots[i].At
		}
		p := planner.New(m, travel.Open{})
		routes := search.Improve(t.Context(), p, mission.Max, bidder.Auction(p, mission.MaxPath).Routes, search.Options{Work: 30_000})
		plan := p.Plan(routes)
		share += planner.TightBound(p, mission.Max, routes) / plan.Value(mission.Max) / missions
	}
	if share < 0.9 || share > 1 {
		t.Errorf("the bound is %.3f of the plan on average", share)
	}
}

func TestLowerBoundHoldsForPlansThatLeaveTargetsOut(t *testing.T) {
	for seed := range 110 {
		p := randomProblem(seed, 3, 4)
		everyPlan(p, func(routes planner.Routes) {
			plan := p.Plan(routes)
			for _, o := range mission.Objectives {
				if bound := planner.TightBound(p, o, routes); bound > plan.Value(o) {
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
	dwelling.Stops[0].Dwell, dwelling.Stops[1].Dwell = 10*mission.Second, 10*mission.Second
	busy := onLine(mission.Robot{}, 1, 2)
	busy.Robots[0].Busy = 5 * mission.Second
	cross := &mission.Mission{
		Robots: []mission.Robot{{Name: "a"}, {Name: "b"}},
		Jobs: []mission.Job{
			mission.Target("e", mission.Point{X: 3}),
			mission.Target("w", mission.Point{X: -3}),
			mission.Target("n", mission.Point{Y: 3}),
			mission.Target("s", mission.Point{Y: -3}),
		},
	}
	diagonal := planner.New(&mission.Mission{
		Robots: cross.Robots, Jobs: []mission.Job{mission.Target("t", mission.Point{X: 3, Y: 4})},
	}, streets{})

	for name, c := range map[string]struct {
		problem *planner.Problem
		want    []float64 // sum, max, ave
	}{
		"no targets":            {onLine(mission.Robot{}), []float64{0, 0, 0}},
		"a row":                 {onLine(mission.Robot{}, 1, 2, 6), []float64{6, 6, 3}},
		"there and back":        {onLine(mission.Robot{Home: &mission.Point{}}, 1, 5), []float64{10, 10, 3}},
		"dwell":                 {dwelling, []float64{22, 22, 6.5}},
		"busy":                  {busy, []float64{7, 7, 6.5}},
		"the floor's distances": {diagonal, []float64{7, 7, 7}},
	} {
		var got []float64
		for _, o := range mission.Objectives {
			got = append(got, planner.LowerBound(c.problem, o, mustExact(t, c.problem, o)))
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}

	// Two robots share four spokes. The forest has them all, but at best each robot
	// takes one and cuts across to the next.
	p, route := planner.New(cross, travel.Open{}), 3+3*math.Sqrt2
	for o, want := range map[mission.Objective]float64{
		mission.Sum: 2 * route, mission.Max: route, mission.Ave: (3 + 3 + 4.5 + 6) / 4,
	} {
		if got := planner.LowerBound(p, o, mustExact(t, p, o)); math.Abs(got-want) > want/100 {
			t.Errorf("four spokes, %s: got %v, want within 1%% of %v", o, got, want)
		}
	}
}

func TestSumBoundIsNearTheOptimum(t *testing.T) {
	const missions = 60
	for name, shape := range map[string]missiontest.Shape{
		"open": {}, "one dock": {Dock: true}, "homes": {Features: missiontest.Homes},
	} {
		shape.Robots, shape.Targets = 3, 9
		var share float64
		for seed := range uint64(missions) {
			p := planner.New(missiontest.Random(seed, shape), travel.Open{})
			routes := mustExact(t, p, mission.Sum)
			plan := p.Plan(routes)
			share += planner.LowerBound(p, mission.Sum, routes) / plan.Value(mission.Sum) / missions
		}
		if share < 0.97 {
			t.Errorf("%s: the bound is %.3f of the optimum on average, want 0.97 or more", name, share)
		}
	}
}

func TestLowerBoundIgnoresTheOrderOfRoutes(t *testing.T) {
	p := planner.New(missiontest.Random(1, missiontest.Shape{Robots: 2, Targets: 80}), travel.Open{})
	targets := p.Unsold(nil)
	want := planner.LowerBound(p, mission.Sum, planner.Routes{targets})
	slices.Reverse(targets)
	if got := planner.LowerBound(p, mission.Sum, planner.Routes{targets[:30], targets[30:]}); got != want {
		t.Errorf("got %v for the targets reversed, and %v in order", got, want)
	}
}

func TestBoundsAreNearTheBestKnownPlans(t *testing.T) {
	for _, c := range []struct {
		folder    string
		objective mission.Objective
		most      float64 // percent above the bound, on average
	}{{"open", mission.Sum, 2}, {"open", mission.Max, 6}, {"open", mission.Ave, 10}, {"closed", mission.Max, 14}} {
		dir := filepath.Join(missiontest.DataDir(t), "missions", c.folder)
		text, err := os.ReadFile(filepath.Join(dir, "best-known.csv"))
		if err != nil {
			t.Fatal(err)
		}
		rows, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
		if err != nil || len(rows) < 2 {
			t.Fatalf("got %d rows and the error %v", len(rows), err)
		}
		var mean float64
		for _, row := range rows[1:] {
			best, err := strconv.ParseFloat(row[slices.Index(rows[0], string(c.objective))], 64)
			if err != nil {
				t.Fatal(err)
			}
			file, err := missionfile.Load(filepath.Join(dir, row[0]+".json"))
			if err != nil {
				t.Fatal(err)
			}
			p := planner.New(&file.Mission, travel.Open{})
			bound := planner.TightBound(p, c.objective, planner.Routes{p.Unsold(nil)})
			if bound > best+0.001 { // the file has three decimals
				t.Errorf("%s, %s: the bound is %v, but a plan costs %v", row[0], c.objective, bound, best)
			}
			t.Logf("%s, %s: %.2f%%", row[0], c.objective, 100*(best/bound-1))
			mean += 100 * (best/bound - 1) / float64(len(rows)-1)
		}
		t.Logf("%s, %s: %.2f%% on average", c.folder, c.objective, mean)
		if mean > c.most {
			t.Errorf("want at most %v%%", c.most)
		}
	}
}

func BenchmarkLowerBound(b *testing.B) {
	for _, shape := range []missiontest.Shape{
		{Robots: 8, Targets: 200},
		{Robots: 10, Targets: 1000},
		{Robots: 10, Targets: 4000},
		{Robots: 100, Targets: 13_000},
	} {
		b.Run(fmt.Sprintf("%dx%d", shape.Robots, shape.Targets), func(b *testing.B) {
			p := planner.New(missiontest.Random(1, shape), travel.Open{})
			routes := planner.Routes{p.Unsold(nil)}
			for b.Loop() {
				planner.LowerBound(p, mission.Max, routes)
			}
		})
	}
}
