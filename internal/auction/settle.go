package auction

import (
	"slices"

	"auction_routing/internal/bidder"
	"auction_routing/internal/ledger"
	"auction_routing/internal/mission"
)

// round is one round of the paper's auction, settled.
type round struct {
	winner int // in the team
	key    ledger.Key
	bid    mission.Cost
}

// settle plays rounds from the robots' chains for as long as no unknown bid
// could undercut the lowest known one, and marks what it sells in sold. All
// robots do so alike, which gives exactly the rounds of the paper's auction
// with far fewer exchanges. over means that nobody has a bid left.
func settle(chains []chain, sold map[ledger.Key]bool) (rounds []round, over bool) {
	chains = slices.Clone(chains)
	for {
		winner, choice := -1, 0
		var lowest bidder.Bid
		for robot, c := range chains {
			if len(c) == 0 {
				return rounds, false // its next bid could be anything
			}
			l := &c[0]
			i := slices.IndexFunc(l.quotes, func(q quote) bool { return !sold[q.key] })
			if i < 0 && l.all {
				continue
			}
			at := i
			if i < 0 {
				at = len(l.quotes) - 1 // its unknown bid is no lower than its last runner-up
			}
			if bid := l.bid(at); winner < 0 || bid.Compare(lowest) < 0 {
				winner, choice, lowest = robot, i, bid
			}
		}
		if winner < 0 || choice < 0 {
			return rounds, winner < 0
		}

		key := chains[winner][0].quotes[choice].key
		sold[key] = true
		rounds = append(rounds, round{winner, key, lowest.Cost})
		if choice == 0 {
			chains[winner] = chains[winner][1:]
		} else {
			chains[winner] = nil // the rest assumed another win
		}
	}
}
