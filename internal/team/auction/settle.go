package auction

import (
	"auction_routing/internal/mission"
	"auction_routing/internal/team/ledger"
)

// round is one round of the paper's auction, settled.
type round struct {
	winner int // in the team
	key    ledger.Key
	bid    mission.Cost
}

// settle plays rounds from the robots' chains for as long as no unknown bid
// could undercut the lowest known one. All robots do so alike, which gives
// exactly the rounds of the paper's auction with far fewer exchanges.
//
// It marks what it sells in sold, and cuts from the chains what it has played.
// over means that nobody has a bid left.
func settle(chains []chain, sold map[ledger.Key]bool) (rounds []round, over bool) {
	for {
		winner := -1
		for robot, c := range chains {
			for len(c) > 1 && c[0].guess == loses && sold[c[0].key] {
				c = c[1:]
			}
			chains[robot] = c
			if len(c) == 0 {
				return rounds, false // its next bid could be anything
			}
			if c[0].guess != passes && (winner < 0 || c[0].sale(robot).Before(chains[winner][0].sale(winner))) {
				winner = robot
			}
		}
		if winner < 0 {
			return rounds, true
		}

		lowest := chains[winner][0]
		if sold[lowest.key] {
			return rounds, false // its real bid is unknown, but no lower than this one
		}
		sold[lowest.key] = true
		rounds = append(rounds, round{winner, lowest.key, lowest.cost})
		chains[winner] = chains[winner][1:]
		if lowest.guess == loses {
			return rounds, false // the rest of its chain does not hold
		}
	}
}
