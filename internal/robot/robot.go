// Package robot joins the state machines of one robot: it bids with a
// team.Member, and takes a driver.Driver along the route that it wins, and a dock.Docker onto its charger. The
// node and the simulator both run this, and add only I/O.
//
// A robot has one errand at a time (errand.go), and is at one [Step] of it (step.go).
//
// Invariants:
//   - A robot that is paused, dismissed, lost or lent to a person is given no leg to drive.
//   - Nor does it make room for a teammate, or dock.
//   - A robot that may be on its dock is given no leg either, until it has undocked.
//   - No work is done at a pickup before the team knows of the load.
//   - A robot that gets nowhere says what it waits for, or else has a problem.
//   - A robot sets off for no place that closures keep it from.
//   - Only the end of a leg makes a stop, or notes a failure there.
package robot

import (
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/robot/dock"
	"auction_routing/internal/robot/driver"
	"auction_routing/internal/robot/obstacle"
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
	MayDock       bool          // it docks at the site's chargers, if a server offers that
	Backwards     bool          // it backs onto a dock
	PlansOnly     bool          // it never drives
	Learns        bool          // it bids by the pace of the legs that it has driven
	Battery       Battery
	Traffic       traffic.Config // but for its radius, of use only if its member takes part in traffic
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
	Wipe      bool         // have Nav2 clear its global costmap
	Ended     auction.Goal // with Drive.End; it has no job unless the leg led to a stop
	Late      bool         // that visit was
	Learnt    bool         // Pace has changed
	Remembers bool         // Memory has changed
}

// Task is slow work. It is safe to run beside the Robot and beside other tasks.
type Task func() Result

// Result is what a Task has worked out.
type Result struct {
	agent   auction.Result
	leg     *plannedLeg
	survey  *obstacle.Survey
	traffic traffic.Result
}

// Robot is one robot. Events go to its Member and its Driver.
type Robot struct {
	Config
	Member *team.Member
	Driver *driver.Driver
	Docker *dock.Docker

	in       Input
	step     Step
	stopping bool // for good
	hadWork  bool // the team has

	legs         legs
	home         home
	bases        bases
	announced    team.Battery
	docking      docking
	surroundings surroundings
	departure    departure
	headway      headway
	battery      battery
	learning     learning
	odometer     odometer
	shift        Shift
	clocks       clocks

	obstacle   travel.Area    // that bars its way, and is no closure yet
	course     *travel.Course // nil if it may drive as it likes
	standstill traffic.Standstill
	ownWay     uint64 // the key of an errand on which it has needed a course even if alone
	remembered Memory // as it was last saved
	account    account
	floorFault error
}

// New returns a robot that has just started.
func New(cfg Config, member *team.Member, drive driver.Config) *Robot {
	r := &Robot{Config: cfg, Member: member, Driver: &driver.Driver{Config: drive}, Docker: &dock.Docker{Incarnation: drive.Incarnation}}
	r.docking = docking{docker: r.Docker, home: &r.home, in: dockingInput{Input: &r.in, Config: &r.Config}}
	r.surroundings.member = member
	r.bases = bases{member: member, surroundings: &r.surroundings, docking: &r.docking}
	return r
}

// SetFloor gives the robot its map, or a new one.
func (r *Robot) SetFloor(floor travel.Floor) { r.surroundings.setMap(floor) }

// Floor returns the map with the team's closures. The spots of the robot's goals lie on that.
func (r *Robot) Floor() travel.Floor { return r.surroundings.Team }

// See takes the centres of the lethal cells around the robot, from each new global costmap of its Nav2.
func (r *Robot) See(lethal []mission.Point) {
	if r.surroundings.Map != nil && r.home.start != nil && r.in.Lost == "" {
		r.surroundings.see(&r.in, &r.Traffic, lethal)
	}
}

// Finish takes the result of a Task.
func (r *Robot) Finish(result Result) {
	switch {
	case result.leg != nil:
		r.legs.finish(result.leg)
	case result.survey != nil:
		r.floorFault = r.surroundings.finish(*result.survey)
	case result.traffic != nil:
		result.traffic()
	default:
		r.Member.Agent().Finish(result.agent)
	}
}

