// Package standin is a robot and its Nav2, without physics. Both simulators drive this one model: package sim under
// its fake clock, and fleet_sim behind Nav2's interfaces. It has the habits that the real Nav2 has shown in Gazebo.
package standin

import (
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"gonum.org/v1/gonum/spatial/r2"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// World is a building with robots in it.
type World struct {
	Floor     travel.Floor
	Obstacles []Obstacle
	Docks     []*Dock // that all robots share
	Backwards bool    // robots back onto their docks
	Quirks
	Rand *rand.Rand // for the quirks that rest on chance; may be nil without those

	Solid   bool // robots block each other, and their lidars see each other
	Touched func(mover, other *Robot)
	Moved   func(at time.Duration, r *Robot) // at each corner of a way; may be nil

	robots    []*Robot
	entangled map[[2]*Robot]bool // they are no obstacle to each other until they have parted
}

// Quirks are the ways in which a real robot is less obliging. With none, it keeps exactly to its path, and turns and stops at once.
type Quirks struct {
	Stray        float64       // the most metres that it wanders off
	Mislocation  float64       // metres that it is from where it believes to be
	Shortfall    float64       // metres from a goal at which Nav2 calls it reached
	TurnTime     time.Duration // for half a turn
	StopTime     time.Duration // that it rolls on after a cancel
	LegFailures  float64       // chance that Nav2 aborts a goal part of the way
	DockFailures float64       // chance that docking or undocking fails
}

// Parted is how far beyond touching two robots have parted, in metres.
const Parted = 0.3

// Floor returns the world's, as a robot of this size has it.
func (r *Robot) Floor() travel.Floor {
	if r.ownSize {
		if floor, err := travel.ForRadius(r.world.Floor, r.Radius); err == nil {
			return floor
		}
	}
	return r.world.Floor
}

// Add puts a robot on the floor. It has the given radius, unless it has one of its own.
func (w *World) Add(body *mission.Robot, radius float64) *Robot {
	r := &Robot{Name: body.Name, At: body.At, Yaw: body.Yaw, Radius: radius, Speed: body.Speed, Pace: 1, world: w, index: len(w.robots)}
	if body.Radius != 0 {
		r.Radius, r.ownSize = body.Radius, true
	}
	r.Battery, r.Charge = body.Battery, 1
	if r.Battery != nil {
		r.Charge = r.Battery.Start
	}
	r.LowestCharge = r.Charge
	if r.Speed == 0 {
		r.Speed = 1
	}
	w.robots = append(w.robots, r)
	return r
}

// Entangle lets two robots pass through each other until they have parted, as when a mission file has them on one spot.
func (w *World) Entangle(a, b *Robot) {
	if w.entangled == nil {
		w.entangled = map[[2]*Robot]bool{}
	}
	w.entangled[[2]*Robot{a, b}], w.entangled[[2]*Robot{b, a}] = true, true
}

// Gap returns the metres between the bodies of two robots, by where they believe to be.
func Gap(a, b *Robot) float64 { return travel.Apart(a.At, b.At) - a.Radius - b.Radius }

// truth returns where a robot is that believes to be at p. Each errs in a direction of its own.
func (r *Robot) truth(p mission.Point) mission.Point {
	const goldenAngle = 2.39996
	if r.world.Mislocation == 0 {
		return p
	}
	y, x := math.Sincos(goldenAngle * float64(r.index))
	return r2.Add(p, r2.Scale(r.world.Mislocation, mission.Point{X: x, Y: y}))
}

// robotInTheWay returns the robot that r would run into on its way to p, or nil.
func (w *World) robotInTheWay(r *Robot, p mission.Point) *Robot {
	if !w.Solid {
		return nil
	}
	from, to := r.truth(r.At), r.truth(p)
	for _, other := range w.robots {
		there := other.truth(other.At)
		switch nearest, share := travel.Foot(from, to, there); {
		case other == r:
		case len(w.entangled) > 0 && w.entangled[[2]*Robot{r, other}]:
			if Gap(r, other) >= Parted {
				delete(w.entangled, [2]*Robot{r, other})
				delete(w.entangled, [2]*Robot{other, r})
			}
		case share > 0 && travel.Apart(nearest, there) < r.Radius+other.Radius:
			return other
		}
	}
	return nil
}

// obstacleInTheWay reports whether a step leads too near to an obstacle. Nav2's controller then stands still.
// A robot that is too near already may move away, and one that an obstacle has been put on may go anywhere.
func (w *World) obstacleInTheWay(now time.Duration, r *Robot, from, to mission.Point) bool {
	const leeway = 0.04 // metres by which a path on a grid may cut a corner
	return slices.ContainsFunc(w.Obstacles, func(o Obstacle) bool {
		if !o.Stands(now) {
			return false
		}
		before := o.Area.Distance(from)
		return before > 0 && o.Area.Gap(travel.Line{from, to}) < min(max(r.Radius-leeway, leeway), before-travel.Stride/100)
	})
}

func (w *World) chance(p float64) bool { return p > 0 && w.Rand.Float64() < p }
