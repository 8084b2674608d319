package safety

import (
	"math"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// Stop has the robot brake. Its claim shrinks once it stands.
func (g *Guard) Stop() {
	g.claim.withdraw(0)
	if !g.motion.braking {
		g.motion.braking, g.motion.brakedAt = true, g.in.Time
	}
}

// Braking reports whether the robot has been told to stop, and may still be moving.
func (g *Guard) Braking() bool { return g.motion.braking }

// Brake stops a robot that no longer has its claim to itself, or that has no use for it.
// It reports whether the robot has just come to a stand, and given up its claim.
func (g *Guard) Brake(unused bool) (halted bool) {
	m, now := &g.motion, g.in.Time
	g.checked = g.claim.route != nil
	g.endShortening()
	if g.claim.granted > 0 && (unused || g.endangered()) {
		g.Stop()
	}
	if !m.braking {
		return false
	}
	if !g.in.Quiet || !g.in.Located {
		m.brakedAt = now
	}
	if now-max(m.movedAt, m.brakedAt) < stillTime && now-m.brakedAt < brakeTime {
		return false
	}
	m.braking = false
	g.claim.release()
	return true
}

// endangered reports whether a teammate is on what has been granted. That takes
// a robot that has strayed, is driven by a person, or was out of hearing.
func (g *Guard) endangered() bool {
	const allowance = 0.05 // metres; more than a request can be off by
	var way travel.Line
	for _, p := range g.team.all {
		if !p.fresh {
			continue
		}
		p.fresh = false
		apart, gap := g.Apart(p)-allowance, p.granted.Distance(g.claim.route[0])
		if gap > g.claim.granted+apart {
			continue
		}
		if way == nil {
			way = g.claim.route.Cut(0, g.claim.granted)
		}
		if way.Gap(p.granted) < min(apart, gap-allowance) || !math.IsInf(way.Clear(p.route[:1], apart), 1) {
			return true
		}
	}
	return false
}

// shortening takes back the far part of what has been granted, so that the robot can swerve round a
// new obstacle without a stop. That part stays claimed until Nav2 has accepted a goal that ends before it.
type shortening struct {
	to    mission.Point // where the claim is to end
	since time.Duration
	told  bool // the driver has been given the shorter way
}

// Shorten has the robot keep only so many metres of what has been granted.
func (g *Guard) Shorten(metres float64) {
	if metres < g.claim.granted {
		g.claim.withdraw(0)
		g.motion.shortening = &shortening{to: g.claim.route.At(metres), since: g.in.Time}
	}
}

// Shortening reports whether Way ends before the claim does.
func (g *Guard) Shortening() bool { return g.motion.shortening != nil }

// drivable returns how many metres of its route the robot is to drive.
func (m *motion) drivable(c *claim) float64 {
	if m.shortening == nil {
		return c.granted
	}
	metres, _ := c.route.Cut(0, c.granted).Nearest(m.shortening.to)
	return metres
}

// endShortening shrinks the claim once the driver keeps to the shorter way. If that takes too long, the robot stops.
func (g *Guard) endShortening() {
	const patience = time.Second
	m := &g.motion
	switch s := m.shortening; {
	case s == nil:
	case m.braking || g.in.Time-s.since > patience || m.drivable(&g.claim) < g.size.Slack/2:
		m.shortening = nil
		g.Stop()
	case s.told && g.in.OnCourse:
		g.claim.shorten(m.drivable(&g.claim))
		m.shortening = nil
	default:
		s.told = true
	}
}
