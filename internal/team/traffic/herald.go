package traffic

import (
	"slices"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/membership"
	"auction_routing/internal/team/traffic/safety"
	"auction_routing/internal/travel"
)

// herald tells when teammates need a new notice.
type herald struct {
	told   headline
	at     mission.Point // where the last notice showed the robot
	orders []Order
	owed   bool // a teammate has asked for an answer
}

// headline is what teammates must learn at once when it changes.
type headline struct {
	state           state
	request         uint32
	route           int
	stands, insists bool
	dock            safety.DockState
	waitsFor, obeys membership.ID
}

func (c *Controller) headline() headline {
	it := &c.itinerary
	return headline{c.state(), c.guard.Request(), it.routes, c.guard.Asked() == 0, c.insists() > 0, c.in.Dock, c.wait.blockerID(), it.leader}
}

func (c *Controller) state() state {
	switch it := &c.itinerary; {
	case c.in.Hold == Fixed || c.roaming() || c.stalled():
		return fixed
	case c.in.Hold == Staying:
		return staying
	case it.leader != 0 || it.destination.kind != nowhere && it.noWayAt == 0 && !it.stranded:
		return underWay
	case c.in.AtHome:
		return atHome
	}
	return idle
}

// Urgent reports whether teammates should have a new notice now.
func (c *Controller) Urgent() bool {
	h := &c.herald
	if c.guard.Route() == nil || len(c.peers.all) == 0 {
		return false
	}
	const leastMove, moveTime = 0.15, 0.4 // metres and seconds
	moved := travel.Apart(h.at, c.guard.Route()[0]) > max(leastMove, moveTime*c.cfg.Speed)
	return h.owed || h.told != c.headline() || !slices.Equal(h.orders, c.orders()) || moved && c.peers.waitFor(c.id)
}

// Awaiting reports whether the robot is held up for want of an answer, so that its notice should be repeated.
func (c *Controller) Awaiting() bool { return len(c.awaited()) > 0 }

// awaited returns the robots whose next heartbeat may come too late.
func (c *Controller) awaited() (ids []membership.ID) {
	const reserve, overdue = 0.4, 700 * time.Millisecond // a share of the horizon
	if c.guard.Pending() && c.guard.Granted() < reserve*c.horizon() {
		for _, p := range c.wait.unanswered {
			ids = append(ids, p.ID())
		}
	}
	// One that is waited for tells of its progress unasked, so silence means that a notice was lost.
	if p := c.wait.blocker; p != nil && c.guard.Granted() < reserve*c.horizon() && p.Answers() && !p.Stands() && c.since(p.heardAt) > overdue {
		ids = append(ids, p.ID())
	}
	if c.manoeuvre != nil {
		ids = append(ids, c.manoeuvre.unheeded...)
	}
	return ids
}

// Announce returns the robot's part of a heartbeat, which is empty until it has been located.
func (c *Controller) Announce() []Notice {
	cl, it := c.guard, &c.itinerary
	if cl.Route() == nil {
		return nil
	}
	told := c.headline()
	c.herald = herald{told: told, at: cl.Route()[0], orders: c.orders()}
	claim := cl.Announce(told.dock, c.roaming())
	n := Notice{
		Place: claim.Place, Dock: claim.Dock, Granted: claim.Granted, Reach: claim.Reach, Acks: claim.Acks, Silent: claim.Silent,
		State: told.state, Speed: float32(c.cfg.Speed), Stays: float32(max(c.in.Stays.Seconds(), 0)), Insists: float32(c.insists()),
		Ticket: it.rank.ticket, WaitsFor: told.waitsFor, Obeys: it.leader, Awaits: c.awaited(), Orders: c.herald.orders,
	}
	if home := c.in.Home; home != nil {
		n.Home = []float64{home.X, home.Y}
	}
	return []Notice{n}
}
