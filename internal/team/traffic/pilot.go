package traffic

import (
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/traffic/routing"
	"auction_routing/internal/team/traffic/safety"
	"auction_routing/internal/travel"
)

// pilot keeps the robot's route leading to its destination.
type pilot struct {
	*self
	wait     *wait
	blockage *blockage

	destination destination
	given       travel.Line // the way there, if that is not for the pilot to choose
	owed        float64     // metres that it must drive wherever it is to go next: in a manoeuvre, or through a gap

	routed   bool // the claim's route leads to the destination
	complete bool // all the way; otherwise it is made longer in time
	outdated bool // it was planned on another map
	stranded bool // the map shows no way there
	barred   bool // robots that cannot move bar every way
	routes   int  // counts them

	worker  worker
	planAt  time.Duration
	stallAt time.Duration // since when it has had a way, and not moved
	short   float64       // metres by which it last stopped short of its way's end
}

// destination is a place that the robot is to drive to.
type destination struct {
	kind    kind
	trip    Trip // that ends there
	at      mission.Point
	stretch int // tells apart the stretches of manoeuvres
}

type kind int

const (
	nowhere kind = iota
	onTrip
	aside
)

// headFor sets the destination, and the way there unless that is nil.
func (p *pilot) headFor(d destination, given travel.Line) {
	if d == p.destination {
		return
	}
	if p.given != nil || given != nil {
		p.owe()
	}
	p.destination, p.given, p.barred, p.short = d, given, false, 0
	p.guard.SetDocking(p.docks())
	p.wait.reset()
	p.dropRoute()
}

// owe has the robot drive all that has been granted.
func (p *pilot) owe() { p.owed = p.guard.Granted() }

// docks reports whether the robot is to drive onto its dock, or off it. A docking server drives straight,
// and cannot stop part of the way, so to claim less than all of it would only block others.
func (p *pilot) docks() bool { return p.destination.trip.Docks }

// dropRoute leaves the robot only what it has been granted.
func (p *pilot) dropRoute() {
	p.routed, p.stranded, p.routes, p.planAt = false, false, p.routes+1, 0
	p.worker.abandon()
	p.guard.Reroute(nil)
}

// setRoute continues the claim along a path from its end. If that doubles back, the robot must first stand.
func (p *pilot) setRoute(path travel.Line, complete bool) {
	g := p.guard
	p.stranded, p.barred = false, false
	if g.Granted() <= travel.Stride || !g.Route().Cut(0, g.Granted()).TurnsBack(path) {
		g.Reroute(path)
		p.routed, p.complete, p.routes = true, complete, p.routes+1
		return
	}
	if p.routed || p.owed == 0 {
		p.dropRoute()
	}
	if p.owed > 0 {
		p.planAt = p.in.Time + reviewPeriod/4
	} else {
		g.Stop()
	}
}

// track follows the robot along its route.
func (p *pilot) track() {
	in, hadWay := &p.in, p.guard.Granted() > 0
	moved := p.guard.Track(p.cfg.size(), safety.Input{Time: in.Time, At: in.At, Located: in.Located, Quiet: in.Quiet, OnCourse: in.OnCourse})
	if in.Located && (moved.Stirred || !hadWay) {
		p.stallAt = in.Time
	}
	if moved.Strayed {
		p.dropRoute()
	}
	p.owed = max(min(p.owed-moved.Metres, p.guard.Granted()), 0)
}

// brake stops a robot that has no use for its claim.
func (p *pilot) brake() {
	if p.in.Hold != NotHeld || p.docks() || p.stalled() {
		p.owed = 0
	}
	unused := p.destination.kind == nowhere && p.owed == 0 || !p.routed && !p.worker.running && p.in.Reached
	if p.guard.Brake(unused) {
		p.worker.abandon()
		if !p.routed {
			p.guard.Reroute(nil)
		}
	}
}

// plan sees to the route, if anything is due. The claim does not grow during a task, since that plans from its end.
func (p *pilot) plan() {
	g := p.guard
	switch {
	case p.busy() || p.destination.kind == nowhere || g.Pending():
	case p.docks():
		if !p.routed {
			p.setRoute(travel.Line{g.End()}.Then(p.destination.at), true)
		}
	case p.given != nil:
		p.takeGiven()
	case p.routed && !p.complete && g.Route().Length() < p.span()/2, p.outdated:
		p.planRoute()
	case p.in.Time < p.planAt && (!p.barred || p.wait.blocker == nil || p.wait.blocker.immobile()):
	case p.routed && p.wait.forAStay() && p.since(p.planAt) < p.wait.waited()/2: // nothing changes but what a detour is worth
	case !p.routed || p.crossed():
		p.planRoute()
	default:
		p.planAt = p.in.Time + reviewPeriod/4
	}
}

