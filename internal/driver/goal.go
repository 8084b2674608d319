package driver

import (
	"encoding/binary"
	"fmt"
	"time"

	"auction_routing/internal/mission"
)

// GoalID is the UUID of a NavigateToPose goal. Ours start with goalMark, so that
// a goal left behind by a crashed node is not taken for a person's.
type GoalID [16]byte

const goalMark = "auct"

func goalID(incarnation uint64, count uint32) (id GoalID) {
	copy(id[:], goalMark)
	binary.BigEndian.PutUint64(id[4:], incarnation)
	binary.BigEndian.PutUint32(id[12:], count)
	return id
}

func (id GoalID) marked() bool { return string(id[:len(goalMark)]) == goalMark }

// Goal is a NavigateToPose goal.
type Goal struct {
	ID  GoalID
	At  mission.Point
	Yaw float64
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

// attempt is one goal that we sent. At most one exists at a time.
type attempt struct {
	Goal
	leg      *progress // that it serves
	sentAt   time.Duration
	accepted bool

	overruled bool // a person sent a goal meanwhile

	began   time.Duration // on the robot's clock, like stillAt
	spot    mission.Point // where the robot has stood
	stillAt time.Duration // since when

	cancelled   bool
	cancelledAt time.Duration
	fault       string // why we cancelled it, if that counts against the leg

	result  *Result
	endedAt time.Duration
}

func (a *attempt) open() bool { return a != nil && a.result == nil && !a.cancelled }

// errorCodes names the codes that a failed NavigateToPose reports from Jazzy on.
var errorCodes = map[uint16]string{
	102: "TF error in the controller", 103: "invalid path", 104: "the controller's patience ran out",
	105: "failed to make progress", 106: "no valid control", 107: "the controller timed out", 108: "following the path timed out",
	202: "TF error in the planner", 203: "start outside the map", 204: "goal outside the map",
	205: "start occupied", 206: "goal occupied", 207: "the planner timed out", 208: "no valid path",
	9001: "could not load the behaviour tree", 9002: "TF error", 9003: "timed out",
}

func (r *Result) explain() string {
	why := "Nav2 aborted the goal"
	if r.Code != 0 {
		why += fmt.Sprintf(" with error %d", r.Code)
	}
	if r.Message != "" {
		return why + ": " + r.Message
	} else if name := errorCodes[r.Code]; name != "" {
		return why + ": " + name
	}
	return why
}
