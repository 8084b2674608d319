package traffic

import (
	"cmp"
	"slices"
	"time"

	"gonum.org/v1/gonum/spatial/r2"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/traffic/routing"
	"auction_routing/internal/travel"
)

// queue lets one robot at a time use a stop, or the dead end that it lies in. The others wait in refuges near it.
//
// Nobody keeps the queue. Each robot announces its stop, an urgency and when it is due there, and sorts itself in by those.
// If two disagree for a moment, both drive on or both wait, and claims still keep them apart.
type queue struct {
	*self
	pilot  *pilot
	refuge *refuge

	stop      *mission.Point // nil unless its trip leads to one
	priority  int32
	due       time.Duration // the date; it stays as it is once the robot is near, or has waited
	hasWaited bool
	near      bool
	joinedAt  time.Duration
	hasTurn   bool
	charges   bool // see Trip
	occupies  bool // the stop is the charger that it is on, whatever its trip

	wayIn   travel.Line // its route to the stop, as it last was
	wayOut  travel.Line // from the stop to the nearest refuge; nil until it is needed
	open    bool        // a robot can leave the stop sideways, so the next can wait right before it
	ahead   []*peer
	aheadAt time.Duration // when that was last worked out in full
	placed  int           // how many were ahead when it picked its refuge; zero if it has none
	worker  worker
	seekAt  time.Duration
}

// Robots wait in three ranks, by how many are ahead of them. The next few wait as near to the stop as they can. Those behind them
// leave that floor free. All others stay where they are, or they would fill the rooms and passages that the rest need.
const (
	movesUp = 3
	setsOut = 7
)

// join puts the robot in the queue for the end of a new trip.
func (q *queue) join(trip Trip) {
	q.worker.abandon()
	*q = queue{self: q.self, pilot: q.pilot, refuge: q.refuge, worker: q.worker, priority: trip.Priority, joinedAt: q.in.Time}
	if trip.Key == 0 || trip.Home || trip.Docks {
		return
	}
	q.stop, q.charges = &trip.To, trip.Charges
	if metres := travel.Apart(q.at(), trip.To); metres < 2*q.guard.Radius() && q.floor.InSight(q.at(), trip.To) {
		q.near, q.hasTurn = true, true // it is there, and so is due before all that are not
		q.due = mission.CostOf(metres).Duration()
	} else {
		q.expect(metres)
	}
}

func (q *queue) expect(metres float64) {
	const least = 2 * time.Second // so that the order does not flicker
	if due := q.in.Date + mission.CostOf(metres/q.cfg.Speed).Duration(); (due - q.due).Abs() > least {
		q.due = due
	}
}

// urgency is the first key of the order. The robot that has its turn keeps it. Those that are near come before the others,
// so that the stop does not stand empty for one that is held up on its way. Within each of these groups the priority counts.
func (q *queue) urgency() int64 {
	const group = 1 << 32
	switch {
	case q.hasTurn:
		return 2 * group
	case q.near:
		return group + int64(q.priority)
	}
	return int64(q.priority)
}

// waits reports whether the robot is to keep to its refuge.
func (q *queue) waits() bool { return q.placed > 0 }

func (q *queue) review(trip Trip, inManoeuvre bool) {
	if q.occupies && q.in.Occupies == nil {
		q.join(trip)
	} else if q.in.Occupies != nil {
		q.stop, q.occupies = q.in.Occupies, true
	}
	if q.stop == nil {
		return
	}
	if q.in.Hold == Staying || q.occupies {
		q.near, q.hasTurn, q.due = true, true, 0
		q.ahead, q.placed = nil, 0
		return
	}
	q.approach()
	undecided := q.sortIn() && q.wayOut == nil
	q.hasTurn = q.near && q.ahead == nil
	if q.drivesUp() {
		q.leaveRefuge()
	}
	canSeek := !inManoeuvre && !q.worker.running && q.in.Time >= q.seekAt && q.wayIn != nil && q.in.Hold == NotHeld
	if canSeek && (undecided || !q.drivesUp() && q.needsRefuge()) {
		q.seek()
	}
}

// drivesUp reports whether the robot may head for the stop itself.
func (q *queue) drivesUp() bool { return q.ahead == nil || q.open && len(q.ahead) == 1 }

func (q *queue) leaveRefuge() {
	if q.waits() {
		q.placed = 0
		q.refuge.forget()
	}
}

// needsRefuge reports whether a robot that must wait has no place for that, or the wrong one.
func (q *queue) needsRefuge() bool {
	ahead := len(q.ahead)
	if q.refuge.spot == nil { // robots that set off together pick in turn, or all would pick the same
		return ahead == 1 || ahead > setsOut || q.ahead[ahead-1].waitsAt() != nil || q.since(q.joinedAt) > patience/2
	}
	soonNext := ahead <= movesUp && ahead < q.placed || ahead <= setsOut && q.placed > setsOut
	fallenBack := ahead > movesUp+1 && q.placed <= movesUp || ahead > setsOut+2 && q.placed <= setsOut
	return soonNext || fallenBack || q.crowded()
}

// approach follows the robot on its way to the stop.
func (q *queue) approach() {
	const near = 6 // metres
	p, route := q.pilot, q.guard.Route()
	metres := route.Length() + travel.Apart(route.End(), *q.stop)
	switch {
	case q.waits() && q.refuge.reached:
		metres = q.wayOut.Length()
	case !p.routed || p.given != nil || !q.waits() && p.destination.trip.To != *q.stop: // its route is still that of another trip
		return
	case p.destination.kind == onTrip && p.complete:
		q.wayIn = route
	case q.waits():
		metres = route.Length() + q.wayOut.Length()
	}
	if !q.near && !q.hasWaited {
		q.expect(metres)
	}
	q.near = q.near || metres <= near
	q.hasWaited = q.hasWaited || q.waits() && q.refuge.reached
}

