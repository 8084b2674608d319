// Package pace learns how long a robot's legs take: so many metres per second, and an overhead per leg.
package pace

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"

	"auction_routing/internal/mission"
)

// Learner fits a straight line to the lengths and times of legs, by least squares in which old legs fade.
// Its zero value has learnt nothing.
type Learner struct {
	Given float64 `json:"given_speed"` // the speed that was configured; what was learnt under another does not count
	Legs  uint32  `json:"legs"`

	// Sums over the legs.
	Weight        float64 `json:"weight"`
	Metres        float64 `json:"metres"`
	Seconds       float64 `json:"seconds"`
	MetresSquared float64 `json:"metres_squared"`
	MetreSeconds  float64 `json:"metre_seconds"`
	Turning       float64 `json:"turning"` // seconds
}

const (
	memory   = 30   // legs
	shortest = 0.01 // metres; less is no leg
	// fewMetres say nothing of the speed: Nav2 may take the robot for there already.
	fewMetres = 0.5
	// After fewLegs, one that was held up counts as late by at most its expected time, or that of a mean leg.
	fewLegs = 3
	// doubt keeps the overhead near zero until legs of different lengths tell it from the speed. It is a weight, in legs.
	doubt = 0.05
	// mostOverhead is the largest share of a mean leg's time that the overhead can take.
	mostOverhead = 0.8
)

// Learn takes the length of a leg as plans count it, the time for which the robot drove it, and how much of that it turned on the spot.
// Short legs count too, since plans charge the overhead for them.
func (l *Learner) Learn(metres, seconds, turning float64) {
	if !(metres >= shortest && seconds > 0) {
		return
	}
	if l.Legs >= fewLegs {
		expected := l.Expects(metres)
		seconds = min(seconds, expected+max(expected, l.Seconds/l.Weight))
	}
	const kept = 1 - 1.0/memory
	l.Legs = min(l.Legs, math.MaxUint32-1) + 1
	l.Weight, l.Metres, l.Seconds = kept*l.Weight+1, kept*l.Metres+metres, kept*l.Seconds+seconds
	l.MetresSquared, l.MetreSeconds = kept*l.MetresSquared+metres*metres, kept*l.MetreSeconds+metres*seconds
	l.Turning = kept*l.Turning + min(turning, seconds)
}

// Fit returns the speed in metres per second, and the overhead. At first they are the given speed, and none.
func (l *Learner) Fit() (speed float64, overhead mission.Cost) {
	if l.Metres < fewMetres {
		return l.Given, 0
	}
	spread := max(l.Weight-l.Metres*l.Metres/l.MetresSquared, 0)
	seconds := (l.Seconds - l.Metres*l.MetreSeconds/l.MetresSquared) / (spread + doubt)
	seconds = max(seconds, l.Turning/l.Weight) // that much is certain, however alike the legs are
	seconds = min(seconds, mostOverhead*l.Seconds/l.Weight, mission.MaxOverhead.Seconds())
	speed = l.Metres / (l.Seconds - seconds*l.Weight) // so that the legs add up to their true time
	return min(max(speed, mission.MinSpeed), mission.MaxSpeed), mission.CostOf(seconds)
}

// Expects returns the seconds that a leg should take.
func (l *Learner) Expects(metres float64) float64 {
	speed, overhead := l.Fit()
	return overhead.Seconds() + metres/speed
}

// version is that of the saved form.
const version = 1

type saved struct {
	Version int `json:"version"`
	Learner
}

// Save returns what has been learnt as JSON.
func (l *Learner) Save() ([]byte, error) { return json.MarshalIndent(saved{version, *l}, "", "  ") }

// Load reads what Save has returned.
func Load(data []byte) (Learner, error) {
	var s saved
	if err := json.Unmarshal(data, &s); err != nil {
		return Learner{}, err
	}
	if s.Version != version {
		return Learner{}, fmt.Errorf("it has version %d, and this release reads %d", s.Version, version)
	}
	const least, most = 1e-9, 1e30
	for _, sum := range []float64{s.Weight, s.Metres, s.Seconds, s.MetresSquared, s.MetreSeconds} {
		if s.Legs > 0 && (sum < least || sum > most) || s.Legs == 0 && sum != 0 {
			return Learner{}, errors.New("its sums cannot come from its legs")
		}
	}
	if s.Turning < 0 || s.Turning > s.Seconds {
		return Learner{}, errors.New("its time for turning cannot be part of its legs' time")
	}
	return s.Learner, nil
}
