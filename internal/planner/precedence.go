package planner

import (
	"cmp"
	"slices"

	"auction_routing/internal/mission"
)

// On one robot an urgent stop goes first. Another may come before it in two cases:
//   - The robot would only have waited meanwhile.
//   - The other job would miss its deadline. It then overtakes the urgent stop, which must
//     keep its own deadline or, if it has none, be reached no later. One that is late
//     anyway has nothing to keep. A patrol does not overtake that, since it would do so for ever.

// overtakenBy returns by when the robot must come to s, for whatever it has done before to have delayed nothing.
func (s *Stop) overtakenBy() mission.Cost {
	if s.Recurs {
		return s.Deadline()
	}
	return cmp.Or(s.Earliest, -1)
}

// pressed reports whether s, or a later stop of its job, has a deadline.
func (s *Stop) pressed() bool {
	return slices.ContainsFunc(s.Stops[s.Index:], func(later mission.Stop) bool { return later.Latest != 0 })
}

// arrival is when a robot comes to a stop of its route, and begins there.
type arrival struct {
	*Stop
	comes, begins mission.Cost
}

func (a *arrival) waits() bool { return a.comes <= a.overtakenBy() }

// overtakes returns how often a stop of robot r's route overtakes another, and whether the rule allows all of that.
// To overtake a more urgent stop counts for more.
func (p *Problem) overtakes(r int, order []int) (count int, allowed bool) {
	p = p.For(r)
	arrivals, strict := make([]arrival, len(order)), true
	var priorities []int32
	p.walk(r, order, func(i int, comes, begins mission.Cost) {
		a := arrival{&p.Stops[order[i]], comes, begins}
		arrivals[i], priorities = a, append(priorities, a.Priority)
		strict = strict && (i == 0 || a.Priority <= arrivals[i-1].Priority || a.waits())
	})
	if strict {
		return 0, true
	}
	slices.Sort(priorities)
	for rank, priority := range slices.Compact(priorities)[1:] {
		more, allowed := p.overtakesOf(&p.Robots[r], arrivals, priority)
		if !allowed {
			return 0, false
		}
		count += more * (1 + rank)
	}
	return count, true
}

// overtakesOf is overtakes for the overtaken stops of one priority.
func (p *Problem) overtakesOf(robot *Robot, arrivals []arrival, priority int32) (count int, allowed bool) {
	ahead := 0                            // lesser stops since the last wait
	var needless, recurs bool             // one of them has no deadline to keep, or is a patrol's
	at, leaves := robot.Start, robot.Busy // as the route would go without them
	for i, a := range arrivals {
		needless = needless && !a.waits()
		if a.Priority < priority {
			ahead++
			needless = needless || !a.pressed() || a.begins > a.Deadline()
			recurs = recurs || a.Every != 0
			continue
		}
		undelayed := a.Begin(leaves + min(robot.Drive(p.Floor.Distance(at, a.Spot)), mission.MaxLeg))
		if a.waits() {
			ahead, recurs, undelayed = 0, false, a.begins
		}
		if a.Priority == priority && ahead > 0 {
			losesNothing := a.Latest != 0 && (a.begins <= a.Deadline() || undelayed > a.Latest && !recurs)
			if needless || !losesNothing && a.begins > undelayed+2*Rounding*mission.Cost(i) {
				return 0, false
			}
			count += ahead
		}
		at, leaves = a.Spot, undelayed+a.Dwell
	}
	return count, true
}

// Yield returns robot r's route with no job ahead of a more urgent stop that would be on time behind it too.
func (p *Problem) Yield(r int, order []int) []int {
	for count, _ := p.overtakes(r, order); count > 0; {
		next, fewer := p.yieldOnce(r, order, count)
		if next == nil {
			break
		}
		order, count = next, fewer
	}
	return order
}

// yieldOnce moves one job behind an urgent stop, so that the route has fewer overtakes. It returns nil if none can be moved.
func (p *Problem) yieldOnce(r int, order []int, count int) (yielded []int, fewer int) {
	const mostPlaces = 8 // for each job
	late, least := p.lateStops(r, order), mission.Never
	faults := p.Faults(r, order)
	for i, t := range order {
		isOwn := func(u int) bool { return p.Lead(u) == p.Lead(t) }
		for k, tried := i+1, 0; k < len(order) && tried < mostPlaces && p.Stops[t].pressed(); k++ {
			if p.Stops[order[k]].Priority <= p.Stops[t].Priority && tried == 0 {
				continue
			}
			tried++
			passed := order[i : k+1]
			own := slices.DeleteFunc(slices.Clone(passed), func(u int) bool { return !isOwn(u) })
			moved := slices.Concat(order[:i], slices.DeleteFunc(slices.Clone(passed), isOwn), own, order[k+1:])
			now, allowed := p.overtakes(r, moved)
			if !allowed || now >= count || p.Faults(r, moved)&^faults != 0 || p.lateStops(r, moved) > late {
				continue
			}
			if cost := p.Route(r, moved).Cost; cost < least {
				yielded, fewer, least = moved, now, cost
			}
		}
		if yielded != nil {
			break
		}
	}
	return yielded, fewer
}

// lateStops returns how many of robot r's route miss their deadlines.
func (p *Problem) lateStops(r int, order []int) (count int) {
	p.walk(r, order, func(i int, _, begins mission.Cost) {
		if begins > p.Stops[order[i]].Deadline() {
			count++
		}
	})
	return count
}

// CheapestOvertaking is Cheapest among all places that the rule allows: the job may overtake, or be overtaken.
// It is slower, and finds nothing more unless MayOvertake holds.
func (t *Timetable) CheapestOvertaking(lead int, by Pricing, limit mission.Cost) Insertion {
	if t.level == nil {
		t.level = &Timetable{}
	}
	level := t.level
	t.CopyTo(level)
	for i := 1; i < len(level.rows)-1; i++ {
		level.rows[i].priority = t.problem.Stops[lead].Priority
	}
	level.schedule()
	found := level.cheapest(lead, by, limit, true)
	t.Priced = level.Priced + int64(len(level.rows))
	return found
}

// MayOvertake reports whether of a job and the route's stops, one with a deadline has a lower priority than another.
func (t *Timetable) MayOvertake(lead int) bool {
	job := &t.problem.Stops[lead]
	pressed := job.pressed()
	return t.Overtaking || slices.ContainsFunc(t.rows[1:len(t.rows)-1], func(r row) bool {
		return r.priority > job.Priority && pressed || r.priority < job.Priority && t.problem.Stops[r.node].pressed()
	})
}

// KeepsPrecedence reports whether no stop of the route is in the way of a more urgent one, but as the rule allows.
func (t *Timetable) KeepsPrecedence() bool { return !t.Overtaking || t.allowsPrecedence(t.Order(nil)) }

func (t *Timetable) allowsPrecedence(order []int) bool {
	t.Priced += int64(4 * len(order))
	_, allowed := t.problem.overtakes(t.index, order)
	return allowed
}

// orderWith returns the route's stops with a job put in.
func (t *Timetable) orderWith(lead int, at Insertion) []int {
	order, stops, cut := t.Order(nil), t.problem.StopsOf(lead), t.cut(lead)
	return slices.Concat(order[:at.first], stops[:cut], order[at.first:at.second], stops[cut:], order[at.second:])
}
