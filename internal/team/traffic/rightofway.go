package traffic

import (
	"cmp"
	"math"
	"time"

	"auction_routing/internal/team/membership"
	"auction_routing/internal/travel"
)

// rank settles who goes first. A robot draws a ticket above all that it has heard
// for each trip, so the oldest trip wins and none waits for ever. Robots in a
// manoeuvre have their leader's ticket.
type rank struct {
	ticket uint64
	holder membership.ID
}

func (r rank) compare(o rank) int {
	return cmp.Or(cmp.Compare(r.ticket, o.ticket), cmp.Compare(r.holder, o.holder))
}

func (p *peer) rank() rank { return rank{p.says.Ticket, cmp.Or(p.says.Obeys, p.ID())} }

func (c *Controller) outranks(p *peer) bool {
	return cmp.Or(c.itinerary.rank.compare(p.rank()), cmp.Compare(c.id, p.ID())) < 0
}

// insists returns how many metres of its route others must keep out of.
func (c *Controller) insists() float64 {
	const ahead, patience = 10, 15 * time.Second // metres
	if c.itinerary.leader != 0 || c.waited() > patience {
		return ahead
	}
	return max(c.itinerary.insists, 0)
}

// extend asks for more of the route as the robot uses it up.
func (c *Controller) extend() {
	cl, it, w := c.guard, &c.itinerary, &c.wait
	if cl.Pending() {
		limit, _ := c.limit(cl.Asked())
		if limit < cl.Asked() && c.docks() {
			limit = 0
		}
		cl.Withdraw(limit)
	}
	if !cl.Pending() && it.routed && !it.planning && !c.guard.Braking() {
		c.request()
	}
	w.unanswered = nil
	for _, p := range cl.Settle() {
		w.unanswered = append(w.unanswered, c.peers.of[p])
	}
}

func (c *Controller) request() {
	const (
		leastStep  = 0.25 // metres; each request costs every neighbour a message
		runningLow = 0.6  // of the horizon
	)
	cl, length := c.guard, c.guard.Route().Length()
	want := min(c.horizon(), length, cl.Askable())
	switch {
	case c.grantedToTheEnd() && c.itinerary.destination.kind == onTrip:
		c.wait.blocker = nil
		return
	case want < length && cl.Granted() > want*runningLow && !c.in.Beating:
		return
	}
	limit, blocker := c.limit(want)
	c.wait.blocker = blocker
	arrives := limit == length && c.itinerary.destination.kind == onTrip
	worthDriving := limit > c.shortestDrive() && !c.docks()
	switch {
	case arrives, limit > cl.Granted()+rounding && worthDriving && (limit >= cl.Granted()+leastStep || limit == length || cl.Granted() == 0):
		cl.Ask(limit)
	case cl.Granted() > 0 && (c.in.Reached || c.docks()):
		c.itinerary.short = cl.Granted()
		c.guard.Stop()
	}
}

// docks reports whether the robot is to drive onto its dock, or off it. A docking server
// cannot stop part of the way, so to claim less than all of it would only block others.
func (c *Controller) docks() bool {
	return c.itinerary.destination.kind == onTrip && c.itinerary.trip.Docks
}

const rounding = 1e-6 // metres

func (c *Controller) grantedToTheEnd() bool {
	it := &c.itinerary
	return it.routed && it.complete && c.guard.Granted() > c.guard.Route().Length()-rounding
}

// limit returns how far along its route, up to want, the robot should claim, and who keeps it from more.
func (c *Controller) limit(want float64) (limit float64, blocker *peer) {
	cl := c.guard
	rest, ahead := cl.Route().From(cl.Granted()), cl.Route().Cut(cl.Granted(), want)
	limit = want
	for _, p := range c.peers.all {
		if p.Route().Distance(rest[0]) > want-cl.Granted()+c.apart(p)+waitingPad {
			continue
		}
		held := p.Claim()
		if cl.Pending() && p.Answers() && c.outranks(p) {
			held = p.Granted() // it will withdraw what clashes with our request
		}
		if s := cl.Granted() + min(p.Allows(ahead, held, c.apart(p)), c.giveWay(p, held, rest, want-cl.Granted())); s < limit-rounding {
			limit, blocker = s, p
		}
	}
	if s, p := c.keepClear(ahead); cl.Granted()+s < limit-rounding {
		limit, blocker = cl.Granted()+s, p
	}
	return limit, blocker
}

// giveWay returns where, within so many metres, a route must stop so as not to stand on p's.
//
// A robot that p's claim is going to block must not wait where p has yet to pass,
// or each would wait for the other. This is what makes robots take turns at a door.
func (c *Controller) giveWay(p *peer, held, route travel.Line, within float64) float64 {
	if p.says.State != underWay || !p.Answers() {
		return math.Inf(1)
	}
	apart, claimed := c.apart(p), held.Length()
	defers := p.says.Insists > 0 && (c.insists() == 0 || p.rank().compare(c.itinerary.rank) < 0)
	for passed := 0.0; passed < within; {
		rest := route.From(passed)
		from, to := rest.Within(p.Route(), apart+waitingPad)
		if passed+from > within {
			break
		}
		shared := rest.Cut(from, to)
		entry, off := p.Route().Nearest(shared[0])
		meets := !math.IsInf(shared.Clear(held, apart), 1)
		intrudes := defers && entry < float64(p.says.Insists) && off >= apart && shared.Gap(p.Route()) < apart
		if entry > claimed+rounding && (meets || intrudes) {
			return max(passed+from-travel.Stride, 0)
		}
		passed += to + travel.Stride
		if to >= rest.Length() {
			break
		}
	}
	return math.Inf(1)
}
