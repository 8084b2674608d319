package search

import "math"

// energy is what the annealing lowers: a sum of one term per route. Under Sum
// the term is the route's cost, and under Ave its total of arrival times.
//
// Max itself is blind to all routes but one, so there the term grows
// exponentially with the cost. The softness is the cost that makes it e times
// as steep; as that shrinks, the energy ranks plans more and more as Max does.
type energy struct {
	softness  float64   // zero if the terms are linear
	sharpness float64   // its inverse
	pivots    []float64 // per route, the cost at which its term has a slope of one
	slopes    []float64 // per route, at its drafted cost
	offsets   []float64
	ceiling   float64 // no route may cost more
}

// term returns the energy of route r under load l.
func (s *searcher) term(r int32, l *load) float64 {
	if s.ave {
		return l.arrivals
	}
	cost := s.routes[r].cost(l)
	if s.softness == 0 {
		return cost
	}
	return kFloor*cost + s.softness*s.slope(r, cost)
}

func (s *searcher) slope(r int32, cost float64) float64 {
	return exp((cost - s.pivots[r]) * s.sharpness)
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
		s.slopes[r] = s.slope(r, route.cost(&route.load))
	}
}

// priceOfDelay returns about what it adds to the energy if route r takes so much longer.
func (s *searcher) priceOfDelay(r int32, delay float64) float64 {
	if s.softness == 0 {
		return delay
	}
	route := &s.routes[r]
	return kFloor*delay + s.softness*(s.slope(r, route.cost(&route.load)+delay)-s.slopes[r])
}

// draftRise returns what the draft adds to the energy.
func (s *searcher) draftRise() (rise float64) {
	for _, r := range s.draft.routes {
		rise += s.term(r, &s.routes[r].load) - s.term(r, &s.routes[r].kept)
	}
	return rise
}

// soften sets the softness, and moves the pivots so that the mean slope is one.
func (s *searcher) soften(softness float64) {
	s.softness, s.sharpness = softness, 1/softness
	top := math.Inf(-1)
	longest := s.score().value
	for r := range s.routes {
		cost := s.routes[r].cost(&s.routes[r].load)
		s.offsets[r] += kRate * (cost - longest) / softness
		top = max(top, s.offsets[r])
	}
	peak := math.Inf(-1)
	for r := range s.routes {
		s.offsets[r] = max(s.offsets[r]-top, -kOff)
		peak = max(peak, s.routes[r].cost(&s.routes[r].load)+s.offsets[r]*softness)
	}
	var sum float64
	for r := range s.routes {
		sum += exp((s.routes[r].cost(&s.routes[r].load)-peak)/softness + s.offsets[r])
	}
	pivot := peak + softness*math.Log(sum/float64(len(s.routes)))
	for r := range s.routes {
		s.pivots[r] = pivot - s.offsets[r]*softness
		s.reweigh(int32(r))
	}
	s.ticks += int64(4 * len(s.routes))
}
