package driver

import (
	"time"

	"auction_routing/internal/travel"
)

// Nav2 may bring a robot close enough to its stop, and then never call the goal reached. MPPI, for one, often comes to rest
// a few centimetres to the side of its own tolerance, already facing the right way. A robot cannot drive sideways from there.

// How long Nav2 is waited for, once the robot is within the arrival tolerance.
const (
	settleTime = 10 * time.Second // while it creeps, or has yet to face the right way
	restTime   = 2 * time.Second  // while it does not move at all
)

// rest is since when a robot has neither moved nor turned in the least.
type rest struct {
	pose  travel.Pose
	since time.Duration
}

func (r *rest) note(pose travel.Pose, now time.Duration) {
	const noise = 0.05 // radians
	if r.since == 0 || travel.Apart(pose.At, r.pose.At) > travel.Stride || angleBetween(pose.Yaw, r.pose.Yaw) > noise {
		r.pose, r.since = pose, now
	}
}

// settled reports whether a goal has done all that it will to take the robot to the leg's place.
// The robot has stayed on about one spot for as long as still says.
func (d *Driver) settled(a *attempt, still time.Duration) bool {
	if !a.final || !d.near() || !d.leg.driven {
		return false
	}
	atRest := a.stirred && d.in.Time-a.rest.since > restTime
	return still > settleTime || atRest && angleBetween(d.in.Yaw, a.Yaw) <= askew
}
