package travel

import (
	"math"
	"slices"
	"sync"

	"auction_routing/internal/mission"
)

// yard is an open floor with closed areas. It has no edges, and so no raster: paths bend at the areas' corners.
type yard struct {
	Open
	areas   []Area
	blocks  []Area // the areas, grown by the robot's radius
	corners []*Spot
	arcs    func() [][]sighting // by corner
}

func newYard(areas []Area, radius float64) *yard {
	y := &yard{areas: areas}
	for _, a := range areas {
		y.blocks = append(y.blocks, a.Grown(radius))
	}
	for _, corner := range slices.Concat(y.blocks...) {
		if y.InSight(corner, corner) {
			y.corners = append(y.corners, newSpot(corner))
		}
	}
	y.arcs = sync.OnceValue(func() (arcs [][]sighting) {
		for _, corner := range y.corners {
			arcs = append(arcs, y.view(corner))
		}
		return arcs
	})
	return y
}

// InSight implements Floor.
func (y *yard) InSight(a, b mission.Point) bool {
	return !slices.ContainsFunc(y.blocks, func(block Area) bool { return block.Cuts(a, b) })
}

// Locate implements Floor.
func (y *yard) Locate(p mission.Point) (*Spot, mission.Reason) {
	if !y.InSight(p, p) {
		return nil, mission.Blocked
	}
	return newSpot(p), ""
}

// Foothold implements Floor.
func (y *yard) Foothold(p mission.Point) *Spot {
	if y.InSight(p, p) {
		return newSpot(p)
	}
	const step = 0.05 // metres
	var best *Spot
	for _, block := range y.blocks {
		for _, edge := range Sample(block.Outline(), step) {
			nearer := best == nil || Apart(p, edge.At) < Apart(p, best.At)
			if nearer && y.InSight(edge.At, edge.At) && !y.parts(p, edge.At) {
				best = newSpot(edge.At)
			}
		}
	}
	return best
}

// parts reports whether an area lies between two points, and the first is not in it.
func (y *yard) parts(from, to mission.Point) bool {
	return slices.ContainsFunc(y.areas, func(a Area) bool { return a.Distance(from) > 0 && a.Gap(Line{from, to}) == 0 })
}

// Room implements Floor.
func (y *yard) Room(p mission.Point) float64 {
	room := MostRoom
	for _, block := range y.blocks {
		room = min(room, block.Distance(p))
	}
	return room
}

// Lattice implements Floor.
func (y *yard) Lattice(radius float64) *Lattice { return &Lattice{Step: latticeStep(radius), floor: y} }

// Joined implements Floor.
func (y *yard) Joined(a, b *Spot) bool { return y.Distance(a, b) != mission.NoWay }

// Distance implements Floor.
func (y *yard) Distance(a, b *Spot) mission.Length {
	if y.InSight(a.At, b.At) {
		return Straight(a, b)
	}
	corner, length := lastBend(y.field(a), y.view(b))
	if corner == none {
		return mission.NoWay
	}
	return length.roundUp()
}

// Path implements Floor.
func (y *yard) Path(a, b *Spot) []mission.Point {
	if y.InSight(a.At, b.At) {
		return []mission.Point{a.At, b.At}
	}
	field := y.field(b)
	corner, _ := lastBend(field, y.view(a))
	if corner == none {
		return nil
	}
	path := []mission.Point{a.At}
	for ; !y.InSight(y.corners[corner].At, b.At); corner, _ = lastBend(field, y.arcs()[corner]) {
		path = append(path, y.corners[corner].At)
	}
	return append(path, y.corners[corner].At, b.At)
}

// view returns the corners that a spot sees, but for any that it stands on.
func (y *yard) view(s *Spot) []sighting {
	if known := s.view.Load(); known != nil {
		return *known
	}
	var view []sighting
	for i, corner := range y.corners {
		way := vec{int64(corner.x - s.x), int64(corner.y - s.y)}
		if way != (vec{}) && y.InSight(s.At, corner.At) {
			view = append(view, sighting{int32(i), fine(math.Ceil(math.Hypot(float64(way.x), float64(way.y)) * (1 << fineBits)))})
		}
	}
	s.view.Store(&view)
	return view
}

// field returns the length of the shortest path from a spot to each corner, by Dijkstra's algorithm.
func (y *yard) field(s *Spot) []fine {
	if known := s.field.Load(); known != nil {
		return *known
	}
	field := slices.Repeat([]fine{unreached}, len(y.corners))
	var open queue
	reach := func(sightings []sighting, after fine) {
		for _, seen := range sightings {
			if length := after + seen.length; length < field[seen.corner] {
				field[seen.corner] = length
				open.push(visit{length, seen.corner, none})
			}
		}
	}
	for reach(y.view(s), 0); len(open) > 0; {
		if v := open.pop(); v.length == field[v.corner] {
			reach(y.arcs()[v.corner], v.length)
		}
	}
	s.field.Store(&field)
	return field
}
