package bidder

import (
	"cmp"
	"container/heap"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
	"auction_routing/internal/travel"
)

// jobBidder bids by a path rule on jobs of any kind. A win can lower prices: it may
// add a wait that hides a detour, or use up the wait that a job would have caused.
// So the bidder keeps a lower bound per job, which it corrects at each win, and
// works out in full only the jobs whose bounds could be the lowest bid.
type jobBidder struct {
	problem   *planner.Problem
	index     int
	objective mission.Objective
	market    *Market
	table     *planner.Timetable

	tier   int // of the market; the robot can take nothing from earlier ones
	terms  terms
	offers offers
}

// terms are those on which the robot bids for what is left of a tier. It tries one after the other.
type terms int

const (
	onTime terms = iota
	overtaking
	late
)

// offer is what a job costs the robot or, unless it is exact, the least that it may.
type offer struct {
	job       int
	exact     bool
	leastWork mission.Cost // that the job adds anywhere on the route, whether it fits there or not
	planner.Insertion
}

// offers is a heap with the cheapest on top.
type offers []offer

func (o offers) Len() int      { return len(o) }
func (o offers) Swap(i, j int) { o[i], o[j] = o[j], o[i] }
func (o offers) Less(i, j int) bool {
	a, b := &o[i], &o[j]
	if a.Price != b.Price {
		return a.Price < b.Price
	}
	return cmp.Or(cmp.Compare(a.Work, b.Work), a.job-b.job) < 0
}
func (o *offers) Push(x any) { *o = append(*o, x.(offer)) }
func (o *offers) Pop() any {
	*o = (*o)[:len(*o)-1]
	return nil
}

func newJobBidder(p *planner.Problem, r int, o mission.Objective, kept []int, market *Market) *jobBidder {
	return &jobBidder{
		problem: p, index: r, objective: o, market: market, table: planner.NewTimetable(p, r, kept, p.Distance), tier: -1, terms: late,
	}
}

func (b *jobBidder) Bid() (Bid, bool) {
	for !b.cheapest() {
		switch {
		case b.terms == onTime || b.terms == overtaking && b.problem.Lenient:
			b.terms++
		case b.tier+1 < len(b.market.tiers):
			b.tier, b.terms = b.tier+1, onTime
		default:
			return Bid{}, false
		}
		b.list()
	}
	bid := Bid{Job: b.offers[0].job, Priority: b.market.tiers[b.tier].priority, Cost: max(b.offers[0].Price, 0)}
	if b.objective == mission.Max && b.terms != late {
		bid.Cost += b.table.Whole.Time
	}
	bid.Cost += mission.Cost(b.terms) * Overtaking
	return bid, true
}

func (b *jobBidder) Win() {
	if _, ok := b.Bid(); !ok {
		return
	}
	won, overtook := b.offers[0], b.table.Overtook
	b.market.sell(won.job)
	b.table.Insert(won.job, won.Insertion)
	if overtook || b.table.Overtook || b.terms == overtaking { // then a win can also make room
		b.list()
		return
	}
	last := won.job + b.problem.Stops[won.job].Left()
	gaps := b.table.Gaps(func(n planner.Node) bool { return won.job <= int(n) && int(n) <= last })
	b.offers = slices.DeleteFunc(b.offers, func(o offer) bool { return !b.market.unsold[o.job] })
	for i := range b.offers {
		b.lower(&b.offers[i], gaps, won.Delay)
	}
	heap.Init(&b.offers)
}

func (b *jobBidder) Lose(job int) { b.market.sell(job) }

func (b *jobBidder) Route() []int { return b.problem.Yield(b.index, b.table.Order([]int{})) }

func (b *jobBidder) Fork() Bidder {
	f := *b
	f.market, f.offers, f.table = b.market.clone(), slices.Clone(b.offers), &planner.Timetable{}
	b.table.CopyTo(f.table)
	return &f
}

