package auction

import (
	"math"

	"auction_routing/internal/bidder"
	"auction_routing/internal/team/ledger"
)

// forecast says how soon other robots mean to buy each job. A robot bases its
// guesses on it. A wrong guess costs an exchange, and never changes the plan.
type forecast map[ledger.Key]bidder.Sale

// foresee reads a forecast from what is left of the other robots' chains.
func foresee(chains []chain, me int) forecast {
	f := forecast{}
	for robot, c := range chains {
		due := atOnce
		for _, b := range c {
			if robot == me || b.guess != wins {
				continue
			}
			due = later(due, b.sale(robot))
			if !f.taken(b.key, due) {
				f[b.key] = due
			}
		}
	}
	return f
}

// taken reports whether a job should be gone before a sale is due.
func (f forecast) taken(key ledger.Key, due bidder.Sale) bool {
	rival, wanted := f[key]
	return wanted && rival.Before(due)
}

// atOnce comes before any sale.
var atOnce = bidder.Sale{Bid: bidder.Bid{Priority: math.MaxInt32, Cost: -1}}

// later orders sales in time: however low, a bid waits for the robot's earlier wins.
func later(a, b bidder.Sale) bidder.Sale {
	if a.Before(b) {
		return b
	}
	return a
}
