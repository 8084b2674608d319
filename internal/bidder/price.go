package bidder

import (
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
	"auction_routing/internal/travel"
)

// reach holds the distances between a target and the places that its price
// depends on.
type reach struct {
	in, out mission.Length // from the start of the gap, and on to its end
	direct  mission.Length // from the robot; for stars only
}

func (b *targetBidder) reach(g *gap, distance func(*travel.Spot) mission.Length) reach {
	r := reach{in: distance(g.from)}
	if g.to != nil {
		r.out = distance(g.to)
	}
	if b.rule.shape == star {
		r.direct = distance(b.robot.Start)
	}
	return r
}

// place describes a target put into g, and reports whether the robot's range
// allows it.
func (b *targetBidder) place(g *gap, r reach, dwell mission.Cost) (placing, bool) {
	in, out := b.robot.Leg(r.in), b.robot.Leg(r.out)
	detour := planner.Detour(in.Time, dwell, in.Length+out.Length-g.leg.Length, in.Time+out.Time-g.leg.Time)
	// The distances may be mere lower bounds, by which a detour could seem to save.
	detour.Length, detour.Time = max(detour.Length, 0), max(detour.Time, 0)
	p := placing{
		edge: in.Time, dwell: dwell, length: detour.Length, detour: detour.Time,
		arrivals: detour.ArrivalsAdded(g.leave, len(b.gaps)-1-g.position),
	}
	if b.rule.shape == star {
		p.edge = b.robot.Drive(r.direct)
	}
	return p, max(in.Time, out.Time, p.edge) < mission.Never && b.route.Then(detour).Fits(b.robot.Range)
}

func (b *targetBidder) priceAt(g *gap, r reach, dwell mission.Cost) mission.Cost {
	p, ok := b.place(g, r, dwell)
	if !ok {
		return mission.Never
	}
	return b.rule.price(p)
}

func (b *targetBidder) reachOf(g *gap, t int) reach {
	spot := b.problem.Stops[t].Spot
	return b.reach(g, func(s *travel.Spot) mission.Length { return b.problem.Floor.Distance(s, spot) })
}

// price returns the price of target t in g, or Never.
func (b *targetBidder) price(g *gap, t int) mission.Cost {
	return b.priceAt(g, b.reachOf(g, t), b.problem.Stops[t].Dwell)
}

// leastPrice returns a price in g that no target in the box can beat.
func (b *targetBidder) leastPrice(g *gap, in *box) mission.Cost {
	return b.priceAt(g, b.reach(g, in.atLeast), in.dwell)
}

// search adds the cheapest unsold targets for g to list, by branch and bound.
func (b *targetBidder) search(g *gap, id int32, list *shortlist) {
	node := &b.market.boxes[id]
	for _, t := range node.targets {
		if !b.market.unsold[t] {
			continue
		}
		target := &b.problem.Stops[t]
		alone := box{low: target.Spot.At, high: target.Spot.At, dwell: target.Dwell}
		if list.admits(b.leastPrice(g, &alone)) && b.problem.Serves(b.index, t) {
			list.add(quote{b.price(g, t), t})
		}
	}
	if node.targets != nil {
		return
	}
	halves, least := node.halves, [2]mission.Cost{mission.Never, mission.Never}
	for i, half := range halves {
		if b.market.stock[half] > 0 {
			least[i] = b.leastPrice(g, &b.market.boxes[half])
		}
	}
	if least[1] < least[0] {
		halves[0], halves[1], least[0], least[1] = halves[1], halves[0], least[1], least[0]
	}
	for i, half := range halves {
		if list.admits(least[i]) {
			b.search(g, half, list)
		}
	}
}

// shortlist keeps the cheapest few targets.
type shortlist struct {
	size   int
	quotes []quote
}

func (l *shortlist) admits(price mission.Cost) bool {
	return price < mission.Never && (len(l.quotes) < l.size || price <= l.quotes[l.size-1].price)
}

func (l *shortlist) add(q quote) {
	if !l.admits(q.price) {
		return
	}
	i, _ := slices.BinarySearchFunc(l.quotes, q, quote.compare)
	l.quotes = slices.Insert(l.quotes, i, q)
	l.quotes = l.quotes[:min(len(l.quotes), l.size)]
}
