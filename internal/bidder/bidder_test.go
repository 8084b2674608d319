package bidder_test

import (
	"fmt"
	"slices"
	"testing"

	"auction_routing/internal/bidder"
	"auction_routing/internal/mission"
	"auction_routing/internal/mission/missiontest"
	"auction_routing/internal/planner"
	"auction_routing/internal/travel"
)

var featureSets = []missiontest.Features{
	missiontest.Plain, missiontest.Speeds, missiontest.Dwells, missiontest.Capabilities,
	missiontest.Priorities, missiontest.Homes, missiontest.Ranges, missiontest.Overheads, missiontest.All | missiontest.Overheads,
}

// streets is a floor on which robots drive along the axes only.
type streets struct{ travel.Open }

func (streets) Distance(a, b *travel.Spot) mission.Length {
	corner, _ := travel.Open{}.Locate(mission.Point{X: a.At.X, Y: b.At.Y})
	return travel.Straight(a, corner) + travel.Straight(corner, b)
}

// randomProblem goes through the features, layouts and floors as seed counts up.
func randomProblem(seed int) *planner.Problem {
	shape := missiontest.Shape{
		Robots: 1 + seed%4, Targets: seed * 7 % 29,
		Lattice: seed%5 < 3, Dock: seed%7 < 2, Features: featureSets[min(seed%11, len(featureSets)-1)],
	}
	floor := []travel.Floor{travel.Open{}, travel.Open{}, streets{}}[seed%3]
	p := planner.New(missiontest.Random(uint64(seed), shape), floor)
	if shape.Features&missiontest.All == missiontest.All {
		for r := range p.Robots {
			p.Robots[r].Busy = mission.Cost((seed+r)%3) * 20 * mission.Second
		}
		if len(p.Stops) > 1 {
			p.Stops[0].Barred = []string{p.Robots[0].Name}
			p.Stops[1].Spot, p.Stops[1].Spots[0], p.Stops[1].Misplaced = nil, nil, mission.OffMap
		}
		if len(p.Robots) == 4 {
			p.Robots[1].Start, p.Robots[1].End = nil, nil
		}
	}
	return p
}

func eachRule(t *testing.T, test func(*testing.T, mission.Rule)) {
	t.Helper()
	for _, by := range mission.Rules {
		t.Run(string(by), func(t *testing.T) {
			t.Parallel()
			test(t, by)
		})
	}
}

func without(targets []int, t int) []int {
	return slices.DeleteFunc(slices.Clone(targets), func(u int) bool { return u == t })
}

// sameBid holds b's lowest bid and its route to those of its twin, and returns the twin's offers.
func sameBid(t *testing.T, where string, b bidder.Bidder, w *twin, unsold []int) []offer {
	t.Helper()
	offers := w.offers(unsold)
	if bid, ok := b.Bid(); ok != (len(offers) > 0) || ok && bid != offers[0].Bid {
		t.Fatalf("%s: Bid() = %v, %v; the twin offers %v", where, bid, ok, offers)
	}
	if got, want := b.Route(), w.route(); !slices.Equal(got, want) || !w.problem.Allows(w.robot, got) {
		t.Fatalf("%s: the route is %v, the twin's %v", where, got, want)
	}
	return offers
}

// playAhead lets a fork of b win and lose a few rounds.
func playAhead(t *testing.T, where string, b bidder.Bidder, w *twin, unsold []int) {
	t.Helper()
	fork := b.Fork()
	for _, wins := range []bool{true, false, false, true, true, false, true} {
		offers := sameBid(t, where+", fork", fork, w, unsold)
		if len(offers) == 0 {
			return
		}
		unsold = without(unsold, offers[0].Job)
		if wins {
			fork.Win()
			w = w.with(offers[0].Job, offers[0].place)
		} else {
			fork.Lose(offers[0].Job)
		}
	}
}

