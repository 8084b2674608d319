// Package safety keeps robots apart. A robot claims the next few metres of its route, and drives them only once they are granted.
//
// The package knows nothing of where robots want to go. Its caller picks routes, and asks for them. Whatever that asks for,
// in whatever order, these invariants hold:
//   - A part of a claim is granted only if it is clear of every other robot's
//     claim, and every robot that could get there first has heard of it.
//   - What is granted stays claimed until the robot has passed it, stands still, or has a goal that ends before it.
//   - A robot that does not answer keeps its last claim and its trail, until it is heard again or cleared.
//   - Of two robots that do not hear each other, at most one is granted anything (quorum.go).
//   - So two robots that know of each other keep the sum of their radii apart, whatever
//     the network does, as long as each stays within its margin of its claim.
//
// A [Guard] is one robot's state machine. In each step, call [Guard.Track] and then [Guard.Brake], and drive no more than [Guard.Way].
package safety

import (
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// Size is the room that a robot needs, in metres.
type Size struct {
	Radius float64
	Margin float64 // by which its true place may be off its path
	Slack  float64 // by which it may stop short of a goal
}

// Input is the robot's own state in one step.
type Input struct {
	Time     time.Duration // the clock for timeouts
	At       mission.Point
	Located  bool // At is known
	Quiet    bool // no goal of its own is running
	OnCourse bool // no goal of its own leads beyond the last Way
}

// Guard holds one robot's claim, and what it knows of the claims of others.
type Guard struct {
	team    *Team
	size    Size
	in      Input
	claim   claim
	motion  motion
	docking bool
	checked bool // Brake has run since the robot last moved or heard anything
}

// New returns the guard of a robot that has just started. It promises to claim no more than
// reach metres past what a teammate has acknowledged.
func New(self Sender, size Size, reach float64, timeout time.Duration) (*Guard, *Team) {
	g := &Guard{size: size, claim: claim{reach: float64(float32(reach))}} // as a notice rounds it
	g.team = newTeam(g, self, timeout)
	return g, g.team
}

// Route returns the way that the robot means to drive, from where it is. It is nil until the robot has been located.
func (g *Guard) Route() travel.Line { return g.claim.route }

// Granted returns how many metres of its route the robot may drive.
func (g *Guard) Granted() float64 { return g.claim.granted }

// Asked returns how many metres of its route the robot claims. It is never less than Granted.
func (g *Guard) Asked() float64 { return g.claim.asked }

// Pending reports whether the robot has asked for more than has been granted.
func (g *Guard) Pending() bool { return g.claim.pending() }

// End returns where the robot stops unless it is granted more.
func (g *Guard) End() mission.Point { return g.claim.end() }

// Way returns what the robot may drive now. It is nil if the robot must stop.
func (g *Guard) Way() travel.Line {
	if !g.checked || g.motion.braking || !g.in.Located {
		return nil
	}
	return g.claim.route.Cut(0, g.motion.drivable(&g.claim))
}

// Reroute replaces the part of the route that is not granted by a path from End.
func (g *Guard) Reroute(path travel.Line) {
	if g.claim.route != nil {
		g.claim.reroute(path)
	}
}

// Askable returns how many metres of the route fit a notice.
func (g *Guard) Askable() float64 {
	route := g.claim.route
	return route[:min(len(route), maxCorners)].Length()
}

// Ask claims the route up to so many metres. It does nothing while a request is pending, or the claim is about to shrink.
func (g *Guard) Ask(metres float64) {
	retreats := g.claim.trail.retreating && g.claim.granted > 0
	if !g.claim.pending() && !g.motion.braking && g.motion.shortening == nil && !retreats {
		g.claim.ask(max(min(metres, g.Askable()), g.claim.granted))
	}
}

// Withdraw takes back what has been asked for beyond so many metres, and not yet granted.
func (g *Guard) Withdraw(metres float64) { g.claim.withdraw(metres) }

// Settle grants the pending request if all teammates permit it, and enough have heard it. Otherwise it returns those that it waits for.
func (g *Guard) Settle() (awaited []*Peer) {
	c := &g.claim
	if !c.pending() {
		return nil
	}
	awaited, witnessed := g.team.missingWitnesses(c.objectors(g.team.all, g.Apart), c.odometer)
	if awaited == nil && witnessed {
		c.granted = c.asked
		c.trail.back = max(c.trail.back, g.overrun()) // the request has told of that much
		if g.team.CutOff() {                          // it needs no teammate, and so no way back
			c.trail.back = g.overrun()
		}
		c.trail.retreating = false
	}
	return awaited
}

// SetDocking says whether a docking server is to drive the route, onto the robot's dock or off it. See Apart.
func (g *Guard) SetDocking(docking bool) { g.docking = docking }

// Rounding is added to each robot's radius, since claims are compared in small steps.
const Rounding = travel.Stride / 4

// Radius returns what others must keep clear of the robot's claim. It grows while the robot strays.
func (g *Guard) Radius() float64 {
	return g.size.Radius + max(g.size.Margin, g.motion.off) + Rounding
}

// Apart returns the least distance between this robot's claim and p's.
//
// Docks often stand closer together than two margins allow. A dock holds its robot in place, and a docking server
// steers by the dock and not by the map. So on the way on or off, a robot needs no margin from a docked neighbour.
func (g *Guard) Apart(p *Peer) float64 {
	if g.docking && p.notice.Dock == OnDock && p.Stands() {
		return g.size.Radius + max(p.Radius()-g.size.Margin, 0)
	}
	return g.Radius() + p.Radius()
}
