package auction

import (
	"slices"

	"auction_routing/internal/team/ledger"
)

// The ledger moves on while robots bid and drive. This file says when the plan no longer fits it, so that an auction is due.

// outdatedOnAdoption reports whether the jobs have changed under the plan that has just been adopted.
// The stops are this robot's, and pruned says that some of them have already left its route.
func (a *Agent) outdatedOnAdoption(stops []Stop, pruned bool) bool {
	return pruned && slices.ContainsFunc(stops, a.passedOver) ||
		slices.ContainsFunc(a.allocation.plan.snapshot.jobs, a.begunMeanwhile) ||
		a.partition.finished(a.jobs)
}

// outdatedBy reports whether a change of the ledger is one that the plan has not foreseen.
func (a *Agent) outdatedBy(c *ledger.Change) bool {
	return len(c.Opened) > 0 || a.jobs.CountOpen() == 0 ||
		slices.ContainsFunc(c.Advanced, a.advancedByAnother) || slices.ContainsFunc(c.Closed, a.heldUp) ||
		a.partition.finished(a.jobs) || a.outlived()
}

// heldUp reports whether a job may be one that this robot was kept from finishing. Its load has then taken up room that is now free.
func (a *Agent) heldUp(key ledger.Key) bool {
	own := &a.allocation
	return own.plan != nil && own.plan.snapshot.blocked && own.owners[key] == ""
}

// advancedByAnother reports whether a job is under way with another robot than the plan's.
func (a *Agent) advancedByAnother(key ledger.Key) bool {
	r, _ := a.jobs.Open(key)
	return a.allocation.owners[key] != r.Robot
}

// passedOver reports whether a planned stop has left the route in a way that calls for a new plan:
// it is a pickup that is still to be made, or its job has ended and leaves the robot idle.
func (a *Agent) passedOver(s Stop) bool {
	r, open := a.jobs.Open(s.Key)
	if !open {
		return len(a.allocation.route) == 0
	}
	return r.Delivery && r.Made == 0 && !slices.Contains(a.allocation.route, s.Key)
}

// outlived reports whether the job that the robot has just finished is still open, as when it was also sent anew.
func (a *Agent) outlived() bool {
	own := &a.allocation
	if len(own.visited) == 0 {
		return false
	}
	job := own.visited[len(own.visited)-1]
	r, open := a.jobs.Open(job)
	return open && r.Every == 0 && own.owners[job] == a.name() && !slices.ContainsFunc(own.route, func(key ledger.Key) bool { return key.Job() == job })
}

// begunMeanwhile reports whether a robot has begun a job during the auction, and has not won it.
func (a *Agent) begunMeanwhile(t lot) bool {
	r, open := a.jobs.Open(t.key)
	return open && r.Robot != "" && (!t.Begun || r.Robot != t.Robot) && a.allocation.owners[t.key] != r.Robot
}

// roomChanged reports whether a load has been stranded on this robot, or settled, since the last call.
func (a *Agent) roomChanged() bool {
	if !a.AtWork() {
		return false
	}
	before := a.body.stranded
	a.body.stranded = a.jobs.Stranded(a.name())
	return a.body.stranded != before
}
