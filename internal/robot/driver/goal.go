package driver

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// GoalID is the UUID of one of Nav2's goals. Ours start with goalMark, so that
// a goal left behind by a crashed node is not taken for a person's.
type GoalID [16]byte

const goalMark = "auct"

const pathBit = 1 << 31

func goalID(incarnation uint64, count uint32, path bool) (id GoalID) {
	count &^= pathBit
	if path {
		count |= pathBit
	}
	copy(id[:], goalMark)
	binary.BigEndian.PutUint64(id[4:], incarnation)
	binary.BigEndian.PutUint32(id[12:], count)
	return id
}

func (id GoalID) marked() bool { return string(id[:len(goalMark)]) == goalMark }

// IsPath reports whether the goal is a FollowPath goal of ours.
func (id GoalID) IsPath() bool { return id.marked() && binary.BigEndian.Uint32(id[12:])&pathBit != 0 }

// Goal is a NavigateToPose goal or, if it has a path, a FollowPath goal.
type Goal struct {
	ID   GoalID
	At   mission.Point
	Yaw  float64
	Path travel.Line // it ends at At
}

// Outcome is how Nav2 ended a goal.
type Outcome int

// The outcomes.
const (
	Forgotten Outcome = iota // Nav2 does not know the goal: it has restarted
	Succeeded
	Canceled
	Aborted
)

// Result is Nav2's last word on a goal. Humble gives no code or message.
type Result struct {
	Outcome Outcome
	Code    uint16
	Message string
}

// attempt is one goal that we sent. Only the newest is kept.
type attempt struct {
	Goal
	leg      *progress // that it serves
	sentAt   time.Duration
	accepted bool

	final    bool    // it leads to the leg's place
	steered  bool    // it keeps to a course
	aside    bool    // see Course
	sense    float64 // of a pivot: 1 to the left, and -1 to the right; else zero
	replaces GoalID  // the goal that was running as it was sent; zero if none was

	trial     bool // it only turns the robot where it stands, and shows whether Nav2 can move it
	vouched   bool // a trial has just succeeded
	overruled bool // a person sent a goal meanwhile

	from    travel.Pose
	stirred bool    // the robot has moved or turned under it
	left    float64 // metres to the leg's place, when it was last seen running

	began   time.Duration // on the robot's clock, like stillAt
	spot    mission.Point // where the robot has stood
	stillAt time.Duration // since when
	rest    rest

	cancelled   bool
	cancelledAt time.Duration
	fault       string // why we cancelled it, if it got nowhere

	result  *Result
	endedAt time.Duration
}

func (a *attempt) pivots() bool { return a.sense != 0 }
func (a *attempt) open() bool   { return a != nil && a.result == nil && !a.cancelled }

// cause is what an error code puts the blame on.
type cause int

const (
	unclear cause = iota
	theRobot
	thePlace
	eitherEnd // the planner says the same of a robot that is boxed in as of a place that is
)

// The codes with which a controller refuses a path for its settings. Humble gives none.
const (
	unknownError      = 100
	invalidController = 101
)

// errorCodes has the codes that a failed NavigateToPose reports from Jazzy on.
var errorCodes = map[uint16]struct {
	text  string
	cause cause
}{
	1:    {"a server rejected its goal", theRobot},
	2:    {"a server did not get its goal", theRobot},
	101:  {"invalid controller", theRobot},
	102:  {"TF error in the controller", theRobot},
	103:  {"invalid path", unclear},
	104:  {"the controller's patience ran out", unclear},
	105:  {"failed to make progress", unclear},
	106:  {"no valid control", unclear},
	107:  {"the controller timed out", theRobot},
	108:  {"following the path timed out", unclear},
	201:  {"invalid planner", theRobot},
	202:  {"TF error in the planner", theRobot},
	203:  {"start outside the map", theRobot},
	204:  {"goal outside the map", thePlace},
	205:  {"start occupied", theRobot},
	206:  {"goal occupied", thePlace},
	207:  {"the planner timed out, or its costmap is stale", theRobot},
	208:  {"no valid path", eitherEnd},
	9001: {"could not load the behaviour tree", theRobot},
	9002: {"TF error", theRobot},
	9003: {"timed out", theRobot},
}

func (r *Result) explain() string {
	why := "Nav2 aborted the goal"
	if r.Code != 0 {
		why += fmt.Sprintf(" with error %d", r.Code)
	}
	if detail := cmp.Or(r.Message, errorCodes[r.Code].text); detail != "" {
		return why + ": " + detail
	}
	return why
}
