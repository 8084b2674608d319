package bidder

import (
	"cmp"
	"container/heap"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
)

// Bid is a robot's price for one target.
type Bid struct {
	Target   int
	Priority int32
	Cost     mission.Cost
}

// Compare orders bids as a round does: the higher priority wins, then the lower
// cost. The caller breaks a tie, in favour of the robot that is first by name.
func (b Bid) Compare(o Bid) int {
	return cmp.Or(cmp.Compare(o.Priority, b.Priority), cmp.Compare(b.Cost, o.Cost))
}

// Bidder is one robot in one auction. It needs nothing of the other robots but
// the news of what they have bought. A bid is what the rule gives when worked
// out in full, but only the gaps that could hold the lowest one are repriced.
type Bidder struct {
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

// New returns robot r of p as a bidder on market. It starts out with the targets
// in kept, an order that p allows.
func New(p *planner.Problem, r int, by mission.Rule, kept []int, market *Market) *Bidder {
	robot := &p.Robots[r]
	b := &Bidder{problem: p, index: r, robot: robot, rule: rules[by], market: market, tier: -1}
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

// Bid returns the robot's lowest bid, or false if it can take no more.
func (b *Bidder) Bid() (Bid, bool) {
	for b.cheapest() == nil {
		if b.tier+1 >= len(b.market.tiers) {
			return Bid{}, false
		}
		b.tier++
		b.queueGaps()
	}
	return b.bid(b.queue[0].best), true
}

// Win gives the robot the target of its lowest bid, and takes it off the market.
func (b *Bidder) Win() {
	bid, ok := b.Bid()
	if !ok {
		return
	}
	b.market.sell(bid.Target)
	g := b.queue[0]
	next := b.insert(g, bid.Target)
	if b.rule.shape == star {
		b.queue = b.queue[:0]
	}
	heap.Push(&b.queue, next)
}

// Lose takes a target that another robot has won off the market.
func (b *Bidder) Lose(target int) { b.market.sell(target) }

// Route returns the robot's targets in the order in which it will visit them.
func (b *Bidder) Route() []int {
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

// Fork returns a copy of b with a market of its own, on which to play ahead.
func (b *Bidder) Fork() *Bidder {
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

func (b *Bidder) bid(q quote) Bid {
	return Bid{Target: q.target, Priority: b.market.tiers[b.tier].priority, Cost: b.rule.base(b) + q.price}
}

// queueGaps queues the gaps in which the current tier keeps priorities in order.
func (b *Bidder) queueGaps() {
	priority := b.market.tiers[b.tier].priority
	for i, g := range b.gaps {
		if i > 0 && b.problem.Targets[g.after].Priority < priority {
			break
		}
		if i+1 < len(b.gaps) && b.problem.Targets[b.gaps[i+1].after].Priority > priority {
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
func (b *Bidder) cheapest() *gap {
	for len(b.queue) > 0 {
		if b.reprice() {
			return b.queue[0]
		}
	}
	return nil
}

// reprice reports whether the gap on top of the queue is up to date. If it is
// not, reprice brings it up to date and lets it sink to its place.
func (b *Bidder) reprice() bool {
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
func (b *Bidder) insert(g *gap, t int) *gap {
	spot, r := b.problem.Targets[t].Spot, b.reachOf(g, t)
	p, _ := b.place(g, r, b.problem.Targets[t].Dwell)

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
