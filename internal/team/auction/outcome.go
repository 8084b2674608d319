package auction

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
	"auction_routing/internal/team/ledger"
)

// outcome is the result of an auction, the same at every robot of the team. Each
// route is measured by the robot that drives it.
type outcome struct {
	team     []string
	routes   []Turn // per robot
	rounds   []round
	sameJobs bool // see claims
	resold   bool
	gain     float64 // of the offer, if it came from one

	snapshot  *snapshot // this robot's; set on adoption, like those below
	digest    uint64
	auction   uint64
	exchanges uint32
	shown     *[2]mission.Plan // see named; nil until it is needed
}

// measured returns the plan, with the given jobs for its keys.
func (p *outcome) measured(jobs map[ledger.Key]*lot) mission.Plan {
	var measured mission.Plan
	for robot, t := range p.routes {
		route := mission.Route{Robot: p.team[robot], Cost: t.Finish[0].Cost, Wait: t.Finish[0].Wait, Length: t.Finish[0].Length}
		for _, s := range t.Stops {
			stop := mission.PlannedStop{Index: s.Key.Index(), Arrival: s.Arrival}
			if job := jobs[s.Key.Job()]; job != nil {
				stop.Job, stop.Kind = job.ID, job.Kind(stop.Index)
				stop.Place = job.Stops[min(stop.Index, len(job.Stops)-1)].Place
			}
			route.Stops = append(route.Stops, stop)
		}
		measured.Routes = append(measured.Routes, route)
	}
	return measured
}

// named returns the plan with the ids that this robot knew as it entered: as it is, and as it goes for robots that keep so many metres apart.
func (p *outcome) named(apart float64) (plain, queued mission.Plan) {
	if p.shown == nil {
		jobs, stops := p.snapshot.byKey(), map[string][]mission.Stop{}
		for _, job := range jobs {
			stops[job.ID] = job.Stops
		}
		plain = p.measured(jobs)
		queued = plain.Queued(func(s *mission.PlannedStop) mission.Stop {
			if known := stops[s.Job]; s.Index < len(known) {
				return known[s.Index]
			}
			return mission.Stop{}
		}, apart, nil)
		p.shown = &[2]mission.Plan{plain, queued}
	}
	return p.shown[0], p.shown[1]
}

// value returns the plan's cost in seconds.
func (p *outcome) value(o mission.Objective) float64 {
	measured := p.measured(nil)
	return measured.Value(o)
}

// leads returns the first stop of each job on a robot's route.
func (p *outcome) leads(robot int) []Stop {
	seen := map[ledger.Key]bool{}
	return slices.DeleteFunc(slices.Clone(p.routes[robot].Stops), func(s Stop) bool {
		again := seen[s.Key.Job()]
		seen[s.Key.Job()] = true
		return again
	})
}

// count returns how many jobs a robot has.
func (p *outcome) count(robot int) int { return len(p.leads(robot)) }

// priorities returns those of the jobs that the plan serves, highest first.
func (p *outcome) priorities() []int32 {
	var all []int32
	for robot := range p.routes {
		for _, s := range p.leads(robot) {
			all = append(all, s.Priority)
		}
	}
	return highestFirst(all)
}

// servesAll reports whether p serves as many and as urgent jobs as other.
func (p *outcome) servesAll(other *outcome) bool {
	return slices.Compare(other.priorities(), p.priorities()) <= 0
}

// beats reports whether p is strictly better than other. It serves more or more urgent jobs, or else has fewer or less urgent ones late,
// or else is late by less, or else does urgent jobs sooner, or else costs less.
func (p *outcome) beats(other *outcome, o mission.Objective) bool {
	late, seconds := p.lateness()
	othersLate, othersSeconds := other.lateness()
	return cmp.Or(slices.Compare(other.priorities(), p.priorities()), slices.Compare(late, othersLate), cmp.Compare(seconds, othersSeconds),
		p.compareUrgent(other), p.compareCost(other, o)) < 0
}

// compareCost orders two plans by an objective. Under Max the next longest routes break a tie, and otherwise all the driving.
func (p *outcome) compareCost(other *outcome, o mission.Objective) int {
	a, b := p.measured(nil), other.measured(nil)
	if o == mission.Max {
		return slices.Compare(a.Costs(), b.Costs())
	}
	return cmp.Or(cmp.Compare(a.Value(o), b.Value(o)), cmp.Compare(a.Value(mission.Sum), b.Value(mission.Sum)))
}

// lateness returns the priorities of the jobs that are late, highest first, and by how many seconds their stops are in all.
func (p *outcome) lateness() (priorities []int32, seconds int) {
	late := map[ledger.Key]int32{}
	for _, t := range p.routes {
		for _, s := range t.Stops {
			if s.Late > 0 {
				late[s.Key.Job()] = s.Priority
				seconds += int(s.Late)
			}
		}
	}
	return highestFirst(slices.Collect(maps.Values(late))), seconds
}

func highestFirst(priorities []int32) []int32 {
	slices.SortFunc(priorities, func(a, b int32) int { return cmp.Compare(b, a) })
	return priorities
}

// compareUrgent orders two plans by their total of arrivals, priority by priority, for all but the lowest.
func (p *outcome) compareUrgent(other *outcome) int {
	const noticeable = 0.5 // seconds
	later := map[int32]float64{}
	for robot := range p.routes {
		for _, s := range p.routes[robot].Stops {
			later[s.Priority] += s.Arrival.Seconds()
		}
		for _, s := range other.routes[robot].Stops {
			later[s.Priority] -= s.Arrival.Seconds()
		}
	}
	priorities := slices.Sorted(maps.Keys(later))
	for i := len(priorities) - 1; i > 0; i-- {
		if by := later[priorities[i]]; math.Abs(by) > noticeable {
			return cmp.Compare(by, 0)
		}
	}
	return 0
}

// owners maps each job of the plan to its robot's name.
func (p *outcome) owners() map[ledger.Key]string {
	owners := map[ledger.Key]string{}
	for robot, t := range p.routes {
		for _, s := range t.Stops {
			owners[s.Key.Job()] = p.team[robot]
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
	l, jobs := newLots(known.floor, len(known.jobs)), map[ledger.Key]*lot{}
	for _, t := range known.jobs {
		jobs[t.key] = &t
	}
	for robot, t := range p.routes {
		finish := &t.Finish[0]
		r := planner.Robot{Robot: finish.robot(p.team[robot])}
		if finish.Bidding || len(t.Stops) > int(t.Pinned) {
			r = planner.PlaceRobot(r.Robot, known.floor)
		}
		r.Busy, r.Range, r.Endurance, r.Aboard, r.Full = finish.Busy, finish.Range, finish.Endurance, finish.Aboard, !finish.Bidding
		l.pinned = append(l.pinned, t.Stops[:fixed[robot]]...)
		for i, s := range t.Stops {
			job, index := jobs[s.Key.Job()], s.Key.Index()
			switch {
			case job == nil || index >= len(job.Stops):
			case i < fixed[robot]:
				if i >= int(t.Pinned) {
					advance(&r, known.floor, new(job.Stop(index)))
				}
				job.bind(r.Name, max(job.Made, index+1))
			case s.Begun && !job.Begun: // this robot has not heard of that yet
				job.bind(r.Name, index)
			}
		}
		l.problem.Robots = append(l.problem.Robots, r)
	}
	for _, t := range known.jobs {
		l.add(*jobs[t.key])
	}
	l.problem.Hurry()
	routes, placed := make(planner.Routes, len(p.routes)), map[ledger.Key]bool{}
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
