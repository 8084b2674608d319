package robot

import (
	"math"
	"time"

	"gonum.org/v1/gonum/spatial/r2"

	"auction_routing/internal/mission"
	"auction_routing/internal/robot/base"
	"auction_routing/internal/robot/dock"
	"auction_routing/internal/team/traffic/safety"
	"auction_routing/internal/travel"
)

const (
	// dockReach is how many metres from its staging pose the robot may be on a dock.
	dockReach = 1.5
	// offDock is how many metres from a dock the robot is not on it, however its pose may wander.
	offDock = 0.3
	// contact is how many metres an undocking may move the robot before it no longer charges.
	contact = 0.03
	// dockPatience is how long the robot keeps its jobs while the servers are missing.
	dockPatience = 30 * time.Second
)

// knowledge is how well a robot knows where it docks from at its own dock. That matters if it has not been given a home.
type knowledge int

const (
	notUndocked knowledge = iota // it takes the place where it started for its dock
	noDock                       // it did not start on its dock
	guessed                      // it has left its dock, but not by an undocking that ended well
	likely                       // it remembers its dock, or has driven off what it took for one when it was too full for Nav2 to tell
	proven                       // it has docked or undocked at its home
)

// docking decides when a robot docks and undocks. It deals with one dock at a time: the one that the robot may be on,
// or else its base. That is a charger of the site, or its own dock, in front of which is its home.
type docking struct {
	docker *dock.Docker
	home   *home
	in     dockingInput
	reckoning

	atChargers bool          // it docks at the site's chargers
	offered    bool          // a server has offered that
	soughtAt   time.Duration // when it began to look for one, on the wall clock; zero if it has not

	charger   *mission.Place // nil for its own dock
	knows     knowledge
	move      dock.Move      // that it wants to make
	moveTo    mission.Point  // where that ends
	moveSince time.Duration  // on the wall clock
	dockAt    *mission.Point // where it has stood on its own dock
	seatedAt  *mission.Point // where it stands on a dock now; nil if it does not
	stuck     bool           // it cannot leave the dock for now
}

// dockingInput is what docking needs to know in one step.
type dockingInput struct {
	*Input
	*Config
	Chargers  []mission.Place
	Floor     travel.Floor // may be nil
	Tolerance float64
	Full      bool // its battery may draw no current
}

// prepare begins a step. It may fill in the robot's pose; see reckoning.
func (d *docking) prepare() {
	// Until a server could have been found, the robot must allow for being on a dock.
	const discovery = 5 * time.Second
	if d.in.MayDock && len(d.in.Chargers) > 0 && d.soughtAt == 0 {
		d.soughtAt = max(d.in.Wall, 1)
	}
	d.offered = d.offered || d.soughtAt != 0 && d.in.DockReady
	d.atChargers = d.offered || d.soughtAt != 0 && d.in.Wall-d.soughtAt < discovery
	d.reckon(d.in.Input, d.docker, d.dockPose)
}

// hasOwn reports whether the robot has a dock of its own. Among shared chargers, where it started is none unless it says so.
func (d *docking) hasOwn() bool {
	return d.in.Docks && (len(d.in.Chargers) == 0 || d.in.Body.Home != nil || d.docker.Senses(dock.On) || d.docker.Moving() != dock.None)
}

// dockPose returns the pose on the dock that the robot has just driven onto, or on the only one that it can be on. It is nil if neither is known.
func (d *docking) dockPose() *travel.Pose {
	if d.move == dock.Dock && d.staging() != nil { // its lidar has stopped as it arrived
		return &travel.Pose{At: d.moveTo, Yaw: d.yaw()}
	}
	known := d.dockAt != nil && d.home.start != nil || d.in.Body.Home != nil && d.in.HomeYaw != nil
	if !known || !d.in.Docks || len(d.in.Chargers) > 0 {
		return nil
	}
	return &travel.Pose{At: d.endOf(dock.Dock), Yaw: d.yaw()}
}

