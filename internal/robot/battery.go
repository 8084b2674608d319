package robot

import "math"

// Battery says when a robot must stop working. Levels are fractions of a full charge.
type Battery struct {
	Low     float64 // below this it hands its targets back and goes home; zero never does
	Charged float64 // from this on it bids again
	Scale   float64 // what the robot reports when full; zero works it out
}

type charge struct {
	low       bool
	inPercent bool
}

// SetCharge takes the percentage of a sensor_msgs/BatteryState. By the standard
// that runs to 1, as on a TurtleBot 4, but a TurtleBot 3 counts to 100.
func (r *Robot) SetCharge(reported float64) {
	if math.IsNaN(reported) || math.IsInf(reported, 0) || reported < 0 {
		return // not measured
	}
	const surelyPercent = 1.5
	r.inPercent = r.inPercent || reported > surelyPercent
	level := reported
	if r.Battery.Scale != 0 {
		level /= r.Battery.Scale
	} else if r.inPercent {
		level /= 100
	}
	switch {
	case level < r.Battery.Low:
		r.low, r.away = true, r.away || !r.low
	case level >= r.Battery.Charged || r.Battery.Low == 0:
		r.low = false
	}
}
