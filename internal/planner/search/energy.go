package search

import (
	"math"
	"slices"
)

// energy is what the annealing lowers: a sum of one term per route. Under Sum
// the term is the route's cost, and under Ave its total of arrival times.
//
// Max itself is blind to all routes but one, so there the term grows
// exponentially with the cost. The softness is the cost that makes it e times
// as steep; as that shrinks, the energy ranks plans more and more as Max does.
type energy struct {
	softness  float64   // zero if the terms are linear
	sharpness float64   // its inverse
	offsets   []float64 // per route, the logarithm of its weight; see soften
}

// leastSlope keeps short routes from wandering. It is low, so that an idle robot can come from far away to help.
const leastSlope = 0.005

// term returns the energy of route r under load l.
func (s *searcher) term(r int32, l *load) float64 {
	if s.ave {
		return l.Arrivals
	}
	cost := l.Time
	if s.softness == 0 {
		return cost
	}
	return leastSlope*cost + s.softness*s.steepness(&s.routes[r], cost)
}

func (s *searcher) steepness(r *route, cost float64) float64 {
	return exp((cost - r.pivot) * s.sharpness)
}

// exp is close to e^x near zero and much quicker. It is convex, and never falls.
func exp(x float64) float64 {
	x = 1 + x/64
	if x < 0.01 {
		return 0
	}
	if x > 100 {
		x = 100
	}
	x *= x
	x *= x
	x *= x
	x *= x
	x *= x
	return x * x
}

func (s *searcher) reweigh(r int32) {
	if route := &s.routes[r]; s.softness > 0 {
		route.slope = leastSlope + s.steepness(route, route.load.Time)
	}
}

// draftRise returns what the draft adds to the energy.
func (s *searcher) draftRise() (rise float64) {
	for _, r := range s.draft.routes {
		rise += s.term(r, &s.routes[r].load) - s.term(r, &s.routes[r].kept)
	}
	return rise
}

// straighten makes the terms linear.
func (s *searcher) straighten() {
	s.softness = 0
	for r := range s.routes {
		s.routes[r].slope = 1
	}
}

// soften sets the softness, and moves the pivots so that the mean slope is one.
// As with Lagrange multipliers, a route that stays short loses weight. That
// evens the routes out while the softness still lets targets move among them.
func (s *searcher) soften(softness float64) {
	const manyRoutes = 32 // among more, weights that differ much leave the routes uneven
	rate, maxOffset := s.afford(0.005, 0.05), 2.0
	if len(s.routes) <= manyRoutes {
		maxOffset = s.afford(2, 4)
	}
	s.softness, s.sharpness = softness, 1/softness
	cost := func(r int) float64 { return s.routes[r].load.Time }
	longest := s.score().value
	for r := range s.routes {
		s.offsets[r] += rate * (cost(r) - longest) / softness
	}
	top, peak := slices.Max(s.offsets), math.Inf(-1)
	for r := range s.routes {
		s.offsets[r] = max(s.offsets[r]-top, -maxOffset)
		peak = max(peak, cost(r)+s.offsets[r]*softness)
	}
	var sum float64
	for r := range s.routes {
		sum += exp((cost(r)-peak)/softness + s.offsets[r])
	}
	pivot := peak + softness*math.Log(sum/float64(len(s.routes)))
	for r := range s.routes {
		s.routes[r].pivot = pivot - s.offsets[r]*softness
		s.reweigh(int32(r))
	}
	s.ticks += int64(4 * len(s.routes))
}
