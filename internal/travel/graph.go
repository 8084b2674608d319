package travel

import (
	"cmp"
	"fmt"
	"slices"
)

// graph joins the corners that see each other along a line that grazes both.
//
// Such lines leave a corner in two opposite quarters, its flanks, and a shortest
// path arrives in one flank and leaves in the other, bending towards the wall.
type graph struct {
	*mesh
	cell   int64
	arcs   []arc
	starts []int32 // where the arcs of each flank begin; a corner has two in turn
}

type arc struct {
	to     int32
	lean   float32 // a flank's arcs are sorted by this
	length fine
}

// maxSweepSteps bounds the time that a map can take to build or to refuse.
const maxSweepSteps = 50 * MaxSightLines

// bearing returns the flank in which d leaves c, and how far it leans away from
// the wall there: 0 along it, 1 at a right angle.
func (c *corner) bearing(d vec) (flank int32, lean float32) {
	x, y := d.x*c.wall.x, d.y*c.wall.y
	if y > x {
		return 0, float32(-x) / float32(y-x)
	}
	return 1, float32(-y) / float32(x-y)
}

func newGraph(m *mesh, cell int64) (*graph, error) {
	// A sample refuses a hopeless map in a small part of the time.
	const sampleStride = 61
	if _, err := m.sightLines(sampleStride); err != nil {
		return nil, err
	}
	lines, err := m.sightLines(1)
	if err != nil {
		return nil, err
	}
	g := &graph{mesh: m, cell: cell, arcs: make([]arc, 2*len(lines)), starts: make([]int32, 2*len(m.corners)+1)}
	leave := func(from, to int32) (flank int32, lean float32) {
		flank, lean = m.corners[from].bearing(m.corners[to].pos.minus(m.corners[from].pos))
		return 2*from + flank, lean
	}
	for _, line := range lines {
		for end, from := range line {
			flank, _ := leave(from, line[1-end])
			g.starts[flank]++
		}
	}
	// Each entry becomes its flank's end, and moves to its start as the flank fills.
	for i := 1; i < len(g.starts); i++ {
		g.starts[i] += g.starts[i-1]
	}
	for _, line := range lines {
		length := m.corners[line[0]].pos.minus(m.corners[line[1]].pos).length()
		for end, from := range line {
			flank, lean := leave(from, line[1-end])
			g.starts[flank]--
			g.arcs[g.starts[flank]] = arc{line[1-end], lean, length}
		}
	}
	for flank := range len(g.starts) - 1 {
		slices.SortFunc(g.arcs[g.starts[flank]:g.starts[flank+1]], func(a, b arc) int {
			return cmp.Compare(a.lean, b.lean)
		})
	}
	return g, nil
}

// sightLines returns each pair of corners to join, found from the lower one.
// A stride above 1 looks from fewer corners, under limits smaller to match.
func (m *mesh) sightLines(stride int) ([][2]int32, error) {
	// Nearer to upright than any line between corners, to take upright ones in.
	const steep = int64(MaxSide)
	var lines [][2]int32
	s := sweep{mesh: m}
	for i := 0; i < len(m.corners); i += stride {
		c := &m.corners[i]
		s.eye, s.found = c.pos, s.found[:0]
		if i > 0 {
			left := m.corners[i-1]
			if left.boxes[down] == c.boxes[down] || left.boxes[up] == c.boxes[up] {
				s.see(int32(i - 1))
			}
		}
		flank := cone{halfPlane.left, vec{1, steep}}
		if c.wall.x != c.wall.y {
			flank = cone{vec{-1, steep}, halfPlane.right}
		}
		s.look(c.boxes[up], up, flank)
		for _, other := range s.found {
			lines = append(lines, [2]int32{int32(i), other})
		}
		if len(lines) > MaxSightLines/stride || s.steps > maxSweepSteps/stride {
			return nil, tooIntricate(fmt.Sprintf("too many or too long lines of sight between corners (the limit is about %d)", MaxSightLines))
		}
	}
	return lines, nil
}

func (g *graph) arcsOf(corner int32) []arc {
	return g.arcs[g.starts[2*corner]:g.starts[2*corner+2]]
}

// leanSlack keeps arcs that bend the wrong way by a hair. Any other loses far
// more than rounding can win back, so leaving it out changes no length at all,
// and a path measures the same from either end.
const leanSlack = 1.0 / 64

// onward returns the arcs worth following from a corner that was reached from
// a place, up to the first that leans further than maxLean.
func (g *graph) onward(corner int32, from vec) (arcs []arc, maxLean float32) {
	c := &g.corners[corner]
	back := from.minus(c.pos)
	if abs(back.x)+abs(back.y) < g.cell {
		return g.arcsOf(corner), 1 // so short a leg loses too little by a wrong bend
	}
	flank, lean := c.bearing(back)
	opposite := 2*corner + 1 - flank
	return g.arcs[g.starts[opposite]:g.starts[opposite+1]], 1 + leanSlack - lean
}

// fieldFrom returns the length of the shortest path to each corner from an eye
// with the given view, by Dijkstra's algorithm.
func (g *graph) fieldFrom(eye vec, view []sighting) []fine {
	field := slices.Repeat([]fine{unreached}, len(g.corners))
	open := make(queue, 0, 2*len(view))
	for _, s := range view {
		field[s.corner] = s.length
		open.push(visit{s.length, s.corner, none})
	}
	for len(open) > 0 {
		v := open.pop()
		if v.length > field[v.corner] {
			continue
		}
		from := eye
		if v.from != none {
			from = g.corners[v.from].pos
		}
		arcs, maxLean := g.onward(v.corner, from)
		for _, l := range arcs {
			if l.lean > maxLean {
				break
			}
			if length := v.length + l.length; length < field[l.to] {
				field[l.to] = length
				open.push(visit{length, l.to, v.corner})
			}
		}
	}
	return field
}

// lastBend returns the corner at which the shortest path from a field's eye to
// a view's eye last bends, and that path's length.
func lastBend(field []fine, view []sighting) (corner int32, length fine) {
	corner, length = none, unreached
	for _, s := range view {
		if l := field[s.corner] + s.length; l < length {
			corner, length = s.corner, l
		}
	}
	return corner, length
}

// bendBefore returns the corner before this one on a shortest path from the
// field's eye, or none if the path comes straight from the eye.
func (g *graph) bendBefore(field []fine, corner int32) int32 {
	for _, l := range g.arcsOf(corner) {
		if field[l.to]+l.length == field[corner] {
			return l.to
		}
	}
	return none
}
