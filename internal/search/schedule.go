package search

import (
	"math"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
)

// run spends the budget and returns the best plan.
func (s *searcher) run() planner.Routes {
	n := float64(len(s.wanted))
	if enough := kSettle * math.Pow(n, 2.5); s.budget.ticks == 0 || enough < s.budget.ticks {
		s.budget.ticks = enough
	}
	var soft [2]float64
	if s.objective == mission.Max {
		soft = [2]float64{kS0, kS1}
	}
	// A quick descent secures the easy gains, and shows how much work the budget is good for.
	const descent = 0.02
	s.anneal(cooling{descent, [2]float64{0.01, 0.01}, [2]float64{soft[1] * 4, soft[1] * 4}})
	effort := float64(s.ticks) / s.budget.spent(s.ticks) / n
	hot := max(kT0*min(1, effort/kEffort), kT1)
	runs := max(1, min(int(effort/kRun), 1000))
	for i := range runs {
		if s.budget.over() {
			return s.best
		}
		s.anneal(cooling{descent + (kMain-descent)*float64(i+1)/float64(runs), [2]float64{hot, kT1}, soft})
	}
	s.adopt(s.best)
	s.anneal(cooling{0.98, [2]float64{min(hot, kT2), kT3}, [2]float64{soft[1], soft[1] * kS2}})
	s.adopt(s.best)
	if s.objective == mission.Max {
		s.ceiling = s.bestScore.value
	}
	s.anneal(cooling{until: 1, temperature: [2]float64{min(hot, 0.1), 0.005}})
	return s.best
}
