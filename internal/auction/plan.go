package auction

import (
	"cmp"
	"slices"

	"auction_routing/internal/ledger"
	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
)

// plan is the result of an auction, the same at every robot of the team. Each
// route is measured by the robot that drives it.
type plan struct {
	team        []string
	routes      []Turn // per robot
	rounds      []round
	sameTargets bool // see claims
	sparedSome  bool

	entry     *entry // this robot's; set on adoption, like the two below
	auction   uint64
	exchanges uint32
}

// measured returns the plan with the given ids for its keys.
func (p *plan) measured(ids map[ledger.Key]string) mission.Plan {
	var measured mission.Plan
	for robot, t := range p.routes {
		route := mission.Route{Robot: p.team[robot], Cost: t.Finish[0].Cost, Length: t.Finish[0].Length}
		for _, s := range t.Stops {
			route.Stops = append(route.Stops, mission.Stop{Target: ids[s.Key], Arrival: s.Arrival})
		}
		measured.Routes = append(measured.Routes, route)
	}
	return measured
}

// named returns the plan with the ids that this robot knew as it entered.
func (p *plan) named() mission.Plan {
	ids := make(map[ledger.Key]string, len(p.entry.targets))
	for _, t := range p.entry.targets {
		ids[t.key] = t.ID
	}
	return p.measured(ids)
}

// value returns the plan's cost in seconds.
func (p *plan) value(o mission.Objective) float64 {
	measured := p.measured(nil)
	return measured.Value(o)
}

// priorities returns those of the targets that the plan serves, highest first.
func (p *plan) priorities() []int32 {
	var all []int32
	for _, t := range p.routes {
		for _, s := range t.Stops {
			all = append(all, s.Priority)
		}
	}
	slices.SortFunc(all, func(a, b int32) int { return cmp.Compare(b, a) })
	return all
}

// beats reports whether p is strictly better than other: it serves more or
// more urgent targets, or else costs less, or else has less driving in all.
func (p *plan) beats(other *plan, o mission.Objective) bool {
	return cmp.Or(slices.Compare(other.priorities(), p.priorities()),
		cmp.Compare(p.value(o), other.value(o)), cmp.Compare(p.value(mission.Sum), other.value(mission.Sum))) < 0
}

// owners maps each target of the plan to its robot's name.
func (p *plan) owners() map[ledger.Key]string {
	owners := map[ledger.Key]string{}
	for robot, t := range p.routes {
		for _, s := range t.Stops {
			owners[s.Key] = p.team[robot]
		}
	}
	return owners
}

// review is what one robot can say of a plan by laying all of it out on its own map.
type review struct {
	lowerBound float64
	reasons    map[ledger.Key]mission.Reason // of the targets left unsold
}

// layOut returns the whole team past its pins, with its routes, on this robot's floor.
func (p *plan) layOut() (*lots, planner.Routes) {
	e := p.entry
	l := &lots{problem: &planner.Problem{Floor: e.floor}, index: map[ledger.Key]int{}}
	pinned := map[ledger.Key]bool{}
	for robot, t := range p.routes {
		finish := &t.Finish[0]
		placed := planner.Robot{Robot: finish.robot(p.team[robot])}
		if finish.Bidding {
			placed = planner.PlaceRobot(placed.Robot, e.floor)
		}
		placed.Busy, placed.Range = finish.Busy, finish.Range
		l.problem.Robots = append(l.problem.Robots, placed)
		for _, s := range t.Stops[:t.Pinned] {
			pinned[s.Key], l.pinned = true, append(l.pinned, s)
		}
	}
	for _, t := range e.targets {
		if !pinned[t.key] {
			l.add(t)
		}
	}
	routes := make(planner.Routes, len(p.routes))
	seen := map[ledger.Key]bool{}
	for robot, t := range p.routes {
		for _, s := range t.Stops[t.Pinned:] {
			if target, known := l.index[s.Key]; known && !seen[s.Key] && l.problem.Serves(robot, target) {
				seen[s.Key], routes[robot] = true, append(routes[robot], target)
			}
		}
	}
	return l, routes
}

func (p *plan) review() review {
	e := p.entry
	r := review{reasons: map[ledger.Key]mission.Reason{}}
	l, routes := p.layOut()
	unsold := l.problem.Unsold(routes)
	for _, t := range unsold {
		r.reasons[l.keys[t]] = l.problem.Why(t)
	}
	r.lowerBound = planner.LowerBound(l.problem, e.objective, routes)
	if e.objective == mission.Ave && len(l.pinned) > 0 {
		sold := float64(len(l.keys) - len(unsold))
		total := r.lowerBound * sold
		for _, s := range l.pinned {
			total += s.Arrival.Seconds()
		}
		r.lowerBound = total / (sold + float64(len(l.pinned)))
	}
	// Teammates measure on their own maps, which may show shorter ways than ours.
	r.lowerBound = min(r.lowerBound, p.value(e.objective))
	return r
}
