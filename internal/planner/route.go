package planner

import "auction_routing/internal/mission"

// Route measures what it takes robot r to visit the given targets in order.
func (p *Problem) Route(r int, order []int) mission.Route {
	robot := &p.Robots[r]
	route := mission.Route{Robot: robot.Name, Cost: robot.Busy, Stops: make([]mission.Stop, len(order))}
	drive := func(l mission.Length) {
		route.Length = min(route.Length+l, mission.NoWay)
		route.Cost = min(route.Cost+robot.Drive(l), mission.Never)
	}
	at := robot.Start
	for i, t := range order {
		target := &p.Targets[t]
		drive(p.Floor.Distance(at, target.Spot))
		route.Stops[i] = mission.Stop{Target: target.ID, Arrival: route.Cost}
		route.Cost += target.Dwell
		at = target.Spot
	}
	if robot.End != nil {
		drive(p.Floor.Distance(at, robot.End))
	}
	return route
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
	route := p.Route(r, order)
	return route.Cost < mission.Never && route.Length <= p.Robots[r].Range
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
