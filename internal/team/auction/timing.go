package auction

import (
	"cmp"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/travel"
)

// newness is how long a team that is forming takes jobs for just sent, so that its plan is that of `auction solve`.
const newness = 5 * mission.Second

// timed returns an open job with its times counted from now.
func (a *Agent) timed(r *ledger.Record) mission.Job {
	job, now := r.Job(), a.in.Clock
	if r.Since == 0 {
		return job
	}
	forming := a.allocation.plan == nil && r.Round == 0
	delay := a.allocation.backlog.at(a.resells())
	if forming && now.Sub(r.Since) < newness {
		now = r.Since
	}
	for i := range job.Stops {
		s, deadline := &job.Stops[i], r.Deadline(i)
		if r.Every != 0 && !forming && i == len(job.Stops)-1 {
			deadline = min(cmp.Or(deadline, ledger.MaxTime), roundDue(r, now, delay))
		}
		opens := r.Opens(i)
		if r.Round > 0 {
			opens = opens.Add(delay / 2)
		}
		s.Earliest, s.Latest = max(opens.Sub(now), 0), until(deadline, now)
	}
	return job
}

// homeBy returns by when the robot's route should end, counted from now.
func (a *Agent) homeBy() mission.Cost {
	self := &a.body.self
	left := until(self.HomeBy, a.in.Clock)
	switch {
	case self.HomeBy == 0:
		return 0
	case a.allocation.plan == nil && self.Robot.HomeBy-left < newness:
		return self.Robot.HomeBy
	}
	return min(max(left, 1), mission.MaxTime)
}

// until returns a limit as the planner takes it: counted from now, and zero only if there is none.
func until(limit, now ledger.Time) mission.Cost {
	if limit == 0 {
		return 0
	}
	return cmp.Or(min(max(limit.Sub(now), -mission.MaxTime), 2*mission.MaxTime), -1)
}

// lastChances returns, for each stop of this robot's route, when it must begin if no
// stop that is planned on time is to be late. Patrols are left out: they are sold anew often enough.
func (p *outcome) lastChances() map[ledger.Key]ledger.Time {
	known := p.snapshot
	jobs, stops, chances := known.byKey(), p.routes[known.me].Stops, map[ledger.Key]ledger.Time{}
	last := mission.Never
	var next *travel.Spot
	for _, planned := range slices.Backward(stops) {
		job, index := jobs[planned.Key.Job()], planned.Key.Index()
		if job == nil || index >= len(job.Stops) || job.Spots[index] == nil {
			return chances
		}
		s := job.Stop(index)
		if last < mission.Never {
			last -= min(known.robot.Drive(known.floor.Distance(s.Spot, next)), mission.MaxLeg) + s.Dwell
		}
		if planned.Late == 0 && s.Every == 0 {
			last = min(last, s.Deadline())
		}
		if last < mission.Never {
			chances[planned.Key] = known.clock.Add(last)
		}
		next = s.Spot
	}
	return chances
}

// keepTime asks for an auction when one was wanted by now, or when the robot has
// fallen so far behind that a stop would be late. Another robot may still be in time.
func (a *Agent) keepTime() {
	const leastAge = 3 * mission.Second // of a plan
	own, now := &a.allocation, a.in.Clock
	if a.trigger.wanted != 0 && now >= a.trigger.wanted {
		a.trigger.wanted = 0
		a.Replan()
	}
	if own.review == nil || own.warned || len(own.route) == 0 || now.Sub(own.adoptedAt) < leastAge {
		return
	}
	next := own.route[0]
	if a.body.self.Staying && len(own.route) > 1 {
		next, now = own.route[1], now.Add(a.body.self.Stays)
	}
	if last, limited := own.review.lastChances[next]; limited && (next != own.route[0] || !a.body.self.Staying) {
		r, _ := a.jobs.Open(next)
		body := a.body.self.Robot
		if next == own.leg && a.underWay() {
			body.Overhead = 0
		}
		drive := body.Drive(mission.LengthOf(travel.Apart(a.body.at, r.StopAt(next.Index()).At())))
		if now.Sub(last)+drive > ledger.Grace {
			own.warned = true
			a.Replan()
		}
	}
}

// lateness returns by how many whole seconds a stop is late if it begins at the given time.
func lateness(s *planner.Stop, begins mission.Cost) uint16 {
	const most = 1<<16 - 1
	return uint16(min(max(begins-s.Deadline(), 0)/mission.Second, most))
}
