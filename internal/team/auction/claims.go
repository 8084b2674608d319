package auction

import (
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/ledger"
)

// claims is what the first exchange of an auction establishes, per robot of the team.
type claims struct {
	pins  [][]ledger.Key     // the start of its route, which no sale may change
	kept  [][]ledger.Key     // the rest of the route that it holds
	bids  []bool             // whether it takes part in the stages
	taken map[ledger.Key]int // the jobs that are not for sale, with the robot that has begun or pinned each, or nobody

	sameJobs bool // all robots know the same open jobs
	insisted bool // some robot will wait no longer for that
	ongoing  bool // the robots are carrying out a plan, rather than forming a team
	resold   bool // there is more to this auction than trading

	trader int     // the robot with the best offer
	gain   float64 // of that offer; zero if there is none
}

// nobody has taken a job that has just been done.
const nobody = -1

// resolve gives every claimed job to one robot. Two robots claim the same one
// only when they come from different plans, as after a split.
func resolve(turns []Turn) claims {
	c := claims{
		pins: make([][]ledger.Key, len(turns)), kept: make([][]ledger.Key, len(turns)), bids: make([]bool, len(turns)),
		taken: map[ledger.Key]int{}, sameJobs: true,
	}
	var previous []uint64
	someoneKeepsUp := slices.ContainsFunc(turns, func(t Turn) bool { return t.Claim[0].Bidding && !t.Claim[0].Behind })
	for robot, t := range turns {
		claim := &t.Claim[0]
		c.sameJobs = c.sameJobs && claim.Targets == turns[0].Claim[0].Targets
		c.insisted = c.insisted || claim.Insists
		c.ongoing = c.ongoing || t.Pinned > 0
		c.resold = c.resold || claim.Resells
		if claim.Gain > c.gain {
			c.trader, c.gain = robot, claim.Gain
		}
		c.bids[robot] = claim.Bidding && (!claim.Behind || !someoneKeepsUp)
		if claim.Bidding {
			previous = append(previous, claim.Previous)
		}
		for _, key := range claim.Visited {
			c.taken[key] = nobody
		}
	}
	c.resold = c.resold || c.gain == 0
	previous = slices.Compact(previous)
	c.ongoing = c.ongoing || len(previous) == 1 && previous[0] != 0

	for robot, t := range turns {
		for _, s := range t.Stops {
			if _, taken := c.taken[s.Key.Job()]; s.Begun && !taken {
				c.taken[s.Key.Job()] = robot
			}
		}
	}
	for place := range maxPinned {
		c.pin(turns, place)
	}
	c.keep(turns)
	return c
}

// keep gives each robot that bids the rest of the route that it holds.
func (c *claims) keep(turns []Turn) {
	held := map[ledger.Key]int{}
	for robot, t := range turns {
		for _, s := range t.Stops[t.Pinned:] {
			if c.bids[robot] && !c.claimed(s.Key) && may(held, s.Key, robot) {
				held[s.Key.Job()] = robot
				c.kept[robot] = append(c.kept[robot], s.Key)
			}
		}
	}
}

func (c *claims) claimed(key ledger.Key) bool {
	_, taken := c.taken[key.Job()]
	return taken
}

// may reports whether the job of a stop is robot's, or has no owner yet.
func may(owners map[ledger.Key]int, key ledger.Key, robot int) bool {
	owner, taken := owners[key.Job()]
	return !taken || owner == robot
}

// pin grants the pins at one place in the routes, each to the robot that gets there first.
func (c *claims) pin(turns []Turn, place int) {
	soonest := map[ledger.Key]mission.Cost{}
	for _, t := range turns {
		if place < int(t.Pinned) {
			s := t.Stops[place]
			if at, contested := soonest[s.Key]; !contested || s.Arrival < at {
				soonest[s.Key] = s.Arrival
			}
		}
	}
	for robot, t := range turns {
		if place < int(t.Pinned) {
			if s := t.Stops[place]; may(c.taken, s.Key, robot) && (s.Begun || s.Arrival == soonest[s.Key]) {
				c.taken[s.Key.Job()] = robot
				c.pins[robot] = append(c.pins[robot], s.Key)
			}
		}
	}
}

// stages lists the stages to hold. The earlier one wins a tie. A team that is
// still forming keeps nothing, so that it ends with the paper's plan in
// whatever order its robots came.
func (c *claims) stages() []stage {
	var stages []stage
	if c.resold {
		stages = append(stages, sellAll)
	}
	if !c.resold || c.ongoing && slices.ContainsFunc(c.kept, func(keys []ledger.Key) bool { return len(keys) > 0 }) {
		stages = append(stages, sellRest)
	}
	if c.gain > 0 {
		stages = append(stages, trade)
	}
	return stages
}
