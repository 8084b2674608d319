package replay

import (
	"cmp"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/view/report"
)

// view is what one robot says of its plan.
type view struct {
	report.Report
	Auction uint64 `json:"auction"`
	Sales   []sale `json:"sales"`
	age     float64
}

// sale is a round of the newest auction that sold jobs.
type sale struct {
	Round  uint32  `json:"round"`
	Target string  `json:"target"`
	Buyer  string  `json:"buyer"`
	Bid    float64 `json:"bid"`
}

// adoption is a plan, from when it was first heard.
type adoption struct {
	time        float64
	auction     uint64
	objective   mission.Objective
	cost, bound float64
	routes      []route
	sold        *sold // nil if it had no rounds
}

type route struct {
	robot    *robot
	stops    []*stop
	arrivals []float64 // times, one per stop
	ways     []*way    // to each stop, and then home
}

// sold is an auction's rounds in order. Plans that came from it by trading share it.
type sold struct {
	sales  []sale
	stops  []*stop // per sale, its job's first
	buyers []*robot
}

// history is the plans of a run.
type history struct {
	plans     []*adoption
	dropped   int
	plannedAt float64
}

// adopt notes a robot's plan, as of the last stamp. Repeats, and the plans of robots that lag, are left out.
func (r *Recorder) adopt(teller string, v *view) {
	from := r.robot(teller)
	if from == nil {
		return
	}
	v.Routes = slices.DeleteFunc(v.Routes, func(route report.Route) bool { return r.robot(route.Robot) == nil })
	before := from.plan
	sameRobot := func(a report.Route, b route) bool { return a.Robot == b.robot.name }
	switch {
	case before != nil && v.Auction < before.auction:
		return
	case before != nil && v.Auction == before.auction && slices.EqualFunc(v.Routes, before.routes, sameRobot):
		before.bound = max(before.bound, v.LowerBound) // it follows a moment after the plan
		return
	case len(v.Unassigned) == 0 && v.Max == 0 && !slices.ContainsFunc(v.Routes, func(r report.Route) bool { return len(r.Targets) > 0 }):
		return
	}

	// Each plan gets a time of its own, so that the page can step through those that come at once.
	const tick = 0.001
	r.plannedAt = rounded(max(r.changedAt, r.plannedAt+tick))
	r.changedAt, r.end = r.plannedAt, max(r.end, r.plannedAt)
	p := &adoption{time: r.plannedAt, auction: v.Auction, objective: v.Objective, cost: v.Value(), bound: v.LowerBound, sold: r.soldIn(v.Sales, before)}
	from.plan = p
	for i := range v.Routes {
		route := r.routeOf(&v.Routes[i], p.time-v.age)
		route.robot.plan, p.routes = p, append(p.routes, route)
	}
	r.plans = append(r.plans, p)
	r.ways.want(p)
}

// routeOf leaves out the stops that are not known.
func (r *Recorder) routeOf(planned *report.Route, adopted float64) route {
	route := route{robot: r.robot(planned.Robot)}
	var from *mission.Point
	if t := &route.robot.track; len(t.samples) > 0 {
		from = new(t.last().at)
	}
	count := func(id string) int {
		if j := r.byID[id]; j != nil {
			return len(j.stops)
		}
		return 0
	}
	for i, index := range planned.Indices(count) {
		if index < 0 {
			continue
		}
		j, arrival := r.byID[planned.Targets[i]], 0.0
		if i < len(planned.Arrivals) {
			arrival = planned.Arrivals[i]
		}
		to := &j.Stops[index].At
		route.stops, route.arrivals = append(route.stops, j.stops[index]), append(route.arrivals, adopted+arrival)
		route.ways, from = append(route.ways, r.ways.between(from, *to)), to
	}
	if home := route.robot.condition().Home; home != nil && planned.Cost > 0 {
		route.ways = append(route.ways, r.ways.between(from, mission.Point{X: home[0], Y: home[1]}))
	}
	return route
}

// soldIn returns the auction that sales are from. After a trade they are what is left of the last one.
func (r *Recorder) soldIn(sales []sale, before *adoption) *sold {
	sales = slices.DeleteFunc(sales, func(s sale) bool { return r.byID[s.Target] == nil || r.robot(s.Buyer) == nil })
	if len(sales) == 0 {
		return nil
	}
	byRound := func(a, b sale) int { return cmp.Compare(a.Round, b.Round) }
	isNew := func(s sale) bool {
		i, found := slices.BinarySearchFunc(before.sold.sales, s, byRound)
		return !found || before.sold.sales[i] != s
	}
	if before != nil && before.sold != nil && !slices.ContainsFunc(sales, isNew) {
		return before.sold
	}
	s := &sold{sales: slices.SortedFunc(slices.Values(sales), byRound)}
	for _, sale := range s.sales {
		s.stops, s.buyers = append(s.stops, r.byID[sale.Target].stops[0]), append(s.buyers, r.robot(sale.Buyer))
	}
	return s
}

// entries measures the room that p takes.
func (p *adoption) entries() int {
	const overhead, perRoute = 20, 5
	n := overhead
	for _, route := range p.routes {
		n += perRoute + len(route.stops)
	}
	if p.sold != nil {
		n += len(p.sold.sales)
	}
	return n
}

func (h *history) entries() (total int) {
	for _, p := range h.plans {
		total += p.entries()
	}
	return total
}

// thin drops the plans that were superseded soonest, but never the first or the last.
func (h *history) thin(limit int) {
	for total := h.entries(); total > limit && len(h.plans) > 2; {
		life := func(i int) float64 { return h.plans[i+1].time - h.plans[i].time }
		briefest := 1
		for i := 2; i < len(h.plans)-1; i++ {
			if life(i) < life(briefest) {
				briefest = i
			}
		}
		total -= h.plans[briefest].entries()
		h.plans, h.dropped = slices.Delete(h.plans, briefest, briefest+1), h.dropped+1
	}
}
