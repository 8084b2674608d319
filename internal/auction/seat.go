package auction

import (
	"errors"
	"fmt"
	"slices"

	"auction_routing/internal/bidder"
	"auction_routing/internal/ledger"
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
	market *bidder.Market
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
	s.market = bidder.NewMarket(s.lots.problem, unsold)
	s.bidder = bidder.New(s.lots.problem, 0, s.rule, kept, s.market)
	return s.bid()
}

// bid plays ahead, as if this robot won every round.
func (s *seat) bid() Turn {
	turn := Turn{Kind: bidTurn}
	var out packer
	ahead := s.bidder.Fork()
	for n := 1; ; n++ {
		bids, all := ahead.Bids(min(quotesPerLink, s.roundsPerExchange))
		l := link{all: all}
		for _, b := range bids {
			l.priority = b.Priority
			l.quotes = append(l.quotes, quote{s.lots.keys[b.Target], b.Cost})
		}
		if n == 1 && len(bids) > 0 {
			turn.Target, turn.Cost = s.lots.problem.Targets[bids[0].Target].ID, bids[0].Cost.Seconds()
		}
		if !out.add(l) || len(bids) == 0 || n == s.roundsPerExchange {
			break
		}
		ahead.Win()
	}
	turn.Chain, s.awaiting = out.bytes, bidTurn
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
			s.market.Sell(t)
		}
	}
	s.rounds = append(s.rounds, rounds...)
	if !over {
		return s.bid(), nil
	}
	s.awaiting = routeTurn
	return s.lots.route(s.bidder.Route()), nil
}

// close ends a sale with all robots' routes.
func (s *seat) close(turns []Turn) (Turn, *plan, error) {
	p := &plan{team: s.team, routes: turns, rounds: s.rounds, sameTargets: s.claims.sameTargets, sparedSome: s.claims.sparedSome}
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
