package bidder

import (
	"container/heap"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
)

// targetBidder bids on targets. A bid is what the rule gives when worked out
// in full, but only the gaps that could hold the lowest one are repriced.
type targetBidder struct {
	problem *planner.Problem
	index   int
	robot   *planner.Robot
	rule    rule
	market  *Market

	gaps     []*gap           // the route, in order; under a tree rule, a depth-first walk of the tree
	branches []planner.Branch // the tree
	route    planner.Measured // of the gaps; its Arrivals are not kept
	treeCost mission.Cost

	tier  int      // of the market; the robot can take nothing from earlier ones
	queue gapQueue // the gaps that may still take a target of that tier
}

func newTargetBidder(p *planner.Problem, r int, by mission.Rule, kept []int, market *Market) *targetBidder {
	robot := &p.Robots[r]
	b := &targetBidder{problem: p, index: r, robot: robot, rule: rules[by], market: market, tier: -1}
	if robot.Start == nil {
		b.tier = len(market.tiers)
		return b
	}
	first := &gap{after: planner.Root, from: robot.Start, to: robot.End, leave: robot.Busy}
	if robot.End != nil {
		first.leg = robot.Leg(p.Floor.Distance(robot.Start, robot.End))
	}
	b.gaps, b.route, b.treeCost = []*gap{first}, robot.Departure().Then(first.leg), robot.Busy
	for i, t := range kept {
		b.insert(b.gaps[i], t)
	}
	return b
}

func (b *targetBidder) Bid() (Bid, bool) {
	for b.cheapest() == nil {
		if b.tier+1 >= len(b.market.tiers) {
			return Bid{}, false
		}
		b.tier++
		b.queueGaps()
	}
	return b.bid(b.queue[0].best), true
}

func (b *targetBidder) Win() {
	bid, ok := b.Bid()
	if !ok {
		return
	}
	b.market.sell(bid.Job)
	g := b.queue[0]
	next := b.insert(g, bid.Job)
	if b.rule.shape == star {
		b.queue = b.queue[:0]
	}
	heap.Push(&b.queue, next)
}

func (b *targetBidder) Lose(target int) { b.market.sell(target) }

func (b *targetBidder) Route() []int {
	if b.rule.shape != path {
		if order := planner.Shortcut(b.branches); b.problem.Allows(b.index, order) {
			return order
		}
	}
	// The gaps always keep to priorities and range, which a shortcut may not.
	order := make([]int, len(b.branches))
	for i := range order {
		order[i] = b.gaps[i+1].after
	}
	return order
}

func (b *targetBidder) Fork() Bidder {
	f := *b
	f.market, f.branches = b.market.clone(), slices.Clip(b.branches)
	copies := make([]gap, len(b.gaps))
	f.gaps, f.queue = make([]*gap, len(b.gaps)), make(gapQueue, len(b.queue))
	for i, g := range b.gaps {
		copies[i], f.gaps[i] = *g, &copies[i]
	}
	for i, g := range b.queue {
		f.queue[i] = f.gaps[g.position]
	}
	return &f
}

func (b *targetBidder) bid(q quote) Bid {
	return Bid{Job: q.target, Priority: b.market.tiers[b.tier].priority, Cost: b.rule.base(b) + q.price}
}

// queueGaps queues the gaps in which the current tier keeps priorities in order.
func (b *targetBidder) queueGaps() {
	priority := b.market.tiers[b.tier].priority
	for i, g := range b.gaps {
		if i > 0 && b.problem.Stops[g.after].Priority < priority {
			break
		}
		if i+1 < len(b.gaps) && b.problem.Stops[b.gaps[i+1].after].Priority > priority {
			continue
		}
		if b.rule.shape == star {
			b.queue = b.queue[:0] // a star is walked in the order of sale
		}
		g.best = unpriced
		heap.Push(&b.queue, g)
	}
}

// cheapest returns the gap that holds the lowest bid of the tier, or nil.
func (b *targetBidder) cheapest() *gap {
	for len(b.queue) > 0 {
		if b.reprice() {
			return b.queue[0]
		}
	}
	return nil
}

// reprice reports whether the gap on top of the queue is up to date. If it is
// not, reprice brings it up to date and lets it sink to its place.
func (b *targetBidder) reprice() bool {
	g := b.queue[0]
	won := g.best == unpriced || g.pricedAt != len(b.gaps)
	g.pricedAt = len(b.gaps)
	if won {
		g.spare, g.batch = nil, 0
	}
	if g.best != unpriced && b.market.unsold[g.best.target] && (!won || b.price(g, g.best.target) == g.best.price) {
		return true
	}
	for len(g.spare) > 0 && !b.market.unsold[g.spare[0].target] {
		g.spare = g.spare[1:]
	}
	if len(g.spare) == 0 {
		// A robot that keeps losing, as on a shared dock, looks further ahead each time.
		g.batch = min(max(2*g.batch, 1), maxBatch)
		list := shortlist{size: g.batch, quotes: make([]quote, 0, g.batch+1)}
		b.search(g, b.market.tiers[b.tier].root, &list)
		g.spare = list.quotes
	}
	if len(g.spare) == 0 {
		heap.Pop(&b.queue)
		return false
	}
	g.best, g.spare = g.spare[0], g.spare[1:]
	heap.Fix(&b.queue, 0)
	return false
}

// insert puts target t into g, and returns the new gap that follows t.
func (b *targetBidder) insert(g *gap, t int) *gap {
	spot, r := b.problem.Stops[t].Spot, b.reachOf(g, t)
	p, _ := b.place(g, r, b.problem.Stops[t].Dwell)

	branch := planner.Branch{Parent: g.after, Target: t, Cost: p.edge}
	if b.rule.shape == star {
		branch.Parent = planner.Root
	}
	b.branches = append(b.branches, branch)
	b.route = b.route.Then(planner.Measured{Stops: 1, Length: p.length, Time: p.detour})
	b.treeCost += p.edge + p.dwell

	for _, later := range b.gaps[g.position+1:] {
		later.position++
		later.leave += p.detour
	}
	in := b.robot.Leg(r.in)
	next := &gap{
		after: t, from: spot, to: g.to, leg: b.robot.Leg(r.out),
		leave: g.leave + in.Time + p.dwell, position: g.position + 1, best: unpriced,
	}
	g.to, g.leg, g.best = spot, in, unpriced
	b.gaps = slices.Insert(b.gaps, next.position, next)
	return next
}
