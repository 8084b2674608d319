package traffic

import (
	"slices"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/membership"
	"auction_routing/internal/team/traffic/routing"
	"auction_routing/internal/travel"
)

// plannedClearing is the moves that get a robot through a jam.
type plannedClearing struct {
	robots []membership.ID // by their places in the moves
	moves  routing.Clearing
}

// lead has a manoeuvre planned, if the robot's trip needs one.
func (c *Controller) lead() {
	it, w := &c.itinerary, &c.wait
	if it.destination.kind != onTrip || !it.routed || it.planning || it.leader != 0 || c.guard.Pending() || c.guard.Braking() || c.in.Time < w.leadAt {
		return
	}
	group, circle := c.queue()
	if !c.jammed() {
		p := c.restingAhead()
		if p == nil || p.says.State == atHome && it.trip.Home && p.Claim().Distance(c.guard.Route().End()) < c.apart(p) { // plan finds it another place
			return
		}
		group, circle = []*peer{p}, false
	}

	jam, robots := c.jam(c.gather(group))
	own := c.guard.Route().From(c.guard.Granted())
	// It may be less trouble to let the other robot through. But only at first, or neither might ever go.
	var theirs travel.Line
	other := slices.Index(robots, w.blockerID())
	if circle && other > 0 && w.manoeuvres < 2 && !c.docks() {
		theirs = w.blocker.Route()
	}
	c.start(func(result *Result) {
		moves := jam.Clear(0, own.End())
		if len(theirs) > 1 {
			instead := jam.Clear(other, theirs.End())
			if len(instead) > 1 && (moves == nil || instead.Effort()-theirs.Length() < moves.Effort()-own.Length()) {
				moves = instead
			}
		}
		result.clearing = &plannedClearing{robots, moves}
	})
}

// gather adds to a group the robots that stand near it. It looks further after each failure.
func (c *Controller) gather(group []*peer) []*peer {
	group = slices.DeleteFunc(slices.Clone(group), (*peer).planted)
	near := 5 * c.guard.Radius() * float64(2+2*c.wait.failures)
	places := []mission.Point{c.guard.End()}
	for _, p := range group {
		places = append(places, p.Claim().End())
	}
	for i := 0; i < len(places); i++ {
		for _, p := range c.peers.all {
			held := p.Stands() || p.says.WaitsFor != 0 || p.says.Obeys == c.id
			if held && !p.planted() && travel.Apart(places[i], p.Claim().End()) < near && !slices.Contains(group, p) {
				group, places = append(group, p), append(places, p.Claim().End())
			}
		}
	}
	return group
}

// jam describes this robot and a group, each where it will stand.
func (c *Controller) jam(group []*peer) (*routing.Jam, []membership.ID) {
	const firstEffort, mostDoublings = 12, 3
	w := &c.wait
	jam := &routing.Jam{
		Ground: c.ground(), Slack: c.cfg.Slack, Effort: firstEffort << min(w.failures+c.itinerary.evictions/2, mostDoublings), Seed: uint64(c.id) + uint64(c.in.Time),
		OnRails: c.docks(),
		Wary:    w.manoeuvres > 3,
		Robots:  []routing.Robot{{At: c.guard.End(), Radius: c.guard.Radius() + planningPad/2, Toll: toll, Home: c.in.Home}},
	}
	robots := []membership.ID{c.id}
	for _, p := range c.peers.all {
		r := routing.Robot{At: p.Claim().End(), Radius: p.Radius() + planningPad/2, Toll: toll, Home: p.says.home()}
		switch {
		case p.planted():
			jam.Walls = append(jam.Walls, routing.Along(p.Claim(), routing.Hazard{Radius: r.Radius, Toll: routing.Forbidden})...)
		case slices.Contains(group, p) && !slices.Contains(robots, p.ID()):
			r.Toll += float64(p.says.Stays) * c.cfg.Speed / 4
			jam.Robots, robots = append(jam.Robots, r), append(robots, p.ID())
		}
	}
	return jam, robots
}

// bystanders returns the robots that have no move, but would drive into one.
func (c *Controller) bystanders(m *manoeuvre) (ids []membership.ID) {
	for _, p := range c.peers.all {
		if p.says.State != underWay || !p.Stands() && p.says.WaitsFor == 0 || m.involves(p.ID()) || !c.commands(p) {
			continue
		}
		ahead := p.Route().Cut(0, 2*c.horizon())
		if slices.ContainsFunc(m.moves, func(mv move) bool { return mv.path.Gap(ahead) < c.apart(p) }) {
			ids = append(ids, p.ID())
		}
	}
	return ids
}

func (c *Controller) finishClearing(r *plannedClearing) {
	const retry = 2 * time.Second
	w := &c.wait
	if r.moves == nil {
		w.leadAt = c.in.Time + retry
		c.failedToClear()
		return
	}
	w.leadAt = c.in.Time + retry/4
	m := &manoeuvre{trip: c.itinerary.trip, complete: c.itinerary.complete, progressAt: c.in.Time}
	for _, mv := range r.moves {
		id := r.robots[mv.Robot]
		if id != c.id && !c.commands(c.peers.byID[id]) {
			return // until the manoeuvre that it is in has ended
		}
		m.moves = append(m.moves, move{robot: id, path: mv.Path})
	}
	m.moves, m.through = m.moves[:len(m.moves)-1], m.moves[len(m.moves)-1]
	if c.evictsInVain(m) {
		return
	}
	if len(m.moves) > 0 {
		c.manoeuvre, m.robots = m, c.bystanders(m)
		w.manoeuvres++
	}
	if m.through.robot == c.id && !m.involves(c.id) {
		c.setRoute(m.through.path, m.complete)
	}
}
