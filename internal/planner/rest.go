package planner

import (
	"slices"

	"auction_routing/internal/mission"
)

// Rest is what is left of a plan without its longest route. Under Max, to shorten the longest route of
// the rest comes next, and so on: one far target is no reason for other robots to stand idle.
type Rest struct {
	Problem *Problem
	Routes  Routes

	whole   Routes
	longest int   // the robot that is left out
	stops   []int // per stop of Problem, its index in the whole
}

// Longest returns the robot whose route costs the most, and that cost.
func (p *Problem) Longest(routes Routes) (robot int, cost mission.Cost) {
	for r, order := range routes {
		if own := p.Route(r, order).Cost; own > cost {
			robot, cost = r, own
		}
	}
	return robot, cost
}

// Rest returns that of a plan.
func (p *Problem) Rest(routes Routes) *Rest {
	rest := &Rest{whole: routes}
	rest.longest, _ = p.Longest(routes)
	index := make([]int, len(p.Stops)) // in the rest
	for _, t := range routes[rest.longest] {
		index[t] = -1
	}
	for t := range index {
		if index[t] == 0 {
			index[t], rest.stops = len(rest.stops), append(rest.stops, t)
		}
	}
	rest.Problem = p.derive(func(r int) bool { return r != rest.longest }, func(view *Problem) {
		for i, t := range rest.stops {
			view.Stops[i] = view.Stops[t]
		}
		view.Stops = view.Stops[:len(rest.stops)]
	})
	rest.Routes = renumbered(slices.Delete(slices.Clone(routes), rest.longest, rest.longest+1), index)
	return rest
}

// Whole returns the whole plan, given new routes for the rest.
func (rest *Rest) Whole(routes Routes) Routes {
	return slices.Insert(renumbered(routes, rest.stops), rest.longest, rest.whole[rest.longest])
}

func renumbered(routes Routes, index []int) Routes {
	all := make(Routes, len(routes))
	for r, order := range routes {
		all[r] = make([]int, len(order))
		for i, t := range order {
			all[r][i] = index[t]
		}
	}
	return all
}
