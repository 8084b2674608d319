package jam

import (
	"cmp"
	"slices"

	"auction_routing/internal/travel"
)

// Part is what one robot does to clear a jam. Places on a path are metres from its start.
//
// Robots keep to the order of the moves, and to no timetable (Hönig et al., 2019). So one that is slow only holds up those behind it.
type Part struct {
	Path    travel.Line
	Arrives float64 // where it is at its goal; negative if nowhere
	Yields  bool    // the moves do not take it to its goal, so it is to stay where they leave it while others have moves
	After   []Precedence
}

// Precedence keeps a robot from claiming its path beyond At, until another has been granted its own up to Until.
type Precedence struct {
	At    float64
	Robot int
	Until float64
}

// shorten drops the moves of a robot that comes back to where it was, if nobody has needed that place meanwhile.
func (m *roadmap) shorten(moves []move) []move {
	for first := 0; first < len(moves); first++ {
		robot, from, last := moves[first].robot, moves[first].from, -1
		for i := first; i < len(moves); i++ {
			mv := moves[i]
			if mv.robot != robot && slices.Contains(m.covered(mv.edge), from) {
				break
			}
			if mv.robot == robot && mv.to == from {
				last = i
			}
			if g := m.goals[robot]; mv.robot == robot && g != nil && mv.to == g.vertex && mv.to != from {
				break
			}
		}
		if last >= 0 {
			others := slices.DeleteFunc(slices.Clone(moves[first:last+1]), func(mv move) bool { return mv.robot == robot })
			moves = slices.Replace(moves, first, last+1, others...)
			first--
		}
	}
	return moves
}

// cost returns about how many metres a robot could drive until the last is at its goal, plus the average of that over all robots.
func (m *roadmap) cost(moves []move) float64 {
	const perMetre = 0.05 // of each move, so that nobody moves for nothing
	clock, arrival := make([]float64, len(m.starts)), make([]float64, len(m.starts))
	needed := make([]float64, len(m.vertices)) // when the last move that had to do with a vertex began
	var last, total float64
	for _, mv := range moves {
		begin := clock[mv.robot]
		for _, v := range m.covered(mv.edge) {
			begin = max(begin, needed[v])
		}
		for _, v := range m.covered(mv.edge) {
			needed[v] = begin + mv.length
		}
		needed[mv.from], clock[mv.robot] = begin+m.slack, begin+mv.length
		if g := m.goals[mv.robot]; g != nil && mv.to == g.vertex && (g.settle || arrival[mv.robot] == 0) {
			arrival[mv.robot] = clock[mv.robot]
		}
		total += perMetre * mv.length
	}
	for _, at := range arrival {
		last = max(last, at)
		total += at / float64(len(arrival))
	}
	return last + total
}

// foreseeable returns the moves up to the first of a robot that has dwelt at its goal, since nobody knows yet where that goes next.
func (m *roadmap) foreseeable(moves []move) []move {
	const most = 200 // steps, so that the orders fit a message
	dwelt := make([]bool, len(m.starts))
	for i, mv := range moves {
		if dwelt[mv.robot] || mv.step > most {
			return moves[:i]
		}
		g := m.goals[mv.robot]
		dwelt[mv.robot] = g != nil && g.dwells && mv.to == g.vertex
	}
	return moves
}

// parts gives each robot its moves as one path. It waits for each earlier move of another robot that comes too near.
func (m *roadmap) parts(moves []move) []Part {
	parts := make([]Part, len(m.starts))
	awaited := make([][]float64, len(parts)) // the furthest Until so far, by robot and other robot
	for robot, v := range m.starts {
		parts[robot] = Part{Path: travel.Line{m.vertices[v].at}, Arrives: -1, Yields: m.goals[robot] == nil}
		if g := m.goals[robot]; g != nil && g.vertex == v && !g.settle {
			parts[robot].Arrives = 0
		}
		awaited[robot] = make([]float64, len(parts))
	}
	ends := make([]float64, len(moves))
	for i, mv := range moves {
		p := &parts[mv.robot]
		at := p.Path.Length()
		p.Path, ends[i] = p.Path.Then(mv.path...), at+mv.length
		if g := m.goals[mv.robot]; g != nil && !g.exit && mv.to == g.vertex && (g.settle || p.Arrives < 0) {
			p.Arrives = ends[i]
		}
		known := slices.Clone(awaited[mv.robot])
		for k, earlier := range moves[:i] {
			if earlier.robot == mv.robot || ends[k] <= known[earlier.robot] {
				continue
			}
			if from, rest, meet := m.meeting(mv.edge, earlier.edge); meet {
				p.After = append(p.After, Precedence{at + from, earlier.robot, ends[k] - rest})
				awaited[mv.robot][earlier.robot] = ends[k] - rest
			}
		}
	}
	for _, p := range parts {
		slices.SortStableFunc(p.After, func(a, b Precedence) int { return cmp.Compare(a.At, b.At) })
	}
	return parts
}

// meeting returns how many metres of an edge are clear of an earlier one, and how many at the end of that are clear of the first.
func (m *roadmap) meeting(e, earlier *edge) (from, rest float64, meet bool) {
	apart := m.apart + m.slack
	if travel.Apart(e.path[0], earlier.path[0]) > e.length+earlier.length+apart {
		return 0, 0, false
	}
	from, _ = e.path.Within(earlier.path, apart)
	rest, _ = earlier.path.Reversed().Within(e.path, apart)
	return max(from-travel.Stride, 0), max(rest-travel.Stride, 0), max(from, rest) < forbidden
}
