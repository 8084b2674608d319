package driver

import (
	"testing"
	"time"

	"auction_routing/internal/mission"
)

func TestAFollowerArrivesByItsPose(t *testing.T) {
	r := newRig(t)
	r.Follows = true
	r.run(time.Hour / 10)
	r.check(!r.SetsOff(1), "it has not moved, yet holds on to its leg")
	r.world.At = mission.Point{X: 4.49}
	r.run(tick)
	r.expect(0)
	r.check(r.SetsOff(1) && !r.SetsOff(2), "it is on its way, yet its leg is for sale")
	r.world.At.X = 4.5
	r.run(tick)
	r.expect(0, done)
}

func arrived(t *testing.T, leg Leg) *rig {
	r := newRig(t)
	r.Follows, r.Works, r.world.Leg = true, true, &leg
	r.run(tick)
	return r
}

func TestWorkAndDwellRunTogether(t *testing.T) {
	r := arrived(t, Leg{Key: 1, Dwell: 10 * time.Second})
	r.run(5 * time.Second)
	r.check(len(r.works) == 1 && r.Activity() == "staying at", r.Activity())
	r.Worked(r.works[0], true, "")
	r.frozen = true
	r.run(time.Minute)
	r.frozen = false
	r.run(5*time.Second - tick)
	r.expect(0)
	r.run(tick)
	r.expect(0, done)
}

func TestWorkThatFails(t *testing.T) {
	r := arrived(t, Leg{Key: 1})
	r.Worked(r.works[0], false, "the shelf is empty")
	r.run(tick)
	r.expect(0, End{Key: 1, Verdict: Rejected, Why: "the work failed: the shelf is empty"})
}

func TestALateAnswerIsNotTheNextTargetsWork(t *testing.T) {
	r := arrived(t, Leg{Key: 2})
	r.world.Leg = &Leg{Key: 1}
	r.run(tick)
	r.Worked(r.works[0], true, "")
	r.run(r.WorkTimeout + tick)
	r.expect(0, End{Key: 1, Verdict: Failed, Why: "the work service gave no answer in 1m0s"})
}

func TestThereIsNoWorkAtHome(t *testing.T) {
	r := arrived(t, Leg{Key: 1, NoWork: true})
	r.expect(0, done)
	r.check(len(r.works) == 0, "the work service was called")
}

func TestAPauseEndsNoStayAndRestartsNone(t *testing.T) {
	r := arrived(t, Leg{Key: 1, Dwell: 10 * time.Second})
	r.world.Held = true
	r.Worked(r.works[0], true, "")
	r.run(2 * r.WorkTimeout)
	r.expect(0)
	r.world.Held = false
	r.run(tick)
	r.expect(0, done)
	r.check(len(r.works) == 1, "the work was done twice")
}

func TestNoWorkStartsDuringAPause(t *testing.T) {
	r := newRig(t)
	r.Follows, r.Works, r.world.Held, r.world.At = true, true, true, there
	r.run(2 * r.WorkTimeout)
	r.check(len(r.works) == 0, "the work was started")
	r.world.Held = false
	r.run(time.Second)
	r.expect(0)
	r.check(len(r.works) == 1, "the work was not started")
}

func TestAnInterruptedStayGoesOn(t *testing.T) {
	for visit, calls := range map[uint64]int{0: 1, 1: 2} {
		r := arrived(t, Leg{Key: 1, Dwell: 10 * time.Second})
		r.run(4 * time.Second)
		r.world.Leg = nil // as when the pose is lost for a moment
		r.run(time.Second)
		r.Worked(r.works[0], true, "")
		r.world.Leg = &Leg{Key: 1, Visit: visit, Dwell: 10 * time.Second}
		r.run(5 * time.Second)
		r.check(len(r.works) == calls && (len(r.ends) == 1) == (calls == 1), "only the same visit may go on")
	}
}
