package search

import (
	"cmp"
	"math"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
)

// score ranks plans. Times here and throughout the package are in microseconds.
type score struct {
	served int
	value  float64
	total  float64 // of all routes under Max, and otherwise zero
}

// compare orders the better score first.
func (s score) compare(o score) int {
	return cmp.Or(cmp.Compare(o.served, s.served), cmp.Compare(s.value, o.value), cmp.Compare(s.total, o.total))
}

func (s score) beats(o score) bool { return s.compare(o) < 0 }

// tally adds routes up to a score.
type tally struct {
	served, stops            int
	total, longest, arrivals float64
}

// add counts a route with so many jobs.
func (t *tally) add(served int, l *load, wait float64) {
	t.served += served
	t.stops += l.Stops
	t.total += l.Time - wait
	t.arrivals += l.Arrivals
	if l.Time > t.longest {
		t.longest = l.Time
	}
}

func (t *tally) score(o mission.Objective) score {
	switch o {
	case mission.Sum:
		return score{t.served, t.total, 0}
	case mission.Max:
		return score{t.served, t.longest, t.total}
	default:
		return score{t.served, t.arrivals / math.Max(float64(t.stops), 1), 0}
	}
}

func exactScore(p *planner.Problem, o mission.Objective, routes planner.Routes) score {
	var t tally
	for r, order := range routes {
		route, arrivals, served := p.Route(r, order), 0.0, 0
		for i, stop := range route.Stops {
			if p.Stops[order[i]].Leads() {
				served++
			}
			arrivals += float64(stop.Arrival)
		}
		t.add(served, &load{Stops: len(order), Time: float64(route.Cost), Arrivals: arrivals}, float64(route.Wait))
	}
	return t.score(o)
}
