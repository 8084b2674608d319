package search

import "slices"

const (
	maxStrings = 3
	maxString  = 10 // targets
)

// ruin starts a draft by removing a few strings of targets around seed, after
// Christiaens and Vanden Berghe's slack induction by string removals.
func (s *searcher) ruin(seed node) {
	d := &s.draft
	d.routes, d.removed, d.origin = d.routes[:0], d.removed[:0], d.origin[:0]
	strings := 1 + s.below(maxStrings)
	if s.cut(seed) {
		strings--
	}
	for _, near := range s.neighbours(seed) {
		if strings == 0 {
			break
		}
		if s.cut(near.node) {
			strings--
		}
	}
	for _, r := range d.routes {
		s.refresh(r)
	}

	d.waiting = append(d.waiting[:0], d.removed...)
	if len(s.unsold) > 0 {
		s.recall(seed)
	}
	d.recalled = append(d.recalled[:0], d.waiting[len(d.removed):]...)
}

// cut removes a string that holds u, if u is a target on a route. Strings keep
// their distance within one route, so that each takes another pass by the seed.
func (s *searcher) cut(u node) bool {
	d, r := &s.draft, s.slots[u].route
	if u >= s.targets || r == nobody {
		return false
	}
	stops, at := s.routes[r].stops, int(s.place[u])
	if s.slots[u].prev != stops[at-1].node || s.slots[u].next != stops[at+1].node {
		return false
	}
	targets := len(stops) - 2
	n := 1 + s.below(min(maxString, targets))
	first := min(max(at-s.below(n), 1), targets-n+1)
	for i := first; i < first+n; i++ {
		if t := stops[i].node; s.slots[t].route != nobody {
			s.remove(t)
			d.removed, d.origin = append(d.removed, t), append(d.origin, r)
		}
	}
	s.touch(r)
	return true
}

// recall gives some unsold targets another chance: those around seed, and one from anywhere.
func (s *searcher) recall(seed node) {
	const most = 6
	d := &s.draft
	add := func(t node) {
		if t < s.targets && s.slots[t].route == nobody && !slices.Contains(d.waiting, t) {
			d.waiting = append(d.waiting, t)
		}
	}
	add(seed)
	add(s.unsold[s.below(len(s.unsold))])
	for _, near := range s.neighbours(seed) {
		if len(d.waiting) >= len(d.removed)+most {
			break
		}
		add(near.node)
	}
}
