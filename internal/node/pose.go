//go:build ros

package node

import (
	"errors"
	"slices"
	"time"

	"auction_routing/internal/frames"
	"auction_routing/internal/mission"
	"auction_routing/internal/ros"
	"auction_routing/internal/ros/msg"
)

// pose holds the sources of the robot's pose.
type pose struct {
	locator   locator
	tf        []*ros.Subscription
	listening bool
	soughtAt  time.Duration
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
	return errors.Join(err, listenToNewest(n, msg.BatteryStateType, "battery_state", false, func(m *msg.BatteryState) {
		n.robot.SetCharge(float64(m.Percentage))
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
	n.tf = append(n.tf, moving)
	_, err = ros.Subscribe(n.ros, msg.TFMessageType, topic+"_static", ros.QoS{Reliable: true, Latched: true, Depth: depth}, add(true))
	return err
}

// readTF catches up with TF, which comes too often to wake for.
func (n *node) readTF() {
	for _, s := range n.tf {
		s.Drain()
	}
}

func (n *node) locate() (mission.Point, string) {
	n.readTF()
	if n.params.PoseSource == fromTopic {
		n.seekPoseTopic()
	}
	return n.locator.locate(n.now())
}

// seekPoseTopic subscribes once a publisher shows which type the topic has.
func (n *node) seekPoseTopic() {
	const interval = 200 * time.Millisecond
	if n.listening || n.uptime()-n.soughtAt < interval {
		return
	}
	n.soughtAt = n.uptime()
	topic, err := n.ros.Resolve(n.params.PoseTopic)
	for _, typeName := range []string{msg.PoseWithCovarianceStampedType, msg.OdometryType, msg.PoseStampedType} {
		if topics, _ := n.ros.Topics(typeName); err != nil || n.listening || !slices.Contains(topics, topic) {
			continue
		}
		if n.listening = true; typeName == msg.PoseStampedType {
			err = listenToNewest(n, typeName, n.params.PoseTopic, false, n.hearPose)
		} else { // the two have these fields in common
			err = listenToNewest(n, typeName, n.params.PoseTopic, false, func(m *msg.PoseWithCovarianceStamped) {
				n.hearPose(&msg.PoseStamped{Header: m.Header, Pose: m.Pose.Pose})
			})
		}
	}
	n.fault("pose_topic", err)
}

func (n *node) hearPose(m *msg.PoseStamped) {
	n.locator.heard = m
	n.wake()
}
