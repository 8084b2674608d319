// Package traffic decides who may drive where, with no server and no lanes.
//
// Safety and progress are separate. Package safety says how much of a route a robot may drive.
// This package serves progress, and may be wrong at no risk: a poor decision costs time, and nothing else.
//
// [Controller] is one robot's state machine, with no clock, goroutine or I/O. In each step it picks a destination, which is the first of:
//   - nowhere, if the robot is held
//   - back to where it was last heard, if it is cut off (gaps.go)
//   - the next stretch of its part in a manoeuvre (part.go), which any robot that is in a jam may plan (leader.go)
//   - a refuge (refuge.go), if it is in the way or must wait its turn at a stop (queue.go)
//   - the end of its trip, unless other robots keep it from there (blockage.go)
//
// The pilot finds a route there (pilot.go), and the robot claims as much of that as the right of way allows (rightofway.go).
package traffic

import (
	"slices"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/membership"
	"auction_routing/internal/team/traffic/jam"
	"auction_routing/internal/team/traffic/safety"
	"auction_routing/internal/travel"
)

// Config describes the robot. It may change between steps. Lengths are metres.
type Config struct {
	Radius     float64
	Margin     float64 // by which its true place may be off its path: localisation and path following together
	Slack      float64 // by which it may stop short of a goal
	Berth      float64 // room from obstacles that it keeps where it can
	Speed      float64
	Tolerance  float64 // how far from a target it may stop, if a robot that cannot move is there
	StopsAlone bool    // it stands still while it is cut off
}

// DefaultMargin suits a TurtleBot under Nav2 and AMCL.
const DefaultMargin = 0.15

// DefaultBerth suits Nav2, whose controllers get stuck on a path that grazes an obstacle.
const DefaultBerth = 0.25

// Trip is where a robot's work takes it.
type Trip struct {
	Key      uint64 // a trip with another key is another trip
	To       mission.Point
	Priority int32 // of its job, for the queue there
	Dwells   bool  // the robot is to stay there for a while
	Home     bool  // any place nearby will do, if teammates are parked there
	Charges  bool  // it ends in front of a charger, which a robot leaves the way that it came
	Docks    bool  // it leads onto the robot's dock, or off it
}

// Hold is what keeps a robot from driving.
type Hold int

// The holds.
const (
	NotHeld Hold = iota
	Staying      // it works or dwells at a target, and can move afterwards
	Fixed        // it is paused, lost, lent to a person or unable to drive
)

// Input is the robot's own state in one step.
type Input struct {
	// Time is the clock for timeouts. It follows the slower of simulated and real time, so that a fast simulation
	// does not give up on a teammate early. It may pause, but never goes back.
	Time    time.Duration
	Date    time.Duration // by the clock that the team shares
	Haste   float64       // seconds that the robot drives in one of the network's: above 1 in a simulation that is sped up
	At      mission.Point
	Located bool // At is known

	Trip     *Trip
	Hold     Hold
	Stays    time.Duration // how much longer, if Staying
	AtHome   bool
	Dock     safety.DockState
	Occupies *mission.Point // a charger that others queue for, while the robot is on it; else nil
	Chargers []travel.Line  // the way onto each of the site
	Parks    bool           // with no trip, it leaves a passage by itself

	Beating bool // a heartbeat is due anyway, so that a request costs no message
	Quiet   bool // no goal of its own is running
	Reached bool // it has come as near to the end of its way as it will
	Wedged  bool // it may try to drive, but others should not count on that

	OnCourse    bool // no goal of its own leads beyond the last course
	NeedsCourse bool // even if it is alone
}

// Output is what has come of a Step.
type Output struct {
	Course *travel.Course // nil for a robot that is alone, and drives as it likes
	Tasks  []Task         // run these at leisure, and call their results
	// Reblocked says that Blocked now gives other answers.
	Reblocked bool
}

// Controller is one robot as a user of the floor.
type Controller struct {
	*self
	name  string
	reach float64 // metres; see safety.New

	trip   Trip           // zero if it has none
	wished destination    // see wish
	goal   *mission.Point // where a manoeuvre is to take it; nil if any place will do

	wait       *wait
	pilot      *pilot
	rightOfWay *rightOfWay
	part       *part
	leader     *leader
	refuge     *refuge
	queue      *queue
	gaps       *gaps
	blockage   *blockage
	herald     herald
}

// New returns the controller of a robot that has just started. Teammates that
// are silent for timeout are given up.
func New(name string, id membership.ID, cfg Config, timeout time.Duration) *Controller {
	s := &self{id: id, cfg: cfg, rank: rank{holder: id}}
	c := &Controller{self: s, name: name, wait: &wait{self: s}, part: &part{self: s}, refuge: &refuge{self: s}, gaps: &gaps{self: s}}
	c.blockage = &blockage{self: s, wait: c.wait}
	c.pilot = &pilot{self: s, wait: c.wait, blockage: c.blockage}
	c.queue = &queue{self: s, pilot: c.pilot, refuge: c.refuge}
	c.leader = &leader{self: s, wait: c.wait, part: c.part, blockage: c.blockage}
	c.rightOfWay = &rightOfWay{self: s, wait: c.wait, pilot: c.pilot, part: c.part, gaps: c.gaps}
	// So far that a robot which dies elsewhere is given up before its answer is missed.
	const farthest = 20 // metres
	c.reach = float64(float32(2*c.horizon() + min(cfg.Speed*timeout.Seconds(), farthest)))
	c.guard, c.peers.team = safety.New(safety.Sender{Name: name, ID: id}, cfg.size(), c.reach, timeout)
	return c
}

