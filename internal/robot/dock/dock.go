// Package dock takes a robot onto its charger and off it again, through two actions: a
// state machine, with no clock, goroutine or I/O. The last metre is the action server's to drive.
//
// Invariants:
//   - At most one goal runs, and it is sent only when the way is clear.
//   - A robot that may be on its dock counts as on it, until it has undocked or is known not to be.
//   - A failure is tried again for ever, at growing intervals.
package dock

import (
	"encoding/binary"
	"fmt"
	"time"
)

// Move is one of the two actions.
type Move int

// The moves.
const (
	None Move = iota
	Dock
	Undock
)

func (m Move) String() string { return [...]string{"", "dock", "undock"}[m] }

// GoalID is the UUID of a goal.
type GoalID [16]byte

// goalMark begins the ids of our goals, so that they are not taken for a person's.
const goalMark = "dock"

// IsOurs reports whether a node of this package has sent the goal.
func (id GoalID) IsOurs() bool { return string(id[:len(goalMark)]) == goalMark }

// Goal is a goal of either action.
type Goal struct {
	ID   GoalID
	Move Move
	// Drive, unless zero, asks Nav2's behaviour server in place of the docking server: so many metres straight ahead, or back if negative.
	Drive float64
}

// Input is the world as the docker sees it in one step.
type Input struct {
	Wall  time.Duration // monotonic; it times the server's answers
	Time  time.Duration // the robot's clock; it times motion
	Want  Move          // None also stops a move that is under way
	Clear bool          // the way is the robot's, and nothing else drives it
	Ready bool          // the action servers are there
	// OffDock is the drive that takes the robot off its dock, if there are signs that it is on one. Otherwise it is zero.
	OffDock float64
}

// Output is what the host must do after a Step.
type Output struct {
	Send, Cancel *Goal
	Done         Move // has succeeded
	Failed       Move
	Drove        bool // the undocking that is done was only a drive, which is no proof that there is a dock
}

// Result is the server's last word on a goal.
type Result struct {
	Succeeded bool
	Code      uint16 // Nav2's; the TurtleBot 4 gives none
	Message   string
}

// Place is where the robot is, as far as its dock goes.
type Place int

// The places.
const (
	Unknown Place = iota
	Off
	On
)

// Docker is the state of one robot's docking.
type Docker struct {
	Incarnation uint64

	in      Input
	out     Output
	place   Place
	sensed  bool // the robot itself reports its place
	touches bool // by its last report, it is on a dock
	denied  bool // the docking server has said that the robot is on no dock, against the signs
	goal    *attempt
	sent    uint32
	movedAt time.Duration // when the last move succeeded; zero if none has

	failures int
	retryAt  time.Duration
	failed   Move
	trouble  string
}

type attempt struct {
	Goal
	sentAt, began time.Duration // on the wall clock, and the robot's
	accepted      bool
	cancelledAt   time.Duration
	fault         string // why it was cancelled, if it got nowhere
}

const (
	replyTimeout = 5 * time.Second // for the server to accept a goal, or to end a cancelled one
	moveTimeout  = 5 * time.Minute // Nav2's own four attempts take up to that
	reportLag    = time.Second     // by which the robot's report of its place may come after a move's result
	firstRetry   = 2 * time.Second
	lastRetry    = 2 * time.Minute
)

// Step acts on the events since the last Step, and on in.
func (d *Docker) Step(in Input) Output {
	d.in = in
	switch a := d.goal; {
	case a == nil:
		if in.Want != None && in.Clear && in.Ready && !d.BacksOff() {
			d.send(in.Want)
		}
	case a.cancelledAt != 0:
		if in.Wall-a.cancelledAt > replyTimeout {
			d.Ended(a.ID, Result{})
		}
	case in.Want != a.Move:
		d.cancel("")
	case !in.Ready || !a.accepted && in.Wall-a.sentAt > replyTimeout:
		d.cancel("the server went away, or did not answer")
	case in.Time-a.began > moveTimeout:
		d.cancel(fmt.Sprintf("it took over %v", moveTimeout))
	}
	out := d.out
	d.out = Output{}
	return out
}

func (d *Docker) send(m Move) {
	d.sent++
	a := &attempt{Goal: Goal{Move: m}, sentAt: d.in.Wall, began: d.in.Time}
	if m == Undock && d.denied {
		a.Drive = d.in.OffDock
	}
	d.denied = false
	copy(a.ID[:], goalMark)
	binary.BigEndian.PutUint64(a.ID[4:], d.Incarnation)
	binary.BigEndian.PutUint32(a.ID[12:], d.sent)
	d.goal, d.out.Send = a, &a.Goal
}

