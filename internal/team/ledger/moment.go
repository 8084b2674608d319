package ledger

import "time"

// Moment is a reading of the clock that tells which of two orders was given first, in microseconds.
//
// It is no date. It starts from the newest moment in the journal, runs with the robot's uptime,
// and jumps ahead to any later moment that the robot hears of. So it never goes back, and
// whatever a robot does has a later moment than all that it knew of. Zero is before everything.
type Moment int64

// MaxMoment is where that clock stops. Orders still act there, but count as given together.
const MaxMoment Moment = 1 << 60

// Valid reports whether a moment from outside is in range.
func (m Moment) Valid() bool { return m >= 0 && m <= MaxMoment }

// Add returns the moment that is d later.
func (m Moment) Add(d time.Duration) Moment {
	return min(max(m+Moment(d.Microseconds()), 0), MaxMoment)
}

// Moments is one robot's clock of moments.
type Moments struct {
	uptime time.Duration
	start  Moment // what it would have read at an uptime of zero
}

// Tell gives the robot's uptime.
func (c *Moments) Tell(uptime time.Duration) { c.uptime = uptime }

// Now returns the present moment.
func (c *Moments) Now() Moment { return c.start.Add(c.uptime) }

// Follow moves the clock ahead to a moment that the robot has heard of.
func (c *Moments) Follow(heard Moment) { c.start += max(heard-c.Now(), 0) }

// Next returns a moment that is later than any so far.
func (c *Moments) Next() Moment {
	c.Follow(c.Now().Add(time.Microsecond))
	return c.Now()
}
