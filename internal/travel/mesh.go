package travel

import (
	"fmt"
	"slices"
	"sort"
)

// mesh is the free space of a raster, cut into boxes. Boxes meet only along
// their tops and bottoms, at gates, and the ends of the gates are the corners
// that a path can bend around. Cells that touch at one point share no gate.
type mesh struct {
	boxes   []box
	gates   []gate   // by row, then by column
	corners []corner // likewise
	rows    [][]int32
	regions []int32 // by box; equal where a path joins two boxes
}

// box is a stack of equal runs of free cells.
type box struct {
	low, high vec
	gates     [2]span // by direction
}

// span is a range of indices.
type span struct{ from, to int32 }

// The directions in which a box is left.
const (
	down = iota
	up
)

// gate is the stretch that two boxes share.
type gate struct {
	left, right, y          int64
	boxes                   [2]int32 // by direction
	leftCorner, rightCorner int32    // none where a wall runs straight on
}

const none = -1

// corner is a point where one blocked cell meets three free ones.
type corner struct {
	pos   vec
	wall  vec      // towards the blocked cell, each part 1 or -1
	boxes [2]int32 // by direction
}

// grazes reports whether a line along d touches the corner and stays out of its
// cell on both sides. A shortest path meets a corner in no other way.
func (c *corner) grazes(d vec) bool { return d.x*c.wall.x*d.y*c.wall.y <= 0 }

func newMesh(r *raster) (*mesh, error) {
	m := &mesh{rows: make([][]int32, r.height)}
	var previous []int32
	for y := range r.height {
		m.rows[y] = m.addRow(r.row(y), int64(y)*r.cell, r.cell, previous)
		m.addGates(previous, m.rows[y])
		previous = m.rows[y]
		if len(m.corners) > MaxCorners || len(m.boxes) > MaxCorners {
			return nil, tooIntricate(fmt.Sprintf("more than %d corners", MaxCorners))
		}
	}
	m.findRegions()
	return m, nil
}

// addRow returns the boxes of a row's runs of free cells. A run that equals one
// in the previous row extends that run's box.
func (m *mesh) addRow(cells []terrain, y, cell int64, previous []int32) []int32 {
	row := make([]int32, 0, len(previous))
	for x := 0; x < len(cells); x++ {
		if cells[x] != free {
			continue
		}
		start := x
		for x < len(cells) && cells[x] == free {
			x++
		}
		run := box{low: vec{int64(start) * cell, y}, high: vec{int64(x) * cell, y + cell}}
		for len(previous) > 0 && m.boxes[previous[0]].low.x < run.low.x {
			previous = previous[1:]
		}
		if len(previous) > 0 {
			if b := &m.boxes[previous[0]]; b.low.x == run.low.x && b.high.x == run.high.x {
				b.high = run.high
				row = append(row, previous[0])
				continue
			}
		}
		row = append(row, int32(len(m.boxes)))
		m.boxes = append(m.boxes, run)
	}
	return row
}

// addGates joins the boxes of two rows where they overlap.
func (m *mesh) addGates(lower, upper []int32) {
	for len(lower) > 0 && len(upper) > 0 {
		a, b := &m.boxes[lower[0]], &m.boxes[upper[0]]
		g := gate{
			left: max(a.low.x, b.low.x), right: min(a.high.x, b.high.x), y: b.low.y,
			boxes: [2]int32{down: lower[0], up: upper[0]},
		}
		if a != b && g.left < g.right {
			g.leftCorner = m.addCorner(&g, g.left, -1, b.low.x-a.low.x)
			g.rightCorner = m.addCorner(&g, g.right, 1, a.high.x-b.high.x)
			a.gates[up].add(len(m.gates))
			b.gates[down].add(len(m.gates))
			m.gates = append(m.gates, g)
		}
		if a.high.x < b.high.x {
			lower = lower[1:]
		} else {
			upper = upper[1:]
		}
	}
}

// addCorner adds the corner at one end of g, where the upper box is set back
// from the lower by inset.
func (m *mesh) addCorner(g *gate, x, outwards, inset int64) int32 {
	if inset == 0 {
		return none
	}
	m.corners = append(m.corners, corner{pos: vec{x, g.y}, wall: vec{outwards, inset / abs(inset)}, boxes: g.boxes})
	return int32(len(m.corners) - 1)
}

func (s *span) add(index int) {
	if s.from == s.to {
		s.from = int32(index)
	}
	s.to = int32(index) + 1
}

func (m *mesh) gatesOf(box int32, direction int) []gate {
	s := m.boxes[box].gates[direction]
	return m.gates[s.from:s.to]
}

func (m *mesh) findRegions() {
	m.regions = slices.Repeat([]int32{none}, len(m.boxes))
	var stack []int32
	for first := range int32(len(m.boxes)) {
		stack = append(stack, first)
		for len(stack) > 0 {
			b := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			if m.regions[b] != none {
				continue
			}
			m.regions[b] = first
			for _, direction := range [...]int{down, up} {
				for _, g := range m.gatesOf(b, direction) {
					stack = append(stack, g.boxes[direction])
				}
			}
		}
	}
}

// boxAt returns the box of a free cell, given by its row and an x within it.
func (m *mesh) boxAt(row int, x int64) int32 {
	boxes := m.rows[row]
	return boxes[sort.Search(len(boxes), func(i int) bool { return m.boxes[boxes[i]].high.x > x })]
}
