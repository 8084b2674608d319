package team

import (
	"slices"
	"time"

	"auction_routing/internal/team/ledger"
)

// pickup is the one that the robot has announced last.
type pickup struct {
	key   ledger.Key
	since time.Duration
	first bool // no earlier attempt may have loaded it

	digests []uint64 // of the open jobs since then; a teammate that has one of them knows of the pickup
	told    bool     // one does
	saved   bool     // it is in the journal
	allowed bool
}

// Loads announces that the robot is about to pick a load up, and reports whether it may.
//
// A crash must not hide the load. So the robot waits until the pickup is in its journal and known to
// a teammate. If one of the two does not come, the other is enough. With neither it does not load.
func (m *Member) Loads(key ledger.Key) bool {
	r, ours := m.next(key)
	if !ours {
		return false
	}
	if r.Robot == "" {
		m.announce(m.Ledger().Begin(r, m.cfg.Name, m.Clock()))
	}
	p := &m.pickup
	if r.Robot == "" || p.key != key {
		*p = pickup{key: key, since: m.now, first: r.Robot == ""}
	}
	if p.allowed {
		return true
	}

	p.remember(m.Ledger().OpenDigest())
	p.saved = p.saved || m.replica.Flushed() || !m.cfg.Durable
	alone := true
	for peer := range m.membership.Peers() {
		alone = alone && !peer.Mutual
		p.told = p.told || slices.Contains(p.digests, m.heartbeats.heard[peer.ID].Targets)
	}
	overdue := m.now-p.since > m.cfg.PeerTimeout
	p.allowed = p.saved && (p.told || alone) || overdue && (p.saved || p.told)
	if overdue && !p.allowed {
		m.out.Notes.Problemf("%s does not pick up %q, as that would be on no record: its journal cannot be written, and no teammate answers", m.cfg.Name, r.ID)
	}
	return p.allowed
}

func (p *pickup) remember(digest uint64) {
	const most = 64
	if !slices.Contains(p.digests, digest) {
		p.digests = append(p.digests[max(len(p.digests)+1-most, 0):], digest)
	}
}
