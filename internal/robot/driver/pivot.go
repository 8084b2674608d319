package driver

import (
	"math"

	"auction_routing/internal/travel"
)

// A controller that gets a path to one side of the robot turns as it drives. DWB swings 0.2 m wide for a right angle,
// which is more than traffic allows for, and enough to wedge the robot against an obstacle. So the robot first pivots:
// it turns on the spot.

// Angles in radians.
const (
	askew  = 0.35 // if its way leads off further from its heading, it pivots
	facing = 0.15 // within this it drives off; DWB is slow to correct the rest
	// A controller slows down towards its goal's heading, and may stop 0.25 short. So a pivot aims past the way.
	overshoot = askew + 0.25
)

// way returns the line that the robot is to drive, as far as the driver knows it.
func (d *Driver) way() travel.Line {
	if d.in.Course != nil {
		return d.in.Course.Way
	}
	return d.leg.Way
}

// bearing returns the direction in which the robot's way leads off, unless it is too short to have one.
func (d *Driver) bearing() (yaw float64, ok bool) {
	way, glance := d.way(), max(d.Slack, moved)
	if way == nil || way.Length() <= glance {
		return 0, false
	}
	passed, _ := way.Passed(d.in.At)
	ahead := travel.Direction(way.At(passed), way.At(passed+glance))
	return math.Atan2(ahead.Y, ahead.X), passed < way.Length()
}

// pivot sends a goal that turns the robot, unless it faces its way. It reports whether it has.
func (d *Driver) pivot() bool {
	bearing, ok := d.bearing()
	ownWay := d.in.Course == nil && d.leg.driven // once it has set off, only Nav2 knows where that leads
	// One pivot is enough, even where Nav2 cares little for headings.
	done := d.pivotedTo != nil && angleBetween(*d.pivotedTo, bearing) <= overshoot+askew
	if !ok || !d.sendsPaths() || ownWay || done || angleBetween(bearing, d.in.Yaw) <= askew {
		return false
	}
	g, sense := d.turnPast(bearing)
	d.newAttempt(g, false).sense = sense
	return true
}

// turnPast returns the goal of a pivot, and its sense.
func (d *Driver) turnPast(bearing float64) (Goal, float64) {
	const most = math.Pi - 0.1 // or the controller might turn the other way round
	turn := d.turnTo(bearing)
	sense := math.Copysign(1, turn)
	yaw := d.in.Yaw + sense*min(math.Abs(turn)+overshoot, most)
	return Goal{At: d.in.At, Yaw: math.Remainder(yaw, 2*math.Pi), Path: travel.Line{d.in.At}}, sense
}

// keepTurning reports whether a pivot has yet to face the robot's way. It aims anew if the pivot would end too soon,
// as after half a turn or when the way has changed.
func (d *Driver) keepTurning(a *attempt) bool {
	bearing, ok := d.bearing()
	left := a.sense * d.turnTo(bearing) // negative once it is past the way
	if !ok || !d.sendsPaths() || -overshoot-askew <= left && left <= facing {
		return false
	}
	if a.accepted && angleBetween(d.in.Yaw, a.Yaw) < overshoot {
		g, sense := d.turnPast(bearing)
		d.replace(a, g, false).sense = sense
	}
	return true
}

// turnTo returns the angle from the robot's heading to another.
func (d *Driver) turnTo(yaw float64) float64 { return math.Remainder(yaw-d.in.Yaw, 2*math.Pi) }

func angleBetween(a, b float64) float64 { return math.Abs(math.Remainder(a-b, 2*math.Pi)) }
