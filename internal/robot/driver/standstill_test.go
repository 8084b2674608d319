package driver

import (
	"slices"
	"testing"
	"time"
)

// hold plays a Nav2 that takes every goal and every cancel, and never moves the robot.
func (r *rig) hold(span time.Duration) {
	for end := r.world.Wall + span; r.world.Wall < end; r.run(tick) {
		if len(r.goals) == 0 || r.Quiet() {
			continue
		}
		r.Answered(r.last(), true)
		if slices.Contains(r.cancels, r.last()) {
			r.Ended(r.last(), Result{Outcome: Canceled})
		}
	}
}

func TestARobotIsFoundWedgedThoughItsLegsKeepChanging(t *testing.T) {
	r := newRig(t)
	r.StallTimeout, r.world.Course = DefaultStallTimeout, upTo(1.5)
	untilTrouble := func() time.Duration {
		began := r.world.Wall
		for r.Trouble() == "" {
			r.check(r.world.Wall-began < time.Hour, "it never gives up")
			r.world.Leg = &Leg{Key: r.world.Leg.Key + 1, At: there, Planned: time.Minute}
			r.hold(8 * time.Second)
		}
		return r.world.Wall - began
	}
	took := untilTrouble()
	r.check(took > DefaultStallTimeout && took < DefaultStallTimeout+20*time.Second && r.Wedged(), "it took "+took.String())

	r.hold(wedgedPause)
	took = untilTrouble()
	r.check(took > wedgedAfter/2 && took < 2*wedgedAfter && len(r.ends) == 0, "the second time it took "+took.String())

	r.world.At.X = 0.3
	r.run(tick)
	r.check(!r.Wedged(), "it is still wedged, though it has been moved")
}

// Humble gives no code, and nor does a busy Nav2. Any Nav2 reaches a goal at once that needs no motion.
func TestAWedgedRobotFailsNoLegWhereNav2GivesNoCause(t *testing.T) {
	r := driving(t)
	r.Retries = 0
	for range 20 {
		if g := r.goals[len(r.goals)-1]; g.At == r.world.At && angleBetween(g.Yaw, r.world.Yaw) < 0.25 {
			r.Ended(g.ID, Result{Outcome: Succeeded})
		} else {
			r.Answered(g.ID, true)
			r.run(8 * time.Second)
			r.Ended(g.ID, Result{Outcome: Aborted})
		}
		r.next()
	}
	r.check(len(r.ends) == 0 && r.Wedged(), "it blames the place")
}

func TestManyStopsAtOnePlaceAreNoStandstill(t *testing.T) {
	r := newRig(t)
	for key := range uint64(100) {
		r.world.Leg = &Leg{Key: key}
		r.next()
		r.hold(time.Second)
		r.finish(Result{Outcome: Succeeded})
	}
	r.check(len(r.ends) == 100 && len(r.cancels) == 0, "a goal was given up")
}
