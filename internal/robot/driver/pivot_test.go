package driver

import (
	"math"
	"testing"
	"time"

	"auction_routing/internal/travel"
)

// heading returns a driver that has sent its first goal for a way along the x axis. Without a course it is alone.
func heading(t *testing.T, yaw float64, course *travel.Course) *rig {
	r := newRig(t)
	r.Slack, r.world.Course, r.world.PathReady, r.world.Yaw = 0.3, course, true, yaw
	r.world.Leg.Way = travel.Line{{}, there}
	r.run(tick)
	return r
}

func (r *rig) pivoted() bool {
	g := r.goals[len(r.goals)-1]
	return len(g.Path) == 1 && g.At == r.world.At
}

func TestARobotPivotsUnlessItNearlyFacesItsWay(t *testing.T) {
	for _, course := range []*travel.Course{upTo(1.5), nil} {
		for yaw, want := range map[float64]bool{0: false, 0.3: false, -0.3: false, 0.5: true, -1.4: true, 3: true, -3.1: true} {
			r := heading(t, yaw, course)
			turn := math.Remainder(r.goals[0].Yaw-yaw, 2*math.Pi)
			if r.pivoted() != want || want && (turn*yaw > 0 || math.Abs(yaw+turn) > overshoot+1e-9) {
				t.Errorf("facing %v with the course %v, it sent %+v", yaw, course, r.goals[0])
			}
		}
	}
}

func TestAPivotGivesWayToThePathOnceTheRobotFacesIt(t *testing.T) {
	for _, yaw := range []float64{0.1, -0.3, -overshoot} { // a quick robot may be past the way by the next step
		r := heading(t, 2, upTo(1.5))
		r.Answered(r.last(), true)
		r.world.Course, r.world.Yaw = upTo(3), 0.3
		r.run(time.Second)
		r.expect(1)
		r.world.Yaw = yaw
		r.run(tick)
		r.check(r.goals[1].At.X == 3 && len(r.cancels) == 0, "it does not drive off")
	}
}

func TestHalfATurnIsAimedAnewBeforeNav2StopsShort(t *testing.T) {
	r := heading(t, 3.1, upTo(1.5))
	r.Answered(r.last(), true)
	r.world.Yaw = 0.5
	r.run(time.Second)
	r.expect(2)
	r.check(r.pivoted() && angleBetween(r.goals[1].Yaw, -overshoot) < 1e-9, "it does not aim past its way")
}

func TestALoneRobotPivotsAndThenSendsOneGoal(t *testing.T) {
	r := heading(t, 2, nil)
	r.Answered(r.last(), true)
	r.run(time.Second)
	r.check(len(r.cancels) == 0, "the pivot was cut short")
	r.world.Yaw = 0.1
	r.run(tick)
	r.expect(1)
	r.finish(Result{Outcome: Canceled})
	r.check(r.goals[1].At == there && r.goals[1].Path == nil && !r.Yielding(), "Nav2 does not get the stop")

	r.spin()
	r.finish(Result{Outcome: Aborted, Code: 105})
	r.check(!r.pivoted(), "it pivots in the middle of Nav2's own way")
	r.world.At = there
	r.finish(Result{Outcome: Succeeded})
	r.expect(3, done)
}

func TestOnePivotIsEnoughHoweverItEnds(t *testing.T) {
	for _, course := range []*travel.Course{upTo(1.5), nil} {
		r := heading(t, 3, course)
		r.finish(Result{Outcome: Succeeded}) // a goal checker that ignores headings
		r.expect(2)
		r.check(!r.pivoted() && (r.goals[1].Path != nil) == (course != nil), "it does not drive off")

		r = heading(t, 3, course)
		r.finish(Result{Outcome: Aborted, Code: 105})
		r.expect(2)
		r.check(r.goals[1].Path == nil, "Nav2's recoveries get no chance")
	}
}

func TestAWayThatTurnsBackAtTheEndOfAPathBeginsWithAPivot(t *testing.T) {
	r := heading(t, 0, upTo(1.5))
	r.Answered(r.last(), true)
	r.world.At.X = 1.5
	r.world.Course = &travel.Course{Way: travel.Line{r.world.At, {X: 0.5, Y: 0.3}}}
	r.run(tick)
	r.expect(1)
	r.Ended(r.last(), Result{Outcome: Canceled})
	r.run(tick)
	r.check(r.pivoted(), "it does not turn on the spot")
}

func TestARobotPivotsToTheStartOfAWayThatPassesItAgain(t *testing.T) {
	r := heading(t, math.Pi, &travel.Course{Way: travel.Line{{Y: 0.02}, {X: 1}, {X: -1}}})
	r.check(r.pivoted(), "it sets off with its back to its way")
}
