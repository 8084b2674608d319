//go:build ros

package node

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"auction_routing/internal/robot"
	"auction_routing/internal/ros"
	"auction_routing/internal/ros/frames"
	"auction_routing/internal/ros/msg"
)

// pose holds the sources of the robot's pose.
type pose struct {
	locator locator
}

func (n *node) connectPose() error {
	n.locator = locator{params: n.params, name: n.cfg.Name}
	err := n.connectTF("tf", &n.locator.ownTF)
	if err == nil && n.ros.Namespace() != "/" {
		err = n.connectTF("/tf", &n.locator.globalTF)
	}
	if err != nil && n.params.PoseSource != fromTF {
		n.log.Debug("targets and poses must be in the map frame", "cause", err)
		err = nil
	}
	if n.params.PoseSource == fromTopic {
		n.fault("pose_topic", n.seekPoseTopic())
	}
	return errors.Join(err, listenToNewest(n, msg.BatteryStateType, "battery_state", false, func(m *msg.BatteryState) {
		n.robot.SetBatteryState(robot.BatteryState{Percentage: float64(m.Percentage), Voltage: float64(m.Voltage), Present: m.Present})
	}))
}

func (n *node) connectTF(topic string, tree *frames.Tree) error {
	const depth = 1000 // a large team's, between two slow ticks
	add := func(static bool) func(*msg.TFMessage, ros.Info) {
		return func(m *msg.TFMessage, _ ros.Info) {
			for i := range m.Transforms {
				tree.Add(&m.Transforms[i], static, n.now())
			}
		}
	}
	moving, err := ros.Collect(n.ros, msg.TFMessageType, topic, ros.QoS{Depth: depth}, add(false))
	if err != nil {
		return err
	}
	n.polled = append(n.polled, moving)
	_, err = ros.Subscribe(n.ros, msg.TFMessageType, topic+"_static", ros.QoS{Reliable: true, Latched: true, Depth: depth}, add(true))
	return err
}

// seekPoseTopic subscribes once a publisher shows which type the topic has.
func (n *node) seekPoseTopic() error {
	topic, err := n.ros.Resolve(n.params.PoseTopic)
	if err != nil {
		return err
	}
	found, endEnquiry := false, func() error { return nil }
	n.lookOut(func() bool {
		var wrong error
		for _, source := range n.sources(topic) {
			if slices.Contains(poseTypes, source.Type) {
				found = true
				n.fault("pose_topic", errors.Join(endEnquiry(), n.listenForPose(source.Type)))
				return true
			}
			wrong = fmt.Errorf("%s has the type %.60q, but must have one of %v", topic, source.Type, poseTypes)
		}
		n.fault("pose_topic", wrong)
		return false
	})
	// An enquiry must guess the type, and a publisher of another warns of that. So it is the last resort.
	const discoveryTime = 2 * time.Second
	time.AfterFunc(discoveryTime, func() {
		n.ros.Post(func() {
			if found {
				return
			}
			end, err := ros.Enquire(n.ros, poseTypes[0], n.params.PoseTopic)
			n.fault("pose_topic", err)
			if err == nil {
				endEnquiry = end
			}
		})
	})
	return nil
}

var poseTypes = []string{msg.PoseWithCovarianceStampedType, msg.PoseStampedType, msg.OdometryType}

func (n *node) listenForPose(typeName string) error {
	if typeName == msg.PoseStampedType {
		return listenToNewest(n, typeName, n.params.PoseTopic, false, n.hearPose)
	}
	// The other two have these fields in common.
	return listenToNewest(n, typeName, n.params.PoseTopic, false, func(m *msg.PoseWithCovarianceStamped) {
		n.hearPose(&msg.PoseStamped{Header: m.Header, Pose: m.Pose.Pose})
	})
}

func (n *node) hearPose(m *msg.PoseStamped) {
	n.locator.heard = m
	n.wake()
}
