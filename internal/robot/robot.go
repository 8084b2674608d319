// Package robot joins the state machines of one robot: it bids with a
// team.Member, and takes a driver.Driver along the route that it wins, and a dock.Docker onto its charger. The
// node and the simulator both run this, and add only I/O.
//
// Invariants:
//   - A robot that is paused, dismissed, lost or lent to a person is given no leg to drive.
//   - Nor does it make room for a teammate, or dock.
//   - A robot that may be on its dock is given no leg either, until it has undocked.
//   - No work is done at a pickup before the team knows of the load.
//   - A robot that gets nowhere says what it waits for, or else has a problem.
//   - Only the end of a leg makes a stop, or notes a failure there.
package robot

import (
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/robot/dock"
	"auction_routing/internal/robot/driver"
	"auction_routing/internal/team"
	"auction_routing/internal/team/auction"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/team/traffic"
	"auction_routing/internal/travel"
)

// Config describes the robot. It may change between steps.
type Config struct {
	Body          mission.Robot // its position is not used
	ReturnToStart bool          // without a home of its own, its first position is its home
	HomeYaw       *float64      // nil is the direction of arrival, or with Docks its first heading
	Docks         bool          // it docks at its home
	PlansOnly     bool          // it never drives
	Learns        bool          // it bids by the pace of the legs that it has driven
	Battery       Battery
	Traffic       traffic.Config // of use only if its member takes part in traffic
}

// Input is the world as the robot sees it in one step.
type Input struct {
	Wall, Time           time.Duration // see driver.Input
	Date                 ledger.Time   // see team.Reading
	SharedDate           bool
	At                   mission.Point
	Yaw                  float64
	Lost                 string // why At is not known; empty if it is
	NoMap                string // why no map has come, if none has
	NavReady, PathReady  bool   // see driver.Input
	WorkReady, DockReady bool
}

// Output is what the host must do after a Step.
type Output struct {
	team.Output
	Tasks     []Task // run these, at leisure, and pass their results to Finish; they include the member's
	Drive     driver.Output
	Dock      dock.Output
	Ended     auction.Goal // with Drive.End; it has no job for the way home
	Late      bool         // that visit was
	Learnt    bool         // Pace has changed
	Remembers bool         // Memory has changed
}

// Task is slow work. It is safe to run beside the Robot and beside other tasks.
type Task func() Result

// Result is what a Task has worked out.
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
	Docker *dock.Docker

	floor      travel.Floor
	in         Input
	start      *mission.Point
	startYaw   float64
	shift      Shift
	remembered Memory // as it was last saved
	headway    headway
	departure  departure
	docking
	legs
	charge
	learning

	odometer mission.Length // along the current route
	counted  mission.Point  // up to where
	stopping bool
	account  account

	course *travel.Course
	beside bool // it has stopped away from its home, as another robot was there
	clocks clocks
}

// New returns a robot that has just started.
func New(cfg Config, member *team.Member, drive driver.Config) *Robot {
	return &Robot{Config: cfg, Member: member, Driver: &driver.Driver{Config: drive}, Docker: &dock.Docker{Incarnation: drive.Incarnation}}
}

// SetFloor gives the robot its map, or a new one.
func (r *Robot) SetFloor(floor travel.Floor) {
	r.floor = floor
	r.Member.Agent().SetFloor(floor)
	if t := r.Member.Traffic(); t != nil {
		t.SetFloor(floor)
	}
}

// Finish takes the result of a Task.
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
	passed := in.Time - r.in.Time
	r.in = in
	if in.Lost == "" && r.start == nil {
		r.start, r.startYaw = new(in.At), in.Yaw
	}
	jump := r.Member.Tell(team.Reading{Elapsed: in.Time, Date: in.Date, Shared: in.SharedDate})
	if r.shift.Began != 0 {
		r.shift.Began += jump.Of(r.shift.Began)
	}
	if in.Lost == "" {
		r.Member.Locate(in.At)
	}
	r.takeTurns()
	r.count()
	r.Member.Agent().SetSelf(r.self())
	out := Output{Output: r.Member.Step(in.Wall)}
	for _, task := range out.Output.Tasks {
		out.Tasks = append(out.Tasks, func() Result { return Result{agent: task()} })
	}
	if memory := r.Memory(); r.start != nil && memory != r.remembered {
		r.remembered, out.Remembers = memory, true
	}
	if r.PlansOnly {
		return out
	}

	leg, task := r.nextLeg()
	if task != nil {
		out.Tasks = append(out.Tasks, task)
	}
	r.chooseMove()
	if r.onDock() || r.move != dock.None {
		leg = nil
	}
	leg = r.steer(leg, &out)
	r.stepDocker(&out)
	out.Drive = r.Driver.Step(driver.Input{
		Wall: in.Wall, Time: in.Time, At: in.At, Yaw: in.Yaw, Leg: leg, Held: r.held(), Early: r.opensIn(&r.goal) > 0,
		Course: r.course, NavReady: in.NavReady, PathReady: in.PathReady, WorkReady: in.WorkReady,
	})
	r.watchHeadway(passed, &out)
	if end := out.Drive.End; end != nil {
		out.Ended = r.goal
		r.endLeg(end, &out)
		r.learn(end, &out)
	}
	r.report(&out)
	return out
}

