// Package robot joins the two state machines of one robot: it bids with a
// team.Member, and takes a driver.Driver along the route that it wins. The
// node and the simulator both run this, and add only I/O.
//
// Invariants:
//   - A robot that is paused, dismissed, lost or lent to a person is given no leg to drive.
//   - Nor does it make room for a teammate.
//   - Only the end of a leg ends a target as done, or notes a failure there.
package robot

import (
	"fmt"
	"time"

	"gonum.org/v1/gonum/spatial/r2"

	"auction_routing/internal/mission"
	"auction_routing/internal/robot/driver"
	"auction_routing/internal/team"
	"auction_routing/internal/team/auction"
	"auction_routing/internal/team/traffic"
	"auction_routing/internal/travel"
)

// Config describes the robot. It may change between steps.
type Config struct {
	Body          mission.Robot // its position is not used
	ReturnToStart bool          // without a home of its own, its first position is its home
	PlansOnly     bool          // it never drives
	Battery       Battery
	Traffic       traffic.Config // of use only if its member takes part in traffic
}

// Input is the world as the robot sees it in one step.
type Input struct {
	Wall, Time          time.Duration // see driver.Input
	At                  mission.Point
	Yaw                 float64
	Lost                string // why At is not known; empty if it is
	NoMap               string // why no map has come, if none has
	NavReady, PathReady bool   // see driver.Input
	WorkReady           bool
}

// Output is what the host must do after a Step.
type Output struct {
	team.Output
	Jobs  []Job // run these, at leisure, and pass their results to Finish; they include the member's
	Drive driver.Output
	Ended string // with Drive.End, the id of the target; empty for the way home
}

// Job is slow work. It is safe to run beside the Robot and beside other jobs.
type Job func() Result

// Result is what a Job has worked out.
type Result struct {
	agent   auction.Result
	survey  *survey
	traffic *traffic.Result
}

// Robot is one robot. Events go to its Member and its Driver.
type Robot struct {
	Config
	Member *team.Member
	Driver *driver.Driver

	floor travel.Floor
	in    Input
	start *mission.Point
	legs
	charge

	odometer mission.Length // along the current route
	counted  mission.Point  // up to where
	stopping bool
	activity string

	course    *driver.Course
	hindrance string
	beside    bool // it has stopped away from its home, as another robot was there
	pace      pace
}

// New returns a robot that has just started.
func New(cfg Config, member *team.Member, drive driver.Config) *Robot {
	return &Robot{Config: cfg, Member: member, Driver: &driver.Driver{Config: drive}}
}

// SetFloor gives the robot its map, or a new one.
func (r *Robot) SetFloor(floor travel.Floor) {
	r.floor = floor
	r.Member.Agent().SetFloor(floor)
	if t := r.Member.Traffic(); t != nil {
		t.SetFloor(floor)
	}
}

// Finish takes the result of a Job.
func (r *Robot) Finish(result Result) {
	switch {
	case result.survey != nil:
		r.finishSurvey(result.survey)
	case result.traffic != nil:
		r.Member.Traffic().Finish(*result.traffic)
	default:
		r.Member.Agent().Finish(result.agent)
	}
}

// Stop makes the robot give up its leg for good, as before a shutdown.
func (r *Robot) Stop() { r.stopping = true }

// Step acts on the events since the last Step, and on in.
func (r *Robot) Step(in Input) Output {
	r.in = in
	if in.Lost == "" && r.start == nil {
		r.start = new(in.At)
	}
	r.count()
	r.Member.Agent().SetSelf(r.self())
	out := Output{Output: r.Member.Step(in.Wall)}
	for _, job := range out.Output.Jobs {
		out.Jobs = append(out.Jobs, func() Result { return Result{agent: job()} })
	}
	if r.PlansOnly {
		return out
	}

	leg, job := r.nextLeg()
	if job != nil {
		out.Jobs = append(out.Jobs, job)
	}
	leg = r.steer(leg, &out)
	out.Drive = r.Driver.Step(driver.Input{
		Wall: in.Wall, Time: in.Time, At: in.At, Yaw: in.Yaw, Leg: leg, Paused: r.Member.Paused(),
		Course: r.course, NavReady: in.NavReady, PathReady: in.PathReady, WorkReady: in.WorkReady,
	})
	if end := out.Drive.End; end != nil {
		out.Ended = r.goal.Target.ID
		out.Notes = append(out.Notes, r.endLeg(end)...)
	}
	if activity := r.describe(); activity != r.activity {
		r.activity, out.Changed = activity, true
	}
	return out
}

