package planner

import (
	"cmp"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// Route measures what it takes robot r to make the given stops in order.
func (p *Problem) Route(r int, order []int) mission.Route {
	route := mission.Route{Robot: p.Robots[r].Name, Stops: make([]mission.PlannedStop, len(order))}
	whole, wait := p.walk(r, order, func(i int, _, begin mission.Cost) {
		s := &p.Stops[order[i]]
		route.Stops[i] = mission.PlannedStop{Job: s.ID, Index: s.Index, Kind: s.Kind(s.Index), Place: s.Place, Arrival: begin}
	})
	route.Cost, route.Wait, route.Length = whole.Time, wait, whole.Length
	return route
}

// walk joins the legs, waits and stays of a route, and tells when the robot comes to each stop and begins there.
func (p *Problem) walk(r int, order []int, arrive func(stop int, comes, begins mission.Cost)) (whole Measured, wait mission.Cost) {
	p = p.For(r)
	robot := &p.Robots[r]
	whole, at := robot.Departure(), robot.Start
	driveTo := func(spot *travel.Spot) {
		whole, at = whole.Then(robot.Leg(p.Floor.Distance(at, spot))), spot
		whole.Length, whole.Time = min(whole.Length, mission.NoWay), min(whole.Time, mission.Never)
	}
	for i, t := range order {
		s := &p.Stops[t]
		driveTo(s.Spot)
		begin := s.Begin(whole.Time)
		arrive(i, whole.Time, begin)
		wait += begin - whole.Time
		whole = whole.Then(Leg(0, begin-whole.Time)).Then(Stay(s.Dwell))
	}
	if robot.End != nil {
		driveTo(robot.End)
	}
	return whole, wait
}

// Begin returns when the visit begins if the robot comes at the given time.
func (s *Stop) Begin(comes mission.Cost) mission.Cost { return max(comes, s.Earliest) }

// Deadline returns when the visit must have begun, or Never.
func (s *Stop) Deadline() mission.Cost {
	return min(cmp.Or(s.Latest, mission.Never), cmp.Or(s.due, mission.Never))
}

// Faults is a set of the ways in which a route can break the rules.
type Faults uint

// The faults.
const (
	Forbidden  Faults = 1 << iota // the robot does not serve a stop, or a job's stops are not all there in order
	Endless                       // a leg takes longer than mission.MaxLeg
	Overtaking                    // a stop is in the way of one of higher priority; see precedence.go
	Broken                        // something comes between the stops of an unbroken job
	Overloaded
	OverRange // of the robot's max_distance or its battery
	HomeLate
	Late // at a stop
)

// Allows reports whether robot r may drive the given order.
func (p *Problem) Allows(r int, order []int) bool { return p.Faults(r, order) == 0 }

// Faults returns what is wrong with robot r driving the given order.
func (p *Problem) Faults(r int, order []int) (faults Faults) {
	if len(order) == 0 {
		return 0
	}
	if !p.wholeJobs(order) || slices.ContainsFunc(order, func(t int) bool { return !p.Serves(r, t) }) {
		return Forbidden
	}
	note := func(fault Faults, found bool) {
		if found {
			faults |= fault
		}
	}
	robot := &p.Robots[r]
	aboard, overtakes := robot.Aboard, false
	whole, _ := p.walk(r, order, func(i int, comes, begins mission.Cost) {
		s := &p.Stops[order[i]]
		aboard += s.Loads()
		note(Overloaded, s.Loads() > 0 && aboard > robot.Capacity)
		note(Late, begins > s.Deadline())
		note(Broken, s.continues() && i > 0 && (s.Leads() || order[i-1] != order[i]-1))
		overtakes = overtakes || i > 0 && s.Priority > p.Stops[order[i-1]].Priority && comes > s.overtakenBy()
	})
	if overtakes {
		_, allowed := p.overtakes(r, order)
		note(Overtaking, !allowed)
	}
	note(Endless, whole.Time >= mission.Never)
	note(OverRange, !whole.Fits(robot.Range) || robot.Endurance != 0 && whole.Time > robot.Endurance)
	note(HomeLate, robot.HomeBy != 0 && whole.Time > robot.HomeBy)
	return faults
}

// wholeJobs reports whether order has all stops of each job that it has any of, in the job's order.
func (p *Problem) wholeJobs(order []int) bool {
	due := map[int]bool{}
	for _, t := range order {
		s := &p.Stops[t]
		if !s.Leads() {
			if !due[t] {
				return false
			}
			delete(due, t)
		}
		if s.Left() > 0 {
			due[t+1] = true
		}
	}
	return len(due) == 0
}

// Plan measures routes and lists the jobs that they leave out.
func (p *Problem) Plan(routes Routes) mission.Plan {
	var plan mission.Plan
	for r, order := range routes {
		plan.Routes = append(plan.Routes, p.Route(r, order))
	}
	for _, t := range p.Unsold(routes) {
		plan.Unassigned = append(plan.Unassigned, mission.Unassigned{Job: p.Stops[t].ID, Reason: p.Why(t)})
	}
	return plan
}

// LeftOut returns the priorities of the jobs that are on none of the routes, the highest first. Of two such lists, the lesser is the better.
func (p *Problem) LeftOut(routes Routes) (priorities []int32) {
	for _, t := range p.Unsold(routes) {
		priorities = append(priorities, p.Stops[t].Priority)
	}
	slices.Sort(priorities)
	slices.Reverse(priorities)
	return priorities
}

// Unsold returns the leads of the jobs that are on none of the routes, in order.
func (p *Problem) Unsold(routes Routes) []int {
	sold := make([]bool, len(p.Stops))
	for _, order := range routes {
		for _, t := range order {
			sold[t] = true
		}
	}
	var unsold []int
	for t := range sold {
		if !sold[t] && p.Stops[t].Leads() {
			unsold = append(unsold, t)
		}
	}
	return unsold
}
