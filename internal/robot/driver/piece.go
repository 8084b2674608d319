package driver

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// Where the way bends, Nav2 gets only one piece of it at a time. Each piece replaces the last without a stop.
//
// A near goal must lie so that a straight drive keeps to the way. A path must not bend far either. DWB is drawn to the end
// of its path as the crow flies, whatever stands between. If that end lies round a pillar, it cuts the corner into the pillar.
// If the path first leads away from its end, as through a door and back along the wall, DWB does not move at all.

// piece returns the part of a way that the next goal is to cover.
func (d *Driver) piece(way travel.Line) travel.Line {
	const step = 0.05 // metres
	fits := d.straightEnough
	if d.sendsPaths() {
		fits = leadsToItsEnd
	}
	if fits(way) {
		return way
	}
	metres, length := step, way.Length()
	for metres < length && (d.tooNear(way.At(metres)) || d.tooNear(way.At(metres-step))) {
		metres += step
	}
	for metres < length && fits(way.Cut(0, metres+step)) {
		metres += step
	}
	return way.Cut(0, metres)
}

// tooNear reports whether a goal might not move the robot, however the way winds up to it.
func (d *Driver) tooNear(goal mission.Point) bool {
	nearest := 1.5 * d.Slack
	return travel.Apart(goal, d.in.At) < nearest || d.reached != nil && travel.Apart(goal, *d.reached) < nearest
}

// straightEnough reports whether a straight drive to the end of a way passes close by all its corners.
func (d *Driver) straightEnough(way travel.Line) bool {
	chord := travel.Line{d.in.At, way.End()}
	for _, corner := range way[1:] {
		if chord.Distance(corner) > d.Shortcut {
			return false
		}
	}
	return true
}

// leadsToItsEnd reports whether a robot heads roughly for the end of a way all along it.
// DWB adds up distances along two axes, and by that measure a heading up to 45 degrees off always leads nearer.
func leadsToItsEnd(way travel.Line) bool {
	const (
		glance = 0.4 // metres; about as far as DWB looks ahead
		widest = 40 * math.Pi / 180
	)
	passed := 0.0
	for i := 1; i < len(way)-1; i++ {
		passed += travel.Apart(way[i-1], way[i])
		// The heading is furthest off just before the next corner comes into view.
		before := max(passed-glance, 0)
		at := way.At(before)
		if r2.Dot(travel.Direction(at, way.At(before+glance)), travel.Direction(at, way.End())) < math.Cos(widest) {
			return false
		}
	}
	return true
}