// firstPose returns the robot's start, given its first pose.
func (d *docking) firstPose() *travel.Pose {
	start := &travel.Pose{At: d.in.At, Yaw: d.in.Yaw}
	if d.knows == guessed { // it has undocked to find its pose, and a TurtleBot 4 then turns its back on the dock
		start.Yaw = math.Remainder(start.Yaw+math.Pi, 2*math.Pi)
	}
	return start
}

// staging returns where the robot stands to dock, or nil if it has no dock to deal with.
func (d *docking) staging() *mission.Point {
	switch {
	case d.charger != nil:
		return &d.charger.At
	case !d.hasOwn():
		return nil
	case d.in.Body.Home != nil:
		return d.in.Body.Home
	}
	return d.home.startAt()
}

// yaw returns which way it faces there.
func (d *docking) yaw() float64 {
	switch {
	case d.charger != nil:
		return yawOf(d.charger)
	case d.in.HomeYaw != nil:
		return *d.in.HomeYaw
	}
	return d.home.start.Yaw
}

// towards returns the direction from a staging pose to its dock.
func (d *docking) towards(yaw float64) float64 {
	if d.in.Backwards {
		return yaw + math.Pi
	}
	return yaw
}

// position returns where a robot is on the dock of a charger.
func (d *docking) position(charger *mission.Place) mission.Point {
	return dock.Position(d.in.Floor, charger.At, d.towards(yawOf(charger)))
}

// atFirstDock reports whether the robot's home is still the dock itself.
func (d *docking) atFirstDock() bool {
	return d.charger == nil && d.hasOwn() && d.in.Body.Home == nil && d.knows == notUndocked
}

// mayBeOn reports whether the robot may be on a dock, and so must not be driven by Nav2.
func (d *docking) mayBeOn() bool {
	return d.docker.Place() != dock.Off || d.docker.Moving() != dock.None
}

// occupies reports whether no other robot can use the dock now.
func (d *docking) occupies() bool {
	return d.staging() != nil && (d.docker.Moving() != dock.None || d.state() == safety.OnDock)
}

// state tells traffic how the robot stands to the dock.
func (d *docking) state() safety.DockState {
	switch {
	case !d.mayBeOn() || d.staging() == nil:
		return safety.OffDock
	case d.docker.Moving() != dock.None:
		return safety.NearDock
	case d.docker.Place() == dock.On || d.atFirstDock() || d.atDock():
		return safety.OnDock
	}
	return safety.NearDock
}

func (d *docking) atDock() bool {
	return d.home.start != nil && travel.Apart(d.in.At, d.endOf(dock.Dock)) < offDock
}

// pick decides which dock to deal with.
func (d *docking) pick(b *base.Base) {
	switch {
	case d.docker.Moving() != dock.None, d.charger != nil && d.seatedAt != nil:
	case d.mayBeOn():
		d.charger = d.nearestCharger()
	case b.Kind == base.Charger && b.Name != "":
		d.charger = new(b.Place)
	default:
		d.charger = nil
	}
}

// nearestCharger returns the charger of the site that the robot may be on. It is nil if there is none, or its own dock is nearer.
func (d *docking) nearestCharger() (nearest *mission.Place) {
	least := math.Inf(1)
	offApproach := func(c *mission.Place) float64 { return travel.Line{c.At, d.position(c)}.Distance(d.in.At) }
	if home := d.in.Body.Home; d.in.Docks && home != nil && d.in.HomeYaw != nil {
		least = offApproach(&mission.Place{At: *home, Yaw: d.in.HomeYaw}) + contact
	}
	for i := range d.in.Chargers {
		c := &d.in.Chargers[i]
		if travel.Apart(c.At, d.in.At) > dockReach {
			continue
		}
		if metres := offApproach(c); metres < least {
			least, nearest = metres, c
		}
	}
	return nearest
}

