package search

import (
	"math"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
)

// The shares of the budget at which the stages of a search end. The rest goes to a last descent.
const (
	descentEnds  = 0.01
	exploreEnds  = 0.38
	assembleEnds = 0.53
	breedEnds    = 0.94
	polishEnds   = 0.985
)

// Temperatures, in typical legs.
const (
	hot    = 1.6 // a plan forgets its shape
	warm   = 0.2 // it keeps its shape, but routes change
	mild   = 0.12
	cool   = 0.1
	cold   = 0.05
	frozen = 0.01
)

const (
	// coolingTicks per target pay for one cooling. A budget for fewer than two starts cooler.
	coolingTicks = 15_000
	maxField     = 32
	generations  = 5
	survival     = 0.62
)

// run spends the budget and returns the best plan.
func (s *searcher) run() planner.Routes {
	targets := float64(len(s.wanted))
	s.budget.limit(6000 * math.Pow(targets, 2.5)) // a small mission is settled by then
	s.top = candidate{s.export(nil), s.score()}

	// A quick descent secures the easy gains, and shows how much work the budget is good for.
	s.anneal(s.top, cooling{until: descentEnds, temperature: span{frozen, frozen}, softness: span{3, 1}})
	coolings := float64(s.ticks) / s.budget.spent(s.ticks) / targets / coolingTicks
	s.ample = min(1, coolings/2)
	hottest, breeding, polishing := hot*s.ample, span{warm, cold}, mild
	if s.ave { // a route's order matters more than its legs, and settles at higher temperatures
		hottest, breeding, polishing = hottest/2, span{1.5 * warm, cool}, warm
		coolings /= 2
	}
	hottest = max(hottest, cool)
	breeding[0] = min(breeding[0], hottest)

	field := s.explore(max(1, int(min(coolings, maxField))), hottest)
	s.assemble(field, assembleEnds)
	s.breed(field, breeding)
	s.anneal(s.top, cooling{until: polishEnds, temperature: span{min(hottest, polishing), 3 * frozen}, softness: span{0.15, 0.02}})

	// Under Max, the last descent shortens the other routes too, and makes none longer.
	s.adopt(s.top.routes)
	for r := 0; s.objective == mission.Max && r < len(s.routes); r++ {
		s.routes[r].ceiling = s.routes[r].load.Time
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

// breed narrows the field by generations. In each, the survivors take legs from each other. Then each may take
// whole routes too, is annealed, and gives way to the result if that is better.
func (s *searcher) breed(field []candidate, temperature span) {
	const assembling = 0.4 // of a generation, at most
	began := s.budget.spent(s.ticks)
	share := func(generation float64) float64 { return began + (breedEnds-began)*generation/generations }
	for generation := range generations {
		slices.SortStableFunc(field, func(a, b candidate) int { return a.compare(b.score) })
		field = slices.CompactFunc(field, func(a, b candidate) bool { return a.score == b.score })
		field = field[:int(math.Ceil(float64(len(field))*survival))]
		if generation > 0 {
			s.assemble(field, share(float64(generation)+assembling))
		}
		for children := max(len(field), 2); children > 0; children-- {
			now, i := s.budget.spent(s.ticks), children%len(field)
			until := now + (share(float64(generation+1))-now)/float64(children)
			if until <= now {
				break
			}
			child := field[i]
			if len(field) > 1 && (s.ave || s.chance(0.5)) {
				child = s.cross(child, field[(i+1+s.below(len(field)-1))%len(field)])
			}
			if child := s.anneal(child, cooling{until: until, temperature: temperature, softness: span{1.5, 0.06}}); child.beats(field[i].score) {
				field[i] = child
			}
		}
	}
}
