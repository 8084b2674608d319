package bidder

import (
	"cmp"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
	"auction_routing/internal/travel"
)

// gap is a place in a route where a target could go: the leg that leaves the
// robot's start or one of its targets.
type gap struct {
	after    int          // the target before the gap, or planner.Root
	from, to *travel.Spot // to is nil at the end of an open route
	leg      planner.Measured
	leave    mission.Cost // when the robot sets off from from
	position int          // in targetBidder.gaps

	// best was the cheapest target here when the robot had made as many wins as
	// pricedAt. Prices only rise, so however stale, it is a lower bound.
	best     quote
	pricedAt int

	// spare holds the next cheapest, until the robot wins again. Forks share it.
	spare []quote
	batch int // how many quotes the last search asked for
}

const maxBatch = 64

// quote is a target and its price, without the rule's base.
type quote struct {
	price  mission.Cost
	target int
}

var unpriced = quote{price: -1}

func (q quote) compare(o quote) int {
	return cmp.Or(cmp.Compare(q.price, o.price), cmp.Compare(q.target, o.target))
}

// gapQueue is a heap with the cheapest gap on top, and of equals the earliest.
type gapQueue []*gap

func (q gapQueue) Len() int      { return len(q) }
func (q gapQueue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q gapQueue) Less(i, j int) bool {
	return cmp.Or(q[i].best.compare(q[j].best), q[i].position-q[j].position) < 0
}

func (q *gapQueue) Push(g any) { *q = append(*q, g.(*gap)) }

func (q *gapQueue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
