package driver

import (
	"slices"
	"testing"
	"time"

	"auction_routing/internal/mission"
)

var done = End{Key: 1, Verdict: Done}

func TestADriveThatEndsNearThePlaceHasArrived(t *testing.T) {
	for _, result := range []Result{{Outcome: Succeeded}, {Outcome: Aborted, Code: 105}} {
		r := driving(t)
		r.check(r.goals[0].At == there && r.goals[0].Yaw == 2, "the goal is not the leg's")
		r.world.At = mission.Point{X: 4.5}
		r.run(time.Second)
		r.expect(1) // Nav2 is still turning to the heading
		r.finish(result)
		r.expect(1, done)
	}
}

func TestStandingNearThePlaceIsNoArrival(t *testing.T) {
	for name, happen := range map[string]func(*rig){
		"Nav2 is slow to accept": func(r *rig) {
			r.run(replyTimeout + tick)
			r.finish(Result{Outcome: Canceled})
		},
		"Nav2 aborts at once": func(r *rig) { r.finish(Result{Outcome: Aborted}) },
		"Nav2 restarts":       func(r *rig) { r.finish(Result{Outcome: Forgotten}) },
		"a person cancels":    func(r *rig) { r.finish(Result{Outcome: Canceled}) },
		"Nav2 never moves it": func(r *rig) {
			r.Answered(r.last(), true)
			r.run(r.StallTimeout + replyTimeout + time.Second)
		},
		"a person drives it there": func(r *rig) {
			r.Answered(r.last(), true)
			r.Occupied(true)
			r.world.At = there
			r.run(tick)
			r.finish(Result{Outcome: Aborted})
		},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t)
			r.world.At = mission.Point{X: 4.5}
			r.run(tick)
			happen(r)
			r.check(len(r.ends) == 0 && !r.Staying(), "it has arrived")
		})
	}
}

func TestAFailedLegIsRetriedAndEndsWithTheReason(t *testing.T) {
	for why, result := range map[string]Result{
		"Nav2 aborted the goal":                               {Outcome: Aborted},
		"Nav2 aborted the goal with error 206: goal occupied": {Outcome: Aborted, Code: 206},
		"Nav2 aborted the goal with error 206: a door":        {Outcome: Aborted, Code: 206, Message: "a door"},
		"Nav2 aborted the goal with error 4242":               {Outcome: Aborted, Code: 4242},
		"Nav2 reported success 5.00 m from the target":        {Outcome: Succeeded},
	} {
		r := driving(t)
		r.spin()
		r.finish(result)
		r.expect(2)
		r.spin()
		r.finish(result)
		r.run(time.Minute)
		r.expect(2, End{Key: 1, Verdict: Failed, Why: why})
	}
}

func TestSuccessJustOutsideTheToleranceIsAFailure(t *testing.T) {
	r := driving(t)
	r.Retries, r.world.At = 0, mission.Point{X: 4.49}
	r.finish(Result{Outcome: Succeeded})
	r.expect(1, End{Key: 1, Verdict: Failed, Why: "Nav2 reported success 0.51 m from the target"})
}

func TestAPoseMayLagBehindTheResult(t *testing.T) {
	r := driving(t)
	r.Ended(r.last(), Result{Outcome: Succeeded})
	r.run(verdictDelay / 2)
	r.world.At = there
	r.run(tick)
	r.expect(1, done)
}

func TestWaitsForNav2AndThenLetsOthersHaveTheWork(t *testing.T) {
	r := newRig(t)
	r.world.NavReady = false
	r.run(navPatience / 2)
	r.expect(0)
	r.check(!r.SetsOff(1) && !r.Behind() && r.Activity() == "waiting for Nav2 to drive to", r.Activity())

	r.world.NavReady = true
	for range 35 {
		r.run(retryPause)
		r.Answered(r.last(), false)
	}
	r.expect(35)
	r.check(r.Behind() && !r.SetsOff(1), "it keeps work that Nav2 rejects")
	r.run(retryPause)
	r.Answered(r.last(), true)
	r.check(r.SetsOff(1) && r.Activity() == "driving to", r.Activity())
}

func TestAChangeOfGoalCancelsAwaitsAndSends(t *testing.T) {
	r := driving(t)
	old := r.last()
	r.world.Leg = &Leg{Key: 2, At: elsewhere}
	r.run(replyTimeout / 2)
	r.expect(1)
	r.check(slices.Equal(r.cancels, []GoalID{old}) && !r.Quiet(), "the old goal is not being cancelled")
	r.Ended(old, Result{Outcome: Canceled})
	r.run(tick)
	r.expect(2)
	r.check(r.goals[1].At == elsewhere && !r.Yielding(), "our own cancel was taken for a person's")
}

func TestALateResultTouchesNoOtherGoal(t *testing.T) {
	r := driving(t)
	old := r.last()
	r.Retries, r.world.Leg = 0, &Leg{Key: 2, At: elsewhere}
	r.run(replyTimeout + 2*tick)
	r.Answered(r.last(), true)
	r.world.At = elsewhere
	r.Ended(old, Result{Outcome: Succeeded})
	r.run(2 * verdictDelay)
	r.expect(2)
}

func TestAnUnansweredGoalTimesOut(t *testing.T) {
	r := newRig(t)
	r.Retries = 0
	r.run(2*replyTimeout + 3*tick)
	r.expect(2)
	r.cancels = nil
	r.Answered(r.goals[0].ID, true)
	r.run(tick)
	r.check(slices.Contains(r.cancels, r.goals[0].ID) && !slices.Contains(r.cancels, r.last()), "the wrong goal was cancelled")
}

