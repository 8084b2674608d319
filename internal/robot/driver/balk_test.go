package driver

import (
	"testing"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// turn has Nav2 carry out the trial that is due, and returns the driver to its path.
func (r *rig) turn() {
	r.Helper()
	trial := r.goals[len(r.goals)-1]
	r.check(trial.Path == nil && trial.At == r.world.At, "Nav2's planner is given the way")
	r.finish(Result{Outcome: Succeeded})
	r.check(r.last().IsPath(), "the path is not tried again")
}

func TestAPathThatFailsTwiceAtOnePlaceIsASnag(t *testing.T) {
	r := steered(t, true)
	r.Radius = 0.2
	for range 2 {
		r.check(r.snags == nil, "one failure has made a snag")
		r.run(10 * time.Second)
		r.finish(Result{Outcome: Aborted, Code: 105})
		if r.snags == nil {
			r.turn()
		}
	}
	r.check(len(r.snags) == 1 && travel.Apart(r.snags[0].Centre(), mission.Point{X: 0.35}) < 0.01, "there is no snag just ahead")
	r.check(r.wipes == 2 && len(r.ends) == 0, "the local costmap is not wiped, or the leg has ended")
}

func TestAControllerThatRefusesPathsGetsGoals(t *testing.T) {
	for name, refuse := range map[string]func(*rig){
		"Humble aborts with no code": func(r *rig) { r.finish(Result{Outcome: Aborted}) },
		"Jazzy aborts with 100":      func(r *rig) { r.finish(Result{Outcome: Aborted, Code: unknownError}) },
		"Lyrical rejects the goal":   func(r *rig) { r.Answered(r.last(), false); r.next() },
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t)
			r.Slack, r.Shortcut, r.world.Course, r.world.PathReady = 0.3, 0.05, upTo(1.5), true
			r.run(tick)
			refuse(r)
			r.turn()
			refuse(r)
			last := r.goals[len(r.goals)-1]
			r.check(r.TakesNoPaths() && last.Path == nil && last.At.X == 1.5 && r.snags == nil, "it does not go by near goals")
		})
	}
}

func TestAStaleCostmapOrABoxedInStartCostsNoTarget(t *testing.T) {
	for _, code := range []uint16{207, 208} {
		r := newRig(t)
		r.world.Leg.Way = travel.Line{{}, there}
		for range 12 {
			r.next()
			r.Answered(r.last(), true)
			r.Ended(r.last(), Result{Outcome: Aborted, Code: code})
		}
		r.run(verdictDelay + tick)
		r.check(len(r.ends) == 0 && r.Trouble() != "", "the place is blamed")
	}
}

func TestAPlaceWithNoPathFailsIfTheRobotCanDriveElsewhere(t *testing.T) {
	r := newRig(t)
	r.world.Leg.Way = travel.Line{{}, there}
	for r.next(); len(r.ends) == 0; r.run(tick) {
		r.check(r.world.Wall < time.Minute, "the leg never ends")
		result := Result{Outcome: Aborted, Code: 208}
		if at := r.goals[len(r.goals)-1].At; at != there {
			r.check(at.X == trialDrive, "the trial does not drive")
			result = Result{Outcome: Succeeded}
		}
		r.Answered(r.last(), true)
		r.Ended(r.last(), result)
	}
	r.check(r.ends[0].Verdict == Failed, "the leg is done")
}

func TestASpinIsAPersonsUnlessOurGoalRunsTheTree(t *testing.T) {
	r := driving(t)
	r.Parts(true)
	r.run(10 * time.Second)
	r.check(!r.Yielding(), "Nav2's own recovery is taken for a person's goal")

	r = steered(t, true)
	r.run(3 * time.Second)
	r.Parts(true)
	r.run(tick)
	r.check(r.Yielding(), "a person's goal is not noticed")
	r.Ended(r.last(), Result{Outcome: Aborted})
	r.run(time.Minute)
	r.expect(1)
	r.Parts(false)
	r.run(r.YieldTime + time.Second)
	r.expect(2)
}
