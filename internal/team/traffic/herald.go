package traffic

import (
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/membership"
	"auction_routing/internal/team/traffic/safety"
	"auction_routing/internal/travel"
)

// herald tells when teammates need a new notice.
type herald struct {
	told headline
	at   mission.Point // where the last notice showed the robot
	owed bool          // a teammate has asked for an answer
}

// headline is what teammates must learn at once when it changes.
type headline struct {
	state            state
	request          uint32
	route            int
	stands, insists  bool
	dock             safety.DockState
	waitsFor         membership.ID
	refuge           *mission.Point
	urgency          int64
	manoeuvre        manoeuvre
	hasPart, granted bool
}

func (c *Controller) headline() headline {
	return headline{
		state: c.state(), request: c.guard.Request(), route: c.pilot.routes, stands: c.guard.Asked() == 0,
		insists: c.insists(), dock: c.in.Dock, waitsFor: c.wait.blockerID(), urgency: c.queue.urgency(), refuge: c.refuge.spot,
		manoeuvre: c.part.manoeuvre, hasPart: c.part.moves(),
		granted: c.part.active && !c.guard.Pending(), // others in a manoeuvre wait for that
	}
}

func (c *Controller) state() state {
	switch p := c.pilot; {
	case c.in.Hold == Fixed || p.roaming() || p.stalled() || c.peers.team.Outvoted():
		return fixed
	case c.in.Hold == Staying:
		return staying
	case (c.part.halts() || c.part.active && c.part.played) && c.wished.kind == nowhere && c.guard.Asked() == 0:
		return c.restingState()
	case p.destination.kind != nowhere && !p.hasNoWay():
		return underWay
	}
	return c.restingState()
}

func (c *Controller) restingState() state {
	if c.in.AtHome {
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
	return h.owed || h.told != c.headline() || moved && c.peers.waitFor(c.id)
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
	return append(ids, c.leader.unheeded()...)
}

// Announce returns the robot's part of a heartbeat, which is empty until it has been located.
func (c *Controller) Announce() []Notice {
	if c.guard.Route() == nil {
		return nil
	}
	told, member := c.headline(), c.member()
	c.herald = herald{told: told, at: c.at()}
	n := Notice{
		Notice: c.guard.Announce(told.dock, c.pilot.roaming()),
		State:  told.state, Speed: float32(c.cfg.Speed), Stays: float32(max(c.in.Stays.Seconds(), 0)),
		Insists: told.insists, Ticket: c.rank.ticket, WaitsFor: told.waitsFor, Awaits: c.awaited(),
		Goal: optional(member.Goal), Stop: optional(c.queue.stop), Refuge: optional(c.refuge.spot),
		Settles: member.Settle, Dwells: c.trip.Dwells, Urgency: told.urgency, Due: c.queue.due,
		Manoeuvre: told.manoeuvre, Progress: float32(c.part.announced(c.pilot)), Orders: c.leader.outstanding(),
	}
	return []Notice{n}
}
