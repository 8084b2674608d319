// Package bidder holds the six bidding rules of Lagoudakis et al.,
// "Auction-Based Multi-Robot Routing" (RSS 2005), and the robot that bids by them.
//
// In the paper's terms, robot r has won the targets S and bids on target t.
// RPC is the cost of its path, CTPC the total of its arrival times, and RTC
// the cost of its tree.
package bidder

import (
	"auction_routing/internal/mission"
)

// rule prices a target. The bid is base plus the lowest price over all the
// places where the target could go. A price must never fall as the robot wins
// more or as distances grow: the targetBidder skips work on the strength of that.
type rule struct {
	shape shape
	base  func(*targetBidder) mission.Cost
	price func(placing) mission.Cost
}

// shape is what a rule builds.
type shape int

const (
	path shape = iota // by cheapest insertion
	tree              // each target joins the nearest node
	star              // each target joins the robot
)

// placing describes target t put right after stop s.
type placing struct {
	edge     mission.Cost   // c(s, t), or c(r, t) in a star
	dwell    mission.Cost   // the time spent at t
	length   mission.Length // how much longer the route gets
	detour   mission.Cost   // how much later all that follows t is reached
	arrivals mission.Cost   // how much the sum of all arrival times grows
}

var rules = map[mission.Rule]rule{
	// RPC(r, S ∪ {t}) − RPC(r, S)
	mission.SumPath: {path, nothing, func(p placing) mission.Cost { return p.detour }},
	// RPC(r, S ∪ {t})
	mission.MaxPath: {path, pathCost, func(p placing) mission.Cost { return p.detour }},
	// CTPC(r, S ∪ {t}) − CTPC(r, S)
	mission.AvePath: {path, nothing, func(p placing) mission.Cost { return p.arrivals }},
	// c(S ∪ {r}, t)
	mission.SumTree: {tree, nothing, func(p placing) mission.Cost { return p.edge + p.dwell }},
	// RTC(r, S) + c(S ∪ {r}, t)
	mission.MaxTree: {tree, treeCost, func(p placing) mission.Cost { return p.edge + p.dwell }},
	// c(r, t)
	mission.AveTree: {star, busyTime, func(p placing) mission.Cost { return p.edge }},
}

func nothing(*targetBidder) mission.Cost    { return 0 }
func pathCost(b *targetBidder) mission.Cost { return b.route.Time }
func treeCost(b *targetBidder) mission.Cost { return b.treeCost }
func busyTime(b *targetBidder) mission.Cost { return b.robot.Busy }
