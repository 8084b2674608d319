package search

import (
	"math"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
)

// searcher is one thread of a search.
type searcher struct {
	solution
	energy
	dice
	draft  draft
	orders [2][]node // room to spell out a splice
	budget budget

	ample        float64 // the share of one full cooling that the budget pays for, at most 1
	usualSpacing float64
	heats        []float64 // per target; zero until needed

	best   candidate // of the present cooling
	top    candidate // of all coolings
	report func(score)
}

func newSearcher(m *model, seed uint64, thread int, limit budget, report func(score)) *searcher {
	s := &searcher{solution: newSolution(m), dice: newDice(seed, thread), budget: limit, report: report}
	n := len(m.robots)
	s.energy = energy{offsets: make([]float64, n)}
	s.adopt(m.start)
	s.usualSpacing, s.heats = s.meanSpacing(), make([]float64, m.targets)
	return s
}

// cooling is a stretch of annealing. Temperature and softness are in typical legs.
type cooling struct {
	fresh       bool    // forget the plans of its first half, so as to end somewhere new
	until       float64 // the share of the budget at which it ends
	temperature span
	softness    span // under Max; zero for a linear energy
}

// span falls geometrically from its first value to its second.
type span [2]float64

func (s span) at(progress float64) float64 { return s[0] * math.Pow(s[1]/s[0], progress) }

// candidate is a plan that the search has put by.
type candidate struct {
	routes planner.Routes
	score
}

// anneal cools from a plan and returns the best that it meets. That may be
// worse than from if the cooling is fresh.
func (s *searcher) anneal(from candidate, c cooling) candidate {
	began := s.budget.spent(s.ticks)
	if began >= c.until {
		return from
	}
	s.adopt(from.routes)
	s.best = candidate{s.export(nil), from.score}
	s.straighten()
	leg := s.typicalLeg()
	for now := began; now < c.until; now = s.budget.spent(s.ticks) {
		progress := (now - began) / (c.until - began)
		if c.fresh && progress > 0.5 && s.drivable() {
			s.crown()
			s.best, c.fresh = candidate{s.export(nil), s.score()}, false
		}
		if s.objective == mission.Max && c.softness != (span{}) {
			s.soften(s.afford(1, 8) * c.softness.at(progress) * softLeg(leg, s.best.value))
		}
		s.shake(leg * c.temperature.at(progress))
	}
	s.crown()
	return s.best
}

// softLeg returns the unit of softness for a plan with the given longest route.
func softLeg(leg, longest float64) float64 {
	const fewLegs = 50 // a leg is too coarse a measure for routes with fewer
	return min(leg, (longest+1)/fewLegs)
}

// afford returns a setting between a cautious and a bold one. Bold ones reshape a plan, and need time to tidy it up again.
func (s *searcher) afford(cautious, bold float64) float64 { return cautious + (bold-cautious)*s.ample }

// shake tries a batch of moves of each kind at one temperature.
func (s *searcher) shake(temperature float64) {
	const forRebuilds, forSplices = 2800, 1200 // ticks
	for end := s.ticks + forRebuilds; s.ticks < end; {
		seed := s.wanted[s.below(len(s.wanted))]
		s.rebuild(seed, temperature*s.heat(seed)*s.exponential())
	}
	allowance := temperature * s.exponential()
	for end := s.ticks + forSplices; s.ticks < end; s.ticks += spliceTicks {
		v := s.wanted[s.below(len(s.wanted))]
		if m, ok := s.propose(v); ok {
			// Moves that change nothing are many, and not free to make.
			if rise := s.priceSplice(m); rise < allowance*s.heat(v) && rise != 0 && s.applySplice(m) {
				s.record()
				allowance = temperature * s.exponential()
			}
		}
	}
}

// delayedShare is about the share of its route's stops that a leg delays.
const delayedShare = 0.4

// typicalLeg returns the energy of a mean leg of the current plan.
func (s *searcher) typicalLeg() float64 {
	var driving, weighted, targets float64
	for r := range s.routes {
		route := &s.routes[r]
		if route.load.Stops > 0 {
			driving += route.leg(route.load.Length).Time
			weighted += float64(route.load.Stops * route.load.Stops)
			targets += float64(route.load.Stops)
		}
	}
	if driving == 0 {
		return 1
	}
	if s.ave {
		return driving / targets * weighted / targets * delayedShare
	}
	return driving / targets
}

// crown makes the best plan of the present cooling the top one, if it is.
func (s *searcher) crown() {
	if s.best.beats(s.top.score) {
		s.top = s.best
	}
}

// record remembers the current plan if it is the best so far.
func (s *searcher) record() {
	if now := s.score(); now.beats(s.best.score) && s.drivable() {
		s.best = candidate{s.export(s.best.routes), now}
		s.report(now)
	}
}

// drivable reports whether no leg takes longer than mission.MaxLeg.
func (s *searcher) drivable() bool {
	for r := range s.routes {
		route := &s.routes[r]
		if route.load.Time < float64(mission.MaxLeg)/2 || route.load.Stops == 0 {
			continue
		}
		for _, stop := range route.stops {
			if s.problem.Robots[r].Drive(s.slots[stop.node].leg) == mission.Never {
				return false
			}
		}
	}
	return true
}
