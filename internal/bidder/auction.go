package bidder

import (
	"cmp"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
)

// Sale is the outcome of one round.
type Sale struct {
	Robot int
	Bid
}

func (s Sale) compare(o Sale) int { return cmp.Or(s.Compare(o.Bid), s.Robot-o.Robot) }

// Before reports whether s would win a round against o.
func (s Sale) Before(o Sale) bool { return s.compare(o) < 0 }

// Outcome is the result of a whole auction.
type Outcome struct {
	Routes planner.Routes
	Sales  []Sale             // round by round
	Trees  [][]planner.Branch // per robot; meaningful under a tree rule
}

// Auction plays the paper's auction (section IV) in one place: in each round
// every robot makes its lowest bid, and the lowest of all wins.
func Auction(p *planner.Problem, by mission.Rule) Outcome {
	return Resume(p, by, make(planner.Routes, len(p.Robots)))
}

// Resume is Auction for robots that have some routes already.
func Resume(p *planner.Problem, by mission.Rule, kept planner.Routes) Outcome {
	markets := map[*planner.Problem]*Market{} // one for each size of robot
	bidders := make([]Bidder, len(p.Robots))
	for r := range bidders {
		own := p.For(r)
		if markets[own] == nil {
			markets[own] = NewMarket(own, p.Unsold(kept))
		}
		bidders[r] = New(p, r, by, kept[r], markets[own])
	}

	// The bid of a robot that does not win can only rise, so an old bid needs
	// asking for again only when it looks like the lowest.
	var bids []Sale // lowest first
	ask := func(r int) {
		if bid, ok := bidders[r].Bid(); ok {
			i, _ := slices.BinarySearchFunc(bids, Sale{r, bid}, Sale.compare)
			bids = slices.Insert(bids, i, Sale{r, bid})
		}
	}
	for r := range bidders {
		ask(r)
	}

	var outcome Outcome
	for len(bids) > 0 {
		lowest := bids[0]
		bids = slices.Delete(bids, 0, 1)
		if markets[p.For(lowest.Robot)].unsold[lowest.Job] {
			bidders[lowest.Robot].Win()
			for _, market := range markets {
				market.sell(lowest.Job)
			}
			outcome.Sales = append(outcome.Sales, lowest)
		}
		ask(lowest.Robot)
	}
	for _, b := range bidders {
		outcome.Routes = append(outcome.Routes, b.Route())
		if b, ok := b.(*targetBidder); ok {
			outcome.Trees = append(outcome.Trees, b.branches)
		}
	}
	return outcome
}
