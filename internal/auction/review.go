package auction

import (
	"auction_routing/internal/ledger"
	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
)

// review is what one robot can say of a plan by laying all of it out on its own map.
type review struct {
	lowerBound float64
	reasons    map[ledger.Key]mission.Reason // of the targets left unsold
}

// startReview has the newest plan reviewed, one plan at a time.
func (m *Member) startReview() {
	if m.reviewing {
		return
	}
	p := m.plan
	m.reviewing = true
	m.out.Jobs = append(m.out.Jobs, func() Result {
		r := p.review()
		return func(m *Member) {
			if m.reviewing = false; m.plan != p {
				m.startReview()
				return
			}
			m.review, m.out.Changed = &r, true
		}
	})
}

func (p *plan) review() review {
	e := p.entry
	r := review{reasons: map[ledger.Key]mission.Reason{}}
	l, routes := p.layOut(false)
	unsold := l.problem.Unsold(routes)
	for _, t := range unsold {
		r.reasons[l.keys[t]] = l.problem.Why(t)
	}
	r.lowerBound = planner.LowerBound(l.problem, e.objective, routes)
	if e.objective == mission.Ave && len(l.pinned) > 0 {
		sold := float64(len(l.keys) - len(unsold))
		total := r.lowerBound * sold
		for _, s := range l.pinned {
			total += s.Arrival.Seconds()
		}
		r.lowerBound = total / (sold + float64(len(l.pinned)))
	}
	// Teammates measure on their own maps, which may show shorter ways than ours.
	r.lowerBound = min(r.lowerBound, p.value(e.objective))
	return r
}
