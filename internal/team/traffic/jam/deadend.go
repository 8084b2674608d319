package jam

import (
	"cmp"
	"slices"
)

// deadEnd is a passage for one robot, with one way out, that holds a goal.
//
// A robot that drives in pushes those before it further in, where they may have no room. So they must come out first.
// This takes the place of the swap in LaCAM* (Okumura, IJCAI 2023), and brings all of them out in one train.
type deadEnd struct {
	inside []int     // its vertices, from the far end to the junction at its mouth
	depth  []float64 // metres from each vertex to the mouth
}

// deadEndAround returns the dead end that a vertex lies in, or nil.
func (m *roadmap) deadEndAround(v int) *deadEnd {
	v = m.vertices[v].nearest
	for _, next := range append(m.neighbours(v), v) {
		inwards := m.passage(v, next)
		end := inwards[len(inwards)-1]
		if ways := m.neighbours(end); len(ways) == 1 {
			inside := m.passage(end, ways[0])
			if mouth := inside[len(inside)-1]; mouth != v && len(m.neighbours(mouth)) > 2 && slices.Contains(inside, v) {
				return &deadEnd{inside, m.metresTo(mouth, nobody)}
			}
		}
	}
	return nil
}

func (m *roadmap) neighbours(v int) (shared []int) {
	for _, e := range m.vertices[v].edges {
		if e.to < m.shared {
			shared = append(shared, e.to)
		}
	}
	return shared
}

// passage returns the vertices from one through the next, up to a junction or an end.
func (m *roadmap) passage(from, next int) []int {
	chain := []int{from}
	for next != chain[0] {
		chain = append(chain, next)
		ways := m.neighbours(next)
		if len(ways) != 2 {
			break
		}
		from, next = next, ways[0]+ways[1]-from
	}
	return chain
}

// holds reports whether a vertex lies in the dead end, its mouth included.
func (d *deadEnd) holds(m *roadmap, v int) bool {
	return slices.Contains(d.inside, m.vertices[v].nearest)
}

// early reports whether a robot that is outside should let another go in first, whose goal lies deeper.
func (d *deadEnd) early(m *roadmap, s *state, robot int) bool {
	depth := func(v int) float64 {
		if d.holds(m, v) {
			return d.depth[v]
		}
		return -1
	}
	own := depth(s.at[robot])
	for other, g := range m.goals {
		if g != nil && !g.exit && !s.done[other] && own <= 0 && depth(g.vertex) > depth(m.goals[robot].vertex) && depth(s.at[other]) <= own && d.depth[s.at[robot]] < d.depth[s.at[other]] {
			return true
		}
	}
	return false
}

// surplus returns the deepest robot that must come out before the given one can get to its goal, or nobody.
func (d *deadEnd) surplus(m *roadmap, at []int, robot int) int {
	beyond := d.depth[m.goals[robot].vertex] + m.apart + m.slack
	room := 0
	for _, v := range d.inside {
		if d.depth[v] >= beyond && !slices.ContainsFunc(at, func(u int) bool { return u != gone && m.vertices[u].nearest == v }) {
			room++
		}
	}
	own := 0.0
	if d.holds(m, at[robot]) {
		own = d.depth[at[robot]]
	}
	var before []int
	for other, v := range at {
		if v != gone && !d.leavesBy(m, other) && d.holds(m, v) && d.depth[v] > own && d.depth[v] < beyond {
			before = append(before, other)
		}
	}
	if len(before) <= room {
		return nobody
	}
	slices.SortFunc(before, func(a, b int) int { return cmp.Compare(d.depth[at[b]], d.depth[at[a]]) })
	return before[room]
}

// leavesBy reports whether a robot drives on at the far end. The dead end is then only where the roadmap ends.
func (d *deadEnd) leavesBy(m *roadmap, robot int) bool {
	g := m.goals[robot]
	return g != nil && g.exit && d.holds(m, g.vertex)
}
