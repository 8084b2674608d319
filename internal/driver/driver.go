// Package driver takes a robot to one place at a time: a state machine, with no
// clock, goroutine or I/O. It trusts the robot's pose, and not Nav2, on whether
// the robot has arrived.
package driver

import (
	"fmt"
	"time"

	"gonum.org/v1/gonum/spatial/r2"

	"auction_routing/internal/mission"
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
}

// Defaults for Config.
const (
	DefaultTolerance    = 0.5 // Nav2's 0.25 m, and as much for a pose that lags
	DefaultRetries      = 1
	DefaultStallTimeout = 2 * time.Minute // Nav2's own recoveries take most of that
	DefaultYieldTime    = 10 * time.Second
	DefaultWorkTimeout  = time.Minute
)

// Leg is one place to go.
type Leg struct {
	Key     uint64 // a leg with another key is another leg
	At      mission.Point
	Yaw     float64
	Planned time.Duration // how long the drive should take
	Dwell   time.Duration
	Home    bool // there is no work to do there
}

// Input is the world as the driver sees it in one step.
type Input struct {
	Wall time.Duration // monotonic; it times the answers of other programs
	Time time.Duration // the robot's clock, which may pause but never goes back; it times motion

	At        mission.Point
	Leg       *Leg // nil stops the robot
	NavReady  bool // Nav2's action server is there
	WorkReady bool // the work service is there
}

// Output is what the host must do after a Step.
type Output struct {
	Send   *Goal
	Cancel []GoalID
	Probe  []GoalID // ask for these goals' results again
	Work   uint64   // unless zero, call the work service, and pass this to Worked
	End    *End
}

// End is the end of a leg.
type End struct {
	Key     uint64
	Verdict Verdict
	Why     string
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

	leg *progress
	nav
	calls uint64 // to the work service
}

// progress is how far the current leg has come.
type progress struct {
	Leg
	from     mission.Point // where it began
	began    time.Duration
	attempts int
	losses   int // of its goals, by Nav2
	ended    bool

	arrived   bool
	arrivedAt time.Duration
	call      uint64 // to the work service, once made
	worked    bool
}

// moved is how far a pose must change for the robot to count as moving.
const moved = 0.2 // metres

func apart(a, b mission.Point) float64 { return r2.Norm(r2.Sub(a, b)) }

// Step acts on the events since the last Step, and on in.
func (d *Driver) Step(in Input) Output {
	d.in = in
	switch {
	case in.Leg == nil:
		d.leg = nil
	case d.leg == nil || d.leg.Key != in.Leg.Key:
		d.leg = &progress{Leg: *in.Leg, from: in.At, began: in.Time}
	default:
		d.leg.Leg = *in.Leg
	}

	if !d.Follows {
		d.navigate()
	} else if d.underWay() && d.near() {
		d.arrive()
	}
	if d.Staying() {
		d.stay()
	}
	out := d.out
	d.out = Output{}
	return out
}

func (d *Driver) underWay() bool { return d.leg != nil && !d.leg.arrived && !d.leg.ended }
func (d *Driver) near() bool     { return apart(d.in.At, d.leg.At) <= d.Tolerance }
func (d *Driver) arrive()        { d.leg.arrived, d.leg.arrivedAt = true, d.in.Time }

func (d *Driver) end(v Verdict, why string) {
	d.leg.ended, d.out.End = true, &End{d.leg.Key, v, why}
}

// stay has the work done and waits out the dwell, both from the moment of arrival.
func (d *Driver) stay() {
	l := d.leg
	stayed := d.in.Time - l.arrivedAt
	switch working := d.Works && !l.Home && !l.worked; {
	case working && stayed > d.WorkTimeout:
		d.end(Failed, fmt.Sprintf("the work service gave no answer in %v", d.WorkTimeout))
	case working && l.call == 0 && d.in.WorkReady:
		d.calls++
		l.call, d.out.Work = d.calls, d.calls
	case !working && stayed >= l.Dwell:
		d.end(Done, "")
	}
}

// Worked takes the answer to Output.Work.
func (d *Driver) Worked(call uint64, success bool, message string) {
	if d.leg == nil || d.leg.call != call || d.leg.ended {
		return
	}
	if d.leg.worked = true; !success {
		d.end(Rejected, "the work failed: "+message)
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
		return current && apart(d.in.At, d.leg.from) > moved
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

// Activity says in words what the robot is doing about its leg.
func (d *Driver) Activity() string {
	switch {
	case d.leg == nil || d.leg.ended:
		return ""
	case d.leg.arrived:
		return "staying at"
	case d.Follows || d.SetsOff(d.leg.Key):
		return "driving to"
	}
	return WaitingForNav2 + " to drive to"
}
