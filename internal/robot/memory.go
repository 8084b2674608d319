package robot

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/travel"
)

// Memory is what a robot must know of itself after a restart. Unlike the ledger, it is not shared with the team.
type Memory struct {
	Start     Spot  `json:"start,omitzero"` // its home, if it is given none
	Dock      Spot  `json:"dock,omitzero"`  // the dock at that home
	Seat      Spot  `json:"seat,omitzero"`  // its pose on the dock that it says it is on; see reckoning
	Shift     Shift `json:"shift,omitzero"`
	InPercent bool  `json:"battery_in_percent,omitempty"`
}

// Spot is a pose that may be unknown.
type Spot struct {
	Known bool    `json:"known"`
	X     float64 `json:"x"`
	Y     float64 `json:"y"`
	Yaw   float64 `json:"yaw"`
}

func spotOf(p mission.Point, yaw float64) Spot { return Spot{true, p.X, p.Y, yaw} }

func (s Spot) at() *mission.Point { return &mission.Point{X: s.X, Y: s.Y} }

// Memory returns what is to be saved. Output.Remembers says when it has changed.
func (r *Robot) Memory() Memory {
	m := Memory{Shift: r.shift, InPercent: r.battery.inPercent}
	if seat := r.docking.seat; seat != nil {
		m.Seat = spotOf(seat.At, seat.Yaw)
	}
	switch start, d := r.home.start, &r.docking; {
	case start == nil || r.PlansOnly:
	case !r.Docks:
		m.Start = spotOf(start.At, start.Yaw)
	case r.Body.Home == nil && d.knows >= likely && d.dockAt != nil: // until it has undocked, it does not know where it docks from
		m.Start, m.Dock = spotOf(start.At, start.Yaw), spotOf(*d.dockAt, start.Yaw)
	}
	return m
}

// Remember gives the robot its Memory from before a restart. Call it before the first Step.
func (r *Robot) Remember(m Memory) {
	r.remembered = m
	r.shift, r.battery.inPercent = m.Shift, m.InPercent
	if m.Seat.Known {
		r.docking.seat = &travel.Pose{At: *m.Seat.at(), Yaw: m.Seat.Yaw}
	}
	// A home from before docking was turned on or off, or before one was given, would be the wrong place.
	if !m.Start.Known || r.PlansOnly || r.Docks != m.Dock.Known || r.Docks && r.Body.Home != nil {
		return
	}
	r.home.start = &travel.Pose{At: *m.Start.at(), Yaw: m.Start.Yaw}
	if r.Docks {
		r.docking.dockAt, r.docking.knows = m.Dock.at(), likely
	}
}

// memoryVersion is that of the saved form.
const memoryVersion = 1

type savedMemory struct {
	Version int `json:"version"`
	Memory
}

// Save returns m as JSON.
func (m *Memory) Save() ([]byte, error) {
	return json.MarshalIndent(savedMemory{memoryVersion, *m}, "", "  ")
}

// LoadMemory reads what Save has returned.
func LoadMemory(data []byte) (Memory, error) {
	var s savedMemory
	if err := json.Unmarshal(data, &s); err != nil {
		return Memory{}, err
	}
	switch {
	case s.Version != memoryVersion:
		return Memory{}, fmt.Errorf("it has version %d, and this release reads %d", s.Version, memoryVersion)
	case s.Shift.Began < 0 || s.Shift.Began > ledger.MaxTime || max(math.Abs(s.Start.Yaw), math.Abs(s.Seat.Yaw)) > mission.MaxCoordinate:
		return Memory{}, errors.New("the beginning of its shift, or its heading, is out of range")
	}
	return s.Memory, errors.Join(mission.ValidatePoint(*s.Start.at()), mission.ValidatePoint(*s.Dock.at()), mission.ValidatePoint(*s.Seat.at()))
}