// takeGiven has the route follow the given way, which the robot may have stopped short of.
func (p *pilot) takeGiven() {
	if p.outdated || !p.routed { // the leader's floor may lack what this robot has run into
		p.outdated = false
		for i := 1; i < len(p.given); i++ {
			p.stranded = p.stranded || !p.floor.InSight(p.given[i-1], p.given[i])
		}
	}
	if p.routed || p.stranded {
		return
	}
	from := p.guard.End()
	passed, off := p.given.Passed(from)
	p.stranded = off > 2*(p.cfg.Slack+p.cfg.Margin)
	if !p.stranded {
		// Stopping short of a turn, it joins the way a little further on, and so does not have to turn twice.
		p.setRoute(travel.Line{from}.Then(p.given.From(passed+2*off)...), true)
	}
}

// span is how many metres of a long route are planned at a time.
func (p *pilot) span() float64 { return max(routing.LeastSpan, 4*p.horizon()) }

func (p *pilot) planRoute() {
	const homeRange = 10 // metres
	g := p.guard
	r := routing.Request{
		Ground: p.ground(), Hazards: p.hazards(), Occupied: p.bodies((*peer).immobile, routing.Forbidden),
		From: g.End(), To: p.destination.at, After: g.Granted(), Complete: p.complete, Span: p.span(),
	}
	if p.routed && !p.outdated {
		r.Old = g.Route().From(g.Granted())
	}
	switch {
	case p.destination.trip.Home:
		r.Occupied, r.Within = append(r.Occupied, p.bodies(func(o *peer) bool { return o.says.State == atHome }, toll)...), homeRange
	case p.destination.kind == onTrip:
		r.Within = p.cfg.Tolerance - p.cfg.Slack
	default:
		r.Within = homeRange
	}
	p.outdated, p.planAt = false, p.in.Time+reviewPeriod
	start(p.self, &p.worker, r.Plan, p.finishRoute)
}

func (p *pilot) finishRoute(r routing.Route) {
	if r.Path != nil {
		p.setRoute(r.Path, r.Complete)
	}
	if !r.Stranded && r.Barred == nil {
		return
	}
	p.dropRoute()
	p.planAt = p.in.Time + 2*reviewPeriod
	if r.Barred != nil {
		p.blockage.noWay(&r, p.destination, !p.barred)
	}
	p.stranded, p.barred = r.Stranded, r.Barred != nil
}

// reviewSoon has the route thought about again, as the robot waits for somebody else now.
func (p *pilot) reviewSoon() { p.planAt = min(p.planAt, p.in.Time+reviewPeriod*2/3) }

func (p *pilot) course() *travel.Course {
	g := p.guard
	course := &travel.Course{Aside: p.destination.kind == aside && !p.asNearAsItGets() || p.destination.kind == nowhere && p.owed > 0}
	if g.Braking() || p.destination.kind == nowhere && p.owed == 0 {
		return course
	}
	course.Arrives = p.destination.kind == onTrip && p.grantedToTheEnd()
	if g.Granted() > 0 || course.Arrives {
		course.Way, course.Shortened = g.Way(), g.Shortening()
	}
	return course
}

func (p *pilot) busy() bool     { return p.worker.running || p.guard.Braking() }
func (p *pilot) hasNoWay() bool { return p.stranded || p.barred }

func (p *pilot) grantedToTheEnd() bool {
	return p.routed && p.complete && p.guard.Granted() > p.guard.Route().Length()-rounding
}

// asNearAsItGets reports whether the robot stands at its destination, or too close to it to drive on.
func (p *pilot) asNearAsItGets() bool {
	return p.routed && p.guard.Asked() == 0 && p.guard.Route().Length() <= p.shortestDrive()
}

// shortestDrive is the least way that moves the robot at all.
func (p *pilot) shortestDrive() float64 { return max(p.cfg.Slack, p.short+travel.Stride) }

// roaming reports whether somebody else is moving the robot.
func (p *pilot) roaming() bool { return p.guard.Roaming() && p.destination.kind == nowhere }

// stalled reports whether the robot does not drive the way that it has. Others then stop waiting for it.
func (p *pilot) stalled() bool {
	const stallTime = 20 * time.Second
	return p.in.Wedged || p.since(p.stallAt) > stallTime
}
