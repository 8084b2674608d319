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

	Plain Features = 0
	All            = Speeds | Dwells | Capabilities | Priorities | Homes | Ranges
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
// of name and its targets in order of id.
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
		m.Targets = append(m.Targets, d.target(fmt.Sprintf("t%05d", i)))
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
	if d.gives(Capabilities) {
		r.Capabilities = [][]string{{"arm"}, {"camera"}, {"arm", "camera"}}[d.IntN(3)]
	}
	if d.gives(Homes) {
		r.Home = &[]mission.Point{at, d.point()}[d.IntN(2)]
	}
	if d.gives(Ranges) {
		r.MaxDistance = d.Side/5 + d.upTo(2*d.Side)
	}
	return r
}

func (d dice) target(id string) mission.Target {
	t := mission.Target{ID: id, At: d.point()}
	if d.gives(Dwells) {
		t.Dwell = mission.CostOf(d.upTo(d.Side / 4))
	}
	if d.gives(Capabilities) {
		t.Requires = [][]string{nil, {"arm"}, {"camera"}, {"arm", "camera"}}[d.IntN(4)]
	}
	if d.gives(Priorities) {
		t.Priority = d.Int32N(3) - 1
	}
	return t
}
