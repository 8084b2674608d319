package traffic

import (
	"iter"
	"math"
	"slices"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/traffic/routing"
	"auction_routing/internal/team/traffic/safety"
	"auction_routing/internal/travel"
)

// Body is another robot, for people and for Nav2.
type Body struct {
	Name         string
	Claim, Route travel.Line // the route starts where the robot was last heard of
	Radius       float64     // with its margin
	Silent       bool
}

// Bodies returns the other robots on the floor.
func (c *Controller) Bodies() (bodies []Body) {
	for _, p := range c.peers.all {
		bodies = append(bodies, Body{p.Name(), p.Claim(), p.Route(), p.Radius(), p.Silent()})
	}
	return bodies
}

// Wait is one robot standing still for another.
type Wait struct {
	Robot, For string
	At, ForAt  mission.Point
}

// Waits returns who waits for whom in the whole team.
func (c *Controller) Waits() (waits []Wait) {
	if p := c.wait.waitsFor(); p != nil {
		waits = append(waits, Wait{c.name, p.Name(), c.guard.Route()[0], p.Route()[0]})
	}
	for _, p := range c.peers.all {
		switch other := c.peers.byID[p.says.WaitsFor]; {
		case !p.Stands():
		case other != nil:
			waits = append(waits, Wait{p.Name(), other.Name(), p.Route()[0], other.Route()[0]})
		case p.says.WaitsFor == c.id && c.guard.Route() != nil:
			waits = append(waits, Wait{p.Name(), c.name, p.Route()[0], c.guard.Route()[0]})
		}
	}
	return waits
}

// Standstill says why a robot does not get on. It holds names of teammates.
type Standstill struct {
	WaitsFor     string // it has stood still for that one for more than a moment
	MakesRoomFor string
	Queue        []string // those that come before it at its stop, in order
	Queues       bool     // it stands in that queue, and is not still on its way there
	BlockedBy    string   // the robots that cause Blocked, in words
	Unheard      []string // it does not drive on, as it cannot agree with these
}

// Standstill returns why the robot does not get on. It is zero if nothing holds it up.
func (c *Controller) Standstill() Standstill {
	s := Standstill{WaitsFor: c.wait.waitsFor().name(), MakesRoomFor: c.refuge.makesRoomFor.name(), BlockedBy: c.blockage.inWords()}
	if c.part.active {
		s.MakesRoomFor = c.peers.byID[c.part.manoeuvre.leader()].name()
	}
	if c.queue.waits() {
		s.Queues = c.refuge.reached && !c.part.active
		for _, p := range c.queue.ahead {
			s.Queue = append(s.Queue, p.Name())
		}
	}
	if team := c.peers.team; team.Outvoted() || c.cfg.StopsAlone && team.CutOff() {
		s.Unheard = team.Unheard()
	}
	return s
}

// Blocked returns a test of whether other robots keep this one from a place, or nil if they keep it from none.
// The test never changes, and is safe to use on any goroutine.
func (c *Controller) Blocked() func(mission.Point) bool { return c.blockage.test }

// InTheWay reports whether a teammate waits for this robot.
func (c *Controller) InTheWay() bool { return c.peers.waitFor(c.id) }

// EndedInGap reports whether the robot has lost its team on or after its last trip, and has not heard it again for a while.
func (c *Controller) EndedInGap() bool { return c.trip.Key == 0 && c.gaps.heardOnTrip && c.gaps.lost() }

// Parked reports whether the robot is going nowhere of traffic's accord, and is not about to.
func (c *Controller) Parked() bool {
	return len(c.peers.all) == 0 || c.pilot.destination.kind == nowhere && !c.part.active && c.refuge.settled()
}

// Route returns the way that the robot means to drive, from where it is. It is nil if there is none.
func (c *Controller) Route() travel.Line {
	if len(c.guard.Route()) < 2 {
		return nil
	}
	return c.guard.Route()
}

// Standing reports whether the robot claims only the place where it is.
func (c *Controller) Standing() bool { return c.guard.Asked() == 0 }

// Undisturbed reports whether for so many seconds the robot will do nothing but drive on, with nobody near.
func (c *Controller) Undisturbed(seconds float64) bool {
	near := func(p *peer) bool { return p.Claim().Distance(c.guard.Route()[0]) < c.reach+float64(p.says.Reach) }
	return c.pilot.routed && c.guard.Granted() > 0 && c.guard.Route().Length() > seconds*c.cfg.Speed && !slices.ContainsFunc(c.peers.all, near)
}

// Stranded reports whether the map shows no way from the robot to the end of its trip.
func (c *Controller) Stranded() bool {
	return c.pilot.stranded && c.pilot.destination.kind == onTrip
}

// Vacant reports whether no teammate is at a place, or on its way through it.
func (c *Controller) Vacant(at mission.Point) bool {
	return !slices.ContainsFunc(c.peers.all, func(p *peer) bool { return p.Route().Distance(at) < c.apart(p)+waitingPad })
}

// InPassage reports whether a robot that stood at a place would keep others from getting past.
func (c *Controller) InPassage(at mission.Point) bool {
	return c.floor != nil && routing.NewScene(c.ground(), nil).InPassage(at, 2*c.guard.Radius()+planningPad)
}

// Stays yields the stops at which teammates are to stay for at least so long, and for how long.
func (c *Controller) Stays(least time.Duration) iter.Seq2[mission.Point, time.Duration] {
	return func(yield func(mission.Point, time.Duration) bool) {
		for _, p := range c.peers.all {
			stays := time.Duration(float64(p.says.Stays) * float64(time.Second))
			if p.says.State == staying && stays >= least && !yield(p.Route()[0], stays) {
				return
			}
		}
	}
}

// Width returns that of the team's widest robot, to the centimetre, so that all robots take the same targets for twins.
func (c *Controller) Width() float64 {
	radius := c.cfg.Radius
	for _, p := range c.peers.all {
		if !p.immobile() {
			radius = max(radius, p.Radius()-c.cfg.Margin-safety.Rounding)
		}
	}
	return math.Round(2*radius*100) / 100
}
