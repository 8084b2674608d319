package search

import (
	"cmp"
	"math"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
)

// rebuild ruins and recreates a part of the plan, and keeps the result if it adds at most
// allowance to the energy. A job that is left out adds its fine. If that is nil, to serve more counts before all energy.
func (d *dispatcher) rebuild(allowance float64, fine func(lead node) float64) {
	r := &d.draft
	d.ruin()
	if d.recreate(allowance, fine) {
		d.unsold = append(slices.DeleteFunc(d.unsold, func(t node) bool { return slices.Contains(r.waiting, t) }), r.left...)
		d.record()
		return
	}
	for _, t := range r.waiting {
		d.owner[t] = nobody
	}
	for i, t := range r.removed {
		d.owner[t] = r.origin[i]
	}
	for _, route := range r.routes {
		d.tables[route], d.saved[route] = d.saved[route], d.tables[route]
	}
}

func (d *dispatcher) touch(route int32) {
	if !slices.Contains(d.draft.routes, route) {
		d.draft.routes = append(d.draft.routes, route)
		d.tables[route].CopyTo(&d.saved[route])
	}
}

// ruin starts a draft by removing the jobs that have stops in a few strings around one stop.
func (d *dispatcher) ruin() {
	const longestString, meanRemoved = 7, 10 // stops
	r := &d.draft
	r.routes, r.removed, r.origin = r.routes[:0], r.removed[:0], r.origin[:0]
	lead := d.jobs[d.below(len(d.jobs))]
	if len(d.unsold) > 0 && d.chance(0.5) {
		lead = d.unsold[d.below(len(d.unsold))]
	}
	seed := lead + node(d.below(1+d.problem.Stops[lead].Left()))
	longest := min(longestString, max(int(d.targets)/len(d.tables), 2))
	strings := 1 + d.below(max(4*meanRemoved/(1+longest)-1, 2))
	d.cut(seed, longest)
	for _, near := range d.neighbours(seed) {
		if len(r.routes) >= strings {
			break
		}
		d.cut(near.node, longest)
	}

	const mostRecalled = 8
	r.waiting = append(r.waiting[:0], r.removed...)
	for i := range min(len(d.unsold), mostRecalled) {
		j := i + d.below(len(d.unsold)-i)
		if k := slices.Index(d.unsold[i:], lead); k >= 0 {
			j = i + k
		}
		d.unsold[i], d.unsold[j] = d.unsold[j], d.unsold[i]
		r.waiting = append(r.waiting, d.unsold[i])
	}
	r.recalled = append(r.recalled[:0], r.waiting[len(r.removed):]...)
}

// cut removes the jobs of a string that holds stop u, unless its route has been cut already.
func (d *dispatcher) cut(u node, longest int) {
	r := &d.draft
	if u >= d.targets || d.owner[d.leads[u]] == nobody || slices.Contains(r.routes, d.owner[d.leads[u]]) {
		return
	}
	route := d.owner[d.leads[u]]
	d.touch(route)
	table, at := &d.tables[route], 0
	for table.Stop(at) != int(u) {
		at++
	}
	stops := table.Whole.Stops
	n := 1 + d.below(min(longest, stops))
	first := min(max(at-d.below(n), 0), stops-n)
	for i := first; i < first+n; i++ {
		if lead := d.leads[table.Stop(i)]; d.owner[lead] != nobody && !d.problem.Stops[lead].Begun {
			d.owner[lead], r.removed, r.origin = nobody, append(r.removed, lead), append(r.origin, route)
		}
	}
	table.Remove(func(stop int) bool { return d.owner[d.leads[stop]] == nobody })
	d.ticks += int64(2 * stops)
}