// list makes an offer, with the least of bounds, of each job of the tier that the robot serves.
func (b *jobBidder) list() {
	b.offers = b.offers[:0]
	gaps := b.table.Gaps(nil)
	for _, job := range b.market.tiers[b.tier].jobs {
		if b.market.unsold[job] && b.problem.Serves(b.index, job) && (b.terms != overtaking || b.table.MayOvertake(job)) {
			work, _ := b.least(job, gaps)
			b.offers = append(b.offers, offer{job: job, leastWork: work, Insertion: planner.Insertion{Price: -mission.Never}})
		}
	}
	heap.Init(&b.offers)
}

// cheapest brings the lowest offer to the top, and reports whether there is one.
// A job that fits nowhere is dropped, since more stops leave it no more room.
func (b *jobBidder) cheapest() bool {
	pricing := planner.PricingFor(b.objective)
	pricing.Late = b.terms == late
	for len(b.offers) > 0 {
		switch top := &b.offers[0]; {
		case !b.market.unsold[top.job] || top.Price == mission.Never:
			heap.Pop(&b.offers)
		case top.exact:
			return true
		default:
			place := b.table.Cheapest
			if b.terms != onTime && b.table.MayOvertake(top.job) {
				place = b.table.CheapestOvertaking
			}
			top.exact, top.Insertion = true, place(top.job, pricing, mission.Never)
			if top.Price < mission.Never {
				heap.Fix(&b.offers, 0)
			}
		}
	}
	return false
}

// lower turns an offer into a lower bound, after a win that made the given gaps and delayed the route's end.
func (b *jobBidder) lower(o *offer, gaps []planner.Gap, delay mission.Cost) {
	stops := b.problem.Stops[o.job:][:1+b.problem.Stops[o.job].Left()]
	work, arrivals := b.least(o.job, gaps)
	o.exact, o.leastWork = false, min(o.leastWork, work)
	o.Work = o.leastWork
	var opens mission.Cost
	for i := range stops {
		opens += stops[i].Earliest
	}
	// With no waiting, the price in the old gaps has not fallen.
	steady := b.table.Wait == 0 && opens == 0
	switch rounding := planner.Rounding * mission.Cost(len(stops)+len(gaps)); {
	case b.terms == late:
		o.Price -= rounding
	case b.objective == mission.Sum || b.objective == mission.Max && steady:
		o.Price = min(o.Price, work)
	case b.objective == mission.Max: // the whole bid, which is the route's end, never falls
		o.Price = max(o.Price-delay-rounding, o.leastWork-b.table.Wait, min(o.leastWork, 0))
	case steady:
		o.Price = min(o.Price, arrivals)
	default:
		o.Price = opens - rounding*mission.Cost(b.table.Whole.Stops)
	}
}

// least returns what a job adds to the route's work if any of its stops goes into one
// of the gaps, and what it adds to the arrivals if nobody waits. Straight lines bound both.
func (b *jobBidder) least(job int, gaps []planner.Gap) (work, arrivals mission.Cost) {
	p, robot := b.problem, &b.problem.Robots[b.index]
	stops := p.Stops[job:][:1+p.Stops[job].Left()]
	drive := func(s *planner.Stop, n planner.Node) mission.Cost {
		if spot := p.Spot(n); spot != nil {
			return min(robot.Drive(travel.Straight(s.Spot, spot)), mission.MaxLeg)
		}
		return 0
	}
	var dwell mission.Cost
	work, arrivals = mission.Never, mission.Never
	for i := range stops {
		s := &stops[i]
		dwell += s.Dwell
		for _, g := range gaps {
			in := drive(s, g.From)
			detour := max(in+drive(s, g.To)-g.Drive, 0) - planner.Rounding*mission.Cost(len(stops))
			work, arrivals = min(work, detour), min(arrivals, g.Leaves+in-planner.Rounding*mission.Cost(len(stops))+(detour+s.Dwell)*mission.Cost(g.Later))
		}
	}
	return work + dwell, arrivals
}
