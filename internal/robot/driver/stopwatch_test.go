package driver

import (
	"testing"
	"time"

	"auction_routing/internal/travel"
)

// driveThere moves the robot steadily, since a leg on which it leaps is not timed.
func (r *rig) driveThere(takes time.Duration) {
	from := r.world.At
	for passed := tick; passed <= takes; passed += tick {
		r.world.At = travel.Between(from, there, passed.Seconds()/takes.Seconds())
		r.run(tick)
	}
}

func TestALegThatWaitedForNav2ToComeUpIsNotTimed(t *testing.T) {
	for _, up := range []bool{true, false} {
		r := newRig(t)
		r.world.Leg.Metres, r.world.NavReady = 5, up
		r.run(tick)
		r.world.NavReady = true
		if !up {
			r.next()
		}
		r.Answered(r.last(), true)
		r.driveThere(5 * time.Second)
		r.finish(Result{Outcome: Succeeded})
		r.expect(1, done)
		if drove := r.ends[0].Drove; up && drove != 5*time.Second+tick || !up && drove != 0 {
			t.Errorf("with Nav2 up from the start %v, the leg took %v", up, drove)
		}
	}
}

func TestTurningIsTimedApart(t *testing.T) {
	r := heading(t, 2, upTo(5))
	r.Answered(r.last(), true)
	r.run(2 * time.Second)
	r.world.Yaw = 0
	r.run(tick)
	r.Answered(r.last(), true)
	r.driveThere(5 * time.Second)
	r.finish(Result{Outcome: Succeeded})
	r.expect(2, done)
	if end := r.ends[0]; end.Turned.Round(time.Second) != 2*time.Second || end.Drove.Round(time.Second) != 7*time.Second {
		t.Errorf("it turned for %v of %v", end.Turned, end.Drove)
	}
}