// locate works out from the robot's pose whether it is on a dock. If a teammate waits for it, it must find out.
func (d *docking) locate(b *base.Base, inTheWay bool) {
	d.noticeRemoval()
	d.pick(b)
	if d.staging() == nil || travel.Apart(d.in.At, *d.staging()) > dockReach {
		if d.atFirstDock() && d.docker.Moving() == dock.None { // it has been carried off the dock that it started on
			d.leaveFirstDock(d.undockedAt())
		}
		d.docker.Away()
		if d.home.is == staged && b.Kind == base.Charger && travel.Apart(d.in.At, b.At) > dockReach {
			d.home.leave()
		}
	}
	if d.docker.Place() == dock.On && d.docker.Moving() == dock.None && d.seatedAt == nil {
		d.seatedAt = new(d.in.At)
		if d.charger == nil {
			d.dockAt = d.seatedAt
		}
	}
	// While it does not know whether it is docked, it cannot make room. Going to its base settles that.
	if inTheWay && d.docker.Place() == dock.Unknown && d.home.is == content && d.state() == safety.NearDock {
		d.home.leave()
	}
}

// noticeRemoval sends a robot back that somebody has taken off its dock.
func (d *docking) noticeRemoval() {
	if d.seatedAt == nil {
		return
	}
	if d.docker.Moving() != dock.None {
		d.seatedAt = nil
		return
	}
	if travel.Apart(d.in.At, *d.seatedAt) > offDock {
		d.docker.Doubt()
	}
	if d.docker.Place() != dock.On {
		d.seatedAt = nil
		d.home.leave()
	}
}

// isHome reports whether the robot is on the dock or driving onto it, and so need not go there.
func (d *docking) isHome() bool {
	moving := d.docker.Moving()
	return moving == dock.Dock || moving == dock.None && d.docker.Place() == dock.On
}

// choose decides whether to dock or undock. isBase says that the dock is the robot's base.
func (d *docking) choose(free, leaves, isBase bool) {
	place, moving, move := d.docker.Place(), d.docker.Moving(), dock.None
	switch {
	case !free:
	case moving == dock.Undock || leaves && place != dock.Off && moving == dock.None:
		move = dock.Undock
	case !leaves && isBase && d.home.is == staged && !d.lacksDock() && (place != dock.On || moving == dock.Dock):
		move = dock.Dock
	}
	if move != d.move && move != dock.None {
		d.moveTo, d.moveSince = d.endOf(move), d.in.Wall
	}
	d.move = move
}

// chooseWithoutPose has a robot undock that gets no pose on its dock, once it needs one. Nothing else lets it find one.
func (d *docking) chooseWithoutPose(free, wanted bool) {
	move := dock.None
	if free && d.docker.Senses(dock.On) && (wanted || d.docker.Moving() == dock.Undock) {
		move = dock.Undock
	}
	if move != d.move {
		d.move, d.moveSince = move, d.in.Wall
	}
}

func (d *docking) lacksDock() bool { return d.charger == nil && d.hasOwn() && d.knows == noDock }

// endOf returns where a move ends, as near as the map has room.
func (d *docking) endOf(move dock.Move) mission.Point {
	if d.staging() == nil {
		return d.in.At
	}
	end := *d.staging()
	switch {
	case move == dock.Dock && d.dockAt != nil && d.charger == nil:
		end = *d.dockAt
	case move == dock.Dock:
		return dock.Position(d.in.Floor, end, d.towards(d.yaw()))
	case d.atFirstDock():
		end = dock.Position(nil, end, d.towards(d.yaw())+math.Pi)
	case travel.Apart(d.in.At, end) < offDock: // it is there already, and the server will only say so
		return d.in.At
	}
	if d.in.Floor == nil {
		return end
	}
	if spot, _ := d.in.Floor.Locate(end); spot != nil {
		return spot.At
	}
	return d.in.At
}

