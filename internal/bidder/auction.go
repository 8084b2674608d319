package bidder

import (
	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
)

// Sale is the outcome of one round.
type Sale struct {
	Robot int
	Bid
}

// Outcome is the result of a whole auction.
type Outcome struct {
	Routes planner.Routes
	Sales  []Sale             // round by round
	Trees  [][]planner.Branch // per robot; meaningful under a tree rule
}

// Auction plays the paper's auction (section IV) in one place: in each round
// every robot makes its lowest bid, and the lowest of all wins.
func Auction(p *planner.Problem, by mission.Rule) Outcome {
	market := NewMarket(p, p.Unsold(nil))
	bidders := make([]*Bidder, len(p.Robots))
	for r := range bidders {
		bidders[r] = New(p, r, by, nil, market)
	}

	var outcome Outcome
	for {
		lowest := Sale{Robot: -1}
		for r, b := range bidders {
			if bid, ok := b.Bid(); ok && (lowest.Robot < 0 || bid.Compare(lowest.Bid) < 0) {
				lowest = Sale{r, bid}
			}
		}
		if lowest.Robot < 0 {
			break
		}
		bidders[lowest.Robot].Win()
		outcome.Sales = append(outcome.Sales, lowest)
	}
	for _, b := range bidders {
		outcome.Routes = append(outcome.Routes, b.Route())
		outcome.Trees = append(outcome.Trees, b.branches)
	}
	return outcome
}
