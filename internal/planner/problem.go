// Package planner orders targets: it measures routes, turns trees into paths,
// finds the exact optimum of small missions and bounds that of large ones.
package planner

import (
	"slices"
	"strings"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// Problem is a mission laid out on a floor. Robots are sorted by name and
// targets by id, so that the lower index wins a tie.
type Problem struct {
	Floor   travel.Floor
	Robots  []Robot
	Targets []Target
}

// Robot is a robot at the point from which its route is still free to plan.
type Robot struct {
	mission.Robot
	Start    *travel.Spot   // nil if the robot can take no target
	End      *travel.Spot   // its home; nil for an open route
	Stranded mission.Reason // why Start is nil, if the floor is the cause
	Busy     mission.Cost   // the time at which it can leave Start
	Range    mission.Length // how far it may drive from Start; mission.NoWay is no limit
}

// Target is a target and the spot from which it is served.
type Target struct {
	mission.Target
	Spot      *travel.Spot   // nil if no robot fits there
	Misplaced mission.Reason // why Spot is nil
	Barred    []string       // robots that have failed here
}

// Routes holds, for each robot of a Problem, the indices of its targets in order.
type Routes [][]int

// New lays a valid mission out on floor.
func New(m *mission.Mission, floor travel.Floor) *Problem {
	p := &Problem{Floor: floor}
	for _, r := range m.Robots {
		p.Robots = append(p.Robots, PlaceRobot(r, floor))
	}
	p.Targets = make([]Target, len(m.Targets))
	for i, t := range m.Targets {
		p.Targets[i].Target = t
		p.Targets[i].Spot, p.Targets[i].Misplaced = floor.Locate(t.At)
	}
	slices.SortFunc(p.Robots, func(a, b Robot) int { return strings.Compare(a.Name, b.Name) })
	slices.SortFunc(p.Targets, func(a, b Target) int { return strings.Compare(a.ID, b.ID) })
	return p
}

// PlaceRobot stands r on floor. A robot that cannot get home is stranded.
func PlaceRobot(r mission.Robot, floor travel.Floor) Robot {
	placed := Robot{Robot: r, Range: mission.NoWay}
	if r.MaxDistance > 0 {
		placed.Range = mission.LengthOf(r.MaxDistance)
	}
	placed.Start, placed.Stranded = floor.Locate(r.At)
	if placed.Start == nil || r.Home == nil {
		return placed
	}
	placed.End, _ = floor.Locate(*r.Home)
	if placed.End == nil || !floor.Joined(placed.Start, placed.End) ||
		r.Drive(floor.Distance(placed.Start, placed.End)) == mission.Never {
		placed.Start, placed.End, placed.Stranded = nil, nil, mission.Unreachable
	}
	return placed
}

// Serves reports whether robot r may visit target t and has a way there.
// It leaves the robot's range aside, which depends on the rest of the route.
func (p *Problem) Serves(r, t int) bool {
	robot, target := &p.Robots[r], &p.Targets[t]
	return p.reaches(robot, target) && robot.Can(&target.Target) && !slices.Contains(target.Barred, robot.Name)
}

// Served reports whether any robot serves target t.
func (p *Problem) Served(t int) bool {
	for r := range p.Robots {
		if p.Serves(r, t) {
			return true
		}
	}
	return false
}

func (p *Problem) reaches(r *Robot, t *Target) bool {
	return r.Start != nil && t.Spot != nil && p.Floor.Joined(r.Start, t.Spot)
}

// Why explains why target t was left out of a plan that had room for no more.
func (p *Problem) Why(t int) mission.Reason {
	target := &p.Targets[t]
	if target.Spot == nil {
		return target.Misplaced
	}
	// From the robot that is least able to take it, to the one that comes closest.
	reasons := []mission.Reason{
		mission.NoCapableRobot, mission.NoRobot, mission.Unreachable, mission.TooFar, mission.OutOfRange, mission.RobotsFailed,
	}
	if !slices.ContainsFunc(p.Robots, func(r Robot) bool { return r.Start != nil }) {
		return mission.NoRobot
	}
	closest := 0
	for r := range p.Robots {
		closest = max(closest, slices.Index(reasons, p.hindrance(r, t)))
	}
	return reasons[closest]
}

// hindrance returns what keeps robot r from adding target t to a full route.
func (p *Problem) hindrance(r, t int) mission.Reason {
	robot, target := &p.Robots[r], &p.Targets[t]
	switch {
	case !robot.Can(&target.Target):
		return mission.NoCapableRobot
	case slices.Contains(target.Barred, robot.Name):
		return mission.RobotsFailed
	case robot.Start == nil:
		return mission.NoRobot
	case !p.reaches(robot, target):
		return mission.Unreachable
	case robot.Range == mission.NoWay || p.Route(r, []int{t}).Cost == mission.Never:
		return mission.TooFar
	}
	return mission.OutOfRange
}
