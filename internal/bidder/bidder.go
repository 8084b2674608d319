package bidder

import (
	"cmp"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
)

// Bid is a robot's price for one job.
type Bid struct {
	Job      int // its lead
	Priority int32
	Cost     mission.Cost
}

// A bid has one of these added if the job must overtake a more urgent one, or cannot be on time at all. Any other bid then beats it.
const (
	Overtaking = mission.Never / 2
	Lateness   = 2 * Overtaking
)

// Price returns a bid's cost without those.
func Price(bid mission.Cost) mission.Cost { return bid % Overtaking }

// Compare orders bids as a round does: the higher priority wins, then the lower
// cost. The caller breaks a tie, in favour of the robot that is first by name.
func (b Bid) Compare(o Bid) int {
	return cmp.Or(cmp.Compare(o.Priority, b.Priority), cmp.Compare(b.Cost, o.Cost))
}

// Bidder is one robot in one auction. It needs nothing of the other robots but the
// news of what they have bought. Until it wins again, its lowest bid can only rise.
type Bidder interface {
	// Bid returns the robot's lowest bid, or false if it can take no more.
	Bid() (Bid, bool)
	// Win gives the robot the job of its lowest bid, and takes that off the market.
	Win()
	// Lose takes a job that another robot has won off the market.
	Lose(job int)
	// Route returns the robot's stops in the order in which it will make them.
	Route() []int
	// Fork returns a copy with a market of its own, on which to play ahead.
	Fork() Bidder
}

// New returns robot r of p as a bidder on market. It starts out with the stops in kept.
// Unless the robot has only targets to price, a tree rule gives way to its path rule.
func New(p *planner.Problem, r int, by mission.Rule, kept []int, market *Market) Bidder {
	p = p.For(r)
	alone := planner.Problem{Robots: p.Robots[r : r+1], Stops: p.Stops}
	if alone.OnlyTargets() {
		return newTargetBidder(p, r, by, kept, market)
	}
	return newJobBidder(p, r, by.Objective(), kept, market)
}
