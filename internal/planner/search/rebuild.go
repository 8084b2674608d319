package search

import "math"

// rebuild ruins and recreates a part of the plan, and keeps the result if it
// serves more, or as much for at most allowance more energy.
func (s *searcher) rebuild(seed node, allowance float64) {
	d := &s.draft
	s.ruin(seed)
	kept := s.recreate(allowance) && !s.unchanged()
	if kept {
		worse := s.exchange(d)
		kept = (worse < 0 || worse == 0 && s.draftRise() <= allowance) && s.allPunctual(d.routes...)
	}
	if kept {
		s.keepDraft()
		s.record()
	} else {
		s.undoDraft()
	}
}

// recreate inserts the waiting targets one by one, each where it costs least.
// It gives up, and returns false, once the draft is sure to add more than allowance.
func (s *searcher) recreate(allowance float64) bool {
	d := &s.draft
	d.left = d.left[:0]
	s.shuffle(d.waiting)
	if len(d.recalled) > 0 {
		allowance = math.Inf(1) // one more target served is worth any price
		s.urgentFirst(d.waiting)
	}
	rise := s.draftRise()
	for _, t := range d.waiting {
		s.ticks += targetTicks
		best := s.cheapest(t, allowance-rise)
		if best.after == nobody {
			d.left = append(d.left, t)
			if len(d.recalled) == 0 || s.exchange(d) > 0 {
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
