package planner

import (
	"slices"

	"auction_routing/internal/mission"
)

// hindrances runs from the robot that is least able to take a job to the one that comes closest.
var hindrances = []mission.Reason{
	mission.NoSuchRobot, mission.NoCapableRobot, mission.OverCapacity, mission.NoRobot, mission.Unreachable, mission.TooFar,
	mission.PastHomeBy, mission.OutOfRange, mission.TooLate, mission.RobotsFailed, mission.LeftOut,
}

// Why explains why a job was left out of a plan that had room for no more.
func (p *Problem) Why(lead int) mission.Reason {
	if misplaced := p.Stops[lead].Misplaced; misplaced != "" {
		return misplaced
	}
	if !slices.ContainsFunc(p.Robots, func(r Robot) bool { return r.Start != nil }) {
		return mission.NoRobot
	}
	closest := 0
	for r := range p.Robots {
		closest = max(closest, slices.Index(hindrances, p.hindrance(r, lead)))
	}
	return hindrances[closest]
}

// hindrance returns what keeps robot r from adding a job to a full route.
func (p *Problem) hindrance(r, lead int) mission.Reason {
	p = p.For(r)
	robot, job := &p.Robots[r], p.Stops[lead].Job
	switch {
	case job.Robot != "" && job.Robot != robot.Name:
		return mission.NoSuchRobot
	case !robot.Can(&job.Job):
		return mission.NoCapableRobot
	case slices.Contains(job.Barred, robot.Name):
		return mission.RobotsFailed
	case job.Load > robot.Capacity:
		return mission.OverCapacity
	case robot.Start == nil || robot.Full:
		return mission.NoRobot
	case !p.reaches(robot, job):
		return mission.Unreachable
	}
	alone := p.Faults(r, p.StopsOf(lead))
	limited := robot.Range != mission.NoWay || robot.ends() < mission.Never
	switch {
	case alone&Endless != 0:
		return mission.TooFar
	case alone&OverRange != 0:
		return mission.OutOfRange
	case alone&Late != 0 && !p.Lenient:
		return mission.TooLate
	case alone&HomeLate != 0:
		return mission.PastHomeBy
	case limited || !p.Lenient:
		return mission.LeftOut
	case job.Load > robot.Capacity-robot.Aboard:
		return mission.OverCapacity
	}
	return mission.Unreachable // on that robot's own map, since it has not bid
}

// Rivals returns the leads of some jobs without which a robot would have room for one that is left out.
// Without any fewer of them it would not.
func (p *Problem) Rivals(routes Routes, lead int) (fewest []int) {
	for r, order := range routes {
		if !p.Serves(r, lead) || !p.Allows(r, p.StopsOf(lead)) {
			continue
		}
		kept := map[int]bool{}
		var rivals []int
		for _, t := range order {
			if !p.Stops[t].Leads() {
				continue
			}
			kept[t] = true
			table := NewTimetable(p, r, slices.DeleteFunc(slices.Clone(order), func(u int) bool { return !kept[p.Lead(u)] }), p.For(r).Distance)
			if table.CheapestOvertaking(lead, Pricing{}, mission.Never).Price == mission.Never {
				kept[t], rivals = false, append(rivals, t)
			}
		}
		if fewest == nil || len(rivals) < len(fewest) {
			fewest = rivals
		}
		if len(fewest) <= 1 {
			break
		}
	}
	return fewest
}
