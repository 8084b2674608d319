package travel

// sighting is a corner in plain view of a spot.
type sighting struct {
	corner int32
	length fine
}

// cone is the directions strictly between two, with y counted away from the eye.
type cone struct{ left, right vec }

var halfPlane = cone{left: vec{-1, 0}, right: vec{1, 0}}

func (c cone) holds(d vec) bool { return c.left.leftOf(d) && d.leftOf(c.right) }

// sweep finds the corners that an eye sees and grazes, by narrowing a cone from
// gate to gate. Of corners in a line it finds the first: the rest follow from it.
type sweep struct {
	*mesh
	eye   vec
	found []int32
	steps int // gates looked at
}

// look sweeps from a box that the cone has entered.
func (s *sweep) look(box int32, direction int, c cone) {
	gates := s.gatesOf(box, direction)
	for i := range gates {
		s.steps++
		g := &gates[i]
		depth := abs(g.y - s.eye.y)
		left, right := vec{g.left - s.eye.x, depth}, vec{g.right - s.eye.x, depth}
		if !left.leftOf(c.right) {
			return
		}
		if !c.left.leftOf(right) {
			continue
		}
		// An end that is no corner lies on a wall, which the next gate minds.
		beyond := c
		if g.leftCorner != none && c.holds(left) {
			s.see(g.leftCorner)
			beyond.left = left
		}
		if g.rightCorner != none && c.holds(right) {
			s.see(g.rightCorner)
			beyond.right = right
		}
		s.look(g.boxes[direction], direction, beyond)
	}
}

func (s *sweep) see(corner int32) {
	if c := &s.corners[corner]; c.grazes(c.pos.minus(s.eye)) {
		s.found = append(s.found, corner)
	}
}

// seeAlong finds the corners on an edge of a box, for an eye on that edge.
func (s *sweep) seeAlong(box int32, direction int) {
	for _, g := range s.gatesOf(box, direction) {
		for _, corner := range [...]int32{g.leftCorner, g.rightCorner} {
			if corner != none {
				s.see(corner)
			}
		}
	}
}

// viewFrom returns the corners at which a shortest path from a place in a box
// can first bend.
func (m *mesh) viewFrom(eye vec, box int32) []sighting {
	s := sweep{mesh: m, eye: eye}
	s.look(box, up, halfPlane)
	if eye.y > m.boxes[box].low.y {
		s.look(box, down, halfPlane)
	} else {
		s.seeAlong(box, down)
		for _, g := range m.gatesOf(box, down) {
			if g.left <= eye.x && eye.x <= g.right {
				s.seeAlong(g.boxes[down], up)
				s.look(g.boxes[down], down, halfPlane)
			}
		}
	}
	view := make([]sighting, len(s.found))
	for i, corner := range s.found {
		view[i] = sighting{corner, m.corners[corner].pos.minus(eye).length()}
	}
	return view
}

// inSight reports whether the straight line between two spots is free. It misses
// level lines that run from box to box along a wall; those pass through corners,
// which give the same length exactly.
func (m *mesh) inSight(a, b *Spot) bool {
	if b.pos.below(a.pos) {
		a, b = b, a
	}
	line := b.pos.minus(a.pos)
	for box := a.box; box != b.box; {
		if m.boxes[box].high.y > b.pos.y {
			return false
		}
		box = m.boxAbove(box, a.pos, line)
		if box == none {
			return false
		}
	}
	return true
}

// boxAbove returns the box that a rising line enters on leaving box, or none.
func (m *mesh) boxAbove(box int32, from, line vec) int32 {
	gates := m.gatesOf(box, up)
	for i := range gates {
		g := &gates[i]
		if line.leftOf(vec{g.left, g.y}.minus(from)) {
			break
		}
		if !(vec{g.right, g.y}).minus(from).leftOf(line) {
			return g.boxes[up]
		}
	}
	return none
}
