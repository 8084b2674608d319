package search

import "math"

// rebuild ruins and recreates a part of the plan, and keeps the result if it
// serves more targets, or as many for at most allowance more energy.
func (s *searcher) rebuild(seed node, allowance float64) {
	d := &s.draft
	s.ruin(seed)
	if s.recreate(allowance) && !s.unchanged() && s.urgentEnough() &&
		(len(d.waiting)-len(d.left) > len(d.removed) || s.draftRise() <= allowance) && s.allPunctual(d.routes...) {
		s.keepDraft()
		s.record()
	} else {
		s.undoDraft()
	}
}

// urgentEnough reports whether the draft's targets are as urgent as those of the start.
func (s *searcher) urgentEnough() bool {
	d := &s.draft
	if s.tiers == 1 || len(d.left) == 0 {
		return true
	}
	copy(s.counts, s.spare)
	for _, t := range s.unsold {
		if s.slots[t].route == nobody {
			s.counts[s.tier[t]]--
		}
	}
	for _, t := range d.removed {
		if s.slots[t].route == nobody {
			s.counts[s.tier[t]]--
		}
	}
	s.ticks += int64(len(s.unsold)+s.tiers) / 4
	room := 0
	for _, n := range s.counts {
		room += n
		if room < 0 {
			return false
		}
	}
	return true
}

// recreate inserts the waiting targets one by one, each where it costs least.
// It gives up, and returns false, once the draft is sure to add more than allowance.
func (s *searcher) recreate(allowance float64) bool {
	d := &s.draft
	d.left = d.left[:0]
	s.shuffle(d.waiting)
	if len(d.waiting) > len(d.removed) {
		allowance = math.Inf(1) // one more target served is worth any price
	}
	rise := s.draftRise()
	for _, t := range d.waiting {
		s.ticks += targetTicks
		best := s.cheapest(t, allowance-rise)
		if best.after == nobody {
			d.left = append(d.left, t)
			if len(d.left) > len(d.waiting)-len(d.removed) {
				return false
			}
			continue
		}
		rise += best.price
		r := s.slots[best.after].route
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