func TestACancelThatOvertookItsGoalIsRepeated(t *testing.T) {
	r := newRig(t)
	r.run(tick)
	r.world.Leg = nil
	r.run(tick)
	r.Answered(r.last(), true)
	r.run(tick)
	r.check(len(r.cancels) == 2, "the cancel was not repeated")
}

func TestTheListOfGoalsStandsInForALostAnswer(t *testing.T) {
	r := newRig(t)
	r.run(tick)
	r.Active([]GoalID{r.last()})
	r.run(2 * replyTimeout)
	r.check(len(r.cancels) == 0 && slices.Contains(r.probes, r.last()), "a running goal was given up, or its result not asked for")
}

func TestNav2MayRestartButNotForEver(t *testing.T) {
	r := driving(t)
	r.Retries, r.world.NavReady = 0, false
	r.run(2 * replyTimeout)
	r.world.NavReady = true
	r.run(listDelay)
	r.expect(2)
	r.finish(Result{Outcome: Forgotten})
	r.expect(3)
	r.spin()
	r.finish(Result{Outcome: Forgotten})
	r.expect(3, End{Key: 1, Verdict: Failed, Why: "Nav2 went away or forgot the goal 3 times"})
}

func TestStandingStillIsTimedOnTheRobotsClock(t *testing.T) {
	r := driving(t)
	r.spin()
	r.Retries, r.frozen = 0, true
	r.run(10 * r.StallTimeout)
	r.check(len(r.cancels) == 0 && !r.Behind(), "a paused clock counted")
	r.frozen = false
	r.run(r.StallTimeout + replyTimeout + time.Second)
	r.expect(1, End{Key: 1, Verdict: Failed, Why: "the robot stood still for 30s"})
}

func TestARobotThatGoesInCirclesFallsBehindAndFails(t *testing.T) {
	r := driving(t)
	r.Retries = 0
	for i := range 90 {
		r.world.At.Y = float64(i % 2)
		r.run(time.Second)
		r.check(i != 30 || !r.Behind(), "behind too soon")
		r.check(i != 40 || r.Behind(), "not behind")
	}
	r.expect(1, End{Key: 1, Verdict: Failed, Why: "the drive took over 10 times as long as planned"})
}

func TestNav2IsNotWaitedForLongAtTheTarget(t *testing.T) {
	r := driving(t)
	r.world.At = there
	r.run(settleTime + replyTimeout + time.Second)
	r.expect(1, done)
}

func TestAPersonsGoalIsNoFailureAndIsLeftAlone(t *testing.T) {
	r := driving(t)
	r.Retries = 0
	r.Ended(r.last(), Result{Outcome: Aborted})
	r.run(verdictDelay / 2) // the list of goals is slower than the result
	r.Active([]GoalID{persons})
	r.run(time.Hour / 10)
	r.Ended(persons, Result{Outcome: Forgotten}) // as a probe finds after a restart
	r.run(r.YieldTime - tick)
	r.expect(1)
	r.check(r.Yielding() && !slices.Contains(r.cancels, persons) && slices.Contains(r.probes, persons), "it did not yield")
	r.run(tick)
	r.expect(2)
}

func TestAPersonsBriefGoalIsNoFailureEither(t *testing.T) {
	r := driving(t)
	r.Retries, r.YieldTime = 0, 0
	r.Active([]GoalID{persons})
	r.Active(nil)
	r.finish(Result{Outcome: Aborted})
	r.expect(2)
}

func TestAPersonsGoalIsSeenBeforeNav2IsReady(t *testing.T) {
	r := newRig(t)
	r.world.NavReady = false
	r.Active([]GoalID{persons})
	r.run(2 * r.YieldTime)
	r.check(!r.Yielding(), "it yields to a Nav2 that is not there")
	r.world.NavReady = true
	r.run(2 * r.YieldTime)
	r.expect(0)
}

func TestAPersonsCancelIsRespected(t *testing.T) {
	r := driving(t)
	r.Retries = 0
	r.Ended(r.last(), Result{Outcome: Canceled})
	r.run(r.YieldTime)
	r.expect(1)
	r.run(tick)
	r.expect(2)
}

func TestAGoalLeftByACrashIsCancelledFirst(t *testing.T) {
	stray := goalID(6, 1, false)
	for _, obeyed := range []bool{true, false} {
		r := newRig(t)
		r.Active([]GoalID{stray})
		r.run(probeEvery + tick)
		r.expect(0)
		r.check(slices.Equal(r.cancels, []GoalID{stray, stray}) && !r.Yielding(), "it is not being cancelled")
		if obeyed {
			r.Active(nil)
			r.run(tick)
		} else {
			r.run(replyTimeout)
		}
		r.expect(1)
	}
}

func TestNav2MayBeReadyBeforeItsListOfGoalsHasCome(t *testing.T) {
	for _, running := range []GoalID{persons, goalID(6, 1, false)} {
		r := newRig(t)
		r.world.NavReady = false
		r.run(tick)
		r.world.NavReady = true
		r.run(time.Second / 2)
		r.Active([]GoalID{running})
		r.run(probeEvery)
		r.expect(0)
	}
}

func TestAGoalLeftByACrashIsCancelledOnceNav2CanHearIt(t *testing.T) {
	stray := goalID(6, 1, false)
	r := newRig(t)
	r.world.NavReady = false
	r.Active([]GoalID{stray})
	r.run(2 * replyTimeout)
	r.world.NavReady, r.cancels = true, nil
	r.run(probeEvery)
	r.expect(0)
	r.check(slices.Contains(r.cancels, stray), "the cancel was not repeated")
}
