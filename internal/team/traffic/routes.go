package traffic

import (
	"slices"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/traffic/routing"
	"auction_routing/internal/travel"
)

// What a step into another robot is worth, in metres of detour. A path through one takes about four steps.
const (
	toll         = 0.75
	orderedToll  = 10  // a manoeuvre has left a free path, and nobody else will move
	leastGain    = 0.3 // metres that a new route must save, or the robot would dither
	reviewPeriod = time.Second
)

// span is how many metres of a long route are planned at a time.
func (c *Controller) span() float64 { return max(25, 4*c.horizon()) }

// plan starts the task that is due, if any.
func (c *Controller) plan() {
	cl, it := c.guard, &c.itinerary
	if it.planning || c.guard.Braking() {
		return
	}
	if it.destination.kind == nowhere || it.destination.kind == parking {
		c.park()
	}
	switch {
	case it.destination.kind == nowhere || it.planning || cl.Pending():
	case c.docks(): // a docking server drives straight, whatever is in the way
		if !it.routed {
			c.setRoute(travel.Line{cl.End()}.Then(it.destination.at), true)
		}
	case !it.routed && c.resumeCleared():
	case it.routed && !it.complete && cl.Route().Length() < c.span()/2, it.outdated:
		c.planRoute()
	case c.in.Time < it.planAt && (it.noWayAt == 0 || c.wait.blocker == nil || c.wait.blocker.immobile()):
	case it.routed && c.waitsForAStay() && c.since(it.planAt) < c.waited()/2: // nothing changes but what a detour is worth
	case !it.routed || c.manoeuvre == nil && c.crossed():
		c.planRoute()
	default:
		it.planAt = c.in.Time + reviewPeriod/4
	}
}

// crossed reports whether any teammate, or its route, touches what the robot has yet to claim.
func (c *Controller) crossed() bool {
	rest := c.guard.Route().From(c.guard.Granted())
	length := rest.Length()
	return len(rest) > 1 && slices.ContainsFunc(c.peers.all, func(p *peer) bool {
		apart := c.apart(p) + planningPad
		return p.Route().Distance(rest[0]) < length+apart && rest.Gap(p.Route()) < apart
	})
}

// plannedRoute is a route from the end of the claim.
type plannedRoute struct {
	path     travel.Line // nil if the route is to stay as it is
	complete bool

	stranded  bool                     // the map itself shows no way
	barred    travel.Line              // the shortest path, if robots that cannot move bar every one
	enclosure func(mission.Point) bool // see routing.Scene.Enclosure
}

// routeRequest is all that a task needs to plan a route.
type routeRequest struct {
	routing.Ground
	hazards  []routing.Hazard
	occupied []routing.Hazard // where it cannot end
	within   float64          // metres from its destination that it may end instead

	from, to mission.Point
	after    float64     // metres that the robot has to drive to from
	old      travel.Line // nil if it has no route
	complete bool
	span     float64
}

func (c *Controller) planRoute() {
	const homeRange = 10 // metres
	cl, it := c.guard, &c.itinerary
	r := routeRequest{
		Ground: c.ground(), hazards: c.hazards(), occupied: c.bodies((*peer).immobile, routing.Forbidden),
		from: cl.End(), to: it.destination.at, after: cl.Granted(), complete: it.complete, span: c.span(),
	}
	if it.routed && !it.outdated {
		r.old = cl.Route().From(cl.Granted())
	}
	if it.destination.kind == onTrip {
		r.within = c.cfg.Tolerance - c.cfg.Slack
		if it.trip.Home {
			r.occupied, r.within = append(r.occupied, c.bodies(func(p *peer) bool { return p.says.State == atHome }, toll)...), homeRange
		}
	}
	it.outdated, it.planAt = false, c.in.Time+reviewPeriod
	c.start(func(result *Result) { result.route = r.plan() })
}