// recreate inserts the waiting jobs one by one, each where it costs least.
// It gives up, and returns false, once the draft is sure to add more than allowance.
func (d *dispatcher) recreate(allowance float64, fine func(node) float64) bool {
	r := &d.draft
	r.left = r.left[:0]
	d.arrange(r.waiting, fine)
	for _, route := range r.routes {
		allowance += d.energy(&d.saved[route]) - d.energy(&d.tables[route])
	}
	anyPrice := fine == nil && len(r.recalled) > 0 // the draft may yet serve more
	for i := 0; fine != nil && i < len(r.recalled); i++ {
		allowance += fine(r.recalled[i])
	}
	for _, t := range r.waiting {
		limit := allowance
		if anyPrice {
			limit = math.Inf(1)
		}
		switch route, place, price := d.cheapest(t, limit); {
		case route != nobody:
			d.touch(route)
			d.tables[route].Insert(int(t), place)
			d.owner[t] = route
			d.ticks += int64(targetTicks + d.tables[route].Whole.Stops)
			allowance -= price
		case fine != nil:
			r.left = append(r.left, t)
			allowance -= fine(t)
		default:
			r.left = append(r.left, t)
			if d.exchange(r) > 0 {
				return false
			}
		}
		if allowance < 0 && !anyPrice {
			return false
		}
	}
	spoilt := func(route int32) bool { return !d.tables[route].KeepsPrecedence() && d.saved[route].KeepsPrecedence() }
	return (allowance >= 0 || d.exchange(r) < 0) && !slices.ContainsFunc(r.routes, spoilt)
}

// arrange puts jobs in a random order or, as often, those first that are likely to be hard to place.
func (d *dispatcher) arrange(jobs []node, fine func(node) float64) {
	for i := range jobs {
		j := d.below(i + 1)
		jobs[i], jobs[j] = jobs[j], jobs[i]
	}
	stops := d.problem.Stops
	var key func(t node) float64
	switch d.below(8) {
	case 0, 1:
		if fine != nil {
			key = func(t node) float64 { return -fine(t) }
		}
	case 2:
		key = func(t node) float64 { return -float64(d.distance(t, d.startOf(0))) }
	case 3:
		key = func(t node) float64 {
			first, last := &stops[t], &stops[int(t)+stops[t].Left()]
			return float64(min(first.Deadline()-first.Earliest, last.Deadline()-last.Earliest))
		}
	case 4:
		key = func(t node) float64 { return -float64(d.distance(t, t+node(stops[t].Left()))) }
	}
	if key != nil {
		slices.SortStableFunc(jobs, func(a, b node) int { return cmp.Compare(key(a), key(b)) })
	}
	if d.tiers > 1 && len(d.draft.recalled) > 0 && d.chance(0.7) {
		d.urgentFirst(jobs)
	}
}

// cheapest returns the best place for a job that adds at most limit to the energy.
// Now and then it overlooks a route, so that the same ruin can end in different plans.
func (d *dispatcher) cheapest(lead node, limit float64) (route int32, place planner.Insertion, price float64) {
	pricing := planner.PricingFor(d.objective)
	if d.objective == mission.Max {
		pricing.Work = 1
	}
	route, price = nobody, limit
	const blink = 0.01
	first := d.below(len(d.tables))
	for i := range d.tables {
		r := int32((first + i) % len(d.tables))
		if !d.serves(r, lead) || d.chance(blink) {
			continue
		}
		table, most := &d.tables[r], mission.Never
		if d.objective != mission.Max {
			most = mission.Cost(math.Min(price, float64(mission.Never)))
		}
		table.Priced = 0
		found := table.Cheapest(int(lead), pricing, most)
		// Only a job that has no other place may overtake.
		if found.Price == mission.Never && d.tiers > 1 && table.MayOvertake(int(lead)) &&
			(most == mission.Never || table.Cheapest(int(lead), pricing, mission.Never).Price == mission.Never) {
			found = table.CheapestOvertaking(int(lead), pricing, most)
		}
		d.ticks += 4 + 3*table.Priced
		if found.Price == mission.Never {
			continue
		}
		whole := &table.Whole
		if rise := d.term(whole.Time-table.Wait+found.Work, whole.Time+found.Delay, whole.Arrivals+found.Price) - d.energy(table); rise < price {
			route, place, price = r, found, rise
		}
	}
	return route, place, price
}
