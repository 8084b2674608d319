package jam

import (
	"cmp"
	"encoding/binary"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

var forbidden = math.Inf(1)

// gone is the vertex of a robot that has driven off the roadmap.
const gone = -1

// state is where all robots are.
type state struct {
	at   []int
	done []bool // it has no goal, has been there or, if it is to settle, is there
}

func (s *state) key() string {
	var key []byte
	for robot, v := range s.at {
		if s.done[robot] {
			v += math.MaxInt16
		}
		key = binary.LittleEndian.AppendUint16(key, uint16(v))
	}
	return string(key)
}

// visit is a state that the search has come to.
type visit struct {
	state
	parent *visit
	moves  []move // from there
	depth  int
	order  []int // of the robots, by priority
	tried  int   // successors
}

// solve returns the best moves of several searches, each with other priorities, and whether there are any.
func (m *roadmap) solve(effort int, rng *rand.Rand) (best []move, solved bool) {
	const searches, polish = 150, 3000 // steps that are spent on better moves
	start := &visit{state: state{at: m.starts}}
	for robot, g := range m.goals {
		start.done = append(start.done, g == nil || g.vertex == m.starts[robot])
		start.order = append(start.order, robot)
	}
	least := forbidden
	for n := 0; n < searches && effort > 0; n++ {
		urgency := m.urgencies(n, rng)
		slices.SortStableFunc(start.order, func(a, b int) int { return cmp.Compare(urgency[b], urgency[a]) })
		start.tried = 0
		end, spent := (&step{roadmap: m, rng: rng, courteous: n%2 == 1}).search(start, min(effort, max(effort/3, polish/3)))
		effort -= spent
		if end == nil {
			continue
		}
		if moves := m.shorten(end.history()); m.cost(moves) < least {
			best, least, solved = moves, m.cost(moves), true
		}
		effort = min(effort, polish)
	}
	return best, solved
}

// urgencies ranks the robots for the search of a given number. At first the one with the longest way, or the deepest goal, goes first.
// Later searches leave that to chance, or let all that head in one direction go before the others.
func (m *roadmap) urgencies(search int, rng *rand.Rand) []float64 {
	const kinds = 3
	urgency, angle := make([]float64, len(m.goals)), 2*math.Pi*rng.Float64()
	for robot, g := range m.goals {
		if g == nil {
			continue
		}
		urgency[robot] = g.metres[m.starts[robot]] + 1
		if g.deadEnd != nil {
			urgency[robot] += 2 * g.deadEnd.depth[g.vertex]
		}
		switch heading := r2.Sub(m.vertices[g.vertex].at, m.vertices[m.starts[robot]].at); search % kinds {
		case 1:
			urgency[robot] = 1/urgency[robot] + math.Copysign(1, heading.X*math.Cos(angle)+heading.Y*math.Sin(angle))
		case 2:
			urgency[robot] *= rng.Float64()
		}
	}
	return urgency
}

// search is LaCAM (Okumura, AAAI 2023): a depth-first search over states, which asks PIBT for one successor at a time.
// When it comes back to a state it forces a move on one robot. In the end it has tried each single move, and so it is complete.
// It returns the state in which all robots are done, or nil, and the number of steps that it has tried.
func (s *step) search(start *visit, effort int) (end *visit, spent int) {
	stack, seen := []*visit{start}, map[string]*visit{start.key(): start}
	for ; len(stack) > 0 && spent < effort; spent++ {
		v := stack[len(stack)-1]
		if !slices.Contains(v.done, false) {
			return v, spent
		}
		if !s.successor(v) {
			stack = stack[:len(stack)-1]
			continue
		}
		key := s.key()
		if seen[key] == nil {
			seen[key] = v.child(s)
		}
		if seen[key] != v {
			stack = append(stack, seen[key])
		}
	}
	return nil, spent
}

// successor makes the next step from a state that has not been tried yet, and reports whether there is one.
// The first is PIBT's own. Then comes each robot's each edge with PIBT for the others, and at last the same with the others still.
func (s *step) successor(v *visit) bool {
	s.begin(&v.state)
	s.order = v.order
	v.tried++
	if v.tried > 1 {
		var forced []move
		for _, robot := range v.order {
			for i := 0; v.at[robot] != gone && i < len(s.vertices[v.at[robot]].edges); i++ {
				if e := s.vertices[v.at[robot]].edges[i]; s.open(e.to, robot) {
					forced = append(forced, move{robot: robot, edge: e})
				}
			}
		}
		n := v.tried - 2
		if n >= 2*len(forced) {
			return false
		}
		for robot := range s.decided {
			s.decided[robot] = n >= len(forced)
		}
		f := forced[n%len(forced)]
		s.decided[f.robot] = true
		s.drive(f.robot, f.edge, make([]float64, len(s.vertices)))
	}
	for _, robot := range v.order {
		s.advance(robot)
	}
	return true
}

// child returns the state after a step. Robots that are done go to the end of the order, so each of the others comes first in time.
func (v *visit) child(s *step) *visit {
	c := &visit{state: s.state, parent: v, moves: s.moves, depth: v.depth + 1}
	for _, done := range [...]bool{false, true} {
		for _, robot := range v.order {
			if c.done[robot] == done {
				c.order = append(c.order, robot)
			}
		}
	}
	return c
}

// history returns all moves from the start.
func (v *visit) history() (moves []move) {
	for ; v != nil; v = v.parent {
		for _, mv := range slices.Backward(v.moves) {
			mv.step = v.depth
			moves = append(moves, mv)
		}
	}
	slices.Reverse(moves)
	return moves
}
