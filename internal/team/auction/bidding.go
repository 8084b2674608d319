package auction

import (
	"errors"
	"fmt"
	"slices"

	"auction_routing/internal/bidder"
	"auction_routing/internal/team/ledger"
)

// bidding is one robot's part in one auction, as a plain sequence of turns:
//
//	claim         what each robot is driving to, and the route that it holds
//	bid ... route the paper's auction of all jobs but those being driven to
//	bid ... route the same, with the routes kept and only the rest for sale
//	trade route   the best plan that a robot's search has found
//
// Not every auction has all three stages. The best of their plans is adopted.
// Every robot hears the same turns and so takes the same decisions. It knows
// nothing of the network, and runs off the event loop.
type bidding struct {
	snapshot
	claims   claims
	lots     *lots
	awaiting turnKind

	stages []stage // still to hold; the first is under way
	bidder bidder.Bidder
	sold   map[ledger.Key]bool
	rounds []round
	best   *outcome
}

// stage is one way to come by a plan.
type stage int

const (
	sellAll stage = iota
	sellRest
	trade
)

// errUnequal voids an auction that nobody is in a hurry for.
var errUnequal = errors.New("the robots do not know the same jobs yet")

// step takes all robots' turns of one exchange, in the team's order. It returns
// this robot's next turn or, at the end, the plan.
func (b *bidding) step(turns []Turn) (Turn, *outcome, error) {
	for robot, t := range turns {
		if t.Kind != b.awaiting || t.Kind == claimTurn && len(t.Claim) == 0 || t.Kind == routeTurn && len(t.Finish) == 0 {
			return Turn{}, nil, fmt.Errorf("%s spoke out of turn", b.team[robot])
		}
	}
	switch b.awaiting {
	case claimTurn:
		b.claims = resolve(turns)
		if !b.claims.sameJobs && !b.claims.insisted {
			return Turn{}, nil, errUnequal
		}
		b.stages = b.claims.stages()
		b.lots = b.layOut(b.claims.pins[b.me], b.claims.taken, b.claims.bids[b.me])
		return b.open(), nil, nil
	case bidTurn:
		turn, err := b.settle(turns)
		return turn, nil, err
	case tradeTurn:
		b.awaiting = routeTurn
		return b.lots.route(b.lots.fit(0, shareOf(&turns[b.claims.trader], b.me))), nil, nil
	default:
		return b.close(turns)
	}
}

// open starts the next stage.
func (b *bidding) open() Turn {
	if b.stages[0] == trade {
		b.awaiting = tradeTurn
		if b.claims.trader == b.me {
			return b.offer.turn()
		}
		return Turn{Kind: tradeTurn}
	}
	b.sold, b.rounds = map[ledger.Key]bool{}, nil
	kept := map[ledger.Key]bool{}
	if b.stages[0] == sellRest {
		for _, keys := range b.claims.kept {
			for _, key := range keys {
				b.sold[key.Job()] = true
			}
		}
		for _, key := range b.claims.kept[b.me] {
			kept[key] = true
		}
	}
	// What the robot has begun stays its own in every stage, and in its order.
	route := b.lots.fit(0, slices.DeleteFunc(slices.Clone(b.route), func(key ledger.Key) bool { return !kept[key] && !b.claims.claimed(key) }))
	twins := b.othersTwins()
	unsold := slices.DeleteFunc(b.lots.problem.Unsold(nil), func(t int) bool {
		return b.lots.problem.Stops[t].Begun || b.sold[b.lots.keys[t]] || twins[b.lots.keys[t]]
	})
	b.bidder = bidder.New(b.lots.problem, 0, b.rule, route, bidder.NewMarket(b.lots.problem, unsold))
	return b.bid(nil)
}

// bid plays ahead, as if this robot won every job that no rival means to buy sooner.
func (b *bidding) bid(rivals forecast) Turn {
	turn := Turn{Kind: bidTurn}
	b.awaiting = bidTurn
	ahead, due := b.bidder.Fork(), atOnce
	for n := 0; n < b.roundsPerExchange && len(turn.Chain) < chainBytes; n++ {
		bid, ok := ahead.Bid()
		if !ok {
			turn.Chain = chainBid{guess: passes}.pack(turn.Chain)
			break
		}
		if n == 0 {
			turn.Target, turn.Cost = b.lots.problem.Stops[bid.Job].ID, bidder.Price(bid.Cost).Seconds()
		}
		next := chainBid{wins, b.lots.keys[bid.Job], bid.Priority, bid.Cost}
		if sale := later(due, next.sale(b.me)); rivals.taken(next.key, sale) {
			next.guess = loses
			ahead.Lose(bid.Job)
		} else {
			due = sale
			ahead.Win()
		}
		turn.Chain = next.pack(turn.Chain)
	}
	return turn
}

// settle plays the rounds that one exchange of bids decides.
func (b *bidding) settle(turns []Turn) (Turn, error) {
	chains := make([]chain, len(turns))
	for robot, t := range turns {
		var err error
		chains[robot], err = unpack(t.Chain)
		if err != nil {
			return Turn{}, fmt.Errorf("%s: %w", b.team[robot], err)
		}
	}
	rounds, over := settle(chains, b.sold)
	if len(rounds) == 0 && !over || len(b.sold) > maxPages*stopsPerPage {
		return Turn{}, errors.New("the bids break the rules of the auction")
	}
	for _, r := range rounds {
		if r.winner == b.me {
			b.bidder.Win()
		} else if t, known := b.lots.index[r.key]; known {
			b.bidder.Lose(t)
		}
	}
	b.rounds = append(b.rounds, rounds...)
	if !over {
		return b.bid(foresee(chains, b.me)), nil
	}
	b.awaiting = routeTurn
	return b.lots.route(b.bidder.Route()), nil
}

// close ends a stage with all robots' routes.
func (b *bidding) close(turns []Turn) (Turn, *outcome, error) {
	p := &outcome{team: b.team, routes: turns, rounds: b.rounds, sameJobs: b.claims.sameJobs}
	p.resold = b.claims.resold
	gathers := b.stages[0] == trade && b.claims.gain == gathering
	if b.best == nil || p.beats(b.best, b.objective) || gathers && p.servesAll(b.best) {
		if b.stages[0] == trade {
			p.gain, p.rounds = b.claims.gain, b.best.rounds
		}
		b.best = p
	}
	b.stages = b.stages[1:]
	if len(b.stages) > 0 {
		return b.open(), nil, nil
	}
	return Turn{}, b.best, nil
}
