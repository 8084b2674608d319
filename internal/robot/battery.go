package robot

import (
	"math"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team"
)

// Battery says when a robot must stop working. Levels are fractions of a full charge.
type Battery struct {
	Low     float64       // below this it hands its jobs back and goes home; zero never does
	Charged float64       // from this on it bids again
	Scale   float64       // what the robot reports when full; zero works it out
	Runtime time.Duration // that it works on a full charge; zero if that is not known
}

// nearlyFull is the level beyond which charging is not waited for.
const nearlyFull = 0.95

type charge struct {
	level     float64
	measured  bool
	inPercent bool
	charging  bool // or on its way to
	spent     bool // it goes to charge even with a job begun
}

// SetCharge takes the percentage of a sensor_msgs/BatteryState. By the standard
// that runs to 1, as on a TurtleBot 4, but a TurtleBot 3 counts to 100.
func (r *Robot) SetCharge(reported float64) {
	if math.IsNaN(reported) || math.IsInf(reported, 0) || reported < 0 {
		return // not measured
	}
	const surelyPercent = 1.5
	r.inPercent = r.inPercent || reported > surelyPercent
	r.level, r.measured = reported, true
	if r.Battery.Scale != 0 {
		r.level /= r.Battery.Scale
	} else if r.inPercent {
		r.level /= 100
	}
	switch {
	case r.level < r.Battery.Low:
		r.goCharge()
		r.spent = r.spent || r.level < r.Battery.Low/2
	case r.level >= r.Battery.Charged || r.Battery.Low == 0:
		r.charging, r.spent = false, false
	}
}

// Charge returns the battery's level, and whether it has been measured.
func (r *Robot) Charge() (float64, bool) { return r.level, r.measured }

// Charging reports whether the robot takes no jobs until it has charged.
func (r *Robot) Charging() bool { return r.charging }

func (r *Robot) goCharge() { r.charging, r.away = true, r.away || !r.charging }

// finishing reports whether the robot puts charging off for the jobs that it has begun.
func (r *Robot) finishing() bool { return r.charging && !r.spent && r.Member.Agent().Begun() }

// endurance returns how long the robot can work before its battery is low, or zero if that is not known.
func (r *Robot) endurance() mission.Cost {
	if r.Battery.Runtime == 0 || !r.measured {
		return 0
	}
	return max(mission.CostOf((min(r.level, 1)-r.Battery.Low)*r.Battery.Runtime.Seconds()), 1)
}

// takeTurns keeps a team on patrol from charging all at once, as robots that start together
// would. While fewer than half are charging, the emptiest goes early. While more are, the fullest comes back early.
func (r *Robot) takeTurns() {
	b := &r.Battery
	if !r.measured || b.Low == 0 || !r.Member.Ledger().Patrols() || r.Member.Dismissed() {
		r.Member.SetBattery(team.Battery{})
		return
	}
	r.Member.SetBattery(team.Battery{Charge: uint8(min(max(100*r.level, 1), 100)), Charging: r.charging})
	turns, span := r.Member.Turns(), b.Charged-b.Low
	switch half := turns.Robots / 2; {
	case turns.Emptiest && turns.Charging < half && r.level < b.Low+span/2 && !r.Driver.Staying():
		r.goCharge()
	case turns.Fullest && turns.Charging > half && half > 0 && r.level >= b.Low+span/4:
		r.charging, r.spent = false, false
	}
}
