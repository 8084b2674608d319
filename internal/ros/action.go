//go:build ros

package ros

import (
	"fmt"

	"auction_routing/internal/ros/msg"
)

// A GoalID is a goal's UUID.
type GoalID [16]byte

// A GoalState is how a goal stands, numbered as in action_msgs/msg/GoalStatus.
type GoalState int8

// The states of a goal. The last three are final.
const (
	GoalUnknown GoalState = iota // the server does not know the goal, or no longer
	GoalAccepted
	GoalExecuting
	GoalCanceling
	GoalSucceeded
	GoalCanceled
	GoalAborted
)

// Active reports whether the server is still working on the goal.
func (s GoalState) Active() bool { return s >= GoalAccepted && s <= GoalCanceling }

func (s GoalState) String() string {
	names := []string{"unknown", "accepted", "executing", "canceling", "succeeded", "canceled", "aborted"}
	if s >= 0 && int(s) < len(names) {
		return names[s]
	}
	return fmt.Sprintf("state %d", int8(s))
}

// A GoalStatus is one entry in a server's list of goals.
type GoalStatus struct {
	ID       GoalID
	Accepted msg.Time // by the server's clock
	State    GoalState
}

// A CancelAnswer is a server's answer to a request to cancel, numbered as in
// action_msgs/srv/CancelGoal.
type CancelAnswer int8

// The answers to a request to cancel.
const (
	CancelAccepted CancelAnswer = iota
	CancelRejected
	CancelUnknownGoal
	CancelAlreadyEnded
)

const (
	cancelGoalType = "action_msgs/srv/CancelGoal"
	goalStatusType = "action_msgs/msg/GoalStatusArray"
)

// statusQoS keeps a goal's brief states too.
var statusQoS = QoS{Reliable: true, Latched: true, Depth: 10}

// The messages that carry an action with goal G and result R.
type (
	uuid     struct{ UUID GoalID }
	goalInfo struct {
		GoalID uuid
		Stamp  msg.Time
	}

	goalRequest[G any] struct {
		GoalID uuid
		Goal   G
	}
	goalResponse struct {
		Accepted bool
		Stamp    msg.Time
	}

	resultRequest         struct{ GoalID uuid }
	resultResponse[R any] struct {
		Status GoalState
		Result R
	}

	cancelRequest  struct{ GoalInfo goalInfo }
	cancelResponse struct {
		ReturnCode     CancelAnswer
		GoalsCanceling []goalInfo
	}

	statusArray struct {
		StatusList []struct {
			GoalInfo goalInfo
			Status   GoalState
		}
	}
)

func (a *statusArray) goals() []GoalStatus {
	goals := make([]GoalStatus, len(a.StatusList))
	for i, s := range a.StatusList {
		goals[i] = GoalStatus{s.GoalInfo.GoalID.UUID, s.GoalInfo.Stamp, s.Status}
	}
	return goals
}
