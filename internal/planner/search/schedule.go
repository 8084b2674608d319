package search

import (
	"math"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
)

// The shares of the budget at which the stages of a search end. The rest goes to a last descent.
const (
	descentEnds = 0.01
	exploreEnds = 0.4
	breedEnds   = 0.9
	polishEnds  = 0.98
)

// Temperatures, in typical legs.
const (
	hot    = 0.8 // a plan forgets its shape
	warm   = 0.3 // it keeps its shape, but routes change
	mild   = 0.2
	cool   = 0.1
	frozen = 0.01
)

const (
	// coolingTicks per target pay for one cooling from hot. A smaller budget starts cooler.
	coolingTicks = 30_000
	maxField     = 24
	generations  = 3
	survival     = 0.55
)

// run spends the budget and returns the best plan.
func (s *searcher) run() planner.Routes {
	targets := float64(len(s.wanted))
	s.budget.limit(6000 * math.Pow(targets, 2.5)) // a small mission is settled by then
	s.top = candidate{s.export(nil), s.score()}

	// A quick descent secures the easy gains, and shows how much work the budget is good for.
	s.anneal(s.top, cooling{until: descentEnds, temperature: span{frozen, frozen}, softness: span{3, 1}})
	coolings := float64(s.ticks) / s.budget.spent(s.ticks) / targets / coolingTicks
	s.ample = min(1, coolings)
	hottest := hot * s.ample
	if s.objective == mission.Max {
		hottest *= 2 // balanced routes hold each other in place
	}
	hottest = max(hottest, cool)

	s.breed(s.explore(max(1, int(min(coolings, maxField))), hottest), min(hottest, warm))
	s.anneal(s.top, cooling{until: polishEnds, temperature: span{min(hottest, mild), 3 * frozen}, softness: span{1, 0.2}})

	// Under Max, the last descent shortens the other routes beneath the longest.
	if s.objective == mission.Max {
		s.ceiling = s.top.value
	}
	s.anneal(s.top, cooling{until: 1, temperature: span{cool, frozen / 2}})
	return s.top.routes
}

// explore returns a field of plans of different shapes.
func (s *searcher) explore(size int, temperature float64) []candidate {
	field, last := make([]candidate, size), s.top
	for i := range field {
		until := descentEnds + (exploreEnds-descentEnds)*float64(i+1)/float64(size)
		last = s.anneal(last, cooling{fresh: true, until: until, temperature: span{temperature, cool}, softness: span{6, 1}})
		field[i] = last
	}
	return field
}

// breed narrows the field by generations. In each, a survivor takes some routes
// from another, is annealed, and gives way to the result if that is better.
func (s *searcher) breed(field []candidate, temperature float64) {
	for generation := range generations {
		slices.SortStableFunc(field, func(a, b candidate) int { return a.compare(b.score) })
		field = slices.CompactFunc(field, func(a, b candidate) bool { return a.score == b.score })
		field = field[:int(math.Ceil(float64(len(field))*survival))]

		children := max(len(field), 2)
		for i := range children {
			until := exploreEnds + (breedEnds-exploreEnds)*(float64(generation)+float64(i+1)/float64(children))/generations
			if s.budget.spent(s.ticks) >= until {
				continue
			}
			parent := &field[i%len(field)]
			child := *parent
			if len(field) > 1 {
				child = s.cross(child, field[(i+1+s.below(len(field)-1))%len(field)])
			}
			child = s.anneal(child, cooling{until: until, temperature: span{temperature, cool}, softness: span{3, 1}})
			if child.beats(parent.score) {
				*parent = child
			}
		}
	}
}
