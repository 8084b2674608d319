package auction

import (
	"fmt"
	"slices"
	"time"
)

// wish is a robot's reason to hold a new auction.
type wish struct {
	pending     bool
	first, last time.Duration // when reasons began and last came
	dueAt       time.Duration // since when it would enter, but for ledgers that differ; zero if not
	targetsAt   time.Duration // when it could first have bid; zero if not yet
}

const (
	burstGap  = 150 * time.Millisecond // news that comes this close together is batched
	burstTime = time.Second            // but not for longer than this
)

// Replan asks for a new auction.
func (m *Member) Replan() {
	if m.ledger.CountOpen() == 0 {
		m.wish.pending = false
		return
	}
	if !m.wish.pending {
		m.wish.pending, m.wish.first, m.out.Changed = true, m.now, true
	}
	m.wish.last = m.now
}

// nextAuction returns the number of the auction to enter now, or zero.
func (m *Member) nextAuction() uint64 {
	number := m.dueAuction()
	if number == 0 {
		return 0
	}
	if m.endSearch() {
		return 0
	}
	if m.wish.dueAt == 0 {
		m.wish.dueAt = m.now
	}
	if !m.everyMate(m.agrees) && !m.insists() {
		return 0
	}
	return number
}

// insists reports whether the robot has waited long enough for all to know the
// same targets. The first plan is worth a long wait, since it should be the paper's.
func (m *Member) insists() bool {
	patience := m.cfg.PeerTimeout
	if len(m.owners) > 0 {
		patience = burstTime
	}
	return m.now-m.wish.dueAt >= patience
}

func (m *Member) dueAuction() uint64 {
	var ours, theirs uint64
	s := m.session
	if s != nil {
		ours = s.number
	}
	for _, p := range m.mates {
		if p != nil {
			theirs = max(theirs, p.auction)
		}
	}
	w := &m.wish
	calm := m.now-w.last >= burstGap || m.now-w.first >= burstTime
	switch {
	case m.aside != "":
		return 0
	case theirs > ours:
		return theirs
	case s == nil:
		if m.readyForFirst() && calm {
			return 1
		}
	case s.digest != m.digest:
		return ours + 1
	case (w.pending && calm || !w.pending && m.offer != nil) && s.settled && (s.void || m.everyMate(s.settledAt)):
		// Waiting for the slowest means that all enter from the same plan.
		return ours + 1
	}
	return 0
}

func (m *Member) readyForFirst() bool {
	if m.ledger.CountOpen() == 0 || m.unfit != "" || !m.caughtUp {
		return false
	}
	if m.wish.targetsAt == 0 {
		m.wish.targetsAt = m.now
	}
	return m.fitRobots() >= m.cfg.TeamSize || m.now-m.wish.targetsAt >= m.cfg.TeamTimeout
}

func (m *Member) fitRobots() int {
	return len(slices.DeleteFunc(slices.Clone(m.mates), func(p *peer) bool { return m.unfitness(p) != "" }))
}

// unfitness returns why a robot of the team cannot bid.
func (m *Member) unfitness(p *peer) string {
	if p == nil {
		return m.unfit
	}
	return p.beat.Unfit
}

// waitingFor says in words what keeps this robot from bidding.
func (m *Member) waitingFor() string {
	switch {
	case m.unfit != "":
		return m.unfit
	case m.session != nil:
		return ""
	case m.fitRobots() < m.cfg.TeamSize:
		return fmt.Sprintf("waiting for teammates: %d of %d robots are ready", m.fitRobots(), m.cfg.TeamSize)
	case m.ledger.CountOpen() == 0:
		return WaitingForTargets
	}
	return ""
}