func (d *Docker) cancel(fault string) {
	d.goal.cancelledAt, d.goal.fault, d.out.Cancel = max(d.in.Wall, 1), fault, &d.goal.Goal
}

// Answered takes the server's decision on a goal.
func (d *Docker) Answered(g Goal, accepted bool) {
	switch a := d.goal; {
	case accepted && (a == nil || a.ID != g.ID || a.cancelledAt != 0):
		d.out.Cancel = &g // too late; the first request may have overtaken the goal
	case a == nil || a.ID != g.ID:
	case accepted:
		a.accepted = true
	default: // Nav2 rejects goals until it is active
		d.goal = nil
		d.fail(a.Move, "the server rejected the goal")
	}
}

// Ended takes a goal's result.
func (d *Docker) Ended(id GoalID, r Result) {
	a := d.goal
	if a == nil || a.ID != id {
		return
	}
	d.goal = nil
	switch {
	case r.Succeeded && a.Move == Dock:
		d.arrive(a.Move, On)
	case r.Succeeded:
		d.arrive(a.Move, Off)
		d.out.Drove = a.Drive != 0
	case a.cancelledAt != 0:
		d.Doubt()
		if a.fault != "" {
			d.fail(a.Move, a.fault)
		}
	// Nav2 aborts with no code if it takes the robot to be on no dock. But so it takes a full one, through
	// which no current flows, unless the same run of the server has docked it.
	case a.Move == Undock && a.Drive == 0 && r.Code == 0 && !d.sensed:
		d.denied = d.in.OffDock != 0
		if !d.denied {
			d.arrive(None, Off)
		}
	default:
		d.Doubt()
		d.fail(a.Move, r.explain())
	}
}

func (d *Docker) arrive(m Move, at Place) {
	d.place, d.out.Done, d.movedAt = at, m, max(d.in.Wall, 1)
	d.recover()
}

func (d *Docker) recover() { d.failures, d.failed, d.trouble = 0, None, "" }

// Doubt notes that the robot may or may not be on its dock. Its own report, if it makes any, still stands.
func (d *Docker) Doubt() {
	if !d.sensed {
		d.place = Unknown
	}
}

func (d *Docker) fail(m Move, why string) {
	const mostDoublings = 8
	d.retryAt = d.in.Wall + min(firstRetry<<min(d.failures, mostDoublings), lastRetry)
	d.failures++
	d.failed = m
	d.out.Failed, d.trouble = m, fmt.Sprintf("could not %v, and will try again: %s", m, why)
}

var errorCodes = map[uint16]string{
	901: "the dock is not in its database; check dock_id", 902: "it does not know the type of dock; check dock_type",
	903: "it could not reach the staging pose", 904: "it does not see the dock", 905: "it could not steer there", 906: "charging did not start",
	723: "something is in the way off the dock",
}

func (r *Result) explain() string {
	switch {
	case r.Message != "":
		return r.Message
	case errorCodes[r.Code] != "":
		return fmt.Sprintf("Nav2's error %d: %s", r.Code, errorCodes[r.Code])
	}
	return "the server aborted the goal"
}

// Sense takes a robot's own report of whether it is on its dock. While a move runs, its result counts instead.
// It does for a moment longer, since reports come on a topic of their own, and the last may be from before.
func (d *Docker) Sense(docked bool) {
	d.sensed, d.touches = true, docked
	if d.goal != nil || d.movedAt != 0 && d.in.Wall-d.movedAt < reportLag {
		return
	}
	d.place = Off
	if docked {
		d.place = On
	}
	// A TurtleBot 4 rejects a move that it has already made.
	if d.failed == Dock && docked || d.failed == Undock && !docked {
		d.recover()
	}
}

// Away notes that the robot is too far from its dock to be on it.
func (d *Docker) Away() {
	if d.goal == nil && !d.sensed {
		d.place = Off
	}
}

// JustMoved reports whether a move has succeeded since the last Step.
func (d *Docker) JustMoved() bool { return d.out.Done != None }

// Touches reports whether the robot's last report has it on a dock, even if a move still runs.
func (d *Docker) Touches() bool { return d.touches }

// Senses reports whether the robot's own report has it in a place.
func (d *Docker) Senses(p Place) bool { return d.sensed && d.place == p }

// Place returns where the robot is.
func (d *Docker) Place() Place { return d.place }

// Moving returns the move that is under way, if any.
func (d *Docker) Moving() Move {
	if d.goal == nil {
		return None
	}
	return d.goal.Move
}

// BacksOff reports whether it is too soon after a failure to try again.
func (d *Docker) BacksOff() bool { return d.in.Wall < d.retryAt }

// Trouble says what went wrong last, until a move succeeds.
func (d *Docker) Trouble() string { return d.trouble }