// driveOff returns the metres ahead, or back, that take the robot off its dock. It is zero unless there are signs that it is on one.
func (d *docking) driveOff() float64 {
	if d.move != dock.Undock || d.staging() == nil || d.in.Lost != "" {
		return 0
	}
	seated := d.docker.Place() == dock.On || d.atFirstDock() && d.in.Full || !d.atFirstDock() && d.atDock()
	y, x := math.Sincos(d.in.Yaw)
	way, heading := r2.Sub(d.moveTo, d.in.At), mission.Point{X: x, Y: y}
	// It drives straight, and only so far that it stays on the way that traffic has cleared.
	const mostAside = 0.1 // metres
	metres := r2.Dot(way, heading) * min(1, mostAside/math.Abs(r2.Cross(way, heading)))
	if !seated || math.Abs(metres) < contact {
		return 0
	}
	return metres
}

// step makes the chosen move, once the way is clear.
func (d *docking) step(wayClear, stalled bool) dock.Output {
	out := d.docker.Step(dock.Input{Wall: d.in.Wall, Time: d.in.Time, Want: d.move, Clear: wayClear, Ready: d.in.DockReady, OffDock: d.driveOff()})
	missing := !d.in.DockReady && (d.stuck || d.move == dock.Undock && d.overdue())
	shutIn := d.move == dock.Undock && stalled
	d.stuck = d.mayBeOn() && (missing || shutIn || (d.stuck || out.Failed == dock.Undock) && d.docker.BacksOff())
	switch {
	case out.Done == dock.Undock && d.home.start == nil:
		d.knows = guessed
		d.home.leave()
		return out
	case out.Done == dock.Undock:
		d.undocked(d.in.Wall, d.moveTo)
		if d.charger == nil && d.in.Docks && d.in.Body.Home == nil && d.knows == notUndocked {
			d.leaveFirstDock(d.undockedAt())
		}
		d.home.leave()
	case out.Failed == dock.Dock && d.staging() != nil && travel.Apart(d.in.At, *d.staging()) > d.in.Tolerance:
		d.home.leave() // it starts again from the staging pose
	case out.Failed == dock.None && !d.mayBeOn() && d.atFirstDock() && d.home.start != nil:
		if travel.Apart(d.in.At, d.home.start.At) > contact { // an undocking that was cut short has moved it
			d.leaveFirstDock(d.endOf(dock.Undock))
		} else {
			d.knows = noDock
		}
	}
	switch {
	case d.charger != nil || d.knows != guessed && d.knows != likely:
	case out.Drove:
		d.knows = likely
	case out.Done != dock.None:
		d.knows = proven
	case out.Failed == dock.Dock:
		d.knows = guessed
	}
	return out
}

func (d *docking) overdue() bool { return d.in.Wall-d.moveSince > dockPatience }

// undockedAt returns where the first undocking has ended. The robot may have been carried off since, or have no true pose yet.
func (d *docking) undockedAt() mission.Point {
	if d.reckons || travel.Apart(d.in.At, d.home.start.At) > dockReach {
		return d.endOf(dock.Undock)
	}
	return d.in.At
}

// leaveFirstDock gives a robot with no home of its own one in front of the dock that it started on.
func (d *docking) leaveFirstDock(staging mission.Point) {
	d.dockAt, d.knows = d.home.startAt(), guessed
	d.home.start = &travel.Pose{At: staging, Yaw: d.home.start.Yaw}
	d.home.leave()
}

// trouble says what about docking needs a person, if anything does.
func (d *docking) trouble(drains bool) string {
	switch {
	case d.lacksDock():
		return "it did not start on its dock, and so does not know where that is; set the parameter home"
	case !d.in.DockReady && (d.stuck || d.move != dock.None && d.overdue()):
		return "cannot dock or undock: no action server offers that; check the parameter docking"
	case d.seatedAt != nil && drains:
		return "it stands on its dock, but its battery is running down; check the dock's power and contacts"
	case d.mayBeOn() || d.home.is == staged:
		return d.docker.Trouble()
	}
	return ""
}

// DockID returns that of the charger that the robot docks at. It is empty for its own dock.
func (r *Robot) DockID() string {
	if c := r.docking.charger; c != nil {
		return c.ID()
	}
	return ""
}
