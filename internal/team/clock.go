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

// clock is the team's time, by which windows open and close.
//
// Robots' own dates may be years apart. A robot that starts sets a clock going from its own date.
// When two clocks meet, the one that has run for longer stands, so a newcomer never moves the team's.
type clock struct {
	timeline
	last  Reading
	heard timeline // the one that stands, of those heard since the last reading
	met   bool     // it has heard another since the robot started
}

// timeline is a clock's time, and for how long that clock has run, on whichever robots.
type timeline struct {
	now ledger.Time
	age mission.Cost
}

const (
	// sameAge is how far apart the ages of one clock may seem, as messages take time.
	sameAge = 2 * mission.Second
	// sameTime is how far apart two clocks may be, and the jobs of one still keep their times on the other.
	sameTime = 10 * mission.Second
)

// meet returns the clock that stands. Of two that are equally old, that is the one that is ahead.
func (t timeline) meet(o timeline) timeline {
	switch {
	case t.age > o.age+sameAge:
		return t
	case o.age > t.age+sameAge:
		return o
	}
	return timeline{max(t.now, o.now), max(t.age, o.age)}
}

// began returns the time at which the clock was set going.
func (t timeline) began() ledger.Time { return t.now.Add(-t.age) }

func (c *clock) hear(t timeline) {
	if !c.last.Shared {
		c.heard = c.heard.meet(t)
	}
}

// advance takes a reading. What has been heard counts only now, or the time since the last would count twice.
func (c *clock) advance(r Reading, jobs *ledger.Ledger) Jump {
	passed := mission.Cost(r.Elapsed.Microseconds() - c.last.Elapsed.Microseconds())
	switch {
	case c.now != 0:
		c.now, c.age = c.now.Add(passed), c.age+passed
	case r.Shared || !jobs.Timed():
		c.now = r.Date
	default: // whatever the date says, the journal's jobs and closed areas are from before this start
		c.now = max(r.Date, jobs.Newest().Add(2*sameAge))
	}
	if r.Shared {
		c.now = max(c.now, r.Date)
	}
	own, met := c.timeline, c.met
	c.met = met || c.heard != timeline{}
	c.timeline = own.meet(c.heard)
	c.now = min(max(c.now, 1), ledger.MaxTime)
	c.age = min(c.age, mission.Cost(ledger.MaxTime))
	c.last, c.heard = r, timeline{}

	differ := func(a, b ledger.Time) bool { return max(a.Sub(b), b.Sub(a)) > sameTime }
	// Two that began together are one clock that has drifted, unless this one was set from the journal and so only looks alike.
	if differ(c.now, own.now) && (!met || differ(c.began(), own.began())) {
		return Jump{own, c.now - own.now}
	}
	return Jump{}
}

// Jump is a robot's change from its clock to another. Its zero value is none.
type Jump struct {
	from timeline
	by   ledger.Time
}

// Of returns by how much a time must move with the jump. That is zero unless it was read off the old clock.
func (j Jump) Of(t ledger.Time) ledger.Time {
	if t < j.from.began() || t > j.from.now {
		return 0
	}
	return j.by
}

// Tell gives the robot's own time. Call it before each Step.
func (m *Member) Tell(r Reading) Jump {
	jump := m.clock.advance(r, m.Ledger())
	if jump != (Jump{}) {
		m.announce(m.Ledger().Retime(jump.Of))
		m.unsaved.retime(jump)
		m.agent.Replan()
	}
	return jump
}

// Moment returns the present one, by which orders are put in order.
func (m *Member) Moment() ledger.Moment { return m.Ledger().Moments.Now() }

// Clock returns the team's time.
func (m *Member) Clock() ledger.Time { return m.clock.now }

// TeamMoment is Moment for those who give orders. It is zero while the robot has yet to hear its team:
// its journal may lack the team's last orders, and an order with that moment would be refused as overtaken.
func (m *Member) TeamMoment() ledger.Moment {
	if m.Listening() {
		return 0
	}
	return m.Moment()
}
