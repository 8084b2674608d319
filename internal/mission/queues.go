package mission

import (
	"math"
	"slices"
)

// Queued returns the plan as it goes when one robot at a time can dwell at a place: whoever comes first stays, and the others
// wait their turn. Stops that are less than apart metres from each other are one place. Each planned stop is looked up in stop.
// opens, unless it is nil, may put a visit off for a cause of its own.
//
// Routes are made as if robots never had to wait for each other. So a stop may turn out to be late here, and is marked.
func (p Plan) Queued(stop func(*PlannedStop) Stop, apart float64, opens func(*Stop, Cost) Cost) Plan {
	p.Routes = slices.Clone(p.Routes)
	robots := make([]*queuer, len(p.Routes))
	for i := range p.Routes {
		robots[i] = newQueuer(&p.Routes[i], stop, apart)
	}
	for {
		var first *queuer
		for _, r := range robots {
			if r.made < len(r.stops) && (first == nil || r.comes() < first.comes()) {
				first = r
			}
		}
		if first == nil {
			return p
		}
		begins, at := first.comes(), first.stops[first.made].At
		for _, other := range robots {
			if other != first && other.leaves > begins && math.Hypot(other.at.X-at.X, other.at.Y-at.Y) < apart {
				begins = other.leaves
			}
		}
		if opens != nil {
			begins = opens(&first.stops[first.made], begins)
		}
		first.begin(begins)
	}
}

// queuer is a robot on its way through a plan.
type queuer struct {
	route *Route
	stops []Stop
	made  int

	delay      Cost // beyond the route's own times
	spare      Cost // of its waits for stops to open, which a delay uses up first
	changeover Cost // for it to drive off a stop, and the next robot on

	at     Point // where it has last dwelt
	leaves Cost  // when another can begin there
}

func newQueuer(route *Route, stop func(*PlannedStop) Stop, apart float64) *queuer {
	route.Stops = slices.Clone(route.Stops)
	r := &queuer{route: route, spare: route.Wait}
	driving := route.Cost - route.Wait
	for i := range route.Stops {
		r.stops = append(r.stops, stop(&route.Stops[i]))
		driving -= r.stops[i].Dwell
	}
	if metres := route.Length.Metres(); metres > 0 {
		r.changeover = CostOf(max(driving, 0).Seconds() * min(2*apart/metres, 1))
	}
	return r
}

// absorbed returns how much of its delay the robot makes up for at its next stop, where it would have waited anyway.
func (r *queuer) absorbed() Cost {
	if r.route.Stops[r.made].Arrival > r.stops[r.made].Earliest {
		return 0
	}
	return min(r.delay, r.spare)
}

func (r *queuer) comes() Cost { return r.route.Stops[r.made].Arrival + r.delay - r.absorbed() }

func (r *queuer) begin(at Cost) {
	planned, s := &r.route.Stops[r.made], &r.stops[r.made]
	r.spare -= r.absorbed()
	more := at - planned.Arrival - r.delay
	r.delay += more
	r.route.Cost += more
	r.route.Wait += more
	planned.Arrival, planned.Late = at, r.delay > 0 && s.Latest != 0 && at > s.Latest
	if s.Dwell > 0 {
		r.at, r.leaves = s.At, at+s.Dwell+r.changeover
	}
	r.made++
}
