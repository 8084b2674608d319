package robot

import (
	"fmt"

	"auction_routing/internal/robot/dock"
	"auction_routing/internal/team"
	"auction_routing/internal/team/fingerprint"
	"auction_routing/internal/travel"
)

// Step is the one thing that a robot is doing. It follows from the robot's situation alone.
type Step int

// The steps.
const (
	Idle     Step = iota // it has nowhere to go
	Held                 // it is paused, withdrawn, lost, or lent to a person
	Rest                 // its next stop opens later
	Undock               // it has somewhere to go, but may be on its dock
	Drive                // to the place of its errand
	Watch                // it stands, and sees whether an obstacle in its way moves on
	Stay                 // it works, dwells or looks at the place of its errand
	Dock                 // it has come home
	MakeRoom             // it has no errand, and gets out of the way of teammates
)

func (s Step) String() string { return steps[s].name }

// key tells a drive that the step itself calls for from those of errands.
func (s Step) key() uint64 { return fingerprint.Of(s.String()).Sum() }

// situation is all that a robot's step depends on, and all that is said of it.
type situation struct {
	free     bool   // the robot is the team's to move
	errand   string // its place in words; empty if the robot has none
	next     string // the id of a job that it is too early to set off for
	onDock   bool
	at       string      // the charger or the parking spot of the site that it stands at
	move     dock.Move   // that it wants to make
	moving   bool        // the docking server is making that
	arrived  bool        // at the place of its errand
	driving  string      // see driver.Activity
	obstacle travel.Area // that bars its way, and is no closure yet
	aside    bool        // traffic has it drive where its errand does not lead

	waitsForNav2 bool
	charging     bool
	circling     bool // it moves, but gets nowhere
}

// step returns what a robot does in this situation.
func (s *situation) step() Step {
	switch {
	case s.move == dock.Undock:
		return Undock
	case s.move == dock.Dock:
		return Dock
	case s.arrived:
		return Stay
	case !s.free:
		return Held
	case s.obstacle != nil:
		return Watch
	case s.errand != "":
		return Drive
	case s.aside:
		return MakeRoom
	case s.next != "":
		return Rest
	}
	return Idle
}

// steps says of each step what people read, what it may wait for, and what has gone wrong if it fails.
//
// A robot that has somewhere to go must get nearer within stall_timeout, or its step has failed. Time does not count while
// the step waits, since its activity or the robot's status then names what for. Any step may also wait for a teammate.
var steps = [...]struct {
	name     string
	activity func(*situation) string
	waits    func(*situation) bool
	failure  func(*situation) string
}{
	Idle: {"idle", (*situation).standing, never, (*situation).noErrand},
	Held: {"held", (*situation).standing, always, (*situation).noErrand},
	Rest: {"rest", func(s *situation) string { return fmt.Sprintf("%s until %q is due", s.standing(), s.next) }, never, (*situation).noErrand},

	Undock: {"undock", (*situation).docking, waitsForNav2, (*situation).cannotMove},
	Dock:   {"dock", (*situation).docking, waitsForNav2, (*situation).cannotMove},

	Drive: {"drive", (*situation).onErrand, waitsForNav2, (*situation).getsNowhere},
	Stay:  {"stay", (*situation).onErrand, always, (*situation).getsNowhere},
	// One watch is short, so its time counts. Something that comes and goes could otherwise hold the robot for ever.
	Watch: {"watch", func(s *situation) string { return "watching an obstacle at " + team.Spot(s.obstacle) }, never, (*situation).keptWaiting},

	MakeRoom: {"make room", func(*situation) string { return "leaving a passage" }, waitsForNav2, (*situation).noErrand},
}

func never(*situation) bool          { return false }
func always(*situation) bool         { return true }
func waitsForNav2(s *situation) bool { return s.waitsForNav2 }

func (s *situation) standing() string {
	word := "idle"
	if s.onDock {
		word = "docked"
	}
	if s.at != "" {
		return word + " at " + s.at
	}
	return word
}

func (s *situation) docking() string {
	if s.moving {
		return s.move.String() + "ing"
	}
	return "waiting to " + s.move.String()
}

func (s *situation) onErrand() string {
	switch {
	case s.aside:
		return "making room"
	case s.driving == "" || s.errand == "": // the way there is still being worked out
		return s.standing()
	}
	return s.driving + " " + s.errand
}

func (s *situation) noErrand() string {
	if s.charging {
		return "it finds no way there"
	}
	return "it waits for its team's auction to end"
}

func (s *situation) cannotMove() string {
	return fmt.Sprintf("it cannot %v; check that the way is clear", s.move)
}

func (s *situation) getsNowhere() string {
	if s.circling {
		return "it drives in circles; look for something in its way that is not on the map"
	}
	return "it stands still; look for something in its way that is not on the map"
}

func (s *situation) keptWaiting() string {
	return "something keeps getting in its way at " + team.Spot(s.obstacle)
}
