package planner

import (
	"cmp"
	"slices"

	"auction_routing/internal/mission"
)

// Fit returns as much of a wished order as robot r can drive, with all jobs that it
// has begun and has room for. Being late costs no job its place: one that is under way is still done.
func (p *Problem) Fit(r int, wished []int) []int {
	order := p.complete(r, wished)
	byPriority := func(a, b int) int { return cmp.Compare(p.Stops[b].Priority, p.Stops[a].Priority) }
	fits := func(order []int) bool { return p.Faults(r, order)&^(Late|HomeLate) == 0 }
	if fits(order) {
		return order
	}
	if p.OnlyTargets() {
		slices.SortStableFunc(order, byPriority)
		for !fits(order) {
			order = order[:len(order)-1]
		}
		return order
	}

	kept := map[int]bool{}
	with := func(lead int) []int {
		return slices.DeleteFunc(slices.Clone(order), func(t int) bool { return !p.Stops[t].Begun && !kept[p.Lead(t)] && p.Lead(t) != lead })
	}
	if begun := with(-1); !fits(begun) {
		slices.SortStableFunc(begun, byPriority)
		return p.makeRoom(r, begun)
	}
	for _, t := range slices.SortedStableFunc(slices.Values(order), byPriority) {
		if p.Stops[t].Leads() && !p.Stops[t].Begun {
			kept[t] = fits(with(t))
		}
	}
	return with(-1)
}

// makeRoom puts off the pickups of an order that overloads robot r, and leaves out those that even then have no room.
func (p *Problem) makeRoom(r int, order []int) []int {
	if p.Faults(r, order)&Overloaded == 0 {
		return order
	}
	fitting := slices.DeleteFunc(slices.Clone(order), func(t int) bool { return p.Stops[t].Delivery && p.Stops[t].Made == 0 })
	for _, t := range order {
		if s := &p.Stops[t]; s.Delivery && s.Index == 0 {
			if with := slices.Concat(fitting, p.StopsOf(t)); p.Faults(r, with)&Overloaded == 0 {
				fitting = with
			}
		}
	}
	return fitting
}

// complete leaves out of an order the jobs that robot r does not serve, or that are
// not all there in order. It adds at the end those that r has begun and that it lacks.
func (p *Problem) complete(r int, wished []int) []int {
	listed := map[int]int{} // per lead, how many of its stops have come in order; -1 if one came out of it
	for _, t := range wished {
		lead := p.Lead(t)
		if listed[lead] == t-lead {
			listed[lead]++
		} else {
			listed[lead] = -1
		}
	}
	whole := func(lead int) bool { return listed[lead] == 1+p.Stops[lead].Left() }
	order := slices.DeleteFunc(slices.Clone(wished), func(t int) bool { return !whole(p.Lead(t)) || !p.Serves(r, t) })
	for t := range p.Stops {
		if p.Stops[t].Begun && !whole(p.Lead(t)) && p.Serves(r, t) {
			order = append(order, t)
		}
	}
	return p.mend(order)
}

// mend moves the stops of each unbroken job together, and to the front if it is under way.
func (p *Problem) mend(order []int) []int {
	mended := order[:0:0]
	for _, t := range order {
		switch s := &p.Stops[t]; {
		case !s.Unbroken:
			mended = append(mended, t)
		case s.Leads() && s.continues():
			mended = append(p.StopsOf(t), mended...)
		case s.Leads():
			mended = append(mended, p.StopsOf(t)...)
		}
	}
	return mended
}

// Hurry lends the loads that a robot has aboard the priority of the most urgent
// delivery that they leave no room for. That could otherwise never go before them, nor after.
// An unbroken job that is under way gets the highest priority of all, since nothing can go before it.
func (p *Problem) Hurry() {
	for t := range p.Stops {
		if s := &p.Stops[t]; s.Leads() && s.continues() {
			s.Priority = slices.MaxFunc(p.Stops, func(a, b Stop) int { return cmp.Compare(a.Priority, b.Priority) }).Priority
		}
	}
	for r := range p.Robots {
		robot := &p.Robots[r]
		var aboard, waiting []*Job
		for t := 0; t < len(p.Stops) && robot.Aboard > 0; t++ {
			switch s := &p.Stops[t]; {
			case !s.Leads() || !s.Delivery || !p.Serves(r, t):
			case s.Begun:
				aboard = append(aboard, s.Job)
			case s.Load > robot.Capacity-robot.Aboard:
				waiting = append(waiting, s.Job)
			}
		}
		for _, load := range aboard {
			for _, j := range waiting {
				load.Priority = max(load.Priority, j.Priority)
			}
		}
	}
}

// Hasten moves jobs ahead of the first wait for a patrol's round, as far as that makes nothing late.
// They could otherwise be put off for ever, since there is always a next round to wait for.
func (p *Problem) Hasten(r int, order []int) []int {
	const mostTries = 32
	wait := -1
	p.walk(r, order, func(i int, comes, begins mission.Cost) {
		if wait < 0 && begins > comes && p.Stops[order[i]].Recurs {
			wait = i
		}
	})
	if wait < 0 {
		return order
	}
	lateness := func(order []int) (total mission.Cost) {
		p.walk(r, order, func(i int, _, begins mission.Cost) { total += max(begins-p.Stops[order[i]].Deadline(), 0) })
		return total
	}
	tried := map[int]bool{}
	for _, t := range slices.Clone(order[wait:]) {
		lead := p.Lead(t)
		if p.Stops[t].Recurs || tried[lead] || len(tried) == mostTries {
			continue
		}
		tried[lead] = true
		job := slices.DeleteFunc(slices.Clone(order[wait:]), func(u int) bool { return p.Lead(u) != lead })
		sooner := slices.Concat(order[:wait], job, slices.DeleteFunc(slices.Clone(order[wait:]), func(u int) bool { return p.Lead(u) == lead }))
		if p.Faults(r, sooner)&^p.Faults(r, order) == 0 && lateness(sooner) <= lateness(order) {
			order, wait = sooner, wait+len(job)
		}
	}
	return order
}
