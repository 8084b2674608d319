package planner

import (
	"slices"

	"auction_routing/internal/mission"
)

// hindrances runs from the robot that is least able to take a job to the one that comes closest.
var hindrances = []mission.Reason{
	mission.NoSuchRobot, mission.NoCapableRobot, mission.OverCapacity, mission.NoRobot, mission.Unreachable, mission.TooFar,
	mission.PastHomeBy, mission.OutOfRange, mission.TooLate, mission.RobotsFailed,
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
	// What rules the job out even alone, or else the first limit that the rest of the route may have used up.
	alone := p.Faults(r, p.StopsOf(lead))
	limited := robot.Range != mission.NoWay || robot.Endurance != 0
	switch {
	case alone&Endless != 0:
		return mission.TooFar
	case alone&OverRange != 0:
		return mission.OutOfRange
	case alone&Late != 0 && !p.Lenient:
		return mission.TooLate
	case alone&HomeLate != 0:
		return mission.PastHomeBy
	case !p.Lenient && slices.ContainsFunc(job.Stops, func(s mission.Stop) bool { return s.Latest != 0 }):
		return mission.TooLate
	case limited:
		return mission.OutOfRange
	case robot.HomeBy != 0:
		return mission.PastHomeBy
	case job.Load > robot.Capacity-robot.Aboard:
		return mission.OverCapacity
	}
	return mission.TooFar
}
