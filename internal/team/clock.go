package team

import (
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/ledger"
)

// Reading is the robot's own idea of the time.
type Reading struct {
	Elapsed time.Duration // it may pause, but never goes back
	Date    ledger.Time   // it may be wrong, and jump
	Shared  bool          // Date is the same at all robots, as in a simulation
}

// clock is the team's time, by which windows open and close. Robots' own dates may
// be years apart, so a robot that starts takes the time of a running teammate. From then
// on it follows whoever is ahead. It is never behind the ledger, so no job waits for ever.
type clock struct {
	now     ledger.Time
	last    Reading
	read    bool
	set     bool        // it no longer takes the time from just anyone
	heard   ledger.Time // the latest since the last reading
	replace bool        // heard is to be taken even if it is earlier
}

func (c *clock) hear(t ledger.Time, set bool) {
	switch {
	case c.last.Shared || c.set && !set:
	case set && !c.set:
		c.heard, c.set, c.replace = t, true, true
	default:
		c.heard = max(c.heard, t)
	}
}

// advance takes a reading. What has been heard counts only now, or the time since the last would count twice.
func (c *clock) advance(r Reading, newest ledger.Time) {
	const jitter = 10 * mission.Second // by which a shared clock may seem to lag
	if c.read {
		c.now += ledger.Time(r.Elapsed.Microseconds() - c.last.Elapsed.Microseconds())
	}
	if !c.read || r.Shared {
		c.now = max(c.now, r.Date, 1)
	}
	if c.replace || c.heard > c.now {
		c.now = max(c.heard, 1)
	}
	if newest.Sub(c.now) > jitter {
		c.now = newest
	}
	c.now = min(c.now, ledger.MaxTime)
	c.last, c.read, c.heard, c.replace = r, true, 0, false
}

// Tell gives the robot's own time. Call it before each Step.
func (m *Member) Tell(r Reading) { m.clock.advance(r, m.Ledger().Newest()) }

// Clock returns the team's time.
func (m *Member) Clock() ledger.Time { return m.clock.now }
