package auction

import (
	"bytes"
	"slices"
	"time"

	"auction_routing/internal/mission"
)

// heartbeat tells the others where this robot stands: at a slow beat, soon
// after a change, and over and over while it waits for their bids.
func (m *Member) heartbeat() {
	quiet := m.now - m.beatAt
	urgent := m.session != nil && m.session.settled && !m.lastBeat.Settled // the next auction waits for this news
	if quiet < m.retryInterval() && !urgent {
		return
	}
	beat := m.state()
	interval := m.beatInterval()
	if s := m.session; beat.Missing != nil {
		interval = min(interval, max(m.retryInterval(), (m.now-s.spokeAt)/8))
	}
	// Until a newcomer has heard us, the team is not whole.
	if slices.ContainsFunc(m.all, func(p *peer) bool { return p.alive && !p.mutual && m.now-p.since < m.cfg.PeerTimeout }) {
		interval = m.retryInterval()
	}
	if quiet >= interval || !sameNews(&beat, &m.lastBeat) {
		m.lastBeat, m.beatAt = beat, m.now
		m.send(new(beat))
	}
}

// Leave returns the robot's last words, which spare the team the wait for its timeout.
func (m *Member) Leave() []Message {
	const repeats = 3
	for range repeats {
		beat := m.state()
		beat.Leaving = true
		m.send(&beat)
	}
	return m.out.Messages
}

func (m *Member) state() Heartbeat {
	beat := Heartbeat{
		Uptime: mission.Cost(m.now / time.Microsecond), Objective: m.cfg.Objective, Rule: m.cfg.Rule,
		Unfit: m.unfit, Aside: m.aside != "", Motion: m.motion, Ledger: m.ledger.Digest(), Horizon: m.ledger.Horizon(),
	}
	for _, p := range m.all {
		if m.hearsDirectly(p) {
			beat.Hears = append(beat.Hears, p.id)
		} else if p.alive {
			beat.Knows = append(beat.Knows, p.id)
		}
	}
	if s := m.session; s != nil {
		beat.Auction, beat.Team, beat.Exchange, beat.Settled = s.number, s.digest, s.exchange, s.settled
		if s.listening() && m.now-s.spokeAt >= m.retryInterval() {
			beat.Missing = s.missing()
		}
	}
	return beat
}

func sameNews(a, b *Heartbeat) bool {
	return a.Unfit == b.Unfit && a.Motion == b.Motion && a.Ledger == b.Ledger && a.Auction == b.Auction &&
		a.Settled == b.Settled && slices.Equal(a.Hears, b.Hears) && slices.Equal(a.Knows, b.Knows) &&
		(a.Missing == nil || a.Exchange == b.Exchange && bytes.Equal(a.Missing, b.Missing))
}
