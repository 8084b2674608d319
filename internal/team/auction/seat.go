package auction

import (
	"errors"
	"fmt"
	"slices"

	"auction_routing/internal/bidder"
	"auction_routing/internal/team/ledger"
)

// seat is one robot's part in one auction, as a plain sequence of turns:
//
//	claim         what each robot is driving to, and the route that it holds
//	bid ... route the paper's auction of all targets but those being driven to
//	bid ... route the same, with the routes kept and only the rest for sale
//	trade route   the best plan that a robot's search has found
//
// Not every auction has all three sales. The best of their plans is adopted.
// Every robot hears the same turns and so takes the same decisions. A seat knows
// nothing of the network, and runs off the event loop.
type seat struct {
	entry
	claims   claims
	lots     *lots
	awaiting turnKind

	sales  []sale // still to hold; the first is under way
	bidder *bidder.Bidder
	sold   map[ledger.Key]bool
	rounds []round
	best   *plan
}

// sale is one way to come by a plan.
type sale int

const (
	sellAll sale = iota
	sellRest
	trade
)

// errUnequal voids an auction that nobody is in a hurry for.
var errUnequal = errors.New("the robots do not know the same targets yet")

// step takes all robots' turns of one exchange, in the team's order. It returns
// this robot's next turn or, at the end, the plan.
func (s *seat) step(turns []Turn) (Turn, *plan, error) {
	for robot, t := range turns {
		if t.Kind != s.awaiting || t.Kind == claimTurn && len(t.Claim) == 0 || t.Kind == routeTurn && len(t.Finish) == 0 {
			return Turn{}, nil, fmt.Errorf("%s spoke out of turn", s.team[robot])
		}
	}
	switch s.awaiting {
	case claimTurn:
		s.claims = resolve(turns)
		if !s.claims.sameTargets && !s.claims.insisted {
			return Turn{}, nil, errUnequal
		}
		s.sales = s.claims.sales()
		s.lots = s.layOut(s.claims.pins[s.me], s.claims.taken, s.claims.bids[s.me])
		return s.open(), nil, nil
	case bidTurn:
		turn, err := s.settle(turns)
		return turn, nil, err
	case tradeTurn:
		s.awaiting = routeTurn
		return s.lots.route(s.lots.fit(0, shareOf(&turns[s.claims.trader], s.me))), nil, nil
	default:
		return s.close(turns)
	}
}

// open starts the next sale.
func (s *seat) open() Turn {
	if s.sales[0] == trade {
		if s.awaiting = tradeTurn; s.claims.trader == s.me {
			return s.offer.turn()
		}
		return Turn{Kind: tradeTurn}
	}
	s.sold, s.rounds = map[ledger.Key]bool{}, nil
	var kept []int
	if s.sales[0] == sellRest {
		for _, keys := range s.claims.kept {
			for _, key := range keys {
				s.sold[key] = true
			}
		}
		kept = s.lots.indices(s.claims.kept[s.me])
	}
	unsold := slices.DeleteFunc(s.lots.problem.Unsold(nil), func(t int) bool { return s.sold[s.lots.keys[t]] })
	s.bidder = bidder.New(s.lots.problem, 0, s.rule, kept, bidder.NewMarket(s.lots.problem, unsold))
	return s.bid(nil)
}

// bid plays ahead, as if this robot won every target that no rival means to buy sooner.
func (s *seat) bid(rivals forecast) Turn {
	turn := Turn{Kind: bidTurn}
	s.awaiting = bidTurn
	ahead, due := s.bidder.Fork(), atOnce
	for n := 0; n < s.roundsPerExchange && len(turn.Chain) < chainBytes; n++ {
		bid, ok := ahead.Bid()
		if !ok {
			turn.Chain = link{guess: passes}.pack(turn.Chain)
			break
		}
		if n == 0 {
			turn.Target, turn.Cost = s.lots.problem.Targets[bid.Target].ID, bid.Cost.Seconds()
		}
		l := link{wins, s.lots.keys[bid.Target], bid.Priority, bid.Cost}
		if next := later(due, l.sale(s.me)); rivals.taken(l.key, next) {
			l.guess = loses
			ahead.Lose(bid.Target)
		} else {
			due = next
			ahead.Win()
		}
		turn.Chain = l.pack(turn.Chain)
	}
	return turn
}

// settle plays the rounds that one exchange of bids decides.
func (s *seat) settle(turns []Turn) (Turn, error) {
	chains := make([]chain, len(turns))
	for robot, t := range turns {
		var err error
		if chains[robot], err = unpack(t.Chain); err != nil {
			return Turn{}, fmt.Errorf("%s: %w", s.team[robot], err)
		}
	}
	rounds, over := settle(chains, s.sold)
	if len(rounds) == 0 && !over || len(s.sold) > maxPages*stopsPerPage {
		return Turn{}, errors.New("the bids break the rules of the auction")
	}
	for _, r := range rounds {
		if r.winner == s.me {
			s.bidder.Win()
		} else if t, known := s.lots.index[r.key]; known {
			s.bidder.Lose(t)
		}
	}
	s.rounds = append(s.rounds, rounds...)
	if !over {
		return s.bid(foresee(chains, s.me)), nil
	}
	s.awaiting = routeTurn
	return s.lots.route(s.bidder.Route()), nil
}

// close ends a sale with all robots' routes.
func (s *seat) close(turns []Turn) (Turn, *plan, error) {
	p := &plan{team: s.team, routes: turns, rounds: s.rounds, sameTargets: s.claims.sameTargets}
	p.resold = s.claims.resold
	if s.best == nil || p.beats(s.best, s.objective) {
		if s.sales[0] == trade {
			p.gain, p.rounds = s.claims.gain, s.best.rounds
		}
		s.best = p
	}
	if s.sales = s.sales[1:]; len(s.sales) > 0 {
		return s.open(), nil, nil
	}
	return Turn{}, s.best, nil
}
