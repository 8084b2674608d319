package traffic

import (
	"math"
	"time"

	"gonum.org/v1/gonum/spatial/r2"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// motion is how the robot keeps to its claim.
type motion struct {
	off float64 // metres from its claim

	spot    mission.Point // where it was last seen to move
	movedAt time.Duration
	stallAt time.Duration // since when it has had a way, and not moved

	braking  bool // its claim stands until it has stopped
	brakedAt time.Duration
	short    float64 // metres by which it last stopped short of its way's end

	shortening *shortening // nil unless its claim is about to shrink

	roamedAt time.Duration // when it was last moved by somebody else; zero if never
	drift    r2.Vec        // metres per second, as it was
}

const (
	// mostStray is how far past its margin a robot may drive before its claim is given up as wrong.
	mostStray = 0.45 // metres
	stirred   = 0.01 // metres; less is the pose's noise

	stillTime  = 250 * time.Millisecond // a robot that has not moved for this long has stopped
	brakeTime  = 3 * time.Second        // and so has one whose pose never comes to rest
	roamMemory = 3 * time.Second
	stallTime  = 20 * time.Second // then others stop waiting for it
)

// track moves the start of the claim along with the robot.
func (c *Controller) track() {
	m, cl, at := &c.motion, &c.claim, c.in.At
	if cl.route == nil {
		cl.anchor(at)
	}
	if travel.Apart(at, m.spot) > stirred {
		m.spot, m.movedAt, m.stallAt = at, c.in.Time, c.in.Time
	}
	if cl.granted == 0 {
		m.off, m.stallAt = travel.Apart(at, cl.route[0]), c.in.Time
	} else {
		c.follow()
	}

	// Within its margin a robot plans from its claim, not from its pose, so that errors do not add up.
	switch standing := cl.granted == 0 && !m.braking; {
	case standing && m.off > max(c.cfg.Margin, stirred):
		seconds := max(min(c.since(m.roamedAt), roamMemory), stillTime).Seconds()
		m.drift, m.roamedAt = r2.Scale(1/seconds, r2.Sub(at, cl.route[0])), c.in.Time
		c.anchor()
	case m.off > c.cfg.Margin+mostStray:
		c.anchor()
		c.stop()
	}
}

func (c *Controller) follow() {
	cl, at := &c.claim, c.in.At
	// A route may pass close by a later part of itself, so the near part is tried first.
	passed, off := cl.route.Cut(0, min(2*travel.Apart(cl.route[0], at), cl.granted)).Nearest(at)
	if off > c.cfg.Margin {
		passed, off = cl.route.Cut(0, cl.granted).Nearest(at)
	}
	c.motion.off = off
	if passed > 0 {
		cl.advance(passed)
	}
	if it := &c.itinerary; it.insists > 0 {
		it.insists -= passed
		if it.insists <= 0 { // it is through the jam
			c.wait.manoeuvres, c.wait.failures = 0, 0
		}
	}
}

func (c *Controller) anchor() {
	c.claim.anchor(c.in.At)
	c.motion.off = 0
	c.dropRoute()
}

// stop has the robot brake. Its claim shrinks once it stands.
func (c *Controller) stop() {
	c.claim.withdraw(0)
	if !c.motion.braking {
		c.motion.braking, c.motion.brakedAt = true, c.in.Time
	}
}

// brake stops a robot that has no use for its claim, or no longer has it to itself.
func (c *Controller) brake() {
	m, cl := &c.motion, &c.claim
	it := &c.itinerary
	spent := it.destination.kind == nowhere || !it.routed && !it.planning && c.in.Reached
	if cl.granted > 0 && (spent || c.endangered()) {
		c.stop()
	}
	if !m.braking {
		return
	}
	if !c.in.Quiet || !c.in.Located {
		m.brakedAt = c.in.Time
	}
	if c.since(max(m.movedAt, m.brakedAt)) < stillTime && c.since(m.brakedAt) < brakeTime {
		return
	}
	m.braking = false
	cl.release()
	it.abandonTask()
	if !it.routed {
		cl.reroute(nil)
	}
}

// endangered reports whether a teammate is on what has been granted. That takes
// a robot that has strayed, is driven by a person, or was out of hearing.
func (c *Controller) endangered() bool {
	const allowance = 0.05 // metres; more than a request can be off by
	var way travel.Line
	for _, p := range c.peers.all {
		fresh := p.fresh
		p.fresh = false
		apart, gap := c.apart(p)-allowance, p.granted.Distance(c.claim.route[0])
		if !fresh || gap > c.claim.granted+apart {
			continue
		}
		if way == nil {
			way = c.claim.route.Cut(0, c.claim.granted)
		}
		if way.Gap(p.granted) < min(apart, gap-allowance) || !math.IsInf(way.Clear(p.route[:1], apart), 1) {
			return true
		}
	}
	return false
}

// roaming reports whether somebody else is moving the robot.
func (c *Controller) roaming() bool {
	return c.motion.roamedAt != 0 && c.since(c.motion.roamedAt) < roamMemory && c.itinerary.destination.kind == nowhere
}

// stalled reports whether the robot does not drive the way that it has.
func (c *Controller) stalled() bool { return c.in.Wedged || c.since(c.motion.stallAt) > stallTime }
