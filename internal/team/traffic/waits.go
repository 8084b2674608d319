package traffic

import (
	"time"

	"auction_routing/internal/team/membership"
)

// wait is who holds the robot up.
type wait struct {
	blocker    *peer   // who keeps it from claiming more
	unanswered []*peer // who has yet to permit its request
	noted      *peer
	blockedAt  time.Duration // since when that blocker has
	since      time.Duration // since when the robot has stood for it; zero if it does not

	leadAt     time.Duration // it starts no manoeuvre before this
	manoeuvres int           // that it has led since it last got through
	failures   int           // likewise: jams that it found no way through, and manoeuvres that stalled
}

func (w *wait) blockerID() membership.ID {
	if w.blocker == nil {
		return 0
	}
	return w.blocker.ID()
}

func (c *Controller) noteWait() {
	w, it := &c.wait, &c.itinerary
	switch {
	case it.destination.kind == nowhere && c.manoeuvre != nil:
		w.blocker = c.manoeuvre.mover
	case it.destination.kind == nowhere:
		w.blocker = c.peers.byID[it.leader]
	}
	if w.blocker != w.noted {
		w.noted, w.blockedAt = w.blocker, c.in.Time
		it.planAt = min(it.planAt, c.in.Time+reviewPeriod*2/3)
	}
	switch stands := c.guard.Granted() == 0 && c.in.Hold == NotHeld && (w.blocker != nil || w.unanswered != nil); {
	case stands && w.since == 0:
		w.since = c.in.Time
	case !stands && (c.guard.Granted() > 0 || !it.planning && !c.guard.Braking()):
		w.since = 0
	}
}

// waited returns for how long the robot has stood for others.
func (c *Controller) waited() time.Duration {
	if c.wait.since == 0 {
		return 0
	}
	return c.since(c.wait.since)
}

// WaitsFor returns the name of the robot that this one stands still for, if it has for more than a moment.
func (c *Controller) WaitsFor() string {
	if p := c.waitsFor(); p != nil {
		return p.Name()
	}
	return ""
}

func (c *Controller) waitsFor() *peer {
	const moment = 500 * time.Millisecond
	switch w := &c.wait; {
	case c.waited() < moment:
	case w.blocker != nil:
		return w.blocker
	case w.unanswered != nil:
		return w.unanswered[0]
	}
	return nil
}

// InTheWay reports whether a teammate waits for this robot.
func (c *Controller) InTheWay() bool { return c.peers.waitFor(c.id) }

// MakesRoomFor returns the name of the robot whose manoeuvre this one is in, if it is another's.
func (c *Controller) MakesRoomFor() string {
	if p := c.peers.byID[c.itinerary.leader]; p != nil {
		return p.Name()
	}
	return ""
}

// queue returns the robots that this one waits for, each for the next, and whether the last waits for this one.
func (c *Controller) queue() (robots []*peer, circle bool) {
	for p := c.wait.blocker; p != nil && len(robots) < len(c.peers.all); p = c.peers.byID[p.says.WaitsFor] {
		robots = append(robots, p)
		if !p.Stands() {
			break
		}
		if p.says.WaitsFor == c.id {
			return robots, true
		}
	}
	return robots, false
}

// waitsForAStay reports whether the robot stands behind one that works at a stop, perhaps with others between.
func (c *Controller) waitsForAStay() bool {
	queue, _ := c.queue()
	return c.waited() > 0 && queue != nil && queue[len(queue)-1].says.State == staying
}

// jammed reports whether waiting will not help, and it falls to this robot to clear the way.
func (c *Controller) jammed() bool {
	const (
		settling = 200 * time.Millisecond // for notices that are on their way
		patience = 6 * time.Second        // for another robot to lead
		longest  = 30 * time.Second       // for a queue that moves, or another manoeuvre
	)
	waited := c.waited()
	if waited < settling || c.wait.blocker == nil {
		return false
	}
	queue, circle := c.queue()
	first, managed := true, false
	for _, p := range queue {
		first, managed = first && c.outranks(p), managed || p.says.Obeys != 0
	}
	switch last := queue[len(queue)-1]; {
	case last.says.State == staying:
		return false
	case managed || !last.Stands() && !last.immobile():
		return waited > longest
	}
	return circle && first || waited > patience
}

// restingAhead returns a teammate that must be asked to leave the next part of the route, or nil.
func (c *Controller) restingAhead() *peer {
	const (
		notice   = 2.5                    // horizons; so that it is gone in time
		settling = 700 * time.Millisecond // it may be about to set off by itself
	)
	if c.wait.blocker != nil && !c.wait.blocker.resting() {
		return nil
	}
	ahead := c.guard.Route().Cut(c.guard.Granted(), c.guard.Granted()+notice*c.horizon())
	for _, p := range c.peers.all {
		if p.resting() && p.Stands() && c.since(max(p.busyAt, c.itinerary.begunAt)) > settling && ahead.Clear(p.Claim(), c.apart(p)) < ahead.Length() {
			return p
		}
	}
	return nil
}
