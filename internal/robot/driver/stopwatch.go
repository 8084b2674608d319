package driver

import (
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// stopwatch times a leg, so that the robot can learn its pace.
type stopwatch struct {
	drove     time.Duration
	turned    time.Duration // the part of drove in pivots
	movedTo   mission.Point
	movedAt   time.Duration // of drove
	disturbed bool
}

// time counts what has passed since the last step, unless the robot was waiting for Nav2 or for traffic.
func (d *Driver) time(passed time.Duration) {
	const longestTurn = 15 * time.Second // a robot that stays on one spot for longer is held up
	w, course := &d.leg.watch, d.in.Course
	// A Nav2 that has only just come up takes goals before all its servers are active.
	starting := d.unwilling || d.in.Wall < d.nextTry
	w.disturbed = w.disturbed || course != nil && course.Aside || starting || w.drove-w.movedAt > longestTurn
	if !d.Follows && !d.SetsOff(d.leg.Key) || course != nil && course.Way == nil {
		return
	}
	w.drove += passed
	if d.goal != nil && d.goal.pivots() {
		w.turned += passed
	}
	if travel.Apart(d.in.At, w.movedTo) > moved {
		w.movedTo, w.movedAt = d.in.At, w.drove
	}
}

// noteLeap takes a step of the pose. One that the robot cannot have driven means that it was carried, or localised anew.
func (l *progress) noteLeap(metres float64, passed time.Duration) {
	const least, factor = 1, 10 // metres, and times the planned speed
	leapt := metres > least && metres*l.Planned.Seconds() > factor*l.Metres*passed.Seconds()
	l.watch.disturbed = l.watch.disturbed || leapt
}

// timed reports whether the leg's time says how long others take.
func (l *progress) timed() bool { return !l.watch.disturbed && l.attempts+l.detours+l.losses == 0 }
