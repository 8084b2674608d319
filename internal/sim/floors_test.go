package sim

import (
	"cmp"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// layout is a random floor, on which any robot can get anywhere if the others make room.
type layout struct {
	kind  string
	free  [][4]float64 // boxes: left, bottom, right and top, in metres
	halls int          // how many of the last boxes hold docks, and so no stops
}

func (d dice) between(low, high float64) float64 { return low + d.Float64()*(high-low) }

// narrow returns the width of a passage that takes one robot at a time.
func (d dice) narrow() float64 { return d.between(0.8, 1.1) }

func (s *layout) add(left, bottom, width, height float64) {
	s.free = append(s.free, [4]float64{left, bottom, left + width, bottom + height})
}

// berth is the length of passage that a robot needs to stand in, with room to stop short.
const berth = 1.3

func (d dice) layout(robots int) *layout {
	s := &layout{}
	queue := berth * float64(robots) // an arm that takes all robots
	switch d.IntN(6) {
	case 5:
		s.kind = "hall"
		s.add(0, 0, d.between(4, 8), d.between(4, 8))
	case 0:
		s.kind = "rooms"
		side, columns, rows := d.between(2.6, 4), 2+d.IntN(2), 1+d.IntN(2)
		for i := range columns * rows {
			x, y := float64(i%columns)*(side+0.2), float64(i/columns)*(side+0.2)
			s.add(x, y, side, side)
			if i%columns > 0 {
				s.add(x-0.3, y+d.between(0, side-1.1), 0.4, d.narrow())
			}
			if i >= columns && (i == columns || d.oneIn(2)) {
				s.add(x+d.between(0, side-1.1), y-0.3, d.narrow(), 0.4)
			}
		}
	case 1:
		s.kind = "corridor between rooms"
		side, length := d.between(2.6, 3.5), d.between(2, 7)
		y := d.between(0, side-1.1)
		s.add(0, 0, side, side)
		s.add(side-0.1, y, length+0.2, d.narrow())
		s.add(side+length, 0, side, side)
		if length > 3 && d.oneIn(2) {
			s.add(side+d.between(0.5, length-1.6), y, d.narrow(), 2.2)
		}
	case 2:
		s.kind = "corridor with a bay"
		left, width := queue+d.between(0, 1), d.narrow()
		s.add(0, 0, left+1+queue+d.between(0, 1), width)
		s.add(left, 0, d.narrow(), width+d.between(berth, 2))
	case 3:
		s.kind = "junction"
		arm := func() float64 { return max(queue*0.7, 2) + d.between(0, 1) }
		left, below := arm(), arm()
		s.add(0, below, left+1+arm(), d.narrow())
		s.add(left, 0, d.narrow(), below+0.8+float64(d.IntN(2))*arm())
	default:
		s.kind = "dead ends"
		aisles, hall := 2+d.IntN(3), d.between(2, 3)
		s.add(0, 0, 1.6*float64(aisles)+1, hall)
		for i := range aisles {
			s.add(0.6+1.6*float64(i), 0, d.narrow(), hall+d.between(1.5, 4.5))
		}
	}
	return s
}

func (s *layout) floor() (*travel.Map, error) {
	const cell, border = 0.1, 0.2
	var right, top float64
	for _, b := range s.free {
		right, top = max(right, b[2]), max(top, b[3])
	}
	g := &mission.Grid{
		Width: int((right + 2*border) / cell), Height: int((top + 2*border) / cell), Resolution: cell, Origin: mission.Point{X: -border, Y: -border},
	}
	for i := range g.Width * g.Height {
		x, y := (float64(i%g.Width)+0.5)*cell-border, (float64(i/g.Width)+0.5)*cell-border
		value := mission.Occupied
		if slices.ContainsFunc(s.free, func(b [4]float64) bool { return x > b[0] && y > b[1] && x < b[2] && y < b[3] }) {
			value = mission.Free
		}
		g.Cells = append(g.Cells, value)
	}
	return travel.NewMap(g, travel.Options{RobotRadius: travel.DefaultRobotRadius, Tolerance: travel.DefaultTolerance})
}

// place returns a random point where a robot fits.
func (s *layout) place(d dice, floor travel.Floor) mission.Point {
	for {
		b := s.free[d.IntN(len(s.free)-s.halls)]
		if p := (mission.Point{X: d.between(b[0], b[2]), Y: d.between(b[1], b[3])}); floor.Room(p) > 0 {
			return p
		}
	}
}

// addDocks adds a hall on the right, behind a door, and returns the places of a row of docks along its far wall. They face right.
func (s *layout) addDocks(count int, spacing float64) (docks []mission.Point) {
	const depth, door, clearance = 3.4, 0.4, 0.8
	last := slices.MaxFunc(s.free, func(a, b [4]float64) int { return cmp.Compare(a[2], b[2]) })
	left, bottom := last[2]+door, last[1]
	s.add(last[2]-0.1, bottom, door+0.2, min(last[3]-bottom, 1.1))
	s.add(left, bottom, depth, max(2*clearance+spacing*float64(count-1), 2.6))
	s.halls = 2
	for i := range count {
		docks = append(docks, mission.Point{X: left + depth - 0.4, Y: bottom + clearance + spacing*float64(i)})
	}
	return docks
}