// Stop makes the robot give up its leg for good, as before a shutdown.
func (r *Robot) Stop() { r.stopping = true }

// Step acts on the events since the last Step, and on in.
func (r *Robot) Step(in Input) Output {
	passed := in.Time - r.in.Time
	r.take(in)
	in = r.in
	out := r.stepMember()
	if r.PlansOnly {
		out.start(r.surroundings.step(&r.in, &r.Traffic, nil, nil))
		return out
	}

	from := travel.Pose{At: in.At, Yaw: in.Yaw}
	r.chooseBase()
	out.start(r.legs.follow(r.chooseErrand(), r.surroundings.Team, r.body(), from, r.Driver.Tolerance))
	r.chooseMove()
	r.lookAround(&out)
	r.enter(r.situation().step())

	r.announce()
	leg := r.steer(&out)
	r.stepDocker(&out)
	r.stepDriver(leg, &out)
	now := r.situation()
	r.watchHeadway(passed, now, &out)
	if end := out.Drive.End; end != nil && end.Key == r.legs.errand.key() {
		r.endErrand(end, &out)
		r.learn(end, &out)
		now = r.situation()
	}
	r.enter(now.step())
	r.report(now, &out)
	return out
}

func (out *Output) start(task Task) {
	if task != nil {
		out.Tasks = append(out.Tasks, task)
	}
}

// take passes the robot's readings to its parts.
func (r *Robot) take(in Input) {
	r.in = in
	r.docking.in = dockingInput{
		Input: &r.in, Config: &r.Config, Chargers: r.Member.Ledger().Site().Chargers, Floor: r.surroundings.Map, Tolerance: r.Driver.Tolerance,
		Full: r.battery.measured && r.battery.level >= tapering,
	}
	r.docking.prepare()
	in = r.in
	jump := r.Member.Tell(team.Reading{Elapsed: in.Time, Date: in.Date, Shared: in.SharedDate})
	if r.shift.Began != 0 {
		r.shift.Began += jump.Of(r.shift.Began)
	}
	r.takeTurns()
	if in.Lost != "" {
		return
	}
	if r.home.start == nil {
		r.home.start = r.docking.firstPose()
	}
	r.Member.Locate(in.At)
	// A new route starts from zero.
	switch atBase := r.home.is != away; {
	case r.Body.MaxDistance == 0:
	case r.Member.Agent().Idle() && !r.homing() && (atBase || r.bases.point() == nil), r.Resting() && atBase && r.bases.point() != nil:
		r.odometer.reset(in.At)
	default:
		r.odometer.advance(in.At)
	}
}

func (r *Robot) stepMember() Output {
	r.Member.Agent().SetSelf(r.self())
	out := Output{Output: r.Member.Step(r.in.Wall)}
	for _, task := range out.Output.Tasks {
		out.start(func() Result { return Result{agent: task()} })
	}
	if memory := r.Memory(); r.home.start != nil && memory != r.remembered {
		r.remembered, out.Remembers = memory, true
	}
	return out
}

// lookAround finds out whether an obstacle bars the way of the robot's errand.
func (r *Robot) lookAround(out *Output) {
	var to *mission.Point
	var way travel.Line
	if e := &r.legs.errand; e.purpose != noErrand && !r.onDock() && !r.Driver.Staying() {
		to = new(e.place())
	}
	if t := r.Member.Traffic(); t != nil && r.course != nil {
		way = t.Route()
	} else if r.legs.leg != nil {
		way = r.legs.leg.Way
	}
	s := &r.surroundings
	r.obstacle = s.watch(r.in.Time, r.in.At, to)
	out.start(s.step(&r.in, &r.Traffic, to, way))
	s.review(&r.in, r.Traffic.Radius, r.wantedBase(), words(&r.bases.Base))
	if r.obstacle != nil {
		r.legs.disturb()
	}
}