func (r *routeRequest) plan() *plannedRoute {
	scene := routing.NewScene(r.Ground, r.hazards)
	to, _ := routing.NewScene(r.Ground, r.occupied).Beside(r.to, r.from, r.within)
	path, complete, gain := r.old, r.complete, leastGain
	if path == nil || complete && travel.Apart(path.End(), to) > r.Radius {
		path, complete, gain = travel.Line{r.from}, false, leastGain/3
	}
	fresh := !complete && path.Length() < r.span/2
	if fresh {
		onward := travel.Way(r.Floor, path.End(), to)
		if onward == nil {
			return &plannedRoute{stranded: true}
		}
		path = path.Then(onward...)
		length := r.span
		for length < min(path.Length(), 2*r.span) && !scene.Vacant(path.At(length)) {
			length++
		}
		path, complete = path.Cut(0, length), length >= path.Length()
	}

	better := scene.Improve(path, r.after, gain)
	barred := better == nil && scene.Cost(path, r.after) == routing.Forbidden
	if barred && !complete { // the way may lead round the part that was planned
		better, complete = scene.Improve(path.Then(travel.Way(r.Floor, path.End(), to)...).Then(to), r.after, gain), true
		barred = better == nil
	}
	switch {
	case barred:
		return &plannedRoute{barred: path, enclosure: routing.NewScene(r.Ground, forbidden(r.hazards)).Enclosure(r.from)}
	case better != nil:
		return &plannedRoute{path: better, complete: complete}
	case fresh:
		return &plannedRoute{path: path, complete: complete}
	}
	return &plannedRoute{}
}

func forbidden(hazards []routing.Hazard) []routing.Hazard {
	return slices.DeleteFunc(slices.Clone(hazards), func(h routing.Hazard) bool { return h.Toll != routing.Forbidden })
}

func (c *Controller) finishRoute(r *plannedRoute) {
	const retry = 2 * time.Second
	it := &c.itinerary
	switch {
	case r.stranded:
		c.dropRoute()
		it.planAt, it.stranded = c.in.Time+retry, true
		it.noWayAt = 0 // no robot is to blame, so none that moves is a reason to plan again at once
	case r.barred != nil:
		c.dropRoute()
		it.planAt = c.in.Time + retry
		c.noWay(r)
	case r.path != nil:
		c.setRoute(r.path, r.complete)
	}
}

// bodies returns as hazards the claims of the teammates for which keep holds.
func (c *Controller) bodies(keep func(*peer) bool, toll float64) (hazards []routing.Hazard) {
	for _, p := range c.peers.all {
		if keep(p) {
			hazards = append(hazards, routing.Along(p.Claim(), routing.Hazard{Radius: c.apart(p) + planningPad, Toll: toll})...)
		}
	}
	return hazards
}

// hazards returns what the robot's route should avoid.
func (c *Controller) hazards() []routing.Hazard {
	hazards := c.bodies((*peer).immobile, routing.Forbidden)
	for _, p := range c.peers.all {
		if !p.immobile() && p.Route().Distance(c.guard.Route()[0]) < 2*c.span() {
			hazards = append(hazards, c.hazardsOf(p)...)
		}
	}
	return hazards
}

func (c *Controller) hazardsOf(p *peer) (hazards []routing.Hazard) {
	const (
		awhile   = 8   // seconds for which a robot that waits or stays is likely to stand on
		fretting = 0.5 // of the metres that it could have driven while it waited, added to each step's toll
	)
	it, end := &c.itinerary, p.Claim().End()
	body := routing.Hazard{A: end, B: end, Radius: c.apart(p) + planningPad, Toll: toll}
	switch {
	case it.destination.kind == aside:
		body.Toll = orderedToll
	case p == c.wait.blocker:
		body.Toll += fretting * c.waited().Seconds() * c.cfg.Speed
	case !p.resting():
		body.Until = float64(p.says.Stays) + awhile
	}
	if p.says.State != underWay || p.Stands() || p.says.WaitsFor != 0 {
		hazards = append(hazards, body)
	}
	// Only one of two robots swerves: the one that plans anew, ranks lower, or is held up.
	if len(p.Route()) > 1 && (!it.routed || !c.outranks(p) || p == c.wait.blocker && c.since(c.wait.blockedAt) > reviewPeriod/2) {
		speed := float64(p.says.Speed)
		hazards = append(hazards, routing.Along(p.Route(), routing.Hazard{Radius: c.apart(p) + waitingPad + planningPad, Speed: speed})...)
		arrival := p.Route().Length() / speed
		body.A, body.B, body.Toll, body.From, body.Until = p.Route().End(), p.Route().End(), toll/2, arrival-2*body.Radius/speed, arrival+awhile
		hazards = append(hazards, body)
	}
	return hazards
}
