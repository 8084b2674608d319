package search

import (
	"math"

	"auction_routing/internal/mission"
)

// recreate inserts the waiting targets one by one, each where it costs least.
// It gives up, and returns false, once the draft is sure to add more than allowance.
func (s *searcher) recreate(allowance float64) bool {
	d := &s.draft
	d.left = d.left[:0]
	s.shuffle(d.waiting)
	rise := s.draftRise()
	for _, t := range d.waiting {
		s.ticks += targetTicks
		best := s.cheapest(t)
		if best.after == nobody {
			d.left = append(d.left, t)
			if len(d.left) > len(d.waiting)-len(d.removed) {
				return false
			}
			continue
		}
		if rise += best.price; rise > allowance && len(s.unsold) == 0 {
			return false
		}
		r := s.links[best.after].route
		s.insert(t, best.after)
		s.touch(r)
		s.refresh(r)
	}
	return true
}

func (s *searcher) shuffle(targets []node) {
	for i := range targets {
		j := s.below(i + 1)
		targets[i], targets[j] = targets[j], targets[i]
	}
}

// insertion is a place for a target.
type insertion struct {
	after node
	price float64
}

// cheapest looks for a place for t beside its neighbours and at the ends of one
// route. Only if none will do does it look further.
func (s *searcher) cheapest(t node) insertion {
	best := insertion{nobody, math.Inf(1)}
	seen := 0
	for _, near := range s.neighbours(t) {
		l := &s.links[near.node]
		if l.route == nobody || !s.serves(l.route, t) || s.bits() < s.blink {
			continue
		}
		if near.node != s.endOf(l.route) {
			s.consider(&best, t, near.node, near.distance+s.distance(t, l.next))
		}
		if near.node != s.startOf(l.route) {
			s.consider(&best, t, l.prev, near.distance+s.distance(t, l.prev))
		}
		if seen++; seen >= int(kSeen) && best.after != nobody {
			break
		}
	}
	s.ticks += int64(2 * seen)
	first := s.below(len(s.routes))
	if r := int32(first); s.serves(r, t) {
		s.try(&best, t, s.startOf(r))
		s.try(&best, t, s.links[s.endOf(r)].prev)
	}
	for i := 0; i < len(s.routes) && best.after == nobody; i++ {
		if r := int32((first + i) % len(s.routes)); s.serves(r, t) {
			for u := s.startOf(r); u != s.endOf(r); u = s.links[u].next {
				s.try(&best, t, u)
			}
		}
	}
	return best
}

func (s *searcher) try(best *insertion, t, u node) {
	s.ticks++
	if v := s.links[u].next; s.inOrder(u, t, v) {
		s.consider(best, t, u, s.distance(t, u)+s.distance(t, v))
	}
}

func (s *searcher) inOrder(u, t, v node) bool {
	return s.tier[u] <= s.tier[t] && s.tier[t] <= s.tier[v]
}

// consider prices t after u, given the length of the two new legs.
func (s *searcher) consider(best *insertion, t, u node, legs mission.Length) {
	l := &s.links[u]
	route, detour := &s.routes[l.route], legs-l.leg
	delay := float64(detour)*route.pace + s.dwell[t]
	var price float64
	if s.ave {
		price = l.leaves + float64(s.distance(t, u))*route.pace + delay*float64(l.behind)
	} else {
		price = s.priceOfDelay(l.route, delay)
	}
	if price < best.price && route.length+detour <= route.reach && s.inOrder(u, t, l.next) &&
		route.cost(&route.load)+delay <= s.ceiling {
		*best = insertion{u, price}
	}
}
