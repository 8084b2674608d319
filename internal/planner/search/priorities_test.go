package search_test

import (
	"flag"
	"slices"
	"testing"

	"auction_routing/internal/bidder"
	"auction_routing/internal/mission"
	"auction_routing/internal/mission/missiontest"
	"auction_routing/internal/planner"
	"auction_routing/internal/planner/search"
	"auction_routing/internal/travel"
)

var (
	urgentMissions = flag.Uint64("missions", 100, "how many missions TestPrioritiesAgainstBruteForce solves")
	urgentWork     = flag.Int64("budget", 10_000, "and for about how many microseconds it searches each")
)

func TestPrioritiesAgainstBruteForce(t *testing.T) {
	var lostUrgent, lostRoutine uint64
	for seed := range *urgentMissions {
		m, objective := missiontest.Pressed(seed), mission.Objectives[seed%3]
		p := planner.New(m, travel.Open{})
		routes := search.Improve(t.Context(), p, objective, bidder.Auction(p, mission.Rules[seed%3]).Routes, search.Options{Seed: seed, Work: *urgentWork})
		for r, order := range routes {
			if !missiontest.KeepsPrecedence(m, r, order) || missiontest.OvertakesNeedlessly(m, r, order) {
				t.Fatalf("seed %d: robot %d may not drive %v", seed, r, order)
			}
		}
		switch got, best := p.LeftOut(routes), missiontest.LeastLeftOut(m); {
		case slices.Compare(got, best) < 0:
			t.Fatalf("seed %d: it leaves out %v, but brute force %v", seed, got, best)
		case !slices.Equal(urgentOf(got), urgentOf(best)):
			t.Logf("seed %d: it leaves out %v, but brute force %v", seed, got, best)
			lostUrgent++
		case !slices.Equal(got, best):
			lostRoutine++
		}
		checkReasons(t, m, p, routes)
	}
	t.Logf("of %d missions, %d lose an urgent job, and %d a routine one", *urgentMissions, lostUrgent, lostRoutine)
	if lostUrgent > 0 || lostRoutine > *urgentMissions/50 {
		t.Fail()
	}
}

func urgentOf(priorities []int32) []int32 {
	return slices.DeleteFunc(slices.Clone(priorities), func(priority int32) bool { return priority == 0 })
}

// checkReasons demands that a job is too late only if it would be alone, and that it fits once its rivals have gone.
func checkReasons(t *testing.T, m *mission.Mission, p *planner.Problem, routes planner.Routes) {
	t.Helper()
	for _, job := range p.Unsold(routes) {
		alone := missiontest.KeepsPrecedence(m, 0, []int{job}) || missiontest.KeepsPrecedence(m, 1, []int{job})
		if why := p.Why(job); alone != (why == mission.LeftOut) || !alone && why != mission.TooLate {
			t.Fatalf("job %d is %s, and could be served alone: %v", job, why, alone)
		}
		rivals, fits := p.Rivals(routes, job), !alone
		for r, order := range routes {
			rest := slices.DeleteFunc(slices.Clone(order), func(u int) bool { return slices.Contains(rivals, u) })
			for i := range len(rest) + 1 {
				fits = fits || missiontest.KeepsPrecedence(m, r, slices.Insert(slices.Clone(rest), i, job))
			}
		}
		if !fits {
			t.Fatalf("job %d does not fit into %v without %v", job, routes, rivals)
		}
	}
}

// With one far target, the others are shared as if its robot were not there.
func TestNobodyIdlesBesideWork(t *testing.T) {
	solve := func(m *mission.Mission) mission.Plan {
		p := planner.New(m, travel.Open{})
		return p.Plan(search.Improve(t.Context(), p, mission.Max, bidder.Auction(p, mission.MaxPath).Routes, search.Options{Work: 50_000}))
	}
	var worst float64
	for seed := range *urgentMissions / 5 {
		m := missiontest.Random(seed, missiontest.Shape{Robots: 4 + int(seed%4), Targets: 15 + int(seed%30), Side: 30, Dock: seed%3 == 0})
		for i := 0; seed%5 == 0 && i < len(m.Robots); i++ {
			m.Robots[i].Home = &m.Robots[i].At
		}
		if seed%7 == 0 {
			m.Jobs[0].Stops[0].Latest = 300 * mission.Second
		}
		with := mission.Mission{Robots: m.Robots, Jobs: append(slices.Clone(m.Jobs), mission.Target("far", mission.Point{X: -400}))}
		plan := solve(&with)
		far := slices.IndexFunc(plan.Routes, func(r mission.Route) bool { return r.Cost == plan.Costs()[0] })
		others := solve(&mission.Mission{Robots: slices.Delete(slices.Clone(m.Robots), far, far+1), Jobs: m.Jobs})
		worst = max(worst, plan.Costs()[1].Seconds()/others.Value(mission.Max))
	}
	t.Logf("the near work takes at most %.3f times what it needs", worst)
	if worst > 1.1 {
		t.Fail()
	}
}
