package traffic

import (
	"slices"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/membership"
	"auction_routing/internal/team/traffic/safety"
	"auction_routing/internal/travel"
)

// itinerary is where the robot is going, and how its route stands.
type itinerary struct {
	trip        Trip // zero if it has none
	begunAt     time.Duration
	ticket      uint64
	gaveWay     int // how often on this trip
	evictions   int // of others from their homes, since it last had work
	destination destination
	rank        rank
	leader      membership.ID // of the manoeuvre that it is in, which may be itself
	insists     float64       // metres that are left of the way that a manoeuvre has cleared

	routed   bool          // the claim's route leads to the destination
	complete bool          // all the way; otherwise it is made longer in time
	outdated bool          // it was planned on another map
	stranded bool          // the map shows no way there
	routes   int           // counts them
	noWayAt  time.Duration // since when robots that cannot move have barred every route; zero if they do not

	stallAt time.Duration // since when it has had a way, and not moved
	short   float64       // metres by which it last stopped short of its way's end

	planning bool
	epoch    int // a task of another is not wanted
	planAt   time.Duration

	parkAt time.Duration
	berth  *mission.Point // out of the passage that it stands in
}

// destination is a place that the robot is to drive to.
type destination struct {
	kind kind
	trip uint64
	at   mission.Point
}

type kind int

const (
	nowhere kind = iota
	onTrip
	aside   // as a manoeuvre orders
	parking // out of a passage
)

func (it *itinerary) abandonTask() { it.epoch, it.planning = it.epoch+1, false }

func (c *Controller) drawTicket() {
	c.peers.ticket = min(c.peers.ticket+1, maxTicket)
	c.itinerary.ticket = c.peers.ticket
}

// chooseDestination puts an order before the robot's trip, and that before parking.
func (c *Controller) chooseDestination() {
	it, trip := &c.itinerary, c.in.Trip
	if trip == nil {
		it.trip, it.insists = Trip{}, 0
	} else if *trip != it.trip {
		it.trip, it.begunAt, it.gaveWay, it.insists, c.wait = *trip, c.in.Time, 0, 0, wait{}
		c.drawTicket()
	}
	if trip != nil && !trip.Home {
		it.evictions = 0
	}
	order, leader := c.bestOrder()
	if order != nil && leader.holder != it.leader && leader.holder != c.id {
		it.gaveWay++
	}
	it.rank, it.leader = rank{it.ticket, c.id}, 0
	if order != nil {
		it.rank, it.leader = leader, leader.holder
	} else if c.manoeuvre != nil {
		it.leader = c.id
	}
	if order != nil || trip != nil || !c.mayPark() {
		it.berth, it.parkAt = nil, c.in.Time+parkDelay
	}

	switch {
	case c.in.Hold != NotHeld || order != nil && !order.Moves:
		c.headFor(destination{})
	case order != nil:
		c.headFor(destination{kind: aside, at: mission.Point{X: order.X, Y: order.Y}})
	case trip != nil && !c.blockage.covers(trip.To):
		c.headFor(destination{onTrip, trip.Key, trip.To})
	case it.berth != nil:
		c.headFor(destination{kind: parking, at: *it.berth})
	default:
		c.headFor(destination{})
	}
}

// bestOrder returns the order of the highest-ranking manoeuvre that has one for this robot.
func (c *Controller) bestOrder() (best *Order, leader rank) {
	const enough = 3 // then it yields only to older trips than its own
	own := rank{c.itinerary.ticket, c.id}
	consider := func(orders []Order, r rank) {
		i := slices.IndexFunc(orders, func(o Order) bool { return o.Robot == c.id })
		if i >= 0 && (best == nil || r.compare(leader) < 0) {
			best, leader = &orders[i], r
		}
	}
	for _, p := range c.peers.all {
		proud := c.manoeuvre != nil || c.itinerary.insists > 0 || c.in.Trip != nil && c.itinerary.gaveWay >= enough && p.ID() != c.itinerary.leader
		if p.Answers() && c.in.Dock == safety.OffDock && p.says.Obeys == p.ID() && (!proud || p.rank().compare(own) < 0) {
			consider(p.says.Orders, p.rank())
		}
	}
	if best != nil {
		c.manoeuvre = nil
	}
	consider(c.orders(), own)
	return best, leader
}

func (c *Controller) headFor(d destination) {
	it := &c.itinerary
	if d == it.destination {
		return
	}
	it.destination, it.noWayAt, c.itinerary.short = d, 0, 0
	c.guard.SetDocking(c.docks())
	c.wait.blocker, c.wait.since = nil, 0
	c.dropRoute()
}

// dropRoute leaves the robot only what it has been granted.
func (c *Controller) dropRoute() {
	it := &c.itinerary
	it.routed, it.stranded, it.routes, it.planAt = false, false, it.routes+1, 0
	it.abandonTask()
	c.guard.Reroute(nil)
}

// setRoute continues the claim along a path from its end. If that doubles back, the robot first stops.
func (c *Controller) setRoute(path travel.Line, complete bool) {
	const glance, sharpest = 0.3, -0.3 // metres, and the cosine of a turn
	cl, it := c.guard, &c.itinerary
	before, after := travel.Direction(cl.Route().At(cl.Granted()-glance), path[0]), travel.Direction(path[0], path.At(glance))
	if cl.Granted() > travel.Stride && before.X*after.X+before.Y*after.Y < sharpest {
		c.dropRoute()
		c.guard.Stop()
		return
	}
	cl.Reroute(path)
	it.routed, it.stranded, it.complete, it.routes, it.noWayAt = true, false, complete, it.routes+1, 0
}
