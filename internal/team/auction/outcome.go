package auction

import (
	"cmp"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
	"auction_routing/internal/team/ledger"
)

// outcome is the result of an auction, the same at every robot of the team. Each
// route is measured by the robot that drives it.
type outcome struct {
	team        []string
	routes      []Turn // per robot
	rounds      []round
	sameTargets bool // see claims
	resold      bool
	gain        float64 // of the offer, if it came from one

	snapshot  *snapshot // this robot's; set on adoption, like those below
	digest    uint64
	auction   uint64
	exchanges uint32
}

// measured returns the plan with the given ids for its keys.
func (p *outcome) measured(ids map[ledger.Key]string) mission.Plan {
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
func (p *outcome) named() mission.Plan {
	ids := make(map[ledger.Key]string, len(p.snapshot.targets))
	for _, t := range p.snapshot.targets {
		ids[t.key] = t.ID
	}
	return p.measured(ids)
}

// value returns the plan's cost in seconds.
func (p *outcome) value(o mission.Objective) float64 {
	measured := p.measured(nil)
	return measured.Value(o)
}

// priorities returns those of the targets that the plan serves, highest first.
func (p *outcome) priorities() []int32 {
	var all []int32
	for _, t := range p.routes {
		for _, s := range t.Stops {
			all = append(all, s.Priority)
		}
	}
	slices.SortFunc(all, func(a, b int32) int { return cmp.Compare(b, a) })
	return all
}

// servesAll reports whether p serves as many and as urgent targets as other.
func (p *outcome) servesAll(other *outcome) bool {
	return slices.Compare(other.priorities(), p.priorities()) <= 0
}

// beats reports whether p is strictly better than other: it serves more or
// more urgent targets, or else costs less, or else has less driving in all.
func (p *outcome) beats(other *outcome, o mission.Objective) bool {
	return cmp.Or(slices.Compare(other.priorities(), p.priorities()),
		cmp.Compare(p.value(o), other.value(o)), cmp.Compare(p.value(mission.Sum), other.value(mission.Sum))) < 0
}

// owners maps each target of the plan to its robot's name.
func (p *outcome) owners() map[ledger.Key]string {
	owners := map[ledger.Key]string{}
	for robot, t := range p.routes {
		for _, s := range t.Stops {
			owners[s.Key] = p.team[robot]
		}
	}
	return owners
}

// fixed returns how many stops of each robot's route can no longer change: its
// pins or, looking ahead, the leg that it sets off on as it adopts the plan.
func (p *outcome) fixed(ahead bool) (counts []int) {
	for _, t := range p.routes {
		count := int(t.Pinned)
		if ahead && t.Pinned == 0 && t.Finish[0].Eager {
			count = min(len(t.Stops), 1)
		}
		counts = append(counts, count)
	}
	return counts
}

// layOut returns the whole team past its fixed stops, with its routes, on this robot's floor.
func (p *outcome) layOut(fixed []int) (*lots, planner.Routes) {
	known := p.snapshot
	l := &lots{problem: &planner.Problem{Floor: known.floor}, index: map[ledger.Key]int{}}
	placed := map[ledger.Key]bool{}
	for robot, t := range p.routes {
		finish := &t.Finish[0]
		r := planner.Robot{Robot: finish.robot(p.team[robot])}
		if finish.Bidding {
			r = planner.PlaceRobot(r.Robot, known.floor)
		}
		r.Busy, r.Range = finish.Busy, finish.Range
		for i, s := range t.Stops[:fixed[robot]] {
			if target := known.find(s.Key); target != nil && i >= int(t.Pinned) {
				advance(&r, known.floor, &target.Target)
			}
			placed[s.Key], l.pinned = true, append(l.pinned, s)
		}
		l.problem.Robots = append(l.problem.Robots, r)
	}
	for _, t := range known.targets {
		if !placed[t.key] {
			l.add(t)
		}
	}
	routes := make(planner.Routes, len(p.routes))
	for robot, t := range p.routes {
		var keys []ledger.Key
		for _, s := range t.Stops {
			if !placed[s.Key] {
				placed[s.Key], keys = true, append(keys, s.Key)
			}
		}
		routes[robot] = l.fit(robot, keys)
	}
	return l, routes
}
