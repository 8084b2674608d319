package robot

import (
	"log/slog"
	"math"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/robot/dock"
	"auction_routing/internal/team/note"
	"auction_routing/internal/team/traffic"
	"auction_routing/internal/travel"
)

// The keys of the trips by which traffic clears the way onto the dock, and off it.
const (
	dockKey = asideKey + 1 + iota
	undockKey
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

// docking is what the robot knows of its dock. Its home is the staging pose in front of that.
type docking struct {
	move      dock.Move      // that it wants to make
	moveTo    mission.Point  // where that ends
	moveSince time.Duration  // on the wall clock
	dockAt    *mission.Point // where it has stood on the dock
	seatedAt  *mission.Point // where it stands on the dock now; nil if it does not
	staged    bool           // it has come home, and not left since
	undocked  bool           // it has left its dock once
	proven    bool           // it has docked or undocked at its home, so that is no mere guess
	homeless  bool           // it has no home, and did not start on its dock
	stuck     bool           // it cannot leave it for now
}

// onDock reports whether the robot may be on its dock, and so must not be driven by Nav2.
func (r *Robot) onDock() bool {
	return r.Docks && (r.Docker.Place() != dock.Off || r.Docker.Moving() != dock.None)
}

// dockState tells traffic how the robot stands to its dock.
func (r *Robot) dockState() traffic.DockState {
	stillAtStart := r.Body.Home == nil && !r.undocked
	switch {
	case !r.onDock() || r.Home() == nil:
		return traffic.OffDock
	case r.Docker.Moving() != dock.None:
		return traffic.NearDock
	case r.Docker.Place() == dock.On || stillAtStart || travel.Apart(r.in.At, r.endOf(dock.Dock)) < offDock:
		return traffic.OnDock
	}
	return traffic.NearDock
}

// chooseMove decides whether to dock or undock.
func (r *Robot) chooseMove() {
	home := r.Home()
	if !r.Docks || home == nil || r.in.Lost != "" {
		r.move = dock.None
		return
	}
	r.noticeRemoval()
	if travel.Apart(r.in.At, *home) > dockReach {
		if !r.undocked && r.Body.Home == nil && r.Docker.Moving() == dock.None { // it has been carried off the dock that it started on
			r.leaveFirstDock(r.undockedAt())
		}
		r.Docker.Away()
		r.away, r.staged = r.away || r.staged, false
	}
	place, moving := r.Docker.Place(), r.Docker.Moving()
	if place == dock.On && moving == dock.None && r.seatedAt == nil {
		r.dockAt, r.seatedAt = new(r.in.At), new(r.in.At)
	}
	if r.homing && (place == dock.On || moving == dock.Dock) && moving != dock.Undock {
		r.away, r.homing, r.staged, r.goal, r.leg = false, false, true, noGoal, nil
	}
	// While it does not know whether it is docked, it cannot make room. Going home settles that.
	if t := r.Member.Traffic(); t != nil && t.InTheWay() && place == dock.Unknown && !r.staged && r.dockState() == traffic.NearDock {
		r.away = true
	}

	move := dock.None
	switch {
	case !r.free():
	case moving == dock.Undock || r.goal.Key != 0 && place != dock.Off && moving == dock.None:
		move = dock.Undock
	case r.goal.Key == 0 && r.staged && !r.homeless && !r.away && !r.beside && (place != dock.On || moving == dock.Dock):
		move = dock.Dock
	}
	if move != r.move {
		r.move, r.moveTo, r.moveSince = move, r.endOf(move), r.in.Wall
	}
}

// noticeRemoval sends a robot back that somebody has taken off its dock.
func (r *Robot) noticeRemoval() {
	if r.seatedAt == nil {
		return
	}
	if r.Docker.Moving() != dock.None {
		r.seatedAt = nil
		return
	}
	if travel.Apart(r.in.At, *r.seatedAt) > offDock {
		r.Docker.Doubt()
	}
	if r.Docker.Place() != dock.On {
		r.seatedAt, r.staged, r.away = nil, false, true
	}
}

// endOf returns where a move ends, as near as the map has room.
func (r *Robot) endOf(move dock.Move) mission.Point {
	y, x := math.Sincos(r.homeYaw())
	end, ahead := *r.Home(), mission.Point{X: approach * x, Y: approach * y}
	switch {
	case move == dock.Dock && r.dockAt != nil:
		end = *r.dockAt
	case move == dock.Dock:
		end = mission.Point{X: end.X + ahead.X, Y: end.Y + ahead.Y}
	case r.Body.Home == nil && !r.undocked: // its home is still the dock itself
		end = mission.Point{X: end.X - ahead.X, Y: end.Y - ahead.Y}
	case travel.Apart(r.in.At, end) < offDock: // it is there already, and the server will only say so
		return r.in.At
	}
	if r.floor != nil {
		if spot, _ := r.floor.Locate(end); spot != nil {
			return spot.At
		}
	}
	return r.in.At
}

func (r *Robot) homeYaw() float64 {
	if r.HomeYaw != nil {
		return *r.HomeYaw
	}
	return r.startYaw
}

// dockingTrip returns the way that traffic must clear for a move, or nil.
func (r *Robot) dockingTrip() *traffic.Trip {
	switch r.move {
	case dock.Dock:
		return &traffic.Trip{Key: dockKey, To: r.moveTo, Docks: true}
	case dock.Undock:
		return &traffic.Trip{Key: undockKey, To: r.moveTo, Docks: true}
	default:
		return nil
	}
}

// stepDocker makes the chosen move, once traffic has granted all of it.
func (r *Robot) stepDocker(out *Output) {
	if !r.Docks {
		return
	}
	granted := r.course == nil || r.course.Arrives || r.stranded()
	out.Dock = r.Docker.Step(dock.Input{Wall: r.in.Wall, Time: r.in.Time, Want: r.move, Clear: granted && r.Driver.Stopped(), Ready: r.in.DockReady})
	missing := !r.in.DockReady && (r.stuck || r.move == dock.Undock && r.in.Wall-r.moveSince > dockPatience)
	shutIn := r.move == dock.Undock && r.stalled()
	r.stuck = r.onDock() && (missing || shutIn || (r.stuck || out.Dock.Failed == dock.Undock) && r.Docker.BacksOff())
	r.proven = r.proven || out.Dock.Done != dock.None
	switch {
	case out.Dock.Done == dock.Undock:
		if r.Body.Home == nil && !r.undocked {
			r.leaveFirstDock(r.undockedAt())
		}
		r.undocked, r.staged, r.away = true, false, true
	case out.Dock.Failed != dock.None:
		out.Notes = append(out.Notes, note.Note{Level: slog.LevelWarn, Text: r.Docker.Trouble()})
		if out.Dock.Failed == dock.Dock && travel.Apart(r.in.At, *r.Home()) > r.Driver.Tolerance {
			r.away = true // it starts again from the staging pose
		}
	case r.Docker.Place() == dock.Off && r.Docker.Moving() == dock.None && !r.undocked && r.start != nil:
		if r.Body.Home == nil && travel.Apart(r.in.At, *r.start) > contact { // an undocking that was cut short has moved it
			r.leaveFirstDock(r.endOf(dock.Undock))
		} else {
			r.undocked, r.homeless = true, r.Body.Home == nil
		}
	}
}

// undockedAt returns where the first undocking has ended. The robot may have been carried off since.
func (r *Robot) undockedAt() mission.Point {
	if travel.Apart(r.in.At, *r.start) > dockReach {
		return r.endOf(dock.Undock)
	}
	return r.in.At
}

// leaveFirstDock gives a robot with no home of its own one in front of the dock that it started on.
func (r *Robot) leaveFirstDock(home mission.Point) {
	r.dockAt, r.start = r.start, &home
	r.undocked, r.away = true, true
}

// dockingTrouble says what about docking needs a person, if anything does.
func (r *Robot) dockingTrouble() string {
	switch {
	case r.homeless:
		return "it did not start on its dock, and so does not know where that is; set the parameter home"
	case !r.in.DockReady && (r.stuck || r.move != dock.None && r.in.Wall-r.moveSince > dockPatience):
		return "cannot dock or undock: no action server offers that; check the parameter docking"
	case r.seatedAt != nil && r.drains():
		return "it stands on its dock, but its battery is running down; check the dock's power and contacts"
	case r.Docks && (r.onDock() || r.staged):
		return r.Docker.Trouble()
	}
	return ""
}
