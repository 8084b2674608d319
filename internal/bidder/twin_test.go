package bidder_test

import (
	"cmp"
	"slices"

	"auction_routing/internal/bidder"
	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
)

// twin is the naive Bidder: in each round it tries every unsold target at every
// place, and works the paper's formula out in full.
type twin struct {
	problem *planner.Problem
	robot   int
	rule    mission.Rule
	walk    []int
	tree    []planner.Branch
}

// offer is a bid and the place in the walk at which it holds.
type offer struct {
	bidder.Bid
	place int
}

func newTwin(p *planner.Problem, r int, by mission.Rule, kept []int) *twin {
	w := &twin{problem: p, robot: r, rule: by}
	for i, t := range kept {
		w.take(t, i)
	}
	return w
}

func (w *twin) clone() *twin {
	return &twin{w.problem, w.robot, w.rule, slices.Clone(w.walk), slices.Clone(w.tree)}
}

func (w *twin) rpc(order []int) mission.Cost { return w.problem.Route(w.robot, order).Cost }

func (w *twin) ctpc(order []int) (total mission.Cost) {
	for _, s := range w.problem.Route(w.robot, order).Stops {
		total += s.Arrival
	}
	return total
}

func (w *twin) rtc(tree []planner.Branch) mission.Cost {
	total := w.problem.Robots[w.robot].Busy
	for _, b := range tree {
		total += b.Cost + w.problem.Stops[b.Target].Dwell
	}
	return total
}

// with returns a twin that also has target t, at the given place.
func (w *twin) with(t, place int) *twin {
	next := w.clone()
	next.take(t, place)
	return next
}

func (w *twin) take(t, place int) {
	p, robot := w.problem, &w.problem.Robots[w.robot]
	parent, from := planner.Root, robot.Start
	if place > 0 && w.rule != mission.AveTree {
		parent = w.walk[place-1]
		from = p.Stops[parent].Spot
	}
	w.tree = append(w.tree, planner.Branch{Parent: parent, Target: t, Cost: robot.Drive(p.Floor.Distance(from, p.Stops[t].Spot))})
	w.walk = slices.Insert(w.walk, place, t)
}

func (w *twin) formula(next *twin) mission.Cost {
	switch w.rule {
	case mission.SumPath:
		return w.rpc(next.walk) - w.rpc(w.walk)
	case mission.MaxPath:
		return w.rpc(next.walk)
	case mission.AvePath:
		return w.ctpc(next.walk) - w.ctpc(w.walk)
	case mission.SumTree:
		return w.rtc(next.tree) - w.rtc(w.tree)
	case mission.MaxTree:
		return w.rtc(next.tree)
	default:
		return w.problem.Robots[w.robot].Busy + next.tree[len(w.tree)].Cost
	}
}

// offers returns the best offer for each target that the robot can take, best first.
func (w *twin) offers(unsold []int) []offer {
	p := w.problem
	var offers []offer
	for _, t := range unsold {
		priority := p.Stops[t].Priority
		var places []offer
		for i := 0; i <= len(w.walk) && p.Serves(w.robot, t); i++ {
			if w.rule == mission.AveTree && i < len(w.walk) && p.Stops[w.walk[i]].Priority >= priority {
				continue // a star is walked in the order of sale
			}
			if next := w.with(t, i); p.Allows(w.robot, next.walk) {
				places = append(places, offer{bidder.Bid{Job: t, Priority: priority, Cost: w.formula(next)}, i})
			}
		}
		if places != nil {
			offers = append(offers, slices.MinFunc(places, compareOffers))
		}
	}
	slices.SortFunc(offers, compareOffers)
	return offers
}

func compareOffers(a, b offer) int {
	return cmp.Or(cmp.Compare(b.Priority, a.Priority), cmp.Compare(a.Cost, b.Cost), a.Job-b.Job, a.place-b.place)
}

func (w *twin) route() []int {
	if w.rule == mission.SumTree || w.rule == mission.MaxTree || w.rule == mission.AveTree {
		if order := planner.Shortcut(w.tree); w.problem.Allows(w.robot, order) {
			return order
		}
	}
	return w.walk
}
