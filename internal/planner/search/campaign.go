package search

import (
	"math"
	"slices"
	"sync"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
)

// campaign shares a budget out among passes of the search.
type campaign struct {
	objective mission.Objective
	seed      uint64
	threads   int
	budget    budget
	ticks     int64       // that the passes have used
	routine   int32       // stops above this priority are not to be delayed
	report    func(score) // may be nil
}

func lowestPriority(p *planner.Problem) int32 {
	lowest := int32(math.MaxInt32)
	for t := range p.Stops {
		if p.Stops[t].Priority < lowest && p.Served(t) {
			lowest = p.Stops[t].Priority
		}
	}
	return lowest
}

// serveMore looks for a plan that leaves out less, even if urgent stops then begin later.
func (c *campaign) serveMore(p *planner.Problem, routes planner.Routes) planner.Routes {
	const share = 0.7
	urgent := slices.ContainsFunc(p.Stops, func(s planner.Stop) bool { return s.Priority > c.routine })
	if !urgent || !leavesOut(p, routes) {
		return routes
	}
	if found := c.pass(p, routes, share, math.MaxInt32); slices.Compare(p.LeftOut(found), p.LeftOut(routes)) < 0 {
		return found
	}
	return routes
}

func leavesOut(p *planner.Problem, routes planner.Routes) bool {
	return slices.ContainsFunc(p.Unsold(routes), p.Possible)
}

// shorten lowers the plan's cost. Under Max it goes on with the rest beneath the longest route.
// That gets the more of the budget, the less there is to gain on the longest.
func (c *campaign) shorten(p *planner.Problem, routes planner.Routes) planner.Routes {
	const look, some, most = 0.05, 0.3, 0.99 // shares of what is left
	if c.objective != mission.Max || len(routes) < 2 {
		return c.pass(p, routes, 1, c.routine)
	}
	if standsOut(p, routes) && !forced(p, routes) {
		routes = c.pass(p, routes, look, c.routine)
	}
	switch {
	case forced(p, routes):
	case standsOut(p, routes):
		routes = c.pass(p, routes, some, c.routine)
	default:
		routes = c.pass(p, routes, most, c.routine)
	}
	const useless = 0.998 // of the budget
	rest := p.Rest(routes)
	if len(rest.Problem.Stops) == 0 || c.budget.spent(c.ticks) > useless {
		return routes
	}
	c.report = nil // the plan's value stays as it is
	return rest.Whole(c.shorten(rest.Problem, rest.Routes))
}

// standsOut reports whether the longest route is much longer than half of all.
func standsOut(p *planner.Problem, routes planner.Routes) bool {
	const much = 0.8
	plan := measure(p, routes)
	costs := plan.Costs()
	return float64(costs[len(costs)/2]) < much*float64(costs[0])
}

// forced reports whether the longest route cannot be shorter, as no robot could do one of its jobs any sooner.
func forced(p *planner.Problem, routes planner.Routes) bool {
	robot, cost := p.Longest(routes)
	const rounding = 1000 // microseconds
	alone := func(r, t int) mission.Cost { return p.Route(r, p.StopsOf(p.Lead(t))).Cost + rounding }
	fills := func(t int) bool {
		for r := range p.Robots {
			if alone(robot, t) < cost || p.Serves(r, t) && alone(r, t) < cost {
				return false
			}
		}
		return true
	}
	return (len(routes[robot]) == 0 || slices.ContainsFunc(routes[robot], fills)) && !leavesOut(p, routes)
}

// pass searches for a share of the budget that is left. No stop above the given priority is delayed.
func (c *campaign) pass(p *planner.Problem, start planner.Routes, share float64, routine int32) planner.Routes {
	limit := c.budget.part(share, c.ticks)
	m := newModel(p, c.objective, start, limit.over)
	if m == nil {
		return start
	}
	m.holdUrgent(routine)
	report := c.report
	if report == nil {
		report = func(score) {}
	}
	found, ticks := make([]planner.Routes, c.threads), make([]int64, c.threads)
	run := func(thread int) {
		if p.OnlyTargets() && p.OneSize() {
			s := newSearcher(m, c.seed, thread, limit, report)
			found[thread] = s.run()
			ticks[thread] = s.ticks
			return
		}
		d := newDispatcher(m, c.seed, thread, limit, report)
		found[thread] = slices.Clone(d.run())
		ticks[thread] = d.ticks
		for r, order := range found[thread] {
			found[thread][r] = p.Yield(r, order)
		}
	}
	var others sync.WaitGroup
	for thread := 1; thread < c.threads; thread++ {
		others.Go(func() { run(thread) })
	}
	run(0)
	others.Wait()
	c.ticks, c.seed = c.ticks+slices.Max(ticks), c.seed+1<<32
	return slices.MinFunc(append([]planner.Routes{start}, found...), func(a, b planner.Routes) int { return compare(p, c.objective, a, b) })
}
