package robot

import (
	"math"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/robot/dock"
	"auction_routing/internal/team/traffic/safety"
	"auction_routing/internal/travel"
)

const (
	// approach is how many metres a dock lies ahead of its staging pose, until the robot has seen. It is Nav2's default.
	approach = 0.7
	// dockReach is how many metres from its home the robot may be on its dock.
	dockReach = 1.5
	// offDock is how many metres from its dock the robot is not on it, however its pose may wander.
	offDock = 0.3
	// contact is how many metres an undocking may move the robot before it no longer charges.
	contact = 0.03
	// dockPatience is how long the robot keeps its jobs while the servers are missing.
	dockPatience = 30 * time.Second
)

// knowledge is how well a robot knows where it docks from. That matters if it has not been given a home.
type knowledge int

const (
	notUndocked knowledge = iota // it takes the place where it started for its dock
	noDock                       // it did not start on its dock
	guessed                      // it has left its dock, but not by an undocking that ended well
	proven                       // it has docked or undocked at its home
)

// docking decides when a robot docks and undocks. Its home is the staging pose in front of its dock.
type docking struct {
	docker *dock.Docker
	home   *home
	in     dockingInput

	knows     knowledge
	move      dock.Move      // that it wants to make
	moveTo    mission.Point  // where that ends
	moveSince time.Duration  // on the wall clock
	dockAt    *mission.Point // where it has stood on the dock
	seatedAt  *mission.Point // where it stands on the dock now; nil if it does not
	stuck     bool           // it cannot leave the dock for now
}

// dockingInput is what docking needs to know in one step.
type dockingInput struct {
	*Input
	Given     *mission.Point // the robot's home, unless it finds that out for itself
	GivenYaw  *float64
	Floor     travel.Floor // may be nil
	Tolerance float64
}

// staging returns the robot's home.
func (d *docking) staging() *mission.Point {
	if d.in.Given != nil {
		return d.in.Given
	}
	return d.home.startAt()
}

func (d *docking) yaw() float64 {
	if d.in.GivenYaw != nil {
		return *d.in.GivenYaw
	}
	return d.home.start.Yaw
}

// atFirstDock reports whether the robot's home is still the dock itself.
func (d *docking) atFirstDock() bool { return d.in.Given == nil && d.knows == notUndocked }

// mayBeOn reports whether the robot may be on its dock, and so must not be driven by Nav2.
func (d *docking) mayBeOn() bool {
	return d.docker.Place() != dock.Off || d.docker.Moving() != dock.None
}

// state tells traffic how the robot stands to its dock.
func (d *docking) state() safety.DockState {
	switch {
	case !d.mayBeOn() || d.staging() == nil:
		return safety.OffDock
	case d.docker.Moving() != dock.None:
		return safety.NearDock
	case d.docker.Place() == dock.On || d.atFirstDock() || d.home.start != nil && travel.Apart(d.in.At, d.endOf(dock.Dock)) < offDock:
		return safety.OnDock
	}
	return safety.NearDock
}

// locate works out from the robot's pose whether it is on its dock. If a teammate waits for it, it must find out.
func (d *docking) locate(inTheWay bool) {
	d.noticeRemoval()
	if travel.Apart(d.in.At, *d.staging()) > dockReach {
		if d.atFirstDock() && d.docker.Moving() == dock.None { // it has been carried off the dock that it started on
			d.leaveFirstDock(d.undockedAt())
		}
		d.docker.Away()
		if d.home.is == staged {
			d.home.leave()
		}
	}
	if d.docker.Place() == dock.On && d.docker.Moving() == dock.None && d.seatedAt == nil {
		d.dockAt, d.seatedAt = new(d.in.At), new(d.in.At)
	}
	// While it does not know whether it is docked, it cannot make room. Going home settles that.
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

// isHome reports whether the robot is on its dock or driving onto it, and so need not go home.
func (d *docking) isHome() bool {
	moving := d.docker.Moving()
	return moving == dock.Dock || moving == dock.None && d.docker.Place() == dock.On
}

// choose decides whether to dock or undock.
func (d *docking) choose(free, hasErrand bool) {
	place, moving, move := d.docker.Place(), d.docker.Moving(), dock.None
	switch {
	case !free:
	case moving == dock.Undock || hasErrand && place != dock.Off && moving == dock.None:
		move = dock.Undock
	case !hasErrand && d.home.is == staged && d.knows != noDock && (place != dock.On || moving == dock.Dock):
		move = dock.Dock
	}
	if move != d.move && move != dock.None {
		d.moveTo, d.moveSince = d.endOf(move), d.in.Wall
	}
	d.move = move
}

// endOf returns where a move ends, as near as the map has room.
func (d *docking) endOf(move dock.Move) mission.Point {
	y, x := math.Sincos(d.yaw())
	end, ahead := *d.staging(), mission.Point{X: approach * x, Y: approach * y}
	switch {
	case move == dock.Dock && d.dockAt != nil:
		end = *d.dockAt
	case move == dock.Dock:
		end = mission.Point{X: end.X + ahead.X, Y: end.Y + ahead.Y}
	case d.atFirstDock():
		end = mission.Point{X: end.X - ahead.X, Y: end.Y - ahead.Y}
	case travel.Apart(d.in.At, end) < offDock: // it is there already, and the server will only say so
		return d.in.At
	}
	if d.in.Floor != nil {
		if spot, _ := d.in.Floor.Locate(end); spot != nil {
			return spot.At
		}
	}
	return d.in.At
}

// step makes the chosen move, once the way is clear.
func (d *docking) step(wayClear, stalled bool) dock.Output {
	out := d.docker.Step(dock.Input{Wall: d.in.Wall, Time: d.in.Time, Want: d.move, Clear: wayClear, Ready: d.in.DockReady})
	missing := !d.in.DockReady && (d.stuck || d.move == dock.Undock && d.overdue())
	shutIn := d.move == dock.Undock && stalled
	d.stuck = d.mayBeOn() && (missing || shutIn || (d.stuck || out.Failed == dock.Undock) && d.docker.BacksOff())
	switch {
	case out.Done == dock.Undock:
		if d.atFirstDock() {
			d.leaveFirstDock(d.undockedAt())
		}
		d.home.leave()
	case out.Failed == dock.Dock && travel.Apart(d.in.At, *d.staging()) > d.in.Tolerance:
		d.home.leave() // it starts again from the staging pose
	case out.Failed == dock.None && !d.mayBeOn() && d.atFirstDock() && d.home.start != nil:
		if travel.Apart(d.in.At, d.home.start.At) > contact { // an undocking that was cut short has moved it
			d.leaveFirstDock(d.endOf(dock.Undock))
		} else {
			d.knows = noDock
		}
	}
	if out.Done != dock.None && d.knows == guessed {
		d.knows = proven
	}
	return out
}

func (d *docking) overdue() bool { return d.in.Wall-d.moveSince > dockPatience }

// undockedAt returns where the first undocking has ended. The robot may have been carried off since.
func (d *docking) undockedAt() mission.Point {
	if travel.Apart(d.in.At, d.home.start.At) > dockReach {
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
	case d.knows == noDock:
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
