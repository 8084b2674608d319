package search

import (
	"math"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
)

// searcher is one thread of a search.
type searcher struct {
	plan
	energy
	dice
	draft  draft
	orders [2][]node // room to spell out a splice
	budget budget
	blink  uint64

	spare     []int // per tier, how many targets of that tier or a more urgent one may be unsold
	counts    []int // room to count them
	best      planner.Routes
	bestScore score
	report    func(score)
}

func newSearcher(m *model, seed uint64, thread int, limit budget, report func(score)) *searcher {
	s := &searcher{plan: newPlan(m), dice: newDice(seed, thread), budget: limit, report: report}
	n := len(m.robots)
	s.energy = energy{pivots: make([]float64, n), slopes: make([]float64, n), offsets: make([]float64, n), ceiling: math.Inf(1)}
	s.blink = uint64(kBlink * math.MaxUint64)
	s.adopt(m.start)
	s.best, s.bestScore = s.export(nil), s.score()
	s.spare, s.counts = make([]int, m.tiers), make([]int, m.tiers)
	for _, t := range s.unsold {
		s.spare[s.tier[t]]++
	}
	return s
}

// cooling is a stretch of annealing. Temperatures and softnesses are in units
// of a typical leg, and fall geometrically from the first to the second.
type cooling struct {
	until       float64 // the share of the budget at which it ends
	temperature [2]float64
	softness    [2]float64 // zero for a linear energy
}

func (s *searcher) anneal(c cooling) {
	const batchTicks = 4000
	began := s.budget.spent(s.ticks)
	leg := s.typicalLeg()
	s.softness = 0
	for now := began; now < c.until; now = s.budget.spent(s.ticks) {
		along := func(ends [2]float64) float64 {
			return leg * ends[0] * math.Pow(ends[1]/ends[0], (now-began)/(c.until-began))
		}
		if c.softness[0] > 0 {
			s.soften(along(c.softness) * min(1, (s.bestScore.value+1)/kShort/leg))
		}
		temperature := along(c.temperature)
		for end := s.ticks + int64(batchTicks*(1-kSplice)); s.ticks < end; {
			s.rebuild(temperature * s.exponential())
		}
		allowance := temperature * s.exponential()
		for end := s.ticks + int64(batchTicks*kSplice); s.ticks < end; s.ticks += spliceTicks {
			if m, ok := s.propose(); ok {
				// Moves that change nothing are many, and not free to make.
				if rise := s.priceSplice(m); rise < allowance && rise != 0 && s.applySplice(m) {
					s.record()
					allowance = temperature * s.exponential()
				}
			}
		}
	}
}

// typicalLeg returns the energy of a mean leg of the current plan.
func (s *searcher) typicalLeg() float64 {
	var driving, weighted, targets float64
	for r := range s.routes {
		route := &s.routes[r]
		if route.targets > 0 {
			driving += float64(route.length) * route.pace
			weighted += float64(route.targets * route.targets)
			targets += float64(route.targets)
		}
	}
	if driving == 0 {
		return 1
	}
	if s.ave {
		return driving / targets * weighted / targets * kAve
	}
	return driving / targets
}

// rebuild ruins and recreates a part of the plan, and keeps the result if it
// serves more targets, or as many for at most allowance more energy.
func (s *searcher) rebuild(allowance float64) {
	d := &s.draft
	s.ruin(s.wanted[s.below(len(s.wanted))])
	if s.recreate(allowance) && !s.unchanged() && s.urgentEnough() &&
		(len(d.waiting)-len(d.left) > len(d.removed) || s.draftRise() <= allowance) {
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
		if s.links[t].route == nobody {
			s.counts[s.tier[t]]--
		}
	}
	for _, t := range d.removed {
		if s.links[t].route == nobody {
			s.counts[s.tier[t]]--
		}
	}
	s.ticks += int64(len(s.unsold)+s.tiers) / 4
	room := 0
	for _, n := range s.counts {
		if room += n; room < 0 {
			return false
		}
	}
	return true
}

// record remembers the current plan if it is the best so far.
func (s *searcher) record() {
	if now := s.score(); now.beats(s.bestScore) && s.drivable() {
		s.best, s.bestScore = s.export(s.best), now
		s.report(now)
	}
}

// drivable reports whether no leg takes longer than mission.MaxLeg.
func (s *searcher) drivable() bool {
	for r := range s.routes {
		route := &s.routes[r]
		if route.cost(&route.load) < float64(mission.MaxLeg)/2 || route.targets == 0 {
			continue
		}
		for _, stop := range route.stops {
			if s.problem.Robots[r].Drive(s.links[stop.node].leg) == mission.Never {
				return false
			}
		}
	}
	return true
}
