package auction

import (
	"cmp"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
	"auction_routing/internal/planner/search"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/travel"
)

// review is what one robot can say of a plan by laying all of it out on its own map.
type review struct {
	plan        *outcome
	lowerBound  float64
	reasons     map[ledger.Key]mission.Reason // of the jobs left unsold
	hopeless    []lot                         // those of them that robots have failed at, and none will take
	abandoned   []ledger.Key                  // sequences whose robots are gone or have no way on, and unbroken ones that are held up
	beyondReach bool                          // some job is out of range
	homeTooFar  bool                          // it is beyond this robot's max_distance, so that no job fits
	lastChances map[ledger.Key]ledger.Time
}

// startReview has the newest plan reviewed, one plan at a time.
func (a *Agent) startReview() {
	own := &a.allocation
	if own.reviewing {
		return
	}
	p, options := own.plan, a.cfg.Search
	own.reviewing = true
	a.out.Tasks = append(a.out.Tasks, func() Result { return Result{review: p.review(options)} })
}

func (a *Agent) finishReview(r *review) {
	own := &a.allocation
	own.reviewing = false
	if r.plan != own.plan {
		a.startReview()
		return
	}
	own.review, a.out.Changed = r, true
	if r.plan.sameJobs {
		a.out.Abandoned = append(a.out.Abandoned, r.abandoned...)
	} else if r.abandoned != nil {
		a.Replan()
	}
	if endurance := a.body.self.Endurance; endurance != 0 && r.beyondReach {
		a.trigger.requestAt(a.in.Clock.Add(max(endurance/10, 60*mission.Second))) // a job that opens late may be within a charge by then
	}
	for _, t := range r.hopeless {
		record, open := a.jobs.Open(t.key)
		switch {
		case !open || !slices.Equal(a.barred(&record), t.Barred):
		case r.plan.sameJobs:
			a.out.Hopeless = append(a.out.Hopeless, t.key)
		default: // a teammate that had not heard of it may yet take it
			a.Replan()
		}
	}
}

func (p *outcome) review(options search.Options) *review {
	known := p.snapshot
	r := &review{plan: p, reasons: map[ledger.Key]mission.Reason{}, lastChances: p.lastChances()}
	own := &p.routes[known.me]
	r.homeTooFar = len(own.Stops) == 0 && known.body.MaxDistance > 0 && own.Finish[0].Length.Metres() > known.body.MaxDistance
	l, routes := p.layOut(p.fixed(false))
	// Laying out adds each job that a robot has begun, even one that it has left out because its way is blocked.
	owners := p.owners()
	for i := range routes {
		routes[i] = slices.DeleteFunc(routes[i], func(t int) bool { return owners[l.keys[t].Job()] == "" })
	}
	for _, t := range l.problem.Unsold(routes) {
		job, key := l.problem.Stops[t].Job, l.keys[t].Job()
		if job.Begun {
			if why := p.whyBegun(job); (why == mission.LoadStranded || job.Unbroken) && !job.Delivery {
				r.abandoned = append(r.abandoned, key)
			} else {
				r.reasons[key] = why
			}
			continue
		}
		later := cmp.Or(p.prospect(job), p.closedOff(job))
		r.reasons[key] = cmp.Or(later, l.problem.Why(t))
		r.beyondReach = r.beyondReach || r.reasons[key] == mission.OutOfRange || r.reasons[key] == mission.LeftOut || later == mission.NextTrip
		if later == "" && job.Misplaced != mission.Blocked && len(job.Barred) > 0 && known.claim.Bidding {
			r.hopeless = append(r.hopeless, lot{key, *job})
		}
	}
	r.lowerBound = options.Bound(l.problem, known.objective, routes)
	if known.objective == mission.Ave && len(l.pinned) > 0 {
		sold := float64(len(slices.Concat(routes...)))
		total := r.lowerBound * sold
		for _, s := range l.pinned {
			total += s.Arrival.Seconds()
		}
		r.lowerBound = total / (sold + float64(len(l.pinned)))
	}
	// Teammates measure on their own maps, which may show shorter ways than ours.
	r.lowerBound = min(r.lowerBound, p.value(known.objective))
	return r
}

// whyBegun explains why a job that a robot has begun is on no route.
func (p *outcome) whyBegun(job *planner.Job) mission.Reason {
	robot := slices.Index(p.team, job.Robot)
	switch {
	case robot < 0:
	case p.routes[robot].Finish[0].Blocked:
		return mission.Blocked
	case p.routes[robot].Finish[0].Resting && !p.routes[robot].Finish[0].Bidding:
		return mission.NoRobot
	}
	return mission.LoadStranded
}

// closedOff returns Blocked if closures keep a robot from a job that it could otherwise take.
func (p *outcome) closedOff(job *planner.Job) mission.Reason {
	for i, t := range p.routes {
		body := t.Finish[0].robot(p.team[i])
		able := t.Finish[0].Bidding && body.Can(&job.Job) && job.Load <= body.Capacity && !slices.Contains(job.Barred, body.Name)
		if able && slices.ContainsFunc(job.Stops, func(s mission.Stop) bool { return travel.CutsOff(p.snapshot.floor, body.At, s.At) }) {
			return mission.Blocked
		}
	}
	return ""
}

// prospect says what an unsold job waits for, if a robot of the team will be
// able to take it by itself, or once its way is free. Otherwise it is empty.
func (p *outcome) prospect(job *planner.Job) (reason mission.Reason) {
	floor := p.snapshot.floor
	for i, t := range p.routes {
		finish := &t.Finish[0]
		body := finish.robot(p.team[i])
		onATrip := body.MaxDistance > 0 && (len(t.Stops) > 0 || finish.Range < mission.LengthOf(body.MaxDistance)) ||
			finish.Endurance != 0 && (len(t.Stops) > 0 || finish.Resting)
		resting := finish.Resting && !finish.Bidding
		if !resting && (!finish.Bidding || !onATrip && !finish.Blocked) {
			continue
		}
		if body.Home != nil {
			body.At = *body.Home
		}
		rested := planner.PlaceRobot(body, floor)
		if resting && body.Home == nil { // it may not know where it is, or be moved
			rested.Start = job.Spots[0]
		}
		if finish.Bidding && len(t.Stops) == 0 { // a load with no dropoff is still aboard on the next trip
			rested.Aboard = finish.Aboard
		}
		alone := planner.Problem{Floor: floor, Robots: []planner.Robot{rested}}
		alone.Add(job)
		switch {
		case alone.Faults(0, alone.StopsOf(0))&^planner.Late != 0:
		case resting:
			reason = mission.NoRobot
		case finish.Blocked:
			reason = cmp.Or(reason, mission.Blocked)
		default:
			return mission.NextTrip
		}
	}
	return reason
}
