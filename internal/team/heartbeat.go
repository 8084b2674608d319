package team

import (
	"time"

	"auction_routing/internal/team/membership"
)

// heartbeats holds the newest of every robot.
type heartbeats struct {
	heard  map[membership.ID]*Heartbeat
	sent   Heartbeat
	sentAt time.Duration
	polled bool // a teammate has asked for a fresh one
}

// heartbeat tells the others where this robot stands: at a slow beat, soon
// after a change, and over and over while it waits for their bids or answers.
func (m *Member) heartbeat() {
	h, retry := &m.heartbeats, m.membership.RetryInterval()
	quiet := m.now - h.sentAt
	urgent := m.traffic != nil && (quiet >= TickInterval && m.traffic.Urgent() || quiet >= retry && m.traffic.Awaiting())
	urgent = urgent || h.polled && quiet >= TickInterval || m.queue.polling && (!h.sent.Polls || quiet >= retry)
	if !urgent && quiet < retry && (h.sent.Settled || !m.agent.Progress().Settled) { // the next auction waits for that news
		return
	}
	beat := m.state()
	interval := m.membership.BeatInterval()
	if beat.Missing != nil {
		interval = min(interval, max(retry, m.agent.Waited()/8))
	}
	if m.membership.Greeting() {
		interval = retry
	}
	if urgent || quiet >= interval || !beat.sameNews(&h.sent) {
		h.sent, h.sentAt, h.polled = beat, m.now, false
		m.sendBeat(beat)
	}
}

func (m *Member) sendBeat(beat Heartbeat) {
	if m.traffic != nil {
		beat.Traffic = m.traffic.Announce()
	}
	if at := m.roster.position; at != nil {
		beat.Position = []float64{at.X, at.Y}
	}
	beat.Holds = m.holds()
	m.send(&beat)
}

func (m *Member) state() Heartbeat {
	return Heartbeat{
		Presence: m.membership.Presence(m.agent.Unfit()), Progress: m.agent.Progress(),
		Ledger: m.Ledger().Digest(), Targets: m.Ledger().OpenDigest(), Motion: m.motion,
		Clock: m.clock.now, ClockAge: m.clock.age, Moment: m.Moment(),
		CaughtUp: m.queue.started, Polls: m.queue.polling, Battery: m.battery,
	}
}

func (h *Heartbeat) sameNews(o *Heartbeat) bool {
	return h.Motion == o.Motion && h.CaughtUp == o.CaughtUp && h.Battery.sameNews(o.Battery) && h.Ledger == o.Ledger && h.Presence.SameNews(&o.Presence) && h.Progress.SameNews(&o.Progress)
}

// Leave returns the robot's last words, which spare the team the wait for its timeout.
func (m *Member) Leave() []Message {
	const repeats = 3
	for range repeats {
		beat := m.state()
		beat.Leaving = true
		m.sendBeat(beat)
	}
	return m.out.Messages
}

// BeatInterval is the longest that may pass between two steps.
func (m *Member) BeatInterval() time.Duration { return m.membership.BeatInterval() }

// countMates returns of how many teammates' heartbeats ok holds.
func (m *Member) countMates(ok func(*Heartbeat) bool) (n int) {
	team := m.membership.Team()
	for i, id := range team.IDs {
		if i != team.Me && ok(m.heartbeats.heard[id]) {
			n++
		}
	}
	return n
}

func (m *Member) allMates(ok func(*Heartbeat) bool) bool {
	return m.countMates(ok) == len(m.membership.Team().IDs)-1
}

func (m *Member) view() teamView {
	if m.queue.informed && m.queue.catchUpBy == 0 {
		return teamView{} // it is not needed
	}
	view := teamView{whole: m.cfg.TeamSize > 0 && len(m.membership.Team().IDs) >= m.cfg.TeamSize, agreed: m.allMates(m.sameLedger)}
	for _, beat := range m.heartbeats.heard {
		view.informed = view.informed || beat.CaughtUp
	}
	return view
}

// isReady reports whether a first auction need not wait for a robot: it can bid, or will not until it has charged.
func isReady(h *Heartbeat) bool { return h.Unfit == "" || h.Charging }

func (m *Member) sameJobs(h *Heartbeat) bool   { return h.Targets == m.Ledger().OpenDigest() }
func (m *Member) sameLedger(h *Heartbeat) bool { return h.Ledger == m.Ledger().Digest() }
