//go:build ros

package node

import (
	"time"

	"auction_routing/internal/robot"
	"auction_routing/internal/ros"
	"auction_routing/internal/ros/msg"
	"auction_routing/internal/wire"
)

// state publishes what a live view needs.
type state struct {
	states   *ros.Publisher[wire.RobotState] // nil if it is not allowed
	statedAt time.Duration
}

func (n *node) connectState() (err error) {
	n.states, err = ros.NewPublisher[wire.RobotState](n.ros, wire.RobotStateType, "~/state", ros.QoS{Reliable: true, Depth: 1})
	n.optional(err)
	return nil
}

func (n *node) publishState(in *robot.Input) {
	const period = 100 * time.Millisecond
	if n.states == nil || in.Wall-n.statedAt < period {
		return
	}
	n.statedAt = in.Wall
	if n.states.Subscribers() == 0 {
		return
	}
	s := wire.RobotState{
		Header: n.header(), SimTime: n.params.UseSimTime, Located: in.Lost == "", Pose: msg.NewPose(in.At.X, in.At.Y, in.Yaw),
		Moment:   n.robot.Member.TeamMoment(),
		WaitsFor: n.robot.WaitsFor(), MapTopic: n.mapTopic, KeepoutTopic: n.keepoutTopic, Radius: n.params.RobotRadius, AllowUnknown: n.params.AllowUnknown,
	}
	if home := n.robot.Home(); home != nil {
		s.Home = []msg.Point{{X: home.X, Y: home.Y}}
	}
	if level, measured := n.robot.Charge(); measured {
		s.Charge = []float64{min(level, 1)}
	}
	publish(n, n.states, &s)
}