func (r *Robot) self() auction.Self {
	self := auction.Self{Robot: r.Body, Unfit: r.in.Lost, NoMap: r.in.NoMap, Staying: r.Driver.Staying(), Homing: r.homing, Driven: r.odometer}
	self.Robot.At, self.Robot.Home = r.in.At, r.Home()
	switch {
	case self.Unfit != "":
	case r.Driver.Yielding():
		self.Unfit = "a person has sent it a goal of their own"
	case r.low:
		self.Unfit = "its battery is low; waiting for it to be charged"
	case r.Driver.Trouble() != "":
		self.Unfit = "it cannot drive, and will try again: " + r.Driver.Trouble()
	}
	if goal, ok := r.Member.Agent().Goal(); ok && !r.PlansOnly && r.Driver.SetsOff(uint64(goal.Key)) && !r.walledOff(goal) {
		self.Driving = goal.Key
	}
	if t := r.Member.Traffic(); t != nil {
		self.Width = t.Width()
	}
	self.Eager = !r.PlansOnly && !r.Driver.Follows && r.in.NavReady
	self.Behind = !r.homing && r.Driver.Behind()
	return self
}

// walledOff reports whether a new map has closed the way to goal. Nav2 finds
// that out for itself, but not on a path: there the robot would wait for ever.
func (r *Robot) walledOff(goal auction.Goal) bool {
	if !r.Driver.Follows && r.course == nil || r.Driver.Staying() {
		return false
	}
	at, _ := r.floor.Locate(r.in.At)
	return goal.Spot == nil || r.stranded() || at != nil && !r.floor.Joined(at, goal.Spot)
}

// Stopped reports whether the robot surely stands still, and claims no more than that.
func (r *Robot) Stopped() bool {
	return r.Driver.Quiet() && (r.Member.Traffic() == nil || r.Member.Traffic().Standing())
}

// Halted reports whether a stack that follows the robot's path must stand still.
func (r *Robot) Halted() bool {
	return r.stopping || r.Member.Paused() || r.Member.Dismissed() || r.in.Lost != "" || r.Driver.Follows && r.Driver.Staying()
}

// Busy reports whether the robot has a leg under way, or targets that no plan answers yet.
func (r *Robot) Busy() bool {
	return r.Driver.Activity() != "" || !r.Driver.Quiet() || !r.Parked() || r.Member.Ledger().CountOpen() > 0 && !r.Member.Agent().Settled()
}

// Home returns where the robot's routes end, or nil if they end at the last target.
func (r *Robot) Home() *mission.Point {
	if r.Body.Home == nil && r.ReturnToStart {
		return r.start
	}
	return r.Body.Home
}

// count keeps the distance that MaxDistance limits. A new route starts from zero.
func (r *Robot) count() {
	const stride = 0.25 // metres; shorter steps would add up the pose's noise
	switch step := r2.Norm(r2.Sub(r.in.At, r.counted)); {
	case r.Body.MaxDistance == 0 || r.in.Lost != "":
	case r.Member.Agent().Idle() && !r.homing && (!r.away || r.dock() == nil):
		r.odometer, r.counted = 0, r.in.At
	case step >= stride:
		r.odometer, r.counted = r.odometer+mission.LengthOf(step), r.in.At
	}
}

// Activity says in words what the robot is doing.
func (r *Robot) Activity() string { return r.activity }

func (r *Robot) describe() string {
	switch doing := r.Driver.Activity(); {
	case r.Member.Paused():
		return "paused"
	case r.describeTraffic() != "":
		return r.describeTraffic()
	case doing == "":
		return "idle"
	case r.homing:
		return doing + " its home"
	default:
		return fmt.Sprintf("%s %q", doing, r.goal.Target.ID)
	}
}

// Target returns the target that the robot is driving to or staying at.
func (r *Robot) Target() mission.Target { return r.goal.Target }
