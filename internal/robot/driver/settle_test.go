package driver

import (
	"testing"
	"time"

	"auction_routing/internal/mission"
)

func TestARobotAtRestBesideItsStopHasArrived(t *testing.T) {
	for _, c := range []struct {
		name       string
		off, yaw   float64
		creep      float64 // metres per second
		waitsUntil time.Duration
	}{
		{"at rest", 0.3, 2, 0, restTime},
		{"creeping", 0.3, 2, 0.015, settleTime},
		{"facing away", 0.3, 1, 0, settleTime},
		{"too far off", 0.6, 2, 0, config().StallTimeout},
	} {
		r := driving(t)
		r.world.At, r.world.Yaw = mission.Point{X: there.X, Y: c.off}, c.yaw
		began := r.world.Time
		for len(r.cancels) == 0 {
			r.world.At.Y -= c.creep * tick.Seconds()
			r.run(tick)
		}
		if waited := r.world.Time - began; waited < c.waitsUntil || waited > c.waitsUntil+time.Second {
			t.Errorf("%s: it waits for %v", c.name, waited)
		}
		r.finish(Result{Outcome: Canceled})
		if arrived := len(r.ends) == 1 && r.ends[0].Verdict == Done; arrived != (c.off < r.Tolerance) {
			t.Errorf("%s: the leg has ended as %v", c.name, r.ends)
		}
	}
}
