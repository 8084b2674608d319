package driver

import (
	"testing"
	"time"

	"auction_routing/internal/mission"
)

func TestTheRobotsOwnTroubleFailsNoLeg(t *testing.T) {
	for _, code := range []uint16{0, 102, 105, 202, 205, 9002} {
		r := driving(t)
		r.Retries = 0
		var waits []time.Duration
		for i := range 20 {
			r.finish(Result{Outcome: Aborted, Code: code})
			r.check(i != 0 || r.Trouble() == "", "one failure is no reason to hand targets on")
			r.check(i < 3 || r.Trouble() != "", "it keeps its targets")
			before := r.world.Wall
			r.next()
			r.check(r.Trouble() == "", "it does not bid again")
			waits = append(waits, r.world.Wall-before)
		}
		r.check(waits[0] <= retryPause && waits[2] > 3*retryPause && waits[19] <= longestBackOff, "it does not back off")
		if r.goals[20].At != there {
			r.finish(Result{Outcome: Succeeded})
		}
		r.world.At = there
		r.finish(Result{Outcome: Succeeded})
		r.expect(len(r.goals), done)
	}
}

func TestARobotThatCannotMoveFailsNoLeg(t *testing.T) {
	r := driving(t)
	r.Retries = 0
	r.run(r.StallTimeout + tick)
	r.Ended(r.last(), Result{Outcome: Canceled})
	r.run(tick)
	r.expect(1)
	r.check(r.Trouble() == "the robot stood still for 30s", r.Trouble())
}

func TestATrialShowsThatNav2RefusesOnlyThisPlace(t *testing.T) {
	r := driving(t)
	r.world.Yaw = 0.1
	for range 20 {
		if g := r.goals[len(r.goals)-1]; g.At == there {
			r.finish(Result{Outcome: Aborted})
		} else {
			r.check(g.At == r.world.At && angleBetween(g.Yaw, r.world.Yaw) > 0.5, "the trial is no turn on the spot")
			r.Answered(g.ID, true)
			r.world.Yaw = g.Yaw
			r.run(tick)
			r.finish(Result{Outcome: Succeeded})
		}
		if len(r.ends) > 0 {
			break
		}
		if r.Quiet() {
			r.next()
		}
	}
	r.expect(6, End{Key: 1, Verdict: Failed, Why: "Nav2 aborted the goal"})
}

func TestAnUnexplainedAbortOnTheWayCostsNoAttempt(t *testing.T) {
	r := driving(t)
	r.Retries = 0
	for x := range 4 {
		r.Answered(r.last(), true)
		r.world.At = mission.Point{X: float64(x + 1)}
		r.run(tick)
		r.finish(Result{Outcome: Aborted})
	}
	r.expect(5)
}

func TestAGoalInAnotherActionIsAPersons(t *testing.T) {
	r := driving(t)
	r.Retries = 0
	r.Occupied(true)
	r.finish(Result{Outcome: Aborted})
	r.run(time.Hour / 10)
	r.Occupied(false)
	r.run(r.YieldTime - tick)
	r.expect(1)
	r.check(r.Yielding() && r.Trouble() == "", "it did not yield")
	r.run(tick)
	r.expect(2)
}

func TestATrialThatFailsDoesNotKeepTheRobotFromItsLeg(t *testing.T) {
	r := driving(t)
	for r.goals[len(r.goals)-1].At == there {
		r.finish(Result{Outcome: Aborted})
		r.next()
	}
	r.finish(Result{Outcome: Aborted, Code: 206})
	r.next()
	r.world.At = there
	r.finish(Result{Outcome: Succeeded})
	r.expect(4, done)
}
