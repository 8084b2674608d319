package auction

import "slices"

// directBeats is how many heartbeats may go missing before a link counts as down.
const directBeats = 3

func (m *Member) hearsDirectly(p *peer) bool {
	return p.alive && m.now-p.directAt <= directBeats*m.beatInterval()
}

// mustRelay reports whether this robot should pass on the messages of origin.
// Where all robots hear each other, nothing is relayed.
func (m *Member) mustRelay(origin *peer) bool {
	// Newcomers need a moment to hear each other. Relaying then would only flood.
	settled := func(p *peer) bool { return p.alive && m.now-p.since > m.beatInterval() }
	if !settled(origin) {
		return false
	}
	if !origin.knows(m.id) {
		return true // the way back to it may lead through robots that we have not met
	}
	return slices.ContainsFunc(m.all, func(deaf *peer) bool {
		return deaf != origin && settled(deaf) && !deaf.hears(origin.id) && m.bridges(origin, deaf)
	})
}

// bridges reports whether it falls to us to carry messages from origin to deaf.
// Of the robots in range of both, the one with the lowest id does. If there is
// none, the way is longer and everybody helps.
func (m *Member) bridges(origin, deaf *peer) bool {
	inRange := m.hearsDirectly(origin) && deaf.hears(m.id)
	return !slices.ContainsFunc(m.all, func(p *peer) bool {
		// A bridge that has gone quiet may be dead, and its two ends must not time out with it.
		trusted := p.alive && m.now-p.heardAt <= directBeats*m.beatInterval()
		return trusted && (!inRange || p.id < m.id) && p.hears(origin.id) && deaf.hears(p.id)
	})
}
