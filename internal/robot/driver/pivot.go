package driver

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"auction_routing/internal/travel"
)

// A controller that gets a path behind the robot turns round as it drives. DWB swings 0.2 m wide, which is more than
// traffic allows for, and enough to wedge the robot against an obstacle. So the robot first pivots: it turns on the spot.

// Angles between the robot's heading and its way, in radians.
const (
	behind = math.Pi / 2 // beyond this it pivots
	facing = math.Pi / 4 // within this it drives off, since a controller is slow to turn the rest
)

// bearing returns the direction in which the course leads off.
func (d *Driver) bearing() float64 {
	way := d.in.Course.Way
	passed, _ := way.Nearest(d.in.At)
	ahead := r2.Sub(way.At(passed+max(d.Slack, moved)), way.At(passed))
	return math.Atan2(ahead.Y, ahead.X)
}

// pivot returns the goal that must come before g, if the robot has its back to g's path.
func (d *Driver) pivot(g *Goal) (Goal, bool) {
	if g.Path == nil || g.Path.Length() <= max(d.Slack, moved) {
		return Goal{}, false
	}
	bearing := d.bearing()
	// One pivot is enough, even where Nav2 cares little for headings.
	done := d.pivotedTo != nil && angleBetween(*d.pivotedTo, bearing) <= behind
	if done || angleBetween(d.in.Yaw, bearing) <= behind {
		return Goal{}, false
	}
	return Goal{At: d.in.At, Yaw: bearing, Path: travel.Line{d.in.At}}, true
}

func angleBetween(a, b float64) float64 { return math.Abs(math.Remainder(a-b, 2*math.Pi)) }
