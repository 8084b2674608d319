package auction

import (
	"time"

	"auction_routing/internal/team/ledger"
)

// trigger holds a robot's reason for a new auction, and batches reasons that come in a burst.
type trigger struct {
	pending     bool
	first, last time.Duration // when reasons began and last came
	dueAt       time.Duration // since when it would enter, but for jobs that differ; zero if not
	readyAt     time.Duration // when it could first have bid; zero if not yet
	wanted      ledger.Time   // when it will have a reason; zero if it foresees none
}

const (
	burstGap  = 150 * time.Millisecond // news that comes this close together is batched
	burstTime = time.Second            // but not for longer than this
)

func (t *trigger) request(now time.Duration) {
	if !t.pending {
		t.pending, t.first = true, now
	}
	t.last = now
}

func (t *trigger) requestAt(when ledger.Time) {
	if t.wanted == 0 || when < t.wanted {
		t.wanted = when
	}
}

func (t *trigger) calm(now time.Duration) bool {
	return now-t.last >= burstGap || now-t.first >= burstTime
}
func (t *trigger) imminent(now time.Duration) bool { return t.pending && now-t.first < burstTime }

// dueAuction returns the number of the auction that the robot should enter, or zero.
func (a *Agent) dueAuction() uint64 {
	s, calm := a.lockstep.session, a.trigger.calm(a.in.Now)
	var ours uint64
	if s != nil {
		ours = s.number
	}
	switch theirs := a.lockstep.newestAuction(a.in.Team); {
	case a.in.Aside:
		return 0
	case newer(theirs, ours):
		return theirs
	case s == nil:
		if a.readyForFirst() && calm {
			return 1
		}
	case s.team.Digest != a.in.Team.Digest:
		return successor(ours)
	case a.wantsAuction() && (calm || !a.trigger.pending) && s.settled && (s.void || len(a.lockstep.unsettled()) == 0):
		// Waiting for the slowest means that all enter from the same plan.
		return successor(ours)
	}
	return 0
}

func (a *Agent) wantsAuction() bool { return a.trigger.pending || a.trader.offer != nil }

func (a *Agent) readyForFirst() bool {
	if a.jobs.CountOpen() == 0 || a.body.unfit != "" || !a.in.CaughtUp {
		return false
	}
	if a.trigger.readyAt == 0 {
		a.trigger.readyAt = a.in.Now
	}
	return 1+a.in.ReadyMates >= a.cfg.TeamSize || a.in.Now-a.trigger.readyAt >= a.cfg.TeamTimeout
}

// mayEnter reports whether an auction that is due need wait no longer.
func (a *Agent) mayEnter() bool {
	// The search's result is of use only if nothing but trading is at stake.
	a.trader.interrupt()
	if a.trader.searching != nil && a.trader.searching == a.allocation.plan && !a.resells() {
		return false
	}
	if a.trigger.dueAt == 0 {
		a.trigger.dueAt = a.in.Now
	}
	return a.in.Agreed || a.insists()
}

// insists reports whether the robot has waited long enough for all to know the
// same jobs. The first plan is worth a long wait, since it should be the paper's.
func (a *Agent) insists() bool {
	patience := a.cfg.PeerTimeout
	if a.HasWork() {
		patience = burstTime
	}
	return a.in.Now-a.trigger.dueAt >= patience
}

// resells reports whether this robot has a reason to sell all jobs anew.
func (a *Agent) resells() bool {
	p := a.allocation.plan
	return a.trigger.pending || p == nil || p.digest != a.in.Team.Digest || a.lockstep.session.number != p.auction
}
