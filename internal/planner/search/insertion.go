package search

import (
	"math"

	"auction_routing/internal/mission"
)

// insertion is a place for a target.
type insertion struct {
	after node // or nobody
	price float64
}

// cheapest looks for a place for t at less than limit: beside its neighbours,
// at the ends of one route and, if the neighbours are of no use, everywhere.
func (s *searcher) cheapest(t node, limit float64) insertion {
	best := insertion{nobody, limit}
	usable := s.besideNeighbours(&best, t)
	first := s.below(len(s.routes))
	if r := int32(first); s.serves(r, t) {
		s.consider(&best, t, s.startOf(r))
		s.consider(&best, t, s.slots[s.endOf(r)].prev)
	}
	if usable > 2 && !math.IsInf(limit, 1) {
		return best
	}
	for i := 0; i < len(s.routes) && best.after == nobody; i++ {
		if r := int32((first + i) % len(s.routes)); s.serves(r, t) {
			for u := s.startOf(r); u != s.endOf(r); u = s.slots[u].next {
				s.consider(&best, t, u)
			}
		}
	}
	return best
}

// besideNeighbours considers the legs at the nearest neighbours of t, and
// returns how many of those t could stand next to. Now and then it overlooks
// one, so that the same ruin can end in different plans.
func (s *searcher) besideNeighbours(best *insertion, t node) (usable int) {
	const enough, blink = 7, math.MaxUint64 / 50
	constrained := s.tiers > 1 || s.barred != nil
	for _, near := range s.neighbours(t) {
		u := near.node
		l := &s.slots[u]
		if l.route == nobody || s.bits() < blink {
			continue
		}
		if constrained && (!s.serves(l.route, t) || !s.inOrder(u, t, l.next) && !s.inOrder(l.prev, t, u)) {
			continue
		}
		// A leg is met first at its nearer end, so both new legs are at least this long.
		legs := 2 * near.distance
		route, before := &s.routes[l.route], &s.slots[l.prev]
		if l.next >= s.targets {
			if u != s.endOf(l.route) && s.mayBeat(best, route, l, near.distance) {
				s.consider(best, t, u)
			}
		} else if s.mayBeat(best, route, l, legs) {
			s.consider(best, t, u)
		}
		if s.mayBeat(best, route, before, legs) && u != s.startOf(l.route) {
			s.consider(best, t, l.prev)
		}
		usable++
		if usable >= enough {
			break
		}
	}
	s.ticks += int64(usable)
	return usable
}

// mayBeat reports whether best could be beaten by new legs of some length in place of the leg of l.
func (s *searcher) mayBeat(best *insertion, route *route, l *slot, legs mission.Length) bool {
	delay := float64(legs-l.leg) * route.pace
	if s.ave {
		return l.leaves+delay*float64(l.behind) < best.price
	}
	return delay*route.slope < best.price
}

func (s *searcher) inOrder(u, t, v node) bool {
	return s.tier[u] <= s.tier[t] && s.tier[t] <= s.tier[v]
}

// consider makes the place after u the best for t, if it is.
func (s *searcher) consider(best *insertion, t, u node) {
	s.ticks += 2
	l := &s.slots[u]
	route, in := &s.routes[l.route], s.distance(t, u)
	detour := route.detour(in, in+s.distance(t, l.next)-l.leg, s.dwell[t])
	delay := detour.Time
	price := delay * route.slope
	if s.ave {
		price = detour.ArrivalsAdded(l.leaves, int(l.behind))
	}
	if price >= best.price || !route.load.Then(detour).Fits(route.reach) || !s.inOrder(u, t, l.next) {
		return
	}
	cost := route.load.Time
	if s.softness > 0 {
		price = leastSlope*delay + s.softness*(s.steepness(route, cost+delay)-(route.slope-leastSlope))
	}
	if price < best.price && cost+delay <= route.ceiling {
		*best = insertion{u, price}
	}
}
