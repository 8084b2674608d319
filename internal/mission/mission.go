// Package mission is the vocabulary that all other packages share: robots,
// targets, objectives, rules, plans and costs.
package mission

import (
	"math"
	"slices"
)

// Mission is a team and the places that it must visit.
type Mission struct {
	Robots  []Robot
	Targets []Target
}

// Robot is one member of the team.
type Robot struct {
	Name         string
	At           Point
	Yaw          float64  // radians
	Speed        float64  // metres per second; zero stands for one
	Capabilities []string // see Target.Requires
	MaxDistance  float64  // metres for a whole route, the way home included; zero is no limit
	Home         *Point   // where the route ends; nil ends it at the last target
}

// Target is a place that one robot must visit.
type Target struct {
	ID       string
	At       Point
	Yaw      *float64 // radians; nil is the direction of arrival
	Dwell    Cost     // time spent there
	Priority int32    // higher is sold first and visited earlier
	Requires []string // capabilities that the visitor must have
}

// Can reports whether r has every capability that t requires.
func (r *Robot) Can(t *Target) bool {
	for _, need := range t.Requires {
		if !slices.Contains(r.Capabilities, need) {
			return false
		}
	}
	return true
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
	if c > MaxLeg {
		return Never
	}
	return c
}
