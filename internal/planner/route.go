package planner

import (
	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// Route measures what it takes robot r to visit the given targets in order.
func (p *Problem) Route(r int, order []int) mission.Route {
	robot := &p.Robots[r]
	route := mission.Route{Robot: robot.Name, Stops: make([]mission.Stop, len(order))}
	whole := p.walk(r, order, func(i int, arrival mission.Cost) {
		route.Stops[i] = mission.Stop{Target: p.Targets[order[i]].ID, Arrival: arrival}
	})
	route.Cost, route.Length = whole.Time, whole.Length
	return route
}

// walk joins the legs and stays of a route, and tells of each arrival.
func (p *Problem) walk(r int, order []int, arrive func(stop int, at mission.Cost)) Measured {
	robot := &p.Robots[r]
	whole, at := robot.Departure(), robot.Start
	driveTo := func(spot *travel.Spot) {
		whole, at = whole.Then(robot.Leg(p.Floor.Distance(at, spot))), spot
		whole.Length, whole.Time = min(whole.Length, mission.NoWay), min(whole.Time, mission.Never)
	}
	for i, t := range order {
		driveTo(p.Targets[t].Spot)
		arrive(i, whole.Time)
		whole = whole.Then(Stay(p.Targets[t].Dwell))
	}
	if robot.End != nil {
		driveTo(robot.End)
	}
	return whole
}

// Allows reports whether robot r may drive the given order: it serves every
// target, priorities never rise along the way, and its range is enough.
func (p *Problem) Allows(r int, order []int) bool {
	for i, t := range order {
		if !p.Serves(r, t) || i > 0 && p.Targets[t].Priority > p.Targets[order[i-1]].Priority {
			return false
		}
	}
	if len(order) == 0 {
		return true
	}
	whole := p.walk(r, order, func(int, mission.Cost) {})
	return whole.Time < mission.Never && whole.Fits(p.Robots[r].Range)
}

// Plan measures routes and lists the targets that they leave out.
func (p *Problem) Plan(routes Routes) mission.Plan {
	var plan mission.Plan
	for r, order := range routes {
		plan.Routes = append(plan.Routes, p.Route(r, order))
	}
	for _, t := range p.Unsold(routes) {
		plan.Unassigned = append(plan.Unassigned, mission.Unassigned{Target: p.Targets[t].ID, Reason: p.Why(t)})
	}
	return plan
}

// Unsold returns the targets that are on none of the routes, in order.
func (p *Problem) Unsold(routes Routes) []int {
	sold := make([]bool, len(p.Targets))
	for _, order := range routes {
		for _, t := range order {
			sold[t] = true
		}
	}
	var unsold []int
	for t := range sold {
		if !sold[t] {
			unsold = append(unsold, t)
		}
	}
	return unsold
}
