package team

import (
	"auction_routing/internal/mission"
	"auction_routing/internal/team/ledger"
)

// Visited ends a target as done.
func (m *Member) Visited(key ledger.Key) {
	if r, open := m.Ledger().Open(key); open {
		m.out.Notes.Infof("visited %q", r.ID)
		m.agent.Visited(key)
		m.announce(m.Ledger().Visit(r, m.cfg.Name))
	}
}

// Failed gives a target back, for other robots to try.
func (m *Member) Failed(key ledger.Key, why string) {
	if r, open := m.Ledger().Open(key); open {
		m.out.Notes.Warnf("could not visit %q: %s", r.ID, mission.Plain(why))
		m.announce(m.Ledger().Blame(r, m.cfg.Name, why, false))
	}
}

// Rejected ends a target as failed: the robot got there, but the work could not be done.
func (m *Member) Rejected(key ledger.Key, why string) {
	if r, open := m.Ledger().Open(key); open {
		m.out.Notes.Warnf("target %q has failed: %s", r.ID, mission.Plain(why))
		m.announce(m.Ledger().Blame(r, m.cfg.Name, why, true))
	}
}

// giveUp ends a target that some robots have failed at, and no other will take.
func (m *Member) giveUp(key ledger.Key) {
	if r, open := m.Ledger().Open(key); open && len(r.FailedBy) > 0 {
		m.out.Notes.Warnf("target %q has failed: %s", r.ID, r.Note)
		m.announce(m.Ledger().GiveUp(r))
	}
}

func (m *Member) announce(d ledger.Delta) { m.changed(m.replica.Commit(d, true)) }
