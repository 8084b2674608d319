package jam

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"auction_routing/internal/travel"
)

// step moves each robot along at most one edge, by priority inheritance with backtracking (PIBT; Okumura et al., 2022):
// a robot that finds another in its way lends that one its turn. The moves are made one after the other, and each
// keeps clear of where all other robots then are. So a ring of robots never turns as one, which real robots could not do.
type step struct {
	*roadmap
	state
	rng       *rand.Rand
	courteous bool // a robot waits until those before it in the order have passed it
	order     []int
	occupant  []int // by vertex
	decided   []bool
	moves     []move
}

// move is one robot's drive along an edge.
type move struct {
	robot int
	*edge
	step int
}

// begin starts a step from a state.
func (s *step) begin(from *state) {
	s.state = state{slices.Clone(from.at), slices.Clone(from.done)}
	s.moves, s.decided = nil, make([]bool, len(s.at))
	s.occupant = slices.Grow(s.occupant[:0], len(s.vertices))[:len(s.vertices)]
	for v := range s.occupant {
		s.occupant[v] = nobody
	}
	for robot, v := range s.at {
		if v != gone {
			s.occupant[v] = robot
		}
	}
}

// wants reports whether a robot is to head for its goal now.
func (s *step) wants(robot int) bool {
	g := s.goals[robot]
	return !s.done[robot] && (g.deadEnd == nil || !g.deadEnd.early(s.roadmap, &s.state, robot)) && (!s.courteous || !s.faces(robot))
}

// faces reports whether a robot that comes before this one in the order is heading its way.
func (s *step) faces(robot int) bool {
	const headOn = 0.7 // of the way between them, by which each would come nearer to its goal
	own, here := s.goals[robot].metres, s.at[robot]
	return slices.ContainsFunc(s.order[:slices.Index(s.order, robot)], func(other int) bool {
		if s.done[other] {
			return false
		}
		theirs, there := s.goals[other].metres, s.at[other]
		least := headOn * travel.Apart(s.vertices[here].at, s.vertices[there].at)
		return own[here]-own[there] > least && theirs[there]-theirs[here] > least
	})
}

// advance gives a robot its turn, unless it has had that.
func (s *step) advance(robot int) {
	if s.decided[robot] || !s.wants(robot) {
		return
	}
	g := s.goals[robot]
	if d := g.deadEnd; d != nil {
		if other := d.surplus(s.roadmap, s.at, robot); other != nobody && !s.decided[other] {
			// Just outside the mouth, the robot holds its place, so that the train goes the other way.
			s.decided[robot] = !d.holds(s.roadmap, s.at[robot]) && d.depth[s.at[robot]] < 2*(s.apart+s.slack)
			s.seek(other, d.depth)
		}
	}
	if !s.decided[robot] {
		s.seek(robot, g.metres)
	}
}

// seek moves a robot nearer to a place, if it can.
func (s *step) seek(robot int, metres []float64) {
	s.decided[robot] = true
	here := metres[s.at[robot]]
	s.choose(robot, metres, here, func(e *edge) float64 { return metres[e.to] + e.length/2 })
}

// push moves a robot away from an edge that another wants. It prefers its own way, and to leave that of the robot whose turn it is.
func (s *step) push(robot int, wanted *edge, pusher []float64) {
	s.decided[robot] = true
	at, spacing, wants := s.at[robot], s.apart+s.slack, s.wants(robot)
	s.choose(robot, pusher, forbidden, func(e *edge) float64 {
		cost := e.length / 2
		if g := s.goals[robot]; wants || g != nil && g.settle && s.done[robot] {
			cost += g.metres[e.to] - g.metres[at]
		}
		if pusher[e.to] < pusher[at] {
			cost += spacing
		}
		if slices.Contains(s.covered(wanted), e.to) { // it takes another step to get clear
			if wanted.path.Distance(s.vertices[e.to].at) <= wanted.path.Distance(s.vertices[at].at) {
				return forbidden
			}
			cost += 4 * spacing
		}
		return cost
	})
}

// choose moves a robot along the cheapest edge that can be cleared, if any costs less than to stay.
func (s *step) choose(robot int, pusher []float64, stay float64, cost func(*edge) float64) {
	const noise, crowding = 0.2, 0.2 // metres
	type option struct {
		*edge
		cost float64
	}
	var options []option
	for _, e := range s.vertices[s.at[robot]].edges {
		if c := cost(e); c < stay && s.open(e.to, robot) {
			if s.occupant[e.to] != nobody {
				c += crowding
			}
			options = append(options, option{e, c + noise*s.rng.Float64()})
		}
	}
	slices.SortFunc(options, func(a, b option) int { return cmp.Compare(a.cost, b.cost) })
	for _, o := range options {
		if s.drive(robot, o.edge, pusher) {
			return
		}
	}
}

// drive moves a robot along an edge, once those on it have been pushed off. It reports whether it has.
func (s *step) drive(robot int, e *edge, pusher []float64) bool {
	blocks := func(v int) bool { return s.occupant[v] != nobody && s.decided[s.occupant[v]] }
	covered := s.covered(e)
	for _, v := range covered {
		if other := s.occupant[v]; other != nobody && !slices.ContainsFunc(covered, blocks) {
			s.push(other, e, pusher)
		}
	}
	if slices.ContainsFunc(covered, func(v int) bool { return s.occupant[v] != nobody }) {
		return false
	}
	s.moves = append(s.moves, move{robot: robot, edge: e})
	s.occupant[e.from], s.occupant[e.to] = nobody, robot
	s.at[robot] = e.to
	switch g := s.goals[robot]; {
	case g == nil:
	case g.settle:
		s.done[robot] = e.to == g.vertex
	case e.to == g.vertex:
		s.done[robot] = true
		if g.exit {
			s.at[robot], s.occupant[e.to] = gone, nobody
		}
	}
	return true
}
