package web

import (
	"time"

	"auction_routing/internal/fleet"
)

// clock is the time of a recording. It keeps the pace of the robots' clock if that is a
// simulation's, and else of this machine's, since real robots' clocks need not agree.
type clock struct {
	now   time.Duration
	wall  time.Time
	stamp time.Time // the newest on the simulation's clock; zero if there is none
}

func (c *clock) advance(wall time.Time, sightings map[string]fleet.Sighting) {
	const longestStep = time.Hour
	var stamp time.Time
	for _, s := range sightings {
		if t := s.Header.Stamp.Time(); s.SimTime && t.After(stamp) {
			stamp = t
		}
	}
	switch {
	case c.wall.IsZero():
	case stamp.IsZero() || c.stamp.IsZero():
		c.now += wall.Sub(c.wall)
	case stamp.Before(c.stamp) && c.stamp.Sub(stamp) < time.Second: // the robot that was ahead has gone
		stamp = c.stamp
	default:
		c.now += min(max(stamp.Sub(c.stamp), 0), longestStep)
	}
	c.wall, c.stamp = wall, stamp
}

func (c *clock) simulated() bool { return !c.stamp.IsZero() }

// of returns when a robot was where it says.
func (c *clock) of(s *fleet.Sighting) time.Duration {
	if s.SimTime && c.simulated() {
		return max(c.now-c.stamp.Sub(s.Header.Stamp.Time()), 0)
	}
	return max(c.now-c.wall.Sub(s.HeardAt), 0)
}
