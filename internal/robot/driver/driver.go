// Package driver takes a robot to one place at a time: a state machine, with no
// clock, goroutine or I/O.
//
// Invariants:
//   - At most one goal of ours runs, and none while a person has the robot.
//   - No goal leads beyond the course that traffic has set, and waiting for one is no failure.
//   - A leg is done only if a goal of ours took the robot there, and its pose agrees for all of the stay.
//   - A leg fails only for a cause that lies with its place. Trouble of the
//     robot's own is waited out, however long it lasts.
//   - An interrupted stay goes on where it stopped: its work is done once.
package driver

import (
	"math"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// Config may change between steps, but for Incarnation and Follows.
type Config struct {
	Incarnation  uint64
	Follows      bool          // another stack follows the path; no goals are sent
	Tolerance    float64       // metres within which the robot has arrived
	Retries      int           // further attempts after a leg has failed
	StallTimeout time.Duration // an attempt fails if the robot stands still for this long
	YieldTime    time.Duration // the robot is left alone for this long after a person had it
	Works        bool          // a service does the user's work at each target
	WorkTimeout  time.Duration
	Radius       float64 // of the robot, in metres
	Slack        float64 // metres by which Nav2 may stop short of a goal
	Shortcut     float64 // metres by which a straight drive to a goal may miss the corners of a course
}

// Defaults for Config.
const (
	DefaultTolerance    = 0.5 // Nav2's 0.25 m, and as much for a pose that lags
	DefaultRetries      = 1
	DefaultStallTimeout = 2 * time.Minute // Nav2's own recoveries take most of that
	DefaultYieldTime    = 10 * time.Second
	DefaultSlack        = 0.3 // Nav2's usual tolerance, and a little
	DefaultWorkTimeout  = time.Minute
)

// Leg is one place to go.
type Leg struct {
	Key     uint64 // a leg with another key is another leg
	Visit   uint64 // differs between two visits to one place
	At      mission.Point
	Yaw     float64
	Way     travel.Line   // the shortest on the map, from where the robot was
	Metres  float64       // as plans count it
	Planned time.Duration // how long the drive should take
	Dwell   time.Duration
	NoWork  bool // it is no stop of a job
}

// Input is the world as the driver sees it in one step.
type Input struct {
	Wall time.Duration // monotonic; it times the answers of other programs
	Time time.Duration // the robot's clock, which may pause but never goes back; it times motion

	At        mission.Point
	Yaw       float64
	Leg       *Leg           // nil stops the robot
	Held      bool           // a stay starts no work, and does not end
	Early     bool           // the place is not open yet, so a stay does not begin
	Course    *travel.Course // nil if the robot may drive as it likes
	NavReady  bool           // Nav2's action server is there
	PathReady bool           // and so is its controller's
	WorkReady bool           // the work service is there
}

// Output is what the host must do after a Step.
type Output struct {
	Send   *Goal
	Cancel []GoalID
	Probe  []GoalID // ask for these goals' results again
	Work   uint64   // unless zero, call the work service, and pass this to Worked
	End    *End

	Wipe bool        // have Nav2 clear its local costmap
	Snag travel.Area // unless nil, something that stands there has stopped the robot
}

// End is the end of a leg.
type End struct {
	Key     uint64
	At      mission.Point // the leg's place
	Verdict Verdict
	Why     string
	Stayed  time.Duration // since the visit began
	Metres  float64       // of the leg
	Drove   time.Duration // in how long, without waits for traffic; zero if the leg was disturbed otherwise
	Turned  time.Duration // how much of that it turned on the spot
}

// Verdict is how a leg ended.
type Verdict int

// The verdicts.
const (
	Done     Verdict = iota
	Failed           // this robot could not do it; another might
	Rejected         // the user's work says that it cannot be done
)

// Driver is the state of one robot's driving.
type Driver struct {
	Config
	in  Input
	out Output

	leg         *progress
	interrupted *progress // the last leg, if it was taken away during its stay
	nav
	steering
	trouble    trouble
	standstill standstill
	calls      uint64 // to the work service
}

// progress is how far the current leg has come.
type progress struct {
	Leg
	from     mission.Point // where it began
	began    time.Duration
	nearest  float64 // metres; the least that a goal has left the robot from the place
	driven   bool    // the robot has moved or turned under one of its goals
	attempts int
	detours  int  // failures short of the place, which are no attempts
	losses   int  // of its goals, by Nav2
	stalled  bool // see Stalled
	ended    bool
	watch    stopwatch

	arrived   bool
	early     bool          // the place was not open at the last step
	arrivedAt time.Duration // or when it opened
	workAt    time.Duration // since when the work has been due
	call      uint64        // to the work service, once made
	worked    bool
	refusal   string // why the work failed, if it did
}

// How far a pose must change for the robot to count as moving.
const (
	moved  = 0.2 // metres
	turned = 0.2 // radians
)

// Step acts on the events since the last Step, and on in.
func (d *Driver) Step(in Input) Output {
	passed := in.Time - d.in.Time
	if c := d.in.Course; c != nil && d.leg != nil && (c.Way == nil || c.Aside) {
		d.leg.began += passed // giving way is not falling behind
	}
	if d.underWay() {
		d.time(passed)
		d.leg.noteLeap(travel.Apart(d.in.At, in.At), passed)
	}
	d.in = in
	d.noteStandstill(passed)
	d.follow(in.Leg)
	if d.Staying() && travel.Apart(in.At, d.leg.At) > d.Tolerance+moved {
		d.follow(nil) // it has been carried off; it drives back if it is given the leg again
	}
	if !d.Follows {
		d.navigate()
	} else if d.underWay() && d.near() && (in.Course == nil || !in.Course.Aside) {
		d.arrive()
	}
	if d.Staying() {
		d.stay()
	}
	out := d.out
	d.out = Output{}
	return out
}

// follow makes leg the current one.
func (d *Driver) follow(leg *Leg) {
	if d.leg != nil && (leg == nil || leg.Key != d.leg.Key) {
		if d.Staying() {
			d.interrupted = d.leg
		}
		d.leg = nil
	}
	if d.interrupted != nil && d.Yielding() {
		d.interrupted.arrived = false // the person may take the robot anywhere
	}
	if leg == nil {
		return
	}
	if d.leg == nil {
		d.begin(leg)
	}
	d.leg.Leg = *leg
}

// begin starts a leg, or goes on with it if its stay was interrupted.
func (d *Driver) begin(leg *Leg) {
	d.reached, d.balk = nil, nil
	d.leg = &progress{Leg: *leg, from: d.in.At, began: d.in.Time, nearest: math.Inf(1), watch: stopwatch{movedTo: d.in.At}}
	if old := d.interrupted; old != nil && old.Key == leg.Key && old.Visit == leg.Visit {
		d.leg.call, d.leg.worked, d.leg.refusal, d.leg.early = old.call, old.worked, old.refusal, old.early
		d.leg.arrived, d.leg.arrivedAt, d.leg.workAt = old.arrived && d.near(), old.arrivedAt, d.in.Time
	}
	if !leg.NoWork { // a robot may charge before it comes back
		d.interrupted = nil
	}
}

func (d *Driver) underWay() bool { return d.leg != nil && !d.leg.arrived && !d.leg.ended }
func (d *Driver) near() bool     { return travel.Apart(d.in.At, d.leg.At) <= d.Tolerance }

func (d *Driver) arrive() {
	d.leg.arrived, d.leg.arrivedAt, d.leg.workAt = true, d.in.Time, d.in.Time
	d.trouble, d.standstill.tried = trouble{}, 0
}

func (d *Driver) end(v Verdict, why string) {
	l := d.leg
	l.ended, d.out.End = true, &End{Key: l.Key, At: l.At, Verdict: v, Why: why, Stayed: d.in.Time - l.arrivedAt}
	if l.timed() {
		d.out.End.Metres, d.out.End.Drove, d.out.End.Turned = l.Metres, l.watch.drove, l.watch.turned
	}
}

// SetsOff reports whether the robot is, or would at once be, on its way to the
// leg with the given key. Such a leg must not be sold to another robot.
func (d *Driver) SetsOff(key uint64) bool {
	current := d.leg != nil && d.leg.Key == key
	if current && d.leg.arrived {
		return true
	}
	if d.Follows {
		return current && travel.Apart(d.in.At, d.leg.from) > moved
	}
	return current && d.goal.open() && d.goal.accepted || d.in.NavReady && !d.unwilling
}

// Behind reports whether the robot is so slow that others should have its work.
func (d *Driver) Behind() bool {
	const factor, grace = 3, 20 * time.Second
	if d.shunned() {
		return true
	}
	return d.underWay() && d.SetsOff(d.leg.Key) && (d.in.Time-d.leg.began-grace)/factor > d.leg.Planned
}

// Staying reports whether the robot has arrived, and works or dwells there.
func (d *Driver) Staying() bool { return d.leg != nil && d.leg.arrived && !d.leg.ended }

// WaitingForNav2 starts the Activity of a robot that cannot set off.
const WaitingForNav2 = "waiting for Nav2"

// WaitsForNav2 reports whether the robot has a leg, but Nav2 is not there or takes no goal.
func (d *Driver) WaitsForNav2() bool { return d.underWay() && !d.Follows && !d.SetsOff(d.leg.Key) }

// Activity says in words what the robot is doing about its leg.
func (d *Driver) Activity() string {
	switch {
	case d.leg == nil || d.leg.ended:
		return ""
	case d.leg.arrived && d.in.Early:
		return "waiting at"
	case d.leg.arrived:
		return "staying at"
	case d.WaitsForNav2():
		return WaitingForNav2 + " to drive to"
	}
	return "driving to"
}
