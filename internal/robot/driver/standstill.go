package driver

import (
	"time"

	"auction_routing/internal/travel"
)

// standstill notices a robot that no goal moves, as when Nav2's collision monitor holds it at an obstacle.
// It spans goals and legs, since auctions and traffic may replace those before any one has timed out.
type standstill struct {
	pose   travel.Pose
	tried  time.Duration // for how long goals have run there without a verdict, on the robot's clock
	wedged bool
}

// wedgedAfter is how long goals that fail must have run for the robot to count as wedged.
const wedgedAfter = 30 * time.Second

// noteStandstill counts what has passed since the last step.
func (d *Driver) noteStandstill(passed time.Duration) {
	s := &d.standstill
	switch {
	case d.stirredFrom(s.pose):
		*s = standstill{pose: d.pose()}
	case d.goal.open() && d.goal.accepted:
		s.tried += passed
	}
}

// stoodTooLong reports whether a goal is to be given up. Nav2's recoveries get their full time once at each spot.
// After that, teammates should not have to wait so long again.
func (s *standstill) stoodTooLong(a *attempt, timeout time.Duration) bool {
	return s.tried > timeout || s.wedged && a.steered && s.tried > wedgedAfter
}

// wedges reports whether a goal that has failed shows the robot to be wedged.
func (s *standstill) wedges(a *attempt, timeout time.Duration) bool {
	return !a.stirred && !a.vouched && s.tried >= min(wedgedAfter, timeout)
}

// Wedged reports whether Nav2 has tried in vain to move the robot. It holds until the robot has moved.
func (d *Driver) Wedged() bool { return d.standstill.wedged }

func (d *Driver) pose() travel.Pose { return travel.Pose{At: d.in.At, Yaw: d.in.Yaw} }

// stirredFrom reports whether the robot has moved or turned away from a pose.
func (d *Driver) stirredFrom(p travel.Pose) bool {
	return travel.Apart(d.in.At, p.At) > moved || angleBetween(d.in.Yaw, p.Yaw) > turned
}
