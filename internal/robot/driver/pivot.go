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

// bearing returns the direction in which the robot's way leads off, unless it is too short to have one.
func (d *Driver) bearing() (yaw float64, ok bool) {
	way, glance := d.leg.Way, max(d.Slack, moved)
	if d.in.Course != nil {
		way = d.in.Course.Way
	}
	if way == nil || way.Length() <= glance {
		return 0, false
	}
	passed, _ := way.Nearest(d.in.At)
	ahead := travel.Direction(way.At(passed), way.At(passed+glance))
	return math.Atan2(ahead.Y, ahead.X), passed < way.Length()
}

// pivot returns the goal that must come first, if the robot does not face its way.
func (d *Driver) pivot() (Goal, bool) {
	bearing, ok := d.bearing()
	ownWay := d.in.Course == nil && d.leg.driven // once it has set off, only Nav2 knows where that leads
	// One pivot is enough, even where Nav2 cares little for headings.
	done := d.pivotedTo != nil && angleBetween(*d.pivotedTo, bearing) <= overshoot+askew
	if !ok || !d.sendsPaths() || ownWay || done || angleBetween(bearing, d.in.Yaw) <= askew {
		return Goal{}, false
	}
	return d.turnPast(bearing), true
}

func (d *Driver) turnPast(bearing float64) Goal {
	const most = math.Pi - 0.1 // or the controller might turn the other way round
	turn := d.turnTo(bearing)
	turn = math.Copysign(min(math.Abs(turn)+overshoot, most), turn)
	return Goal{At: d.in.At, Yaw: math.Remainder(d.in.Yaw+turn, 2*math.Pi), Path: travel.Line{d.in.At}}
}

// keepTurning reports whether a pivot has yet to face the robot's way. It aims anew if the pivot would end too soon,
// as after half a turn or when the way has changed.
func (d *Driver) keepTurning(a *attempt) bool {
	bearing, ok := d.bearing()
	wanted, aimed := d.turnTo(bearing), d.turnTo(a.Yaw)
	passed := wanted*aimed < 0 && math.Abs(wanted) <= overshoot
	if !ok || !d.sendsPaths() || passed || math.Abs(wanted) <= facing {
		return false
	}
	if a.accepted && math.Abs(aimed) < overshoot {
		d.replace(a, d.turnPast(bearing), false).pivots = true
	}
	return true
}

// turnTo returns the angle from the robot's heading to another.
func (d *Driver) turnTo(yaw float64) float64 { return math.Remainder(yaw-d.in.Yaw, 2*math.Pi) }

func angleBetween(a, b float64) float64 { return math.Abs(math.Remainder(a-b, 2*math.Pi)) }
