package driver

import (
	"math"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// steering is what the driver has learnt of following courses.
type steering struct {
	reached *mission.Point // the last goal short of the leg's place, if Nav2 has called it reached

	pivotedTo *float64 // the heading of the last goal, if that was a pivot and has succeeded

	balk    *balk // nil unless the controller has just given up a path
	noPaths bool  // it takes no paths of ours at all
}

// aim returns the goal that the robot should have, without an id, and whether that ends the leg.
func (d *Driver) aim() (g Goal, final, ok bool) {
	c := d.in.Course
	switch {
	case c == nil:
		return Goal{At: d.leg.At, Yaw: d.leg.Yaw}, true, true
	case c.Way == nil:
		return g, false, false
	}
	way := d.piece(c.Way)
	if d.sendsPaths() {
		g.Path = way
	}
	const glance = 0.1 // metres
	length := way.Length()
	heading := travel.Direction(c.Way.At(length-glance), c.Way.At(length+glance))
	g.At, g.Yaw = way.End(), math.Atan2(heading.Y, heading.X)
	final = c.Arrives && g.At == c.Way.End()
	if final {
		g.Yaw = d.leg.Yaw
	}
	if final && travel.Apart(g.At, d.leg.At) < travel.Stride {
		g.At = d.leg.At
	}
	return g, final, true
}

func (d *Driver) sendsPaths() bool { return d.in.PathReady && !d.noPaths }

// spent reports whether a goal short of the leg's place would not move the robot.
func (d *Driver) spent(g *Goal) bool {
	return d.reached != nil && travel.Apart(*d.reached, g.At) < travel.Stride || d.in.Course.Way.Length() <= d.Slack
}

// Reached reports whether the robot is as near to the end of its way as it will get.
func (d *Driver) Reached() bool {
	if d.goal != nil || !d.underWay() || d.in.Course == nil {
		return false
	}
	g, final, ok := d.aim()
	return ok && !final && d.spent(&g)
}

// OnCourse reports whether no goal of ours leads beyond the course that the driver was last given.
// Another stack does not say which path it keeps to, so that is never certain.
func (d *Driver) OnCourse() bool {
	if d.Follows {
		return false
	}
	a := d.goal
	return d.Stopped() || len(d.strays) == 0 && a.open() && a.accepted && !d.beyond(a)
}

// beyond reports whether a goal ends off the course.
func (d *Driver) beyond(a *attempt) bool {
	c := d.in.Course
	return !a.pivots() && (c == nil || c.Way == nil || c.Way.Distance(a.At) > 2*travel.Stride)
}

// steer keeps a running goal in step with the course. A longer way replaces the goal without a stop.
func (d *Driver) steer(a *attempt) {
	if a.trial || d.in.Course == nil && !a.steered && !a.pivots() {
		return
	}
	g, final, ok := d.aim()
	switch {
	case a.pivots() && d.keepTurning(a):
	case !ok || (g.Path == nil) != (a.Path == nil):
		d.cancel(a, "")
	case a.accepted && d.in.Course != nil && d.in.Course.Shortened && d.beyond(a):
		d.replace(a, g, final)
	case !a.accepted || a.final || !final && !a.pivots() && !d.further(&g, a):
	case d.turnsBack(a):
		d.cancel(a, "") // the next goal is then a pivot
	default:
		d.replace(a, g, final)
	}
}

// turnsBack reports whether the robot has all but reached the end of a path, and its way now leads off sharply from there.
// It is about to stand, and would swing as wide as if it had set off without a pivot.
func (d *Driver) turnsBack(a *attempt) bool {
	const sharp = 2 * askew
	bearing, ok := d.bearing()
	return ok && a.Path != nil && !a.pivots() && travel.Apart(d.in.At, a.At) <= d.Slack && angleBetween(bearing, d.in.Yaw) > sharp
}

// replace sends a goal that takes over from a running one without a stop.
func (d *Driver) replace(a *attempt, g Goal, final bool) *attempt {
	next := d.newAttempt(g, final)
	next.replaces, next.from, next.stirred, next.spot, next.stillAt = a.ID, a.from, a.stirred, a.spot, a.stillAt
	return next
}

// further reports whether g is worth replacing a goal for.
func (d *Driver) further(g *Goal, a *attempt) bool {
	way := d.in.Course.Way
	now, _ := way.Nearest(g.At)
	before, _ := way.Nearest(a.At)
	return now-before > d.Slack/2 || g.At == way.End() && now-before > travel.Stride
}

// judgeSteered deals with what only a pivot or a goal along a course can come to, and reports whether it was that.
func (d *Driver) judgeSteered(a *attempt) bool {
	switch r := a.result; {
	case !a.steered && !a.pivots() || a.trial || r.Outcome == Forgotten || r.Outcome == Canceled && a.fault == "":
		return false
	case r.Outcome == Succeeded && a.pivots():
		d.pivotedTo = &a.Yaw
	case r.Outcome == Succeeded && a.replaces != GoalID{} && travel.Apart(d.in.At, a.At) > d.Slack:
		// Nav2 reports a goal as reached when the one that it has replaced is. So it is sent again.
	case r.Outcome == Succeeded:
		if a.final || travel.Apart(d.in.At, a.At) > max(d.Tolerance, d.Slack) {
			return false
		}
		d.reached, d.trouble, d.standstill.tried = &a.At, trouble{}, 0
	case a.Path != nil && r.Code == invalidController:
		d.noPaths = true
	default:
		return false
	}
	return true
}
