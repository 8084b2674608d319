//go:build ros

package fleetsim

import (
	"errors"
	"fmt"
	"log/slog"
	"strings"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/ros"
	"auction_routing/internal/ros/msg"
	"auction_routing/internal/travel"
)

type (
	result = msg.NavigateToPoseResult
	goal   = ros.ServerGoal[msg.NavigateToPoseGoal, result]
)

// navigator puts a Robot behind the interfaces of AMCL and Nav2.
type navigator struct {
	*Robot
	namespace string
	prefix    string // of its frames
	log       *slog.Logger
	tf        *ros.Publisher[msg.TFMessage]
	goal      *goal // nil if it has none
}

func newNavigator(node *ros.Node, robot *Robot, globalTF bool) (n *navigator, err error) {
	n = &navigator{Robot: robot, namespace: "/" + Namespace(robot.Name), log: node.Logger().With("robot", robot.Name)}
	topic := n.namespace + "/tf"
	if globalTF {
		topic, n.prefix = "/tf", robot.Name+"/"
	}
	if n.tf, err = ros.NewPublisher[msg.TFMessage](node, msg.TFMessageType, topic, ros.QoS{Reliable: true, Depth: 100}); err != nil {
		return nil, err
	}
	chassis := link(msg.Time{}, n.prefix+"base_footprint", n.prefix+"base_link", travel.Pose{})
	chassis.Transform.Translation.Z = 0.01
	if err := latch(node, msg.TFMessageType, topic+"_static", &msg.TFMessage{Transforms: []msg.TransformStamped{chassis}}); err != nil {
		return nil, err
	}
	_, err = ros.ServeAction(node, msg.NavigateToPoseType, n.namespace+"/navigate_to_pose",
		ros.ActionHandler[msg.NavigateToPoseGoal, result]{Start: n.start, Cancel: n.cancel})
	return n, err
}

func link(stamp msg.Time, parent, child string, pose travel.Pose) msg.TransformStamped {
	return msg.TransformStamped{
		Header: msg.Header{Stamp: stamp, FrameID: parent}, ChildFrameID: child,
		Transform: msg.Transform{Translation: msg.Vector3{X: pose.At.X, Y: pose.At.Y}, Rotation: msg.FromYaw(pose.Yaw)},
	}
}

func (n *navigator) start(g *goal) {
	if n.goal != nil { // Nav2 aborts a goal that another replaces, with an empty result
		n.report(n.drop().Abort(&result{}))
	}
	to := g.Goal.Pose
	var failure *Failure
	if frame := to.Header.FrameID; strings.TrimPrefix(frame, "/") != mapFrame {
		failure = &Failure{tfError, fmt.Sprintf("the goal is in frame %.60q, not %q", frame, mapFrame)}
	} else {
		failure = n.Go(travel.Pose{At: mission.Point{X: to.Pose.Position.X, Y: to.Pose.Position.Y}, Yaw: to.Pose.Orientation.Yaw()})
	}
	if failure == nil {
		n.goal = g
		return
	}
	n.log.Warn("aborted a goal: " + failure.Message)
	n.report(g.Abort(&result{ErrorCode: failure.Code, ErrorMsg: failure.Message}))
}

// cancel is only ever called for n.goal, since no other goal is active.
func (n *navigator) cancel(*goal) { n.report(n.drop().Canceled(&result{})) }

// drop stops the robot and returns its goal, which is still to be ended.
func (n *navigator) drop() *goal {
	g := n.goal
	n.goal = nil
	n.Stop()
	return g
}

func (n *navigator) report(err error) {
	if err != nil {
		n.log.Warn("could not end a goal", "error", err)
	}
}

// advance moves the robot, and tells where it is before telling that it has arrived.
func (n *navigator) advance(d time.Duration, stamp msg.Time) error {
	arrived := n.Advance(d)
	err := n.tf.Publish(&msg.TFMessage{Transforms: []msg.TransformStamped{
		link(stamp, mapFrame, n.prefix+"odom", n.Start),
		link(stamp, n.prefix+"odom", n.prefix+"base_footprint", n.Odometry()),
	}})
	if !arrived {
		return err
	}
	n.log.Info("reached a goal", "at", fmt.Sprintf("%.2f,%.2f", n.Pose.At.X, n.Pose.At.Y))
	return errors.Join(err, n.drop().Succeed(&result{}))
}
