package search_test

import (
	"context"
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"
	"time"

	"auction_routing/internal/bidder"
	"auction_routing/internal/mission"
	"auction_routing/internal/mission/missiontest"
	"auction_routing/internal/planner"
	"auction_routing/internal/planner/search"
	"auction_routing/internal/travel"
)

func auction(p *planner.Problem, o mission.Objective) planner.Routes {
	return bidder.Auction(p, mission.Rule(o+"-path")).Routes
}

func value(p *planner.Problem, o mission.Objective, routes planner.Routes) float64 {
	plan := p.Plan(routes)
	return plan.Value(o)
}

func served(p *planner.Problem, routes planner.Routes) int {
	return len(p.Unsold(nil)) - len(p.Unsold(routes))
}

// delayed returns a job above the lowest priority that routes begin later than start does, if there is one.
func delayed(p *planner.Problem, start, routes planner.Routes) string {
	lowest, before := int32(math.MaxInt32), map[int]mission.Cost{}
	for r, order := range start {
		for i, s := range p.Route(r, order).Stops {
			lowest, before[order[i]] = min(lowest, p.Stops[order[i]].Priority), s.Arrival
		}
	}
	for r, order := range routes {
		for i, s := range p.Route(r, order).Stops {
			if was, planned := before[order[i]]; planned && p.Stops[order[i]].Priority > lowest && s.Arrival > was+planner.Rounding {
				return s.Job
			}
		}
	}
	return ""
}

// check holds routes to all that Improve promises.
func check(t *testing.T, p *planner.Problem, o mission.Objective, start, routes planner.Routes) {
	t.Helper()
	for r, order := range routes {
		if !p.Allows(r, order) {
			t.Fatalf("%s: robot %d may not drive %v", o, r, order)
		}
	}
	if stops := slices.Concat(routes...); len(slices.Compact(slices.Sorted(slices.Values(stops)))) != len(stops) {
		t.Fatalf("%s: %v visits a target twice", o, routes)
	}
	switch worse := slices.Compare(p.LeftOut(routes), p.LeftOut(start)); {
	case worse > 0:
		t.Fatalf("%s: %v serves fewer or less urgent targets than %v", o, routes, start)
	case worse < 0: // that is worth any delay
		return
	}
	if id := delayed(p, start, routes); id != "" {
		t.Fatalf("%s: %v delays the urgent %s, against %v", o, routes, id, start)
	}
	if got, was := value(p, o, routes), value(p, o, start); got > was+1e-6 {
		t.Fatalf("%s rose from %v to %v", o, was, got)
	}
}

func TestFindsTheOptimumOfSmallMissions(t *testing.T) {
	for features, missions := range map[missiontest.Features]int{missiontest.Plain: 300, missiontest.All &^ missiontest.Priorities: 120, missiontest.Overheads | missiontest.Speeds | missiontest.Dwells: 120} {
		t.Run(fmt.Sprint("features=", features), func(t *testing.T) {
			missed := 0
			for seed := range uint64(missions) {
				o := mission.Objectives[seed%3]
				shape := missiontest.Shape{Robots: 1 + int(seed/3%4), Targets: 12 - int(seed%11), Dock: seed%7 == 0, Features: features}
				p := planner.New(missiontest.Random(seed, shape), travel.Open{})
				start := auction(p, o)
				routes := search.Improve(t.Context(), p, o, start, search.Options{Seed: seed, Work: 1e6})
				check(t, p, o, start, routes)
				best, err := planner.Exact(p, o)
				if err != nil {
					t.Fatal(err)
				}
				plan, optimum := p.Plan(routes), p.Plan(best)
				near := func(a, b mission.Cost) bool { return max(a-b, b-a) < 100 }
				uneven := o == mission.Max && !slices.EqualFunc(plan.Costs(), optimum.Costs(), near)
				if served(p, routes) < served(p, best) || math.Abs(plan.Value(o)-optimum.Value(o)) > 1e-4 || uneven {
					missed++
					t.Logf("seed %d, %s: %v (%v), not %v (%v)", seed, o, routes, value(p, o, routes), best, value(p, o, best))
				}
			}
			t.Logf("missed %d of %d", missed, missions)
			if missed*100 > missions {
				t.Error("that is too many")
			}
		})
	}
}

// large draws a mission that is too large for the budgets below to settle.
func large(seed uint64, features missiontest.Features) *planner.Problem {
	shape := missiontest.Shape{Robots: 1 + int(seed%6), Targets: 40, Dock: seed%5 == 0, Lattice: seed%7 == 0, Features: features}
	return planner.New(missiontest.Random(seed, shape), travel.Open{})
}