// sortIn finds the robots that come first. It reports whether the stops of any more lie on the robot's way in.
func (q *queue) sortIn() (candidates bool) {
	own := &Notice{Urgency: q.urgency(), Due: q.due}
	order := func(a, b *Notice) int { return cmp.Or(cmp.Compare(b.Urgency, a.Urgency), cmp.Compare(a.Due, b.Due)) }
	var ahead []*peer
	for _, p := range q.peers.all {
		stop := point(p.says.Stop)
		if stop == nil || p.immobile() || cmp.Or(order(p.says, own), cmp.Compare(p.ID(), q.id)) > 0 {
			continue
		}
		on := func(way travel.Line) bool { return p.says.Dwells && way != nil && way.Distance(*stop) < q.apart(p) }
		if travel.Apart(*stop, *q.stop) < q.apart(p) || on(q.wayOut) && on(q.wayIn) {
			ahead = append(ahead, p)
		} else if on(q.wayIn) {
			candidates = true
		}
	}
	// The one that has just ended its stay needs a moment to say which way it leaves.
	lingers := func(p *peer) bool { return len(p.Route()) == 1 && travel.Apart(p.Route()[0], *q.stop) < q.apart(p) }
	if ahead != nil || q.since(q.aheadAt) > reviewPeriod/2 || !slices.ContainsFunc(q.ahead, lingers) {
		slices.SortStableFunc(ahead, func(a, b *peer) int { return order(a.says, b.says) })
		q.ahead, q.aheadAt = ahead, q.in.Time
	}
	return candidates
}

// room returns how far from another that waits the robot does: so far that a third can drive between them.
func (q *queue) room(p *peer) float64 { return 2 * (q.apart(p) + waitingPad) }

// waitsAt returns the refuge of a teammate that is in a queue, or nil.
func (p *peer) waitsAt() *mission.Point {
	if len(p.says.Stop) == 0 {
		return nil
	}
	return point(p.says.Refuge)
}

// crowded reports whether another robot has picked a refuge too near the one that this is driving to, and it is for this one to pick anew.
func (q *queue) crowded() bool {
	return q.waits() && !q.refuge.reached && slices.ContainsFunc(q.peers.all, func(p *peer) bool {
		spot := p.waitsAt()
		return spot != nil && (p.resting() || p.ID() < q.id) && travel.Apart(*spot, *q.refuge.spot) < q.room(p)-2*waitingPad
	})
}

// keepOff returns where the robot must not wait.
func (q *queue) keepOff() (hazards []routing.Hazard) {
	if q.wayIn == nil || q.ahead == nil && q.wayOut != nil {
		return nil
	}
	hazards = routing.Along(q.wayIn, routing.Hazard{Radius: 2 * (q.guard.Radius() + waitingPad)})
	for _, p := range q.peers.all {
		if spot := p.waitsAt(); spot != nil {
			hazards = append(hazards, routing.Hazard{A: *spot, B: *spot, Radius: q.room(p)})
		}
	}
	return hazards
}

// seek looks for the refuge that is nearest to the stop, of those that the robot can get to without passing that.
func (q *queue) seek() {
	stop, apart, slack := *q.stop, 2*q.guard.Radius()+planningPad, q.cfg.Slack
	here := q.guard.End()
	nearEnough := len(q.ahead) > setsOut || len(q.ahead) > movesUp && q.wayIn.Length() < 2*setsOut*apart
	if nearEnough && q.wayIn.Length() > 2*apart && (q.refuge.spot == nil || len(q.ahead) > setsOut) && !q.refuge.scene(nil).InPassage(here, apart) {
		q.wayOut, q.placed = q.wayIn.Reversed(), len(q.ahead)
		q.refuge.goTo(here)
		return
	}
	from, side := q.wayIn.At(q.wayIn.Length()-apart), q.at()
	hazards := append(q.keepOff(), q.bodies((*peer).immobile, routing.Forbidden)...)
	hazards = append(hazards, routing.Hazard{A: stop, B: stop, Radius: apart, Toll: routing.Forbidden})
	if len(q.ahead) > movesUp {
		hazards = append(hazards, routing.Hazard{A: stop, B: stop, Radius: 2 * movesUp * apart})
	}
	scene := q.refuge.scene(hazards)
	q.seekAt = q.in.Time + reviewPeriod/2
	across := r2.Scale(apart, travel.Direction(from, stop))
	across = r2.Vec{X: -across.Y, Y: across.X}
	q.open = !q.charges && (q.floor.InSight(stop, r2.Add(stop, across)) || q.floor.InSight(stop, r2.Sub(stop, across)))
	start(q.self, &q.worker, func() travel.Line {
		return travel.Line{stop}.Then(scene.Refuge(from, side, apart+slack, slack, routing.Forbidden)...)
	}, q.finishSeeking)
}

// finishSeeking takes the way from the stop to a refuge, which is only the stop if there is none.
func (q *queue) finishSeeking(wayOut travel.Line) {
	const worthwhile = 3 // radii by which a refuge must be nearer, for a robot to move up
	switch {
	case len(wayOut) == 1: // it drives up behind the others instead
		q.wayOut, q.seekAt = wayOut, q.in.Time+patience
		q.leaveRefuge()
	case q.drivesUp():
		q.wayOut = wayOut
	case q.refuge.reached && len(q.ahead) < q.placed && q.placed <= setsOut && wayOut.Length() > q.wayOut.Length()-worthwhile*q.guard.Radius():
		q.placed = len(q.ahead)
	default:
		q.wayOut, q.placed = wayOut, len(q.ahead)
		q.refuge.goTo(wayOut.End())
	}
}
