package membership

import "slices"

// directBeats is how many heartbeats may go missing before a link counts as down.
const directBeats = 3

func (m *Membership) hearsDirectly(p *Peer) bool {
	return p.alive && m.now-p.directAt <= directBeats*m.BeatInterval()
}

// mustRelay reports whether this robot should pass on the messages of origin.
// Where all robots hear each other, nothing is relayed.
func (m *Membership) mustRelay(origin *Peer) bool {
	// Newcomers need a moment to hear each other. Relaying then would only flood.
	settled := func(p *Peer) bool { return p.alive && m.now-p.since > m.BeatInterval() }
	if !settled(origin) {
		return false
	}
	if !origin.Presence.knows(m.id) {
		return true // the way back to it may lead through robots that we have not met
	}
	return slices.ContainsFunc(m.peers, func(deaf *Peer) bool {
		return deaf.circle != m.circle && deaf != origin && settled(deaf) && !deaf.Presence.hears(origin.ID) && m.bridges(origin, deaf)
	})
}

// bridges reports whether it falls to us to carry messages from origin to deaf.
// Of the robots in range of both, the one with the lowest id does. If there is
// none, the way is longer and everybody helps.
func (m *Membership) bridges(origin, deaf *Peer) bool {
	inRange := m.hearsDirectly(origin) && deaf.Presence.hears(m.id)
	return !slices.ContainsFunc(m.peers, func(p *Peer) bool {
		// A bridge that has gone quiet may be dead, and its two ends must not time out with it.
		trusted := p.alive && m.now-p.heardAt <= directBeats*m.BeatInterval()
		return trusted && (!inRange || p.ID < m.id) && p.Presence.hears(origin.ID) && deaf.Presence.hears(p.ID)
	})
}
