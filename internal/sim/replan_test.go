package sim

import (
	"slices"
	"testing"
	"time"

	"auction_routing/internal/bidder"
	"auction_routing/internal/mission"
	"auction_routing/internal/mission/missiontest"
	"auction_routing/internal/planner"
	"auction_routing/internal/team"
)

// sellRest keeps the routes of old and auctions the other targets of p, one round at a time.
func sellRest(p *planner.Problem, rule mission.Rule, old mission.Plan) planner.Routes {
	routes := make(planner.Routes, len(p.Robots))
	for r, route := range old.Routes {
		for _, stop := range route.Stops {
			routes[r] = append(routes[r], slices.IndexFunc(p.Stops, func(t planner.Stop) bool { return t.ID == stop.Job }))
		}
	}
	market := bidder.NewMarket(p, p.Unsold(routes))
	var bidders []bidder.Bidder
	for r := range routes {
		bidders = append(bidders, bidder.New(p, r, rule, routes[r], market))
	}
	for range p.Unsold(routes) {
		slices.MinFunc(bidders, func(a, b bidder.Bidder) int {
			x, _ := a.Bid()
			y, _ := b.Bid()
			return x.Compare(y)
		}).Win()
	}
	for r, b := range bidders {
		routes[r] = b.Route()
	}
	return routes
}

func TestAReplanIsTheBetterOfKeepingAndSellingAll(t *testing.T) {
	kept, sold := 0, 0
	for seed := range uint64(60) {
		rule := mission.Rules[seed%6]
		m := missiontest.Random(seed, missiontest.Shape{Robots: 3, Targets: 20, Side: 30})
		w := plainWorld(rule, false, m.Robots[0].At, m.Robots[1].At, m.Robots[2].At)
		h := w.Hosts[0]
		h.Order(team.Order{Command: team.Pause}, nil)
		plan := func(targets []mission.Job) mission.Plan {
			h.Order(team.Order{Jobs: targets}, nil)
			must(t, w, w.RunUntil(time.Minute, func() bool { return h.orders == 0 && w.Settled() }))
			return h.Robot.Member.Status().Plan
		}
		old, got := plan(m.Jobs[:15]), plan(m.Jobs[15:])

		p := planner.New(m, w.Floor)
		keeping, selling := p.Plan(sellRest(p, rule, old)), p.Plan(bidder.Auction(p, rule).Routes)
		o := rule.Objective()
		if want := min(keeping.Value(o), selling.Value(o)); got.Value(o) != want {
			t.Errorf("seed %d, %s: the re-plan costs %v, not %v", seed, rule, got.Value(o), want)
		}
		if keeping.Value(o) < selling.Value(o) {
			kept++
		} else if keeping.Value(o) > selling.Value(o) {
			sold++
		}
	}
	if kept == 0 || sold == 0 {
		t.Errorf("keeping won %d times and selling %d: one side is untested", kept, sold)
	}
}

func TestABurstIsSoldInOneAuction(t *testing.T) {
	m := missiontest.Random(1, missiontest.Shape{Robots: 2, Targets: 50, Side: 300})
	w := plainWorld(mission.MaxPath, false, m.Robots[0].At, m.Robots[1].At)
	must(t, w, w.Run(time.Second))
	for i := range m.Jobs {
		w.Hosts[0].Order(team.Order{Jobs: m.Jobs[i : i+1]}, nil)
		must(t, w, w.Run(10*time.Millisecond))
	}
	must(t, w, w.RunUntil(time.Minute, w.Settled))
	if n := w.Hosts[1].Robot.Member.Status().Auction; n != 1 {
		t.Errorf("it took %d auctions", n)
	}
}