func TestEveryBudgetKeepsThePromises(t *testing.T) {
	for seed := range uint64(missiontest.All + 1) {
		p, o := large(seed, missiontest.Features(seed)), mission.Objectives[seed/2%3]
		start := auction(p, o)
		work := []int64{1, 100, 2000, 25_000, 300}[seed%5]
		check(t, p, o, start, search.Improve(t.Context(), p, o, start, search.Options{Seed: seed, Work: work}))
	}
}

func TestTheSameSeedAndWorkGiveTheSamePlan(t *testing.T) {
	p := planner.New(missiontest.Random(1, missiontest.Shape{Robots: 5, Targets: 200}), travel.Open{})
	for _, o := range mission.Objectives {
		start := auction(p, o)
		improve := func(seed uint64) planner.Routes {
			return search.Improve(t.Context(), p, o, start, search.Options{Seed: seed, Work: 3000, Threads: 3})
		}
		first := improve(1)
		if again := improve(1); !reflect.DeepEqual(first, again) {
			t.Errorf("%s: %v, and then %v", o, first, again)
		}
		if reflect.DeepEqual(first, improve(2)) {
			t.Errorf("%s: another seed gives the same plan", o)
		}
	}
}

func TestACancelledSearchReturnsTheBestSoFar(t *testing.T) {
	p := planner.New(missiontest.Random(2, missiontest.Shape{Robots: 5, Targets: 2000}), travel.Open{})
	start := auction(p, mission.Sum)
	ctx, cancel := context.WithCancel(t.Context())
	var told []float64
	routes := search.Improve(ctx, p, mission.Sum, start, search.Options{Time: time.Hour, Threads: 2, Progress: func(best float64) {
		told = append(told, best)
		if len(told) == 20 {
			cancel()
		}
	}})
	cancel()
	check(t, p, mission.Sum, start, routes)
	slices.Reverse(told)
	if got := value(p, mission.Sum, routes); !slices.IsSorted(told) || math.Abs(got-told[0]) > 0.01 || got >= value(p, mission.Sum, start) {
		t.Errorf("the plan costs %v after the reports %v", got, told)
	}
}

func TestAStartThatIsNotAllowedComesBackAsItIs(t *testing.T) {
	m := missiontest.Random(3, missiontest.Shape{Robots: 2, Targets: 6})
	m.Jobs[5].Priority = 1
	start := planner.Routes{{0, 1, 2, 3, 4, 5}, nil}
	if got := search.Improve(t.Context(), planner.New(m, travel.Open{}), mission.Max, start, search.Options{Work: 1000}); !reflect.DeepEqual(got, start) {
		t.Errorf("got %v", got)
	}
}

func TestNoHigherPriorityIsDelayed(t *testing.T) {
	gained := 0
	for seed := range uint64(1000) {
		shape := missiontest.Shape{Robots: 1 + int(seed%4), Targets: 5 + int(seed%23), Features: missiontest.Priorities | missiontest.Features(seed)&missiontest.All}
		p, o := planner.New(missiontest.Random(seed, shape), travel.Open{}), mission.Objectives[seed%3]
		start := auction(p, o)
		routes := search.Improve(t.Context(), p, o, start, search.Options{Seed: seed, Work: 500})
		check(t, p, o, start, routes)
		if value(p, o, routes) < value(p, o, start) {
			gained++
		}
	}
	if gained < 200 {
		t.Errorf("the search improved only %d of 1000 plans", gained)
	}
}

func TestJobsOfEveryKindKeepThePromises(t *testing.T) {
	more, cheaper := 0, 0
	for seed := range uint64(300) {
		features := missiontest.Jobs&missiontest.Features(seed*0x9d) | missiontest.Deliveries | missiontest.All&missiontest.Features(seed/3)
		p, o := large(seed, features), mission.Objectives[seed%3]
		start := auction(p, o)
		routes := search.Improve(t.Context(), p, o, start, search.Options{Seed: seed, Work: 2000})
		check(t, p, o, start, routes)
		if bound := planner.TightBound(p, o, routes); bound > value(p, o, routes) {
			t.Errorf("seed %d: the bound %v is above the plan's %v", seed, bound, value(p, o, routes))
		}
		if served(p, routes) > served(p, start) {
			more++
		} else if value(p, o, routes) < value(p, o, start) {
			cheaper++
		}
	}
	if more < 30 || cheaper < 100 {
		t.Errorf("the search served more in %d of 300 missions, and as many for less in %d", more, cheaper)
	}
}
