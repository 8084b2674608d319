// Package routing finds paths among other robots: a route, a detour, and a place
// to wait. It only advises. Whether a robot may drive a path is
// for package traffic to decide, so a poor answer costs time, and never safety.
package routing

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// Ground is the floor as one robot drives it.
type Ground struct {
	Floor  travel.Floor
	Radius float64 // metres
	Speed  float64 // metres per second
	Berth  float64 // metres of room from obstacles that a path keeps where it can
}

// Hazard is a place that a path should keep away from: all within Radius of the line from A to B.
type Hazard struct {
	A, B   mission.Point
	Radius float64
	// Toll is the metres that each step into it is worth; Forbidden allows none.
	// A step that leads out of it is free.
	Toll float64
	// Speed, unless zero, makes it a robot that leaves A at the time From, for B.
	// It costs only a path that would meet it head-on, or catch up with it.
	Speed float64
	// From and Until bound when it is there, in seconds from the path's start. Two zeros are always.
	From, Until float64
}

// Forbidden is the cost of what no path may do.
var Forbidden = math.Inf(1)

// Along returns hazards like h that cover a line. A robot's times follow the line.
func Along(line travel.Line, h Hazard) (hazards []Hazard) {
	for i := range max(len(line)-1, 1) {
		h.A, h.B = line[i], line[min(i+1, len(line)-1)]
		hazards = append(hazards, h)
		if h.Speed > 0 {
			h.From += travel.Apart(h.A, h.B) / h.Speed
		}
	}
	return hazards
}

// Scene is a floor with hazards. It serves one goroutine.
type Scene struct {
	Ground
	lattice *travel.Lattice
	hazards []Hazard
	blocks  map[travel.Cell][]*Hazard // per square of the floor, those that reach into it
}

// NewScene returns a scene, which keeps hazards.
func NewScene(g Ground, hazards []Hazard) *Scene {
	return &Scene{Ground: g, lattice: g.Floor.Lattice(g.Radius), hazards: hazards, blocks: map[travel.Cell][]*Hazard{}}
}

// around returns the hazards that a step from p may meet.
func (s *Scene) around(p mission.Point) []*Hazard {
	const cellsPerBlock, longestStep = 8, 3
	side := cellsPerBlock * s.lattice.Step
	block := travel.Cell{X: int(math.Floor(p.X / side)), Y: int(math.Floor(p.Y / side))}
	near, known := s.blocks[block]
	if !known {
		centre := mission.Point{X: (float64(block.X) + 0.5) * side, Y: (float64(block.Y) + 0.5) * side}
		for i := range s.hazards {
			h := &s.hazards[i]
			if foot, _ := travel.Foot(h.A, h.B, centre); travel.Apart(foot, centre) < h.Radius+side/math.Sqrt2+longestStep*s.lattice.Step {
				near = append(near, h)
			}
		}
		s.blocks[block] = near
	}
	return near
}

// toll returns what the hazards add to a short step that begins after so many metres.
func (s *Scene) toll(near []*Hazard, a, b mission.Point, after float64) (toll float64) {
	now, meeting := after/s.Speed, 0.0
	for _, h := range near {
		foot, share := travel.Foot(h.A, h.B, b)
		if h.Speed > 0 {
			if travel.Apart(foot, b) < h.Radius {
				meeting = max(meeting, s.meeting(h, a, b, share, now))
			}
			continue
		}
		if h.Until > 0 && (now < h.From || now > h.Until) || !h.entered(a, b, foot) {
			continue
		}
		toll += h.Toll
	}
	return toll + meeting
}

// entered reports whether a step leads into h, or further in. The point of h nearest to b is foot.
func (h *Hazard) entered(a, b, foot mission.Point) bool {
	if nearest, _ := travel.Foot(a, b, foot); travel.Apart(nearest, foot) >= h.Radius {
		return false
	}
	const leastSlope = 0.02
	centre, _ := travel.Foot(h.A, h.B, a)
	if travel.Apart(centre, a) < travel.Stride/2 { // on top of it, any way out will do
		return travel.Apart(foot, b) < travel.Apart(a, b)/2
	}
	return r2.Dot(travel.Direction(centre, a), travel.Direction(a, b)) < leastSlope
}

// meeting returns the cost of a step along the path of a robot that is there at about the same time.
func (s *Scene) meeting(h *Hazard, a, b mission.Point, share, now float64) float64 {
	const (
		weight = 3    // per metre head-on
		drift  = 0.15 // seconds by which a prediction is off, per second ahead
		slower = 0.75 // a robot is worth overtaking below this share of our speed
	)
	due := h.From + share*travel.Apart(h.A, h.B)/h.Speed
	if math.Abs(due-now) > 2*h.Radius/min(s.Speed, h.Speed)+drift*now+1 {
		return 0
	}
	with := r2.Dot(travel.Direction(h.A, h.B), r2.Sub(b, a))
	if with > 0 {
		return weight * with * max(slower-h.Speed/s.Speed, 0)
	}
	return -weight * with
}

// hugging returns the cost, per metre, of a place with so much room.
func (s *Scene) hugging(room float64) float64 {
	const weight = 3
	if room >= s.Berth {
		return 0
	}
	lack := 1 - room/s.Berth
	return weight * lack * lack
}

// Cost returns a path's length with all that speaks against it, in metres. It begins after so many metres.
func (s *Scene) Cost(path travel.Line, after float64) (cost float64) {
	for i := 1; i < len(path); i++ {
		cost += s.straight(path[i-1], path[i], after)
		after += travel.Apart(path[i-1], path[i])
	}
	return cost
}

func (s *Scene) straight(from, to mission.Point, after float64) float64 {
	length := travel.Apart(from, to)
	cost, steps := length, math.Ceil(length/s.lattice.Step)
	for i := 0.0; i < steps && cost < Forbidden; i++ {
		a, b := travel.Between(from, to, i/steps), travel.Between(from, to, (i+1)/steps)
		cost += s.toll(s.around(a), a, b, after+length*i/steps)
		if s.Berth > 0 {
			cost += length / steps * (s.hugging(s.Floor.Room(travel.Between(a, b, 0.5))) + s.hugging(s.Floor.Room(b))) / 2
		}
	}
	return cost
}
