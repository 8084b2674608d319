package traffic

import (
	"math"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// shortening takes back the far part of what has been granted, so that the robot can swerve round a
// new obstacle without a stop. That part stays claimed until Nav2 has accepted a goal that ends before it.
type shortening struct {
	to    mission.Point // where the claim is to end
	since time.Duration
	told  bool // the driver has been given the shorter course
}

// swerve acts on a floor that may leave the route less room than the old one did.
func (c *Controller) swerve(old travel.Floor) {
	const (
		lookAhead = 2   // metres past the claim; further on there is time to plan from the claim's end
		leastKept = 0.7 // metres; a controller slows down for a nearer goal
		reaction  = 0.8 // seconds until a new route is granted
	)
	cl := &c.claim
	if old == nil || cl.asked == 0 || c.docks() {
		return
	}
	cl.withdraw(0)
	free := squeezed(cl.route.Cut(0, cl.granted+lookAhead), old, c.floor, c.cfg.Berth)
	switch kept := min(max(leastKept, reaction*c.cfg.Speed), free-c.cfg.Radius); {
	case math.IsInf(free, 1):
	case kept >= cl.granted:
		c.dropRoute()
	case kept <= c.cfg.Slack:
		c.dropRoute()
		c.stop()
	default:
		c.dropRoute()
		c.motion.shortening = &shortening{to: cl.route.At(kept), since: c.in.Time}
	}
}

// squeezed returns after how many metres a way comes nearer to an obstacle on the new floor than on the old,
// and nearer than half its berth. It is infinite if the way never does.
func squeezed(way travel.Line, old, now travel.Floor, berth float64) float64 {
	const step = 0.1 // metres
	for s := step; s < way.Length()+step; s += step {
		a, b := way.At(s-step), way.At(s)
		if now.Room(b) < min(old.Room(b)-travel.Stride, berth/2) || !now.InSight(a, b) && old.InSight(a, b) {
			return s - step
		}
	}
	return math.Inf(1)
}

// drivable returns how many metres of its route the robot is to drive.
func (c *Controller) drivable() float64 {
	s := c.motion.shortening
	if s == nil {
		return c.claim.granted
	}
	metres, _ := c.claim.route.Cut(0, c.claim.granted).Nearest(s.to)
	return metres
}

// shorten ends a shortening once the driver keeps to the shorter course. If that takes too long, the robot stops.
func (c *Controller) shorten() {
	const patience = time.Second
	switch s := c.motion.shortening; {
	case s == nil:
	case c.motion.braking || c.since(s.since) > patience || c.drivable() < c.cfg.Slack/2:
		c.motion.shortening = nil
		c.stop()
	case s.told && c.in.OnCourse:
		c.claim.shorten(c.drivable())
		c.motion.shortening = nil
	default:
		s.told = true
	}
}
