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

func (p *peer) rank() rank { return rank{p.Ticket, cmp.Or(p.Obeys, p.id)} }

func (c *Controller) outranks(p *peer) bool {
	return cmp.Or(c.itinerary.rank.compare(p.rank()), cmp.Compare(c.id, p.id)) < 0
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
	cl, it, w := &c.claim, &c.itinerary, &c.wait
	if cl.pending() {
		limit, _ := c.limit(cl.asked)
		if limit < cl.asked && c.docks() {
			limit = 0
		}
		cl.withdraw(limit)
	}
	if !cl.pending() && it.routed && !it.planning && !c.motion.braking {
		c.request()
	}
	w.unanswered = nil
	if cl.pending() {
		w.unanswered = cl.settle(c.peers.all, c.apart)
	}
}

func (c *Controller) request() {
	const (
		leastStep  = 0.25 // metres; each request costs every neighbour a message
		runningLow = 0.6  // of the horizon
	)
	cl, length := &c.claim, c.claim.route.Length()
	want := min(c.horizon(), length, c.announceable())
	switch {
	case c.grantedToTheEnd() && c.itinerary.destination.kind == onTrip:
		c.wait.blocker = nil
		return
	case want < length && cl.granted > want*runningLow && !c.in.Beating:
		return
	}
	limit, blocker := c.limit(want)
	c.wait.blocker = blocker
	arrives := limit == length && c.itinerary.destination.kind == onTrip
	worthDriving := limit > c.shortestDrive() && !c.docks()
	switch {
	case arrives, limit > cl.granted+rounding && worthDriving && (limit >= cl.granted+leastStep || limit == length || cl.granted == 0):
		cl.ask(limit)
	case cl.granted > 0 && (c.in.Reached || c.docks()):
		c.motion.short = cl.granted
		c.stop()
	}
}

// docks reports whether the robot is to drive onto its dock, or off it. A docking server
// cannot stop part of the way, so to claim less than all of it would only block others.
func (c *Controller) docks() bool {
	return c.itinerary.destination.kind == onTrip && c.itinerary.trip.Docks
}

const rounding = 1e-6 // metres

// announceable returns how much of the route fits a notice.
func (c *Controller) announceable() float64 {
	return c.claim.route[:min(len(c.claim.route), maxCorners)].Length()
}

func (c *Controller) grantedToTheEnd() bool {
	it := &c.itinerary
	return it.routed && it.complete && c.claim.granted > c.claim.route.Length()-rounding
}

// limit returns how far along its route, up to want, the robot should claim, and who keeps it from more.
func (c *Controller) limit(want float64) (limit float64, blocker *peer) {
	cl := &c.claim
	rest, ahead := cl.route.From(cl.granted), cl.route.Cut(cl.granted, want)
	limit = want
	for _, p := range c.peers.all {
		if p.route.Distance(rest[0]) > want-cl.granted+c.apart(p)+waitingPad {
			continue
		}
		held := p.claim
		if cl.pending() && p.answers && c.outranks(p) {
			held = p.granted // it will withdraw what clashes with our request
		}
		if s := cl.granted + min(p.allows(ahead, held, c.apart(p)), c.giveWay(p, held, rest, want-cl.granted)); s < limit-rounding {
			limit, blocker = s, p
		}
	}
	if s, p := c.keepClear(ahead); cl.granted+s < limit-rounding {
		limit, blocker = cl.granted+s, p
	}
	return limit, blocker
}

// giveWay returns where, within so many metres, a route must stop so as not to stand on p's.
//
// A robot that p's claim is going to block must not wait where p has yet to pass,
// or each would wait for the other. This is what makes robots take turns at a door.
func (c *Controller) giveWay(p *peer, held, route travel.Line, within float64) float64 {
	if p.State != underWay || !p.answers {
		return math.Inf(1)
	}
	apart, claimed := c.apart(p), held.Length()
	defers := p.Insists > 0 && (c.insists() == 0 || p.rank().compare(c.itinerary.rank) < 0)
	for passed := 0.0; passed < within; {
		rest := route.From(passed)
		from, to := rest.Within(p.route, apart+waitingPad)
		if passed+from > within {
			break
		}
		shared := rest.Cut(from, to)
		entry, off := p.route.Nearest(shared[0])
		meets := !math.IsInf(shared.Clear(held, apart), 1)
		intrudes := defers && entry < float64(p.Insists) && off >= apart && shared.Gap(p.route) < apart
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
