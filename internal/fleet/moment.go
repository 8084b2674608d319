package fleet

import (
	"time"

	"auction_routing/internal/team/ledger"
)

// moments follows the clock by which the robots put orders in order.
type moments struct {
	clock   ledger.Moments
	started time.Time
	known   bool // a robot has told it
}

// hear takes a robot's reading, which may be old. The clock so never runs ahead of the team's.
func (m *moments) hear(reading ledger.Moment) {
	if reading.Valid() && reading != 0 {
		m.known = true
		m.clock.Tell(time.Since(m.started))
		m.clock.Follow(reading)
	}
}

// next returns the moment of an order that is given now.
func (m *moments) next() ledger.Moment {
	m.clock.Tell(time.Since(m.started))
	return m.clock.Next()
}
