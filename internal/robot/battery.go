package robot

import (
	"cmp"
	"math"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/robot/base"
)

// Battery says when a robot must stop working. Levels are fractions of a full charge.
type Battery struct {
	Low     float64       // below this it hands its jobs back and goes home; zero never does
	Charged float64       // from this on it bids again
	Scale   float64       // what the robot reports when full; zero works it out
	Runtime time.Duration // that it works on a full charge; zero if that is not known
}

// Levels between Low and Charged, as shares of that span.
const (
	leastUseful = 0.25 // a robot may cut its charging short from here on
	early       = 0.5  // it may go to charge below this, so as not to need a charger when its teammates do
	soon        = 0.75 // below this it will need one before long
)

func (b *Battery) share(of float64) float64 { return b.Low + of*(b.Charged-b.Low) }

func percent(level float64) uint8 { return uint8(min(max(100*level, 1), 100)) }

// nearlyFull is the level beyond which charging is not waited for.
const nearlyFull = 0.95

// need is how badly a robot needs its charger.
type need int

const (
	works   need = iota
	charges      // or is on its way to, once it has finished what it has begun
	spent        // it goes to charge even with a job begun
)

// battery is what a robot knows of its charge.
type battery struct {
	level     float64
	peak      float64 // since it last docked
	need      need
	measured  bool
	inPercent bool
}

func (b *battery) charging() bool { return b.need != works }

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
	r.battery.read(s, &r.Battery, r.docking.seatedAt != nil)
}

func (b *battery) read(s BatteryState, limits *Battery, docked bool) {
	// Many drivers fill in the percentage and nothing else, so `present` counts only beside a zero.
	if math.IsNaN(s.Percentage) || math.IsInf(s.Percentage, 0) || s.Percentage < 0 || s.Percentage == 0 && !s.Present {
		return // not measured
	}
	const surelyPercent = 1.5
	b.inPercent = b.inPercent || s.Percentage > surelyPercent
	b.level, b.measured = s.Percentage, true
	if limits.Scale != 0 {
		b.level /= limits.Scale
	} else if b.inPercent || s.fromTurtleBot3() {
		b.level /= 100
	}
	if !docked || b.level > b.peak {
		b.peak = b.level
	}
	switch {
	case b.level < limits.Low/2:
		b.need = spent
	case b.level < limits.Low:
		b.need = max(b.need, charges)
	case b.level >= limits.Charged || limits.Low == 0:
		b.need = works
	}
}

// drains reports whether a docked robot's battery runs down, further than a charger lets a full one.
func (b *battery) drains() bool {
	const noticeable = 0.03
	return b.level < min(b.peak-noticeable, tapering)
}

// tapering is the level from which a charger may give little current, or none.
const tapering = 0.8

// endurance returns how long the robot can work before its battery is low, or zero if that is not known.
func (b *battery) endurance(limits *Battery) mission.Cost {
	if limits.Runtime == 0 || !b.measured {
		return 0
	}
	return max(mission.CostOf((min(b.level, 1)-limits.Low)*limits.Runtime.Seconds()), 1)
}

// Charge returns the battery's level, and whether it has been measured.
func (r *Robot) Charge() (float64, bool) { return r.battery.level, r.battery.measured }

// Charging reports whether the robot takes no jobs until it has charged.
func (r *Robot) Charging() bool { return r.battery.charging() }

// finishing reports whether the robot puts charging off for the jobs that it has begun.
func (r *Robot) finishing() bool { return r.battery.need == charges && r.Member.Agent().Begun() }

// takeTurns keeps a team from needing to charge all at once, as robots that start together would.
// The emptiest goes early while a shared charger is not needed by another, or while fewer than half of a team on patrol charge.
// While more than half of that do, the fullest comes back early.
func (r *Robot) takeTurns() {
	b, limits, ledger := &r.battery, &r.Battery, r.Member.Ledger()
	chargers := len(ledger.Site().Chargers)
	if r.announced.Charge == 0 || chargers == 0 && !ledger.Patrols() {
		return
	}
	turns := base.Compare(r.Body.Name, r.announced, r.Member.Batteries(), percent(limits.share(soon)))
	half, seats := turns.Robots/2, 0
	switch {
	case chargers > 0 && turns.Below > chargers:
		seats = chargers
	case ledger.Patrols():
		seats = min(half, cmp.Or(chargers, half))
	}
	switch {
	case turns.Emptiest && turns.Charging < seats && b.level < limits.share(early) && !r.Driver.Staying() && !b.charging():
		b.need = charges
	case turns.Fullest && ledger.Patrols() && turns.Charging > max(half, seats) && half > 0 && b.level >= limits.share(leastUseful):
		b.need = works
	}
}

// batteryTrouble says why a person must see to the robot's charge, if one must.
func (r *Robot) batteryTrouble() string {
	b, name := &r.battery, r.Body.Name
	switch low := b.measured && b.level < r.Battery.Low; {
	case !low || r.holds() != nil && r.bases.Kind == base.Charger:
	case r.bases.noWayToCharger && !r.finishing():
		return name + " has a low battery, and no way to a charger; clear the way, or carry it to one"
	case r.Member.Ledger().Aboard(name) > 0:
		return name + " has a low battery, and a load aboard"
	case b.need == spent:
		return name + " has almost run flat, and is not at a charger yet"
	}
	return ""
}