// playBesideTwins plays an auction as a team does, each robot on its own market.
func playBesideTwins(t *testing.T, seed int, p *planner.Problem, by mission.Rule, kept planner.Routes) (sales []bidder.Sale, routes planner.Routes) {
	t.Helper()
	unsold, n := p.Unsold(kept), len(p.Robots)
	bidders, twins := make([]bidder.Bidder, n), make([]*twin, n)
	for r := range n {
		bidders[r], twins[r] = bidder.New(p, r, by, kept[r], bidder.NewMarket(p, unsold)), newTwin(p, r, by, kept[r])
	}
	for round := 0; ; round++ {
		winner, lowest := -1, offer{}
		for r, b := range bidders {
			where := fmt.Sprintf("seed %d, round %d, robot %d", seed, round, r)
			if (round+r)%7 == 3 {
				playAhead(t, where, b, twins[r], unsold)
			}
			offers := sameBid(t, where, b, twins[r], unsold)
			if len(offers) > 0 && (winner < 0 || offers[0].Compare(lowest.Bid) < 0) {
				winner, lowest = r, offers[0]
			}
		}
		if winner < 0 {
			break
		}
		bidders[winner].Win()
		twins[winner].take(lowest.Job, lowest.place)
		for _, b := range bidders {
			b.Lose(lowest.Job)
		}
		unsold, sales = without(unsold, lowest.Job), append(sales, bidder.Sale{Robot: winner, Bid: lowest.Bid})
	}
	for _, w := range twins {
		routes = append(routes, w.route())
	}
	return sales, routes
}

func TestAuctionMatchesTheNaiveTwin(t *testing.T) {
	eachRule(t, func(t *testing.T, by mission.Rule) {
		for seed := range 66 {
			p := randomProblem(seed)
			sales, routes := playBesideTwins(t, seed, p, by, make(planner.Routes, len(p.Robots)))
			got := bidder.Auction(p, by)
			if !slices.Equal(got.Sales, sales) || !slices.EqualFunc(got.Routes, routes, slices.Equal) {
				t.Fatalf("seed %d: got %v by %v, the twins %v by %v", seed, got.Routes, got.Sales, routes, sales)
			}
		}
	})
}

func TestKeptRoutesMatchTheNaiveTwin(t *testing.T) {
	eachRule(t, func(t *testing.T, by mission.Rule) {
		for seed := 200; seed < 255; seed++ {
			p := randomProblem(seed)
			kept := bidder.Auction(p, mission.Rules[seed%len(mission.Rules)]).Routes
			for r := range kept {
				kept[r] = slices.DeleteFunc(kept[r], func(t int) bool { return t%3 > 0 })
			}
			playBesideTwins(t, seed, p, by, kept)
		}
	})
}

func BenchmarkAuction(b *testing.B) {
	for _, by := range mission.Rules {
		for _, c := range []struct {
			name  string
			shape missiontest.Shape
			dwell mission.Cost
		}{
			{"10x1300", missiontest.Shape{Robots: 10, Targets: 1300}, 0},
			{"100x13000", missiontest.Shape{Robots: 100, Targets: 13_000}, 0},
			{"10x1300-dock", missiontest.Shape{Robots: 10, Targets: 1300, Dock: true}, 0},
			{"30x4000-dock", missiontest.Shape{Robots: 30, Targets: 4000, Dock: true}, 0},
			{"10x1300-dwell", missiontest.Shape{Robots: 10, Targets: 1300}, 60 * mission.Second},
			{"10x1300-features", missiontest.Shape{Robots: 10, Targets: 1300, Features: missiontest.All}, 0},
		} {
			b.Run(string(by)+"/"+c.name, func(b *testing.B) {
				p := planner.New(missiontest.Random(1, c.shape), travel.Open{})
				for t := range p.Stops {
					p.Stops[t].Dwell += c.dwell
				}
				for b.Loop() {
					bidder.Auction(p, by)
				}
			})
		}
	}
}
