package driver

import (
	"time"

	"gonum.org/v1/gonum/spatial/r2"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// balk is a place where Nav2's controller has given up a path.
//
// The first time, the robot does what Nav2's own recoveries would: it clears the local costmap, and turns on the spot.
// If it can turn, but then balks at the same place again, something stands in its way that the global costmap does not show.
type balk struct {
	at       mission.Point
	turned   bool
	rejected bool // Nav2 did not even accept the path, so any goal will do in place of the turn
}

// balksAgain notes a balk, and reports whether the robot has already turned there in vain.
func (d *Driver) balksAgain() bool {
	const samePlace = 0.5 // metres
	if b := d.balk; b != nil && b.turned && travel.Apart(d.in.At, b.at) < samePlace {
		d.balk = nil
		return true
	}
	d.balk = &balk{at: d.in.At}
	return false
}

// balked deals with a path that has failed for no clear cause.
func (d *Driver) balked(a *attempt, why string) {
	const moment = 2 * time.Second
	d.out.Wipe = true
	d.leg.watch.disturbed = true
	refused := a.result.Code <= unknownError && a.fault == "" && !a.stirred && a.endedAt-a.sentAt < moment
	switch snag := d.snag(a); {
	case !d.balksAgain():
	case refused:
		d.noPaths = true
	case snag != nil:
		d.out.Snag = snag
	case a.aside:
		d.trouble.note(a, why, d.in.Wall, false)
	default:
		d.retry(a, why)
	}
}

// refused deals with a path that Nav2 has rejected. It rejects all goals until it is active, so another goal must tell more.
func (d *Driver) refused() {
	if d.balksAgain() {
		d.noPaths = true
	} else {
		d.balk.rejected = true
	}
}

// snag returns a line across the robot's way, just ahead of it. It is nil if that would cover the leg's place.
func (d *Driver) snag(a *attempt) travel.Area {
	const gap = 0.15 // metres
	passed, _ := a.Path.Nearest(d.in.At)
	ahead := travel.Direction(a.Path.At(passed), a.Path.At(passed+d.Radius+gap))
	middle := r2.Add(d.in.At, r2.Scale(d.Radius+gap, ahead))
	if a.pivots() || ahead == (r2.Vec{}) || !a.aside && travel.Apart(middle, d.leg.At) < d.Tolerance {
		return nil
	}
	across := r2.Scale(d.Radius, r2.Vec{X: -ahead.Y, Y: ahead.X})
	return travel.Hull([]mission.Point{r2.Add(middle, across), r2.Sub(middle, across)})
}

// TakesNoPaths reports whether Nav2's controller refuses our paths, so that the robot drives from goal to goal.
func (d *Driver) TakesNoPaths() bool { return d.noPaths }
