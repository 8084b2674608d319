package traffic

import (
	"cmp"
	"math"

	"auction_routing/internal/team/membership"
	"auction_routing/internal/travel"
)

// rank settles who goes first. A robot draws a ticket above all that it has heard
// for each trip, so the oldest trip wins and none waits for ever.
type rank struct {
	ticket uint64
	holder membership.ID
}

func (r rank) before(o rank) bool {
	return cmp.Or(cmp.Compare(r.ticket, o.ticket), cmp.Compare(r.holder, o.holder)) < 0
}

func (p *peer) rank() rank { return rank{p.says.Ticket, p.ID()} }

// rightOfWay decides how much of its route the robot claims.
type rightOfWay struct {
	*self
	wait  *wait
	pilot *pilot
	part  *part
	gaps  *gaps

	insists bool
}

// extend asks for more of the route as the robot uses it up.
func (r *rightOfWay) extend(insists bool) {
	g := r.guard
	r.insists = insists
	if g.Pending() {
		limit, _ := r.limit(g.Asked())
		if limit < g.Asked() && r.pilot.docks() {
			limit = 0
		}
		g.Withdraw(limit)
	}
	if !g.Pending() && r.pilot.routed && !r.pilot.busy() {
		r.request()
	}
	r.wait.unanswered = nil
	for _, p := range g.Settle() {
		r.wait.unanswered = append(r.wait.unanswered, r.peers.of[p])
	}
	if g.Granted() > r.horizon()+travel.Stride && r.gaps.known != nil {
		r.pilot.owe()
	}
}

func (r *rightOfWay) request() {
	const (
		leastStep  = 0.25 // metres; each request costs every neighbour a message
		runningLow = 0.6  // of the horizon
	)
	g, p, length := r.guard, r.pilot, r.guard.Route().Length()
	want := min(r.horizon(), length, g.Askable())
	switch {
	case p.grantedToTheEnd() && p.destination.kind == onTrip:
		r.wait.blocker = nil
		return
	case want < length && g.Granted() > want*runningLow && !r.in.Beating && !r.part.active:
		return
	}
	limit, blocker := r.gaps.cross(want, r.wait, r.limit)
	r.wait.blocker = blocker
	arrives := limit == length && p.destination.kind == onTrip
	worthDriving := limit > p.shortestDrive() && !p.docks()
	switch {
	case arrives, limit > g.Granted()+rounding && worthDriving && (limit >= g.Granted()+leastStep || limit == length || g.Granted() == 0):
		g.Ask(limit)
	case g.Granted() > 0 && (r.in.Reached || p.docks()):
		p.short = g.Granted()
		g.Stop()
	}
}

// limit returns how far along its route, up to want, the robot should claim, and who keeps it from more.
func (r *rightOfWay) limit(want float64) (limit float64, blocker *peer) {
	g := r.guard
	limit = want
	if metres, p := r.part.allows(r.pilot); g.Granted()+metres < limit-rounding {
		limit, blocker = g.Granted()+metres, p
	}
	rest, ahead, wanted := g.Route().From(g.Granted()), g.Route().Cut(g.Granted(), want), want-g.Granted()
	for _, p := range r.peers.all {
		if p.Route().Distance(rest[0]) > wanted+r.apart(p)+waitingPad && p.Answers() {
			continue
		}
		held := p.Claim()
		if g.Pending() && p.Answers() && r.rank.before(p.rank()) {
			held = p.Granted() // it will withdraw what clashes with our request
		}
		if s := g.Granted() + min(p.Allows(ahead, held, r.apart(p)), r.giveWay(p, held, rest, wanted)); s < limit-rounding {
			limit, blocker = s, p
		}
	}
	return limit, blocker
}

// giveWay returns where, within so many metres, a route must stop so as not to stand on p's.
//
// A robot that p's claim is going to block must not wait where p has yet to pass,
// or each would wait for the other. This is what makes robots take turns at a door.
func (r *rightOfWay) giveWay(p *peer, held, route travel.Line, within float64) float64 {
	const insisted = 10 // metres of its route that a robot can insist on
	if p.says.State != underWay || !p.Answers() || r.part.includes(p) {
		return math.Inf(1)
	}
	apart, claimed := r.apart(p), held.Length()
	defers := p.says.Insists && (!r.insists || p.rank().before(r.rank))
	for passed := 0.0; passed < within; {
		rest := route.From(passed)
		from, to := rest.Within(p.Route(), apart+waitingPad)
		if passed+from > within {
			break
		}
		shared := rest.Cut(from, to)
		entry, off := p.Route().Nearest(shared[0])
		meets := !math.IsInf(shared.Clear(held, apart), 1)
		intrudes := defers && entry < insisted && off >= apart && shared.Gap(p.Route()) < apart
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
