package routing

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// The most nodes that a search visits: for a path that is merely better, and for the only one.
const (
	someEffort = 30_000
	fullEffort = 400_000
)

// Improve returns a path between the ends of the given one that is cheaper by
// gain or more, or nil. The robot has driven so many metres when it starts.
func (s *Scene) Improve(path travel.Line, after, gain float64) travel.Line {
	const detour = 1.09 // a path on the lattice is this much longer than a straight one, at worst
	cost, effort := s.Cost(path, after), someEffort
	if cost == Forbidden {
		effort = s.fullEffort()
	} else if cost < path.Length()+gain {
		return nil
	}
	better := s.find(quest{from: path[0], after: after, to: new(path.End()), bound: cost*detour + s.lattice.Step, effort: effort})
	if better == nil || !(s.Cost(better, after) < cost-gain) {
		return nil
	}
	return better
}

// Path returns a good path between two places that are close, or nil if none is shorter than about so many metres.
func (s *Scene) Path(from, to mission.Point, metres float64) travel.Line {
	const hugging = 2 // times its length that a path along walls may cost
	straight := travel.Line{from}.Then(to)
	switch length := straight.Length(); {
	case length > metres:
		return nil
	case s.Floor.InSight(from, to) && s.Cost(straight, 0) <= hugging*length:
		return straight
	}
	return s.find(quest{from: from, to: &to, bound: hugging * metres, effort: someEffort})
}

// fullEffort is less on an open floor, where a search for a place that is closed in would never end.
func (s *Scene) fullEffort() int {
	if s.lattice.Endless() {
		return someEffort
	}
	return fullEffort
}

// Vacant reports whether no hazard that is always there covers p.
func (s *Scene) Vacant(p mission.Point) bool {
	for _, h := range s.around(p) {
		if foot, _ := travel.Foot(h.A, h.B, p); h.Speed == 0 && h.Until == 0 && travel.Apart(foot, p) < h.Radius {
			return false
		}
	}
	return true
}

// Beside returns the vacant point that is nearest to p, in sight of it and within
// so many metres. Of equals it is the nearest to from. If there is none, it is p.
func (s *Scene) Beside(p, from mission.Point, within float64) mission.Point {
	const directions = 24
	if s.Vacant(p) {
		return p
	}
	step := s.lattice.Step / 4
	for off := step; off <= within; off += step {
		var best *mission.Point
		for i := range directions {
			y, x := math.Sincos(2 * math.Pi * float64(i) / directions)
			q := r2.Add(p, mission.Point{X: off * x, Y: off * y})
			if s.Vacant(q) && s.Floor.InSight(p, q) && (best == nil || travel.Apart(from, q) < travel.Apart(from, *best)) {
				best = &q
			}
		}
		if best != nil {
			return *best
		}
	}
	return p
}

// Enclosure returns a test of whether forbidden hazards keep a robot at from away
// from a place, or nil if the robot has too much floor to tell.
func (s *Scene) Enclosure(from mission.Point) func(mission.Point) bool {
	flood := s.newSearch(quest{
		from: from, ending: func(travel.Cell, mission.Point, mission.Point) float64 { return Forbidden }, bound: Forbidden, effort: s.fullEffort(),
	})
	flood.run()
	if flood.spent {
		return nil
	}
	reached, lattice := flood.indices, s.lattice
	return func(p mission.Point) bool {
		cell := lattice.Cell(p)
		_, inside := reached[cell]
		for _, d := range travel.Neighbours {
			_, beside := reached[cell.Plus(d)]
			inside = inside || beside
		}
		return !inside
	}
}