// situation returns all that the robot's step depends on.
func (r *Robot) situation() *situation {
	d := r.Driver
	s := &situation{
		free: r.free(), errand: r.legs.words, onDock: r.Docker.Place() == dock.On, move: r.docking.move,
		moving: r.Docker.Moving() != dock.None, arrived: d.Staying(), driving: d.Activity(), obstacle: r.obstacle,
		aside: r.course != nil && r.course.Aside, waitsForNav2: d.WaitsForNav2() || d.Trouble() != "" || d.Wedged(),
		charging: r.battery.charging(), circling: r.headway.moving,
	}
	if r.home.is == staged && r.bases.Name != "" {
		s.at = words(&r.bases.Base)
	}
	if r.Resting() {
		next, _ := r.Member.Agent().Next()
		s.next = next.Job.ID
	}
	return s
}

// enter is the one way from a step to another.
func (r *Robot) enter(step Step) {
	if step == Stay && r.step != Stay && r.legs.errand.purpose == toLook {
		r.surroundings.wipe = true // or Nav2 may still show what it saw there the last time
	}
	if step == Undock {
		r.legs.disturb() // the docking server drives a part of the leg
	}
	r.step = step
}

func (r *Robot) stepDocker(out *Output) {
	if !r.docks() {
		return
	}
	granted := r.course == nil || r.course.Arrives || r.stranded() || r.in.Lost != ""
	out.Dock = r.docking.step(granted && r.Driver.Stopped(), r.stalled())
	if out.Dock.Failed != dock.None {
		out.Notes.Warnf("%s", r.Docker.Trouble())
	}
	if out.Dock.Failed == dock.Dock || r.docking.seatedAt != nil && r.battery.drains() {
		r.bases.Failed(r.in.Time)
	}
}

func (r *Robot) stepDriver(leg *driver.Leg, out *Output) {
	in := &r.in
	out.Drive = r.Driver.Step(driver.Input{
		Wall: in.Wall, Time: in.Time, At: in.At, Yaw: in.Yaw, Leg: leg, Held: r.held(), Early: r.opensIn(&r.legs.errand.Goal) > 0,
		Course: r.course, NavReady: in.NavReady, PathReady: in.PathReady, WorkReady: in.WorkReady,
	})
	if snag := out.Drive.Snag; snag != nil {
		out.Notes.Warnf("something that it cannot see stops the robot at %s", team.Spot(snag))
		r.surroundings.sight.Snag(in.Time, snag)
	}
	out.Wipe, r.surroundings.wipe = r.surroundings.wipe, false
}

// Stopped reports whether the robot surely stands still, and claims no more than that.
func (r *Robot) Stopped() bool {
	return r.Driver.Quiet() && r.Docker.Moving() == dock.None && (r.Member.Traffic() == nil || r.Member.Traffic().Standing())
}

// Halted reports whether a stack that follows the robot's path must stand still.
func (r *Robot) Halted() bool {
	stands := r.Driver.Staying() || r.Resting() || r.onDock() || r.docking.move != dock.None
	return r.stopping || r.Member.Paused() || r.Member.Dismissed() || r.in.Lost != "" || r.Driver.Follows && stands
}

// Busy reports whether the robot has a leg under way, or targets that no plan answers yet.
func (r *Robot) Busy() bool {
	moves := r.Driver.Activity() != "" || !r.Driver.Quiet() || !r.Parked() || r.docking.move != dock.None
	return moves || r.Surveying() || r.Member.Ledger().CountOpen() > 0 && !r.Member.Agent().Settled()
}

// Surveying reports whether the robot's floors are being brought up to date.
func (r *Robot) Surveying() bool { return r.surroundings.Busy() }

// Input returns that of the last step, with a pose that the robot has worked out for itself.
func (r *Robot) Input() Input { return r.in }

// Doing returns the robot's step.
func (r *Robot) Doing() Step { return r.step }

// Goal returns the stop that the robot is driving to or staying at.
func (r *Robot) Goal() auction.Goal { return r.legs.errand.Goal }
