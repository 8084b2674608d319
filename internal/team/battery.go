package team

import (
	"errors"
	"iter"

	"auction_routing/internal/mission"
)

// Battery is what a robot tells its team, so that they can share chargers and parking spots, and take turns at charging.
type Battery struct {
	Charge   uint8 // percent, from 1; zero if it is not measured, or the robot takes no turns
	Charging bool  // it takes no jobs until it has charged

	// Its base is the charger or the parking spot that it goes to.
	BaseUse      BaseUse
	BaseX, BaseY float32
}

// BaseUse is how far a robot has come with its base.
type BaseUse uint8

// The uses.
const (
	NoBase    BaseUse = iota
	WantsBase         // it is on its way there, or waits for its turn
	HoldsBase
	KeepsBase // it is there, and cannot leave
)

// Base returns where that is.
func (b *Battery) Base() mission.Point {
	return mission.Point{X: float64(b.BaseX), Y: float64(b.BaseY)}
}

func (b *Battery) validate() error {
	if b.BaseUse > KeepsBase || b.Charge > 100 {
		return errors.New("its battery or its base is out of range")
	}
	return mission.ValidatePoint(b.Base())
}

// sameNews leaves out the charge, which can wait for the next heartbeat.
func (b Battery) sameNews(o Battery) bool {
	b.Charge = o.Charge
	return b == o
}

// SetBattery updates this robot's.
func (m *Member) SetBattery(b Battery) { m.battery = b }

// Batteries yields those of the other robots that this one is in contact with, by name.
func (m *Member) Batteries() iter.Seq2[string, *Battery] {
	return func(yield func(string, *Battery) bool) {
		for p := range m.membership.Peers() {
			if p.Mutual && !yield(p.Name, &m.heartbeats.heard[p.ID].Battery) {
				return
			}
		}
	}
}
