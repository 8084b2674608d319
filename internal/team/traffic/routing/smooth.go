package routing

import (
	"gonum.org/v1/gonum/spatial/r2"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// Smooth is smooth for a path that sets off at once.
func (s *Scene) Smooth(path travel.Line) travel.Line { return s.smooth(path, 0) }

// smooth turns a path from node to node into few straight lines that cost no more.
func (s *Scene) smooth(path travel.Line, after float64) travel.Line {
	path = s.straighten(path, after)
	for _, shift := range [...]float64{s.lattice.Step / 2, s.lattice.Step / 4} {
		s.relax(path, after, shift)
	}
	return s.straighten(path, after)
}

// straighten skips corners where that is no dearer.
func (s *Scene) straighten(path travel.Line, after float64) travel.Line {
	const indifferent = 0.01 // metres; worth paying to be rid of a corner
	costs, metres := make([]float64, len(path)), after
	for i := 1; i < len(path); i++ {
		costs[i] = costs[i-1] + s.straight(path[i-1], path[i], metres)
		metres += travel.Apart(path[i-1], path[i])
	}
	short := travel.Line{path[0]}
	for from := 0; from < len(path)-1; {
		// Leaps double while they succeed, and then halve.
		to := from + 1
		for leap := 1; leap > 0 && to < len(path)-1; {
			next := min(to+leap, len(path)-1)
			if s.Floor.InSight(path[from], path[next]) && s.straight(path[from], path[next], after) <= costs[next]-costs[from]+indifferent {
				to, leap = next, 2*leap
			} else {
				leap /= 2
			}
		}
		short, after, from = append(short, path[to]), after+travel.Apart(path[from], path[to]), to
	}
	return short
}

// relax shifts each corner to where the path is cheapest, as to the middle of a door.
func (s *Scene) relax(path travel.Line, after, shift float64) {
	for i := 1; i < len(path)-1; i++ {
		a, corner, b := path[i-1], path[i], path[i+1]
		least := s.Cost(travel.Line{a, corner, b}, after)
		for _, d := range travel.Neighbours {
			p := r2.Add(corner, r2.Scale(shift, mission.Point{X: float64(d.X), Y: float64(d.Y)}))
			if travel.Apart(a, p)+travel.Apart(p, b) >= least || !s.Floor.InSight(a, p) || !s.Floor.InSight(p, b) {
				continue
			}
			if cost := s.Cost(travel.Line{a, p, b}, after); cost < least {
				path[i], least = p, cost
			}
		}
		after += travel.Apart(a, path[i])
	}
}
