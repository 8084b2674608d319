package node

import "time"

// noTime is what ROS takes the time to be before /clock has started.
var noTime = time.Unix(0, 0)

// simClock follows /clock.
type simClock struct {
	latest  time.Duration // since noTime
	elapsed time.Duration // never goes back
}

func (c *simClock) now() time.Time { return noTime.Add(c.latest) }

func (c *simClock) hear(now time.Time) {
	// Each simulated robot's bridge repeats the clock, so small steps back are noise.
	const reset = -time.Second
	switch step := now.Sub(c.now()); {
	case c.latest == 0 || step < reset:
		c.latest += step
	case step > 0:
		c.latest, c.elapsed = c.latest+step, c.elapsed+step
	}
}
