package driver

import (
	"testing"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

func upTo(x float64) *travel.Course {
	return &travel.Course{Way: travel.Line{{}, {X: x}}, Arrives: x == there.X}
}

// steered returns a driver whose goal for the first 1.5 m of its leg has been accepted.
func steered(t *testing.T, paths bool) *rig {
	r := newRig(t)
	r.Slack, r.Shortcut, r.world.Course, r.world.PathReady = 0.3, 0.05, upTo(1.5), paths
	r.run(tick)
	r.Answered(r.last(), true)
	r.run(tick)
	return r
}

func TestALongerCourseReplacesTheGoalWithoutAStop(t *testing.T) {
	for _, paths := range []bool{false, true} {
		r := steered(t, paths)
		r.world.Course = upTo(there.X)
		r.run(tick)
		first, second := r.goals[0], r.goals[1]
		r.Active([]GoalID{first.ID, second.ID})
		r.Ended(first.ID, Result{Outcome: Aborted})
		r.run(tick)
		r.check(first.At.X == 1.5 && second.At == there && second.Yaw == 2 && len(r.cancels) == 0, "wrong goals, or a cancel")
		r.check(first.ID.IsPath() == paths && (first.Path != nil) == paths, "the wrong kind of goal")
		r.world.At = there
		r.finish(Result{Outcome: Succeeded})
		r.expect(2, End{Key: 1})
	}
}

func TestWaitingAtTheEndOfACourseIsNoFailure(t *testing.T) {
	r := steered(t, true)
	r.world.At.X = 1.25
	r.finish(Result{Outcome: Succeeded})
	r.check(r.Reached(), "it is not at the end of its way")
	r.world.Course = &travel.Course{}
	r.run(time.Hour)
	r.expect(1)
	r.check(!r.Behind(), "it counts as behind")
}

func TestACourseThatIsTakenAwayCancelsTheGoal(t *testing.T) {
	r := steered(t, true)
	r.world.Course = &travel.Course{}
	r.run(tick)
	r.check(len(r.cancels) == 1 && !r.Stopped(), "no cancel, or it counts as stopped too early")
	r.finish(Result{Outcome: Canceled})
	r.check(r.Stopped() && !r.Yielding(), "it has not simply stopped")
}

// Nav2 replans once a second, and may finish the old path first.
func TestAGoalThatIsReportedReachedWithTheOneItReplacedIsSentAgain(t *testing.T) {
	r := steered(t, false)
	r.world.Course = upTo(3)
	r.run(tick)
	r.world.At.X = 1.3
	r.finish(Result{Outcome: Succeeded})
	r.expect(3)
	r.check(r.goals[2].At.X == 3, "the goal is another")
}

func TestAShortenedCourseReplacesTheGoalWithoutAStop(t *testing.T) {
	r := steered(t, true)
	r.world.Course = &travel.Course{Way: upTo(0.7).Way, Shortened: true}
	r.run(tick)
	r.check(r.goals[1].At.X == 0.7 && len(r.cancels) == 0, "a wrong goal, or a cancel")
	r.check(!r.OnCourse(), "it counts on a goal that Nav2 has not accepted")
	r.Answered(r.last(), true)
	r.check(r.OnCourse(), "it does not keep to the course")
}

func TestAFailureWhileMakingRoomCostsNoTarget(t *testing.T) {
	const noValidPath = 208
	r := newRig(t)
	r.world.Course = &travel.Course{Way: travel.Line{{}, {Y: 1}}, Aside: true}
	for range 5 {
		r.next()
		r.Answered(r.last(), true)
		r.Ended(r.last(), Result{Outcome: Aborted, Code: noValidPath})
	}
	r.check(len(r.ends) == 0, "the leg has ended")
}

func TestAPathThatTurnsBackIsSentInPieces(t *testing.T) {
	r := newRig(t)
	way := travel.Line{{}, {X: 1}, {X: 1.3, Y: 0.4}, {X: 1, Y: 0.8}, {Y: 0.8}}
	r.Slack, r.world.PathReady, r.world.Course = 0.3, true, &travel.Course{Way: way}
	for passed := 0.0; len(r.goals) == 0 || r.goals[len(r.goals)-1].At != way.End(); passed += 0.05 {
		r.world.Course = &travel.Course{Way: way.From(passed)}
		r.world.At = way.At(passed)
		r.run(tick)
		r.Answered(r.last(), true)
		if ahead := travel.Apart(r.world.At, r.goals[len(r.goals)-1].At); ahead <= r.Slack {
			t.Fatalf("after %.2f m its goal is so near that it would stop", passed)
		}
	}
	r.check(r.goals[0].At.Y < 0.5 && len(r.cancels) == 0, "the first piece leads round the bend, or the robot has stopped")
}

func TestANearGoalStopsShortOfACorner(t *testing.T) {
	r := newRig(t)
	r.Slack, r.Shortcut, r.world.Course = 0.3, 0.05, &travel.Course{Way: travel.Line{{}, {X: 1}, {X: 1, Y: 1}}}
	r.run(tick)
	r.check(travel.Apart(r.goals[0].At, mission.Point{X: 1}) < 0.1, "the goal cuts the corner")
}
