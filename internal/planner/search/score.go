package search

import (
	"cmp"
	"math"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
)

// score ranks plans. Times here and throughout the package are in microseconds.
type score struct {
	loss  loss
	value float64
	total float64 // of all routes under Max, and otherwise zero
}

// compare orders the better score first.
func (s score) compare(o score) int {
	return cmp.Or(cmp.Compare(s.loss, o.loss), cmp.Compare(s.value, o.value), cmp.Compare(s.total, o.total))
}

func (s score) beats(o score) bool { return s.compare(o) < 0 }

// tally adds routes up to a score.
type tally struct {
	stops                    int
	total, longest, arrivals float64
}

func (t *tally) add(l *load, wait float64) {
	t.stops += l.Stops
	t.total += l.Time - wait
	t.arrivals += l.Arrivals
	if l.Time > t.longest {
		t.longest = l.Time
	}
}

func (t *tally) score(o mission.Objective, lost loss) score {
	switch o {
	case mission.Sum:
		return score{lost, t.total, 0}
	case mission.Max:
		return score{lost, t.longest, t.total}
	default:
		return score{lost, t.arrivals / math.Max(float64(t.stops), 1), 0}
	}
}

// compare orders the better of two plans first, by exact costs: the search does not round each leg's time as a plan does.
func compare(p *planner.Problem, o mission.Objective, a, b planner.Routes) int {
	first, second := measure(p, a), measure(p, b)
	order := cmp.Or(slices.Compare(p.LeftOut(a), p.LeftOut(b)), cmp.Compare(first.Value(o), second.Value(o)))
	if o == mission.Max {
		return cmp.Or(order, slices.Compare(first.Costs(), second.Costs()))
	}
	return order
}

// measure is Problem.Plan without the jobs that are left out, which take long to explain.
func measure(p *planner.Problem, routes planner.Routes) (plan mission.Plan) {
	for r, order := range routes {
		plan.Routes = append(plan.Routes, p.Route(r, order))
	}
	return plan
}
