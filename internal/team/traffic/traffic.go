// Package traffic decides who may drive where, with no server and no lanes.
//
// Safety and progress are separate. Package safety says how much of a route a robot may drive.
// This package serves progress, and may be wrong at no risk: it picks routes (routes.go),
// says who gives way (rightofway.go), and clears jams. A robot that is held is given nowhere to drive.
//
// [Controller] is one robot's state machine, with no clock, goroutine or I/O.
package traffic

import (
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/membership"
	"auction_routing/internal/team/traffic/routing"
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
	Key   uint64 // a trip with another key is another trip
	To    mission.Point
	Home  bool // any place nearby will do, if teammates are parked there
	Docks bool // it leads onto the robot's dock, or off it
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
	// Time is patience, and so must run no faster than either the robot or the network.
	// It may pause, but never goes back.
	Time    time.Duration
	Haste   float64 // seconds that the robot drives in one of the network's: above 1 in a simulation that is sped up
	At      mission.Point
	Located bool // At is known

	Trip   *Trip
	Hold   Hold
	Stays  time.Duration // how much longer, if Staying
	Home   *mission.Point
	AtHome bool
	Dock   safety.DockState
	Parks  bool // with no trip, it leaves a passage by itself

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
	Task   Task           // unless nil, run it at leisure, and pass its result to Finish
	// Reblocked says that Blocked now gives other answers.
	Reblocked bool
}

// Task is slow work. It is safe to run beside the Controller and beside other tasks.
type Task func() Result

// Result is what a Task has worked out: one of its pointers is set.
type Result struct {
	epoch    int
	route    *plannedRoute
	clearing *plannedClearing
	parking  *plannedParking
}

// Controller is one robot as a user of the floor.
type Controller struct {
	name  string
	id    membership.ID
	cfg   Config
	in    Input
	out   Output
	floor travel.Floor
	reach float64 // metres; see safety.New

	guard     *safety.Guard
	peers     peers
	itinerary itinerary
	wait      wait
	manoeuvre *manoeuvre // that this robot leads
	blockage  blockage
	herald    herald
}

// New returns the controller of a robot that has just started. Teammates that
// are silent for timeout are given up.
func New(name string, id membership.ID, cfg Config, timeout time.Duration) *Controller {
	c := &Controller{name: name, id: id, cfg: cfg}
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
	c.floor, c.itinerary.outdated = floor, true
	c.swerve(old)
	c.unblock()
}

// Step acts on the events since the last Step, and on in.
func (c *Controller) Step(cfg Config, in Input) Output {
	c.cfg, c.in = cfg, in
	if c.floor == nil || !in.Located || cfg.StopsAlone && c.CutOff() {
		c.in.Hold = Fixed
	}
	c.track()
	c.reviewBlockage()
	switch {
	case !in.NeedsCourse && c.guard.LetGo():
		c.manoeuvre, c.wait = nil, wait{}
		c.headFor(destination{})
	case c.guard.Route() == nil:
		c.out.Course = &travel.Course{}
	default:
		c.conduct()
		c.chooseDestination()
		c.brake()
		if !c.guard.Shortening() {
			c.lead()
			c.plan()
			c.extend()
		}
		c.noteWait()
		c.out.Course = c.course()
	}
	out := c.out
	c.out = Output{}
	return out
}

// track follows the robot along its route.
func (c *Controller) track() {
	in, it := &c.in, &c.itinerary
	hadWay := c.guard.Granted() > 0
	moved := c.guard.Track(c.cfg.size(), safety.Input{Time: in.Time, At: in.At, Located: in.Located, Quiet: in.Quiet, OnCourse: in.OnCourse})
	if !in.Located {
		return
	}
	if moved.Stirred || !hadWay {
		it.stallAt = in.Time
	}
	if hadWay && it.insists > 0 {
		it.insists -= moved.Metres
		if it.insists <= 0 { // it is through the jam
			c.wait.manoeuvres, c.wait.failures = 0, 0
		}
	}
	if moved.Strayed {
		c.dropRoute()
	}
}

// brake stops a robot that has no use for its claim.
func (c *Controller) brake() {
	it := &c.itinerary
	unused := it.destination.kind == nowhere || !it.routed && !it.planning && c.in.Reached
	if !c.guard.Brake(unused) {
		return
	}
	it.abandonTask()
	if !it.routed {
		c.guard.Reroute(nil)
	}
}

// roaming reports whether somebody else is moving the robot.
func (c *Controller) roaming() bool {
	return c.guard.Roaming() && c.itinerary.destination.kind == nowhere
}

// stalled reports whether the robot does not drive the way that it has. Others then stop waiting for it.
func (c *Controller) stalled() bool {
	const stallTime = 20 * time.Second
	return c.in.Wedged || c.since(c.itinerary.stallAt) > stallTime
}

func (c *Controller) course() *travel.Course {
	it := &c.itinerary
	course := &travel.Course{Aside: it.destination.kind == aside || it.destination.kind == parking}
	if c.guard.Braking() || it.destination.kind == nowhere {
		return course
	}
	course.Arrives = it.destination.kind == onTrip && c.grantedToTheEnd()
	if c.guard.Granted() > 0 || course.Arrives {
		course.Way, course.Shortened = c.guard.Way(), c.guard.Shortening()
	}
	return course
}

// Finish takes the result of a Task.
func (c *Controller) Finish(r Result) {
	if r.epoch != c.itinerary.epoch {
		return
	}
	c.itinerary.planning = false
	switch {
	case r.route != nil:
		c.finishRoute(r.route)
	case r.clearing != nil:
		c.finishClearing(r.clearing)
	case r.parking != nil:
		c.finishParking(r.parking)
	}
}

// start has a task run. The claim does not grow meanwhile, since the task plans from its end.
func (c *Controller) start(task func(*Result)) {
	epoch := c.itinerary.epoch
	c.itinerary.planning = true
	c.out.Task = func() Result {
		r := Result{epoch: epoch}
		task(&r)
		return r
	}
}

// horizon is how far ahead the robot claims: enough not to slow down while it waits for answers.
func (c *Controller) horizon() float64 {
	const seconds, roundTrip, least = 3, 0.3, 1.5 // seconds, seconds and metres
	return max(max(seconds, roundTrip*c.in.Haste)*c.cfg.Speed, least)
}

func (c *Controller) ground() routing.Ground {
	return routing.Ground{Floor: c.floor, Radius: c.cfg.Radius, Speed: c.cfg.Speed, Berth: c.cfg.Berth}
}

// apart is the least distance between this robot's claim and p's.
func (c *Controller) apart(p *peer) float64 { return c.guard.Apart(p.Peer) }

// Paths are planned a little wider than claims need, and a robot waits wider still,
// so that rounding cannot make one block another.
const (
	planningPad = 0.03 // metres
	waitingPad  = 0.06
)

func (c *Controller) since(t time.Duration) time.Duration { return c.in.Time - t }
