package wire

import (
	"auction_routing/internal/ros/msg"
	"auction_routing/internal/team/ledger"
)

// RobotState is msg/RobotState.
type RobotState struct {
	Header   msg.Header
	SimTime  bool
	Located  bool
	Pose     msg.Pose
	Home     []msg.Point // one or none, like Charge
	WaitsFor string
	Charge   []float64

	MapTopic, KeepoutTopic string
	Radius                 float64
	AllowUnknown           bool

	Moment ledger.Moment
}