func (c *Config) size() safety.Size {
	return safety.Size{Radius: c.Radius, Margin: c.Margin, Slack: c.Slack}
}

// SetFloor gives the robot the floor as it now knows it.
func (c *Controller) SetFloor(floor travel.Floor) {
	old := c.floor
	c.floor = floor
	c.pilot.swerve(old)
	c.blockage.lift()
}

// Step acts on the events since the last Step, and on in.
func (c *Controller) Step(cfg Config, in Input) Output {
	c.cfg, c.in = cfg, in
	if c.floor == nil || !in.Located || cfg.StopsAlone && c.peers.team.CutOff() {
		c.in.Hold = Fixed
	}
	c.pilot.track()
	c.blockage.review(c.pilot.roaming())
	switch {
	case !in.NeedsCourse && c.guard.LetGo():
		c.leader.stop()
		c.part.leave()
		c.refuge.forget()
		c.pilot.headFor(destination{}, nil)
	case c.guard.Route() == nil:
		c.out.Course = &travel.Course{}
	default:
		c.drive()
		c.out.Course = c.pilot.course()
	}
	out := c.out
	c.out = Output{}
	return out
}

func (c *Controller) drive() {
	c.takeTrip()
	c.part.adopt()
	own := c.wish()
	c.part.follow(c.pilot, c.trip.Key, own.kind == nowhere)
	outvoted := c.peers.team.Outvoted()
	switch {
	case c.in.Hold != NotHeld:
		c.pilot.headFor(destination{}, nil)
	case c.gaps.retreat(c.pilot):
	case c.part.active:
		c.pilot.headFor(c.part.stretch())
	default:
		c.pilot.headFor(own, nil)
	}
	c.pilot.brake()
	if outvoted {
		c.guard.Withdraw(0)
		c.wait.blocker, c.wait.unanswered = nil, nil
		c.leader.stop()
	} else if !c.guard.Shortening() {
		c.leader.step(c.pilot, c.member())
		c.pilot.plan()
		c.rightOfWay.extend(c.insists())
	}
	if c.wait.note(c.pilot.busy()) {
		c.pilot.reviewSoon()
	}
}

func (c *Controller) takeTrip() {
	var trip Trip
	if c.in.Trip != nil && !c.blockage.covers(c.in.Trip.To) {
		trip = *c.in.Trip
	}
	c.trip.Priority, c.queue.priority = trip.Priority, trip.Priority // that may change on the way
	if trip == c.trip {
		return
	}
	// A robot that steps off its home has a trip back at once, and must first go on stepping aside.
	if !trip.Home || trip.Docks {
		c.refuge.forget()
	}
	c.trip = trip
	c.queue.join(trip)
	c.leader.rounds, c.leader.failures = 0, 0
	c.gaps.rearm()
	c.drawTicket()
}

// wish returns where the robot would drive if it were in no manoeuvre.
func (c *Controller) wish() destination {
	manoeuvring := c.part.active
	switch {
	case c.in.Hold != NotHeld || c.pilot.roaming() || c.peers.team.Outvoted() || manoeuvring && !c.queue.waits():
		c.refuge.forget()
	case c.trip.Key == 0 && !c.in.AtHome && c.gaps.lost():
		c.refuge.goTo(c.gaps.wayOut())
	case !manoeuvring:
		c.refuge.review(c.trip, c.pilot, c.queue.waits(), append(c.queue.keepOff(), c.gaps.keepOff()...))
	}
	c.queue.review(c.trip, manoeuvring)

	var d destination
	switch spot := c.refuge.spot; {
	case spot == nil && c.trip.Key != 0:
		d = destination{kind: onTrip, trip: c.trip, at: c.trip.To}
	case spot != nil && !c.refuge.reached:
		d = destination{kind: aside, at: *spot}
	}
	if d != c.wished {
		c.wished, c.goal = d, nil
		if d.kind == onTrip || d.kind == aside && c.queue.waits() {
			c.goal = &d.at
		}
	}
	if c.goal != nil && d == c.pilot.destination && c.pilot.routed && c.pilot.complete {
		c.goal = new(c.guard.Route().End()) // which is beside the place, if another robot is there for good
	}
	return d
}

// member describes the robot as a manoeuvre takes it.
func (c *Controller) member() jam.Robot {
	if c.state() == atHome {
		return jam.Robot{At: c.guard.End(), Goal: new(c.guard.End()), Settle: true}
	}
	return jam.Robot{At: c.guard.End(), Goal: c.goal, Settle: c.trip.Home, Dwells: c.trip.Dwells && !c.queue.waits()}
}

// insists reports whether others must keep off the robot's route.
func (c *Controller) insists() bool {
	const longWait = 15 * time.Second
	return c.part.moves() || c.leader.justLed() || c.wait.waited() > longWait
}

// Hear takes a valid notice from a node's newest heartbeat.
func (c *Controller) Hear(from safety.Sender, n *Notice) {
	if c.peers.hear(from, n, c.in.Time) {
		c.herald.owed = c.herald.owed || slices.Contains(n.Awaits, c.id)
		c.gaps.heard()
	}
}

// SetLinks says who is in hearing; see safety.Team.SetLinks.
func (c *Controller) SetLinks(links []safety.Link, operator safety.Operator) {
	c.peers.team.SetLinks(links, operator)
	c.peers.update()
}
