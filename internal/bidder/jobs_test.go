package bidder_test

import (
	"cmp"
	"slices"
	"testing"

	"auction_routing/internal/bidder"
	"auction_routing/internal/mission"
	"auction_routing/internal/mission/missiontest"
	"auction_routing/internal/planner"
	"auction_routing/internal/travel"
)

// jobTwin is the naive bidder of jobs: in each round it tries every unsold job at every
// pair of places, and measures and checks each whole route with no timetable.
type jobTwin struct {
	*planner.Problem
	objective mission.Objective
}

type jobOffer struct {
	bidder.Sale
	work  mission.Cost
	order []int
}

func (w jobTwin) value(route mission.Route) (value mission.Cost) {
	switch w.objective {
	case mission.Sum:
		return route.Cost - route.Wait
	case mission.Max:
		return route.Cost
	default:
		for _, s := range route.Stops {
			value += s.Arrival
		}
		return value
	}
}

// cut says how many of a job's stops stay together at its start.
func (w jobTwin) cut(stops []int) int {
	if w.Stops[stops[0]].Unbroken {
		return len(stops)
	}
	cut, longest := (len(stops)+1)/2, mission.Cost(0)
	for i := 1; i < len(stops); i++ {
		before := slices.MaxFunc(stops[:i], func(a, b int) int { return cmp.Compare(w.Stops[a].Earliest, w.Stops[b].Earliest) })
		if wait := w.Stops[stops[i]].Earliest - w.Stops[before].Earliest; wait > longest {
			cut, longest = i, wait
		}
	}
	return cut
}

// lowest returns robot r's lowest bid, which has no order if there is none.
func (w jobTwin) lowest(r int, order, unsold []int) (best jobOffer) {
	if w.Robots[r].Start == nil {
		return best
	}
	before := w.Route(r, order)
	for _, lead := range unsold {
		stops := w.StopsOf(lead)
		cut := w.cut(stops)
		for i := 0; i <= len(order); i++ {
			for j := i; j <= len(order); j++ {
				with := slices.Concat(order[:i], stops[:cut], order[i:j], stops[cut:], order[j:])
				if !w.Allows(r, with) {
					continue
				}
				after := w.Route(r, with)
				o := jobOffer{bidder.Sale{Robot: r, Bid: bidder.Bid{Job: lead, Priority: w.Stops[lead].Priority}}, after.Cost - after.Wait - before.Cost + before.Wait, with}
				o.Cost = w.value(after)
				if w.objective != mission.Max {
					o.Cost -= w.value(before)
				}
				if w.overtakes(order, with, before, after) {
					o.Cost += bidder.Overtaking
				}
				if best.order == nil || cmp.Or(o.Compare(best.Bid), cmp.Compare(o.work, best.work)) < 0 {
					best = o
				}
			}
		}
	}
	return best
}

// overtakes reports whether, with a new job, some stop comes later than it would for one of lower priority right before it.
func (w jobTwin) overtakes(order, with []int, before, after mission.Route) bool {
	for i := 1; i < len(with); i++ {
		s, begins, old := &w.Stops[with[i]], after.Stops[i].Arrival, slices.Index(order, with[i])
		asBefore := old > 0 && order[old-1] == with[i-1] && begins <= before.Stops[old].Arrival
		if s.Priority > w.Stops[with[i-1]].Priority && (s.Earliest == 0 || begins > s.Earliest) && !asBefore {
			return true
		}
	}
	return false
}

func (w jobTwin) auction() (sales []bidder.Sale, routes planner.Routes) {
	routes = make(planner.Routes, len(w.Robots))
	for {
		var best jobOffer
		for r := range routes {
			if o := w.lowest(r, routes[r], w.Unsold(routes)); o.order != nil && (best.order == nil || o.Before(best.Sale)) {
				best = o
			}
		}
		if best.order == nil {
			for r := range routes {
				routes[r] = w.Yield(r, routes[r])
			}
			return sales, routes
		}
		sales, routes[best.Robot] = append(sales, best.Sale), best.order
	}
}

func randomJobs(seed int) *planner.Problem {
	features := missiontest.Overheads*missiontest.Features(seed%3/2) | missiontest.Jobs&missiontest.Features(seed<<6) | missiontest.All&missiontest.Features(seed/16*37)
	shape := missiontest.Shape{Robots: 1 + seed%3, Targets: 3 + seed*7%13, Lattice: seed%5 == 0, Dock: seed%7 < 2, Features: features}
	return planner.New(missiontest.Random(uint64(seed), shape), []travel.Floor{travel.Open{}, streets{}}[seed/3%2])
}

func TestBidsOnJobsEqualTheNaiveTwins(t *testing.T) {
	for _, o := range mission.Objectives {
		t.Run(string(o), func(t *testing.T) {
			t.Parallel()
			for seed := range 500 {
				p := randomJobs(seed)
				if alone := (planner.Problem{Stops: p.Stops}); alone.OnlyTargets() {
					continue
				}
				got := bidder.Auction(p, mission.Rule(o+"-path"))
				sales, routes := jobTwin{p, o}.auction()
				if !slices.Equal(got.Sales, sales) || !slices.EqualFunc(got.Routes, routes, slices.Equal) {
					t.Fatalf("seed %d:\n%v %v\nthe twin has\n%v %v", seed, got.Sales, got.Routes, sales, routes)
				}
			}
		})
	}
}

// A robot that waits for one stop can fit a detour into the wait, so that job's price falls to nothing.
func TestAWinCanLowerAPrice(t *testing.T) {
	later := mission.Target("later", mission.Point{X: 1})
	later.Stops[0].Earliest, later.Priority = 100*mission.Second, 1
	p := planner.New(&mission.Mission{Robots: []mission.Robot{{Name: "r"}}, Jobs: []mission.Job{later, mission.Target("aside", mission.Point{Y: 20})}}, travel.Open{})
	got := bidder.Auction(p, mission.MaxPath)
	if route := p.Route(0, got.Routes[0]); len(got.Sales) != 2 || got.Sales[1].Cost != 100*mission.Second || route.Stops[0].Job != "aside" {
		t.Errorf("sales %v, route %v", got.Sales, route)
	}
}

func TestALenientAuctionSellsLateJobsLastAndDelaysNoOther(t *testing.T) {
	late := 0
	for seed := range 300 {
		p := randomJobs(seed)
		for r := range p.Robots {
			p.Robots[r].Busy = 100 * mission.Second
		}
		p.Lenient = true
		got := bidder.Auction(p, mission.Rules[seed%3])
		soldLate := map[int]bool{}
		for _, s := range got.Sales {
			soldLate[s.Job] = s.Cost >= bidder.Lateness
		}
		for r, order := range got.Routes {
			if faults := p.Faults(r, order); faults&^planner.Late != 0 {
				t.Fatalf("seed %d: robot %d has the faults %b", seed, r, faults)
			}
			for i, s := range p.Route(r, order).Stops {
				missed := s.Arrival > p.Stops[order[i]].Deadline()
				if missed && !soldLate[p.Lead(order[i])] {
					t.Fatalf("seed %d: %s was sold as on time, and is late", seed, s.Job)
				}
				if missed {
					late++
				}
			}
		}
		for _, lead := range p.Unsold(got.Routes) {
			if p.Why(lead) == mission.TooLate {
				t.Fatalf("seed %d: %s is left out for being late", seed, p.Stops[lead].ID)
			}
		}
	}
	if late < 50 {
		t.Errorf("only %d stops were late", late)
	}
}
