package standin

import (
	"time"

	"auction_routing/internal/travel"
)

// lidarStart is how long after a TurtleBot 4 has left its dock AMCL speaks again.
const lidarStart = 3 * time.Second

// Boot switches the robot on. Its battery has not run down meanwhile, and its docking server knows no dock.
func (r *Robot) Boot(now time.Duration) { r.drainedAt, r.knowsDock = now, false }

// Flat reports whether the battery is empty.
func (r *Robot) Flat() bool { return r.Battery != nil && r.Charge <= 0 }

// Charges reports whether current flows into the battery.
func (r *Robot) Charges() bool {
	const cable = 0.5 // metres
	if r.On != nil {
		return !r.On.Dead
	}
	return r.Outlet != nil && r.goal == nil && travel.Apart(r.At, *r.Outlet) < cable
}

// drain runs the battery down, or charges it, for the time since the last call.
func (r *Robot) drain(now time.Duration) {
	passed := (now - r.drainedAt).Seconds()
	r.drainedAt = now
	if r.On != nil {
		r.dockedAt = max(now, 1)
	}
	switch b := r.Battery; {
	case b == nil:
	case r.Charges():
		r.Charge = min(r.Charge+passed/b.ChargeTime.Seconds(), 1)
	case b.Runtime != 0:
		r.Charge = max(r.Charge-passed/b.Runtime.Seconds(), 0)
	}
	r.LowestCharge = min(r.LowestCharge, r.Charge)
}
