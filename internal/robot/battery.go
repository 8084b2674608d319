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
	peak      float64 // since it last docked
	measured  bool
	inPercent bool
	charging  bool // or on its way to
	spent     bool // it goes to charge even with a job begun
}

// DefaultBattery is that of a robot with no settings.
var DefaultBattery = Battery{Low: 0.2, Charged: 0.8}

// BatteryState is the part of a sensor_msgs/BatteryState that tells the charge.
type BatteryState struct {
	Percentage float64 // by the standard it runs to 1, as on a TurtleBot 4, but a TurtleBot 3 counts to 100
	Voltage    float64
	Present    bool
}

// fromTurtleBot3 reports whether the percentage is what a TurtleBot 3 works out from the voltage.
// When its battery is all but empty, nothing else tells its 1% from another robot's full charge.
func (s BatteryState) fromTurtleBot3() bool {
	const empty, full, rounding = 10.5, 12.3, 0.05 // volts
	return math.Abs(empty+(full-empty)*s.Percentage/100-s.Voltage) < rounding
}

// SetCharge is SetBatteryState for a battery that reports only its percentage.
func (r *Robot) SetCharge(percentage float64) {
	r.SetBatteryState(BatteryState{Percentage: percentage, Present: true})
}

// SetBatteryState takes a reading.
func (r *Robot) SetBatteryState(s BatteryState) {
	// Many drivers fill in the percentage and nothing else, so `present` counts only beside a zero.
	if math.IsNaN(s.Percentage) || math.IsInf(s.Percentage, 0) || s.Percentage < 0 || s.Percentage == 0 && !s.Present {
		return // not measured
	}
	const surelyPercent = 1.5
	r.inPercent = r.inPercent || s.Percentage > surelyPercent
	r.level, r.measured = s.Percentage, true
	if r.Battery.Scale != 0 {
		r.level /= r.Battery.Scale
	} else if r.inPercent || s.fromTurtleBot3() {
		r.level /= 100
	}
	if r.seatedAt == nil || r.level > r.peak {
		r.peak = r.level
	}
	switch {
	case r.level < r.Battery.Low:
		r.goCharge()
		r.spent = r.spent || r.level < r.Battery.Low/2
	case r.level >= r.Battery.Charged || r.Battery.Low == 0:
		r.charging, r.spent = false, false
	}
}

// drains reports whether a docked robot's battery runs down, further than a charger lets a full one.
func (c *charge) drains() bool {
	const noticeable, full = 0.03, 0.8
	return c.level < min(c.peak-noticeable, full)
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
