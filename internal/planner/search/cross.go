package search

import (
	"math"
	"slices"

	"auction_routing/internal/planner"
)

// cross returns plan a with some neighbouring routes of b in place of its own.
// If the targets that this leaves over do not all fit, it returns a.
func (s *searcher) cross(a, b candidate) candidate {
	if len(s.routes) < 2 {
		return a
	}
	s.adopt(b.routes)
	taken := s.neighbouringRoutes(1 + s.below(len(s.routes)/2))
	child := make(planner.Routes, len(s.routes))
	for r := range child {
		child[r] = b.routes[r]
		if !taken[int32(r)] {
			child[r] = slices.DeleteFunc(slices.Clone(a.routes[r]), func(t int) bool { return taken[s.slots[t].route] })
		}
	}

	s.adopt(child)
	for r := range s.routes {
		s.reweigh(int32(r))
	}
	s.shuffle(s.unsold)
	for _, t := range s.unsold {
		best := s.cheapest(t, math.Inf(1))
		if best.after == nobody {
			return a
		}
		s.insert(t, best.after)
		s.refresh(s.slots[t].route)
	}
	for r := range s.routes {
		s.keep(int32(r))
		if !s.allPunctual(int32(r)) {
			return a
		}
	}
	if !s.drivable() {
		return a
	}
	return candidate{s.export(nil), s.score()}
}

// neighbouringRoutes returns up to n routes that a random walk among the targets meets.
func (s *searcher) neighbouringRoutes(n int) map[int32]bool {
	const maxSteps = 200
	met := map[int32]bool{}
	u := s.wanted[s.below(len(s.wanted))]
	for step := 0; step < maxSteps && len(met) < n; step++ {
		if r := s.slots[u].route; r != nobody {
			met[r] = true
		}
		if list := s.neighbours(u); len(list) > 0 {
			u = list[s.below(len(list))].node
		}
	}
	return met
}