func (r *Robot) self() auction.Self {
	self := auction.Self{Robot: r.body(), Unfit: r.in.Lost, NoMap: r.in.NoMap, Staying: r.Driver.Staying(), Homing: r.homing, Driven: r.odometer}
	self.Robot.At, self.Robot.Home = r.in.At, r.Home()
	self.Stays = mission.Cost(r.stays().Microseconds())
	self.HomeBy = r.shift.end(r.Body.HomeBy, r.Member.Ledger().CountOpen() > 0, r.Member.Clock())
	self.Endurance, self.Full = r.endurance(), r.finishing()
	self.Charging = self.Endurance != 0 && r.level < nearlyFull
	switch {
	case self.Unfit != "":
	case r.Driver.Yielding():
		self.Unfit = "a person has sent it a goal of their own"
	case r.stuck:
		self.Unfit = "it cannot leave its dock, and will try again"
	case r.charging && !r.finishing():
		self.Unfit = "its battery is low; waiting for it to be charged"
	case r.Driver.Trouble() != "":
		self.Unfit = "it cannot drive, and will try again: " + r.Driver.Trouble()
	}
	if goal, ok := r.Member.Agent().Goal(); ok && !r.PlansOnly && !r.puttingOff(&goal) && r.Driver.SetsOff(uint64(goal.Key)) && !r.walledOff(goal) {
		self.Driving = goal.Key
	}
	if t := r.Member.Traffic(); t != nil {
		self.Width = t.Width()
	}
	self.Eager = !r.PlansOnly && !r.Driver.Follows && r.in.NavReady
	// Only a leg that it keeps makes it fall behind. Otherwise it would lose its jobs, win them back, and lose them again.
	self.Behind = !r.homing && (r.Driver.Behind() || r.stalled() && self.Driving != 0)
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
	return r.Driver.Quiet() && r.Docker.Moving() == dock.None && (r.Member.Traffic() == nil || r.Member.Traffic().Standing())
}

// Halted reports whether a stack that follows the robot's path must stand still.
func (r *Robot) Halted() bool {
	return r.stopping || r.Member.Paused() || r.Member.Dismissed() || r.in.Lost != "" || r.Driver.Follows && (r.Driver.Staying() || r.departure.early || r.onDock() || r.move != dock.None)
}

// Busy reports whether the robot has a leg under way, or targets that no plan answers yet.
func (r *Robot) Busy() bool {
	return r.Driver.Activity() != "" || !r.Driver.Quiet() || !r.Parked() || r.move != dock.None || r.Member.Ledger().CountOpen() > 0 && !r.Member.Agent().Settled()
}

// Home returns where the robot's routes end, or nil if they end at the last target.
func (r *Robot) Home() *mission.Point {
	if r.Body.Home == nil && (r.ReturnToStart || r.Docks || r.Battery.Runtime != 0) {
		return r.start
	}
	return r.Body.Home
}

// count keeps the distance that MaxDistance limits. A new route starts from zero.
func (r *Robot) count() {
	const stride = 0.25 // metres; shorter steps would add up the pose's noise
	switch step := travel.Apart(r.in.At, r.counted); {
	case r.Body.MaxDistance == 0 || r.in.Lost != "":
	case r.Member.Agent().Idle() && !r.homing && (!r.away || r.base() == nil), r.departure.early && !r.away && r.base() != nil:
		r.odometer, r.counted = 0, r.in.At
	case step >= stride:
		r.odometer, r.counted = r.odometer+mission.LengthOf(step), r.in.At
	}
}

// stays returns how much longer the robot will be at the stop that it has reached.
func (r *Robot) stays() time.Duration {
	if !r.Driver.Staying() {
		return 0
	}
	return r.opensIn(&r.goal) + r.Driver.Stays()
}

// Goal returns the stop that the robot is driving to or staying at.
func (r *Robot) Goal() auction.Goal { return r.goal }
