package search

import "slices"

// draft remembers what has changed in the slots of a plan since its stops were written.
type draft struct {
	routes   []int32
	removed  []node  // from their routes
	origin   []int32 // those routes
	recalled []node  // some that were unsold
	waiting  []node  // to be inserted: both of those
	left     []node  // those of waiting that found no place
}

func (s *searcher) touch(r int32) {
	if !slices.Contains(s.draft.routes, r) {
		s.draft.routes = append(s.draft.routes, r)
	}
}

// remove takes target t off its route.
func (s *searcher) remove(t node) {
	l := &s.slots[t]
	route, before := &s.routes[l.route], &s.slots[l.prev]
	in := before.leg
	s.join(l.prev, l.next)
	route.load = route.load.Without(route.detour(in, in+l.leg-before.leg, s.dwell[t]))
	l.route = nobody
}

// insert puts target t after node u. The route's arrivals are wrong until refresh.
func (s *searcher) insert(t, u node) {
	before, l := &s.slots[u], &s.slots[t]
	route, direct := &s.routes[before.route], before.leg
	s.join(t, before.next)
	s.join(u, t)
	route.load = route.load.Then(route.detour(before.leg, before.leg+l.leg-direct, s.dwell[t]))
	l.route = before.route
}

// unchanged reports whether every target has gone back to where it was.
func (s *searcher) unchanged() bool {
	d := &s.draft
	if len(d.waiting)-len(d.left) != len(d.removed) {
		return false
	}
	for _, t := range d.removed {
		l := &s.slots[t]
		if l.route == nobody {
			return false
		}
		stops, i := s.routes[l.route].stops, int(s.place[t])
		if i+1 >= len(stops) || stops[i].node != t || stops[i-1].node != l.prev || stops[i+1].node != l.next {
			return false
		}
	}
	return true
}

func (s *searcher) keepDraft() {
	for _, r := range s.draft.routes {
		s.keep(r)
	}
	s.unsold = slices.DeleteFunc(s.unsold, func(t node) bool { return s.slots[t].route != nobody })
	for _, t := range s.draft.left {
		if slices.Contains(s.draft.removed, t) {
			s.unsold = append(s.unsold, t)
		}
	}
	if s.exchange(&s.draft) != 0 {
		s.loss = s.lossOf(s.unsold)
	}
}

// undoDraft makes the slots follow the stops again.
func (s *searcher) undoDraft() {
	d := &s.draft
	for _, t := range d.waiting {
		if l := &s.slots[t]; l.route != nobody {
			s.join(l.prev, l.next)
			l.route = nobody
		}
	}
	for i, t := range d.removed {
		r := d.origin[i]
		stops := s.routes[r].stops[s.place[t]-1:]
		s.join(stops[0].node, t)
		s.join(t, stops[2].node)
		s.slots[t].route = r
	}
	for _, r := range d.routes {
		s.routes[r].load = s.routes[r].kept
		s.refresh(r)
	}
}

// refresh brings up to date what the price of an insertion into route r depends on.
func (s *searcher) refresh(r int32) {
	if s.ave {
		s.schedule(r)
	}
	s.reweigh(r)
}
