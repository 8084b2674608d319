package auction

import (
	"cmp"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
	"auction_routing/internal/team/ledger"
)

// review is what one robot can say of a plan by laying all of it out on its own map.
type review struct {
	plan       *outcome
	lowerBound float64
	reasons    map[ledger.Key]mission.Reason // of the targets left unsold
	hopeless   []lot                         // those of them that robots have failed at, and none will take
}

// startReview has the newest plan reviewed, one plan at a time.
func (a *Agent) startReview() {
	own := &a.allocation
	if own.reviewing {
		return
	}
	p := own.plan
	own.reviewing = true
	a.out.Jobs = append(a.out.Jobs, func() Result { return Result{review: p.review()} })
}

func (a *Agent) finishReview(r *review) {
	own := &a.allocation
	own.reviewing = false
	if r.plan != own.plan {
		a.startReview()
		return
	}
	own.review, a.out.Changed = r, true
	for _, t := range r.hopeless {
		record, open := a.targets.Open(t.key)
		switch {
		case !open || !slices.Equal(record.FailedBy, t.Barred):
		case r.plan.sameTargets:
			a.out.Hopeless = append(a.out.Hopeless, t.key)
		default: // a teammate that had not heard of it may yet take it
			a.Replan()
		}
	}
}

func (p *outcome) review() *review {
	known := p.snapshot
	r := &review{plan: p, reasons: map[ledger.Key]mission.Reason{}}
	l, routes := p.layOut(p.fixed(false))
	unsold := l.problem.Unsold(routes)
	for _, t := range unsold {
		target := l.problem.Targets[t]
		later := p.prospect(&target)
		r.reasons[l.keys[t]] = cmp.Or(later, l.problem.Why(t))
		if later == "" && target.Misplaced != mission.Blocked && len(target.Barred) > 0 && known.claim.Bidding {
			r.hopeless = append(r.hopeless, lot{l.keys[t], target})
		}
	}
	r.lowerBound = planner.LowerBound(l.problem, known.objective, routes)
	if known.objective == mission.Ave && len(l.pinned) > 0 {
		sold := float64(len(l.keys) - len(unsold))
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

// prospect says what an unsold target waits for, if a robot of the team will be
// able to take it by itself, or once its way is free. Otherwise it is empty.
func (p *outcome) prospect(target *planner.Target) (reason mission.Reason) {
	floor := p.snapshot.floor
	for i, t := range p.routes {
		finish := &t.Finish[0]
		body := finish.robot(p.team[i])
		onATrip := body.MaxDistance > 0 && (len(t.Stops) > 0 || finish.Range < mission.LengthOf(body.MaxDistance))
		if !finish.Resting && (!finish.Bidding || !onATrip && !finish.Blocked) {
			continue
		}
		if body.Home != nil {
			body.At = *body.Home
		}
		rested := planner.PlaceRobot(body, floor)
		if finish.Resting && body.Home == nil { // it may not know where it is, or be moved
			rested.Start = target.Spot
		}
		alone := planner.Problem{Floor: floor, Robots: []planner.Robot{rested}, Targets: []planner.Target{*target}}
		switch {
		case !alone.Allows(0, []int{0}):
		case finish.Resting:
			reason = mission.NoRobot
		case finish.Blocked:
			reason = cmp.Or(reason, mission.Blocked)
		default:
			return mission.NextTrip
		}
	}
	return reason
}
