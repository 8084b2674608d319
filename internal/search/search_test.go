package search_test

import (
	"math"
	"slices"
	"testing"

	"auction_routing/internal/bidder"
	"auction_routing/internal/mission"
	"auction_routing/internal/missiontest"
	"auction_routing/internal/planner"
	"auction_routing/internal/search"
	"auction_routing/internal/travel"
)

func auction(p *planner.Problem, o mission.Objective) planner.Routes {
	return bidder.Auction(p, mission.Rule(o+"-path")).Routes
}

func value(p *planner.Problem, o mission.Objective, routes planner.Routes) float64 {
	plan := p.Plan(routes)
	return plan.Value(o)
}

func served(routes planner.Routes) int { return len(slices.Concat(routes...)) }

// asUrgent reports whether routes serve, from every priority up, as many targets as start.
func asUrgent(p *planner.Problem, routes, start planner.Routes) bool {
	priorities := func(routes planner.Routes) (list []int32) {
		for _, t := range slices.Concat(routes...) {
			list = append(list, p.Targets[t].Priority)
		}
		slices.Sort(list)
		slices.Reverse(list)
		return list
	}
	got := priorities(routes)
	for i, want := range priorities(start) {
		if i >= len(got) || got[i] < want {
			return false
		}
	}
	return true
}

// check holds routes to all that Improve promises.
func check(t *testing.T, p *planner.Problem, o mission.Objective, start, routes planner.Routes) {
	t.Helper()
	for r, order := range routes {
		if !p.Allows(r, order) {
			t.Fatalf("%s: robot %d may not drive %v", o, r, order)
		}
	}
	if served(routes)+len(p.Unsold(routes)) != len(p.Targets) {
		t.Fatalf("%s: %v visits a target twice", o, routes)
	}
	if !asUrgent(p, routes, start) {
		t.Fatalf("%s: %v serves fewer or less urgent targets than %v", o, routes, start)
	}
	if got, was := value(p, o, routes), value(p, o, start); served(routes) == served(start) && got > was {
		t.Fatalf("%s rose from %v to %v", o, was, got)
	}
}

func TestFindsTheOptimumOfSmallMissions(t *testing.T) {
	for name, features := range map[string]missiontest.Features{"plain": missiontest.Plain, "features": missiontest.All} {
		t.Run(name, func(t *testing.T) {
			const missions = 300
			compared, missed := 0, 0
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
				if !asUrgent(p, best, start) {
					continue // Exact gives up urgent targets for others, which Improve may not
				}
				compared++
				differs := func(o mission.Objective) bool { return math.Abs(value(p, o, routes)-value(p, o, best)) > 1e-4 }
				if served(routes) < served(best) || differs(o) || o == mission.Max && differs(mission.Sum) {
					missed++
					t.Logf("seed %d, %s: %v (%v), not %v (%v)", seed, o, routes, value(p, o, routes), best, value(p, o, best))
				}
			}
			t.Logf("missed %d of %d", missed, compared)
			if missed*100 > compared || compared < missions*8/10 {
				t.Error("that is too many missed, or too few compared")
			}
		})
	}
}
