// Package mission is the vocabulary that all other packages share: robots,
// jobs, objectives, rules, plans and costs.
package mission

import (
	"math"
	"slices"
)

// Mission is a team and the work that it must do.
type Mission struct {
	Robots   []Robot
	Jobs     []Job
	Site     Site
	Closures []Closure
}

// Robot is one member of the team.
type Robot struct {
	Name         string
	At           Point
	Yaw          float64  // radians
	Speed        float64  // metres per second; zero stands for one
	Overhead     Cost     // what any leg takes on top, to turn, start and stop
	Capabilities []string // see Job.Requires
	MaxDistance  float64  // metres for a whole route, the way home included; zero is no limit
	Home         *Point   // where the route ends; nil ends it at the last stop
	HomeBy       Cost     // when the route must have ended; zero is no limit
	Capacity     Load
	Radius       float64  // metres; zero takes that of the mission
	Battery      *Battery // for the simulators; nil if it has none
}

// Can reports whether r may do j: it has every capability that j requires, and j names no other robot.
func (r *Robot) Can(j *Job) bool {
	for _, need := range j.Requires {
		if !slices.Contains(r.Capabilities, need) {
			return false
		}
	}
	return j.Robot == "" || j.Robot == r.Name
}

// Drive returns the time that r takes to cover l, or Never past MaxLeg.
func (r *Robot) Drive(l Length) Cost {
	if l >= NoWay {
		return Never
	}
	c := Cost(l)
	if r.Speed != 0 && r.Speed != 1 {
		c = Cost(math.Ceil(float64(l) / r.Speed))
	}
	if l > 0 {
		c += r.Overhead
	}
	if c > MaxLeg {
		return Never
	}
	return c
}
