// Package missiontest supplies tests and benchmarks with missions.
package missiontest

import (
	"fmt"
	"math/rand/v2"
	"os"
	"testing"

	"auction_routing/internal/mission"
)

// Features is a set of the options that the paper does not have.
type Features uint

// The optional features. Each is given to some robots or targets, not to all.
const (
	Speeds Features = 1 << iota
	Dwells
	Capabilities
	Priorities
	Homes
	Ranges
	Deliveries // and capacities
	Sequences
	Windows   // and times to be home by
	Names     // of the one robot that may do a job
	Overheads // which robots learn, and no file can give

	Plain Features = 0
	All            = Speeds | Dwells | Capabilities | Priorities | Homes | Ranges // that the tree rules can price
	Jobs           = Deliveries | Sequences | Windows | Names
)

// Shape says what kind of mission Random draws.
type Shape struct {
	Robots, Targets int
	Side            float64 // of the square that holds everything, in metres; zero stands for 100
	Lattice         bool    // all places lie on a 6 x 6 lattice, which makes for ties
	Dock            bool    // all robots start at one place
	Features        Features
}

// Random returns the valid mission that belongs to seed. Its robots are in order
// of name and its jobs in order of id.
func Random(seed uint64, shape Shape) *mission.Mission {
	if shape.Side == 0 {
		shape.Side = 100
	}
	d := dice{rand.New(rand.NewPCG(seed, 0)), shape}
	m := &mission.Mission{}
	dock := d.point()
	for i := range shape.Robots {
		at := dock
		if !shape.Dock {
			at = d.point()
		}
		m.Robots = append(m.Robots, d.robot(fmt.Sprintf("r%03d", i), at))
	}
	for i := range shape.Targets {
		m.Jobs = append(m.Jobs, d.job(fmt.Sprintf("t%05d", i)))
	}
	return m
}

// DataDir returns the folder of public data that AUCTION_DATA names, or skips.
func DataDir(tb testing.TB) string {
	tb.Helper()
	dir := os.Getenv("AUCTION_DATA")
	if dir == "" {
		tb.Skip("set AUCTION_DATA to the folder of public missions and maps to run this")
	}
	return dir
}

type dice struct {
	*rand.Rand
	Shape
}

// gives decides whether one robot or target gets feature f.
func (d dice) gives(f Features) bool { return d.Features&f != 0 && d.IntN(3) > 0 }

// upTo draws a number from zero to limit.
func (d dice) upTo(limit float64) float64 {
	if d.Lattice {
		return float64(d.IntN(6)) * limit / 5
	}
	return d.Float64() * limit
}

func (d dice) point() mission.Point { return mission.Point{X: d.upTo(d.Side), Y: d.upTo(d.Side)} }

func (d dice) robot(name string, at mission.Point) mission.Robot {
	r := mission.Robot{Name: name, At: at}
	if d.gives(Speeds) {
		r.Speed = 0.25 + d.upTo(1.25)
	}
	if d.gives(Overheads) {
		r.Overhead = mission.CostOf(d.upTo(d.Side / 10))
	}
	if d.gives(Capabilities) {
		r.Capabilities = [][]string{{"arm"}, {"camera"}, {"arm", "camera"}}[d.IntN(3)]
	}
	if d.gives(Homes) {
		r.Home = &[]mission.Point{at, d.point()}[d.IntN(2)]
	}
	if d.gives(Ranges) {
		r.MaxDistance = d.Side/5 + d.upTo(2*d.Side)
	}
	if d.gives(Deliveries) {
		r.Capacity = mission.Load(1+d.IntN(4)) * mission.Unit
	}
	if d.gives(Windows) && d.IntN(2) == 0 {
		r.HomeBy = mission.CostOf(2*d.Side + d.upTo(8*d.Side))
	}
	return r
}

// stop draws a stop whose window opens no sooner than the given time.
func (d dice) stop(opens mission.Cost) mission.Stop {
	s := mission.Stop{At: d.point()}
	if d.gives(Dwells) {
		s.Dwell = mission.CostOf(d.upTo(d.Side / 4))
	}
	if d.gives(Windows) && d.IntN(2) == 0 {
		s.Earliest = opens + mission.CostOf(d.upTo(3*d.Side))
	}
	if d.gives(Windows) && d.IntN(2) == 0 {
		s.Latest = max(opens, s.Earliest) + mission.CostOf(d.Side/5+d.upTo(4*d.Side))
	}
	return s
}

func (d dice) job(id string) mission.Job {
	t, stops := mission.Job{ID: id}, 1
	switch {
	case d.gives(Deliveries):
		t.Delivery, t.Load, stops = true, mission.Load(d.IntN(3))*mission.Unit, 2
	case d.gives(Sequences):
		stops = 2 + d.IntN(3)
		t.Unbroken = stops == 3
	}
	var opens mission.Cost
	for i := range stops {
		t.Stops = append(t.Stops, d.stop(opens))
		opens = max(opens, t.Stops[i].Earliest)
	}
	if d.gives(Names) && d.IntN(4) == 0 {
		t.Robot = fmt.Sprintf("r%03d", d.IntN(d.Robots))
	}
	if d.gives(Capabilities) {
		t.Requires = [][]string{nil, {"arm"}, {"camera"}, {"arm", "camera"}}[d.IntN(4)]
	}
	if d.gives(Priorities) {
		t.Priority = d.Int32N(3) - 1
	}
	return t
}
