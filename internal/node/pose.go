//go:build ros

package node

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"auction_routing/internal/frames"
	"auction_routing/internal/mission"
	"auction_routing/internal/ros"
	"auction_routing/internal/ros/msg"
)

// pose holds the sources of the robot's pose.
type pose struct {
	// Nav2 and the TurtleBot 4 keep TF under the robot's namespace. The
	// TurtleBot 3 shares the global topic, and prefixes its frames instead.
	ownTF, globalTF frames.Tree

	heard     *msg.PoseStamped // from pose_topic
	listening bool
	soughtAt  time.Duration
}

func (n *node) connectPose() error {
	err := n.connectTF("tf", &n.ownTF)
	if err == nil && n.ros.Namespace() != "/" {
		err = n.connectTF("/tf", &n.globalTF)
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
	const depth = 100
	add := func(static bool) func(*msg.TFMessage, ros.Info) {
		return func(m *msg.TFMessage, _ ros.Info) {
			for i := range m.Transforms {
				tree.Add(&m.Transforms[i], static, n.now())
			}
		}
	}
	if _, err := ros.Subscribe(n.ros, msg.TFMessageType, topic, ros.QoS{Depth: depth}, add(false)); err != nil {
		return err
	}
	_, err := ros.Subscribe(n.ros, msg.TFMessageType, topic+"_static", ros.QoS{Reliable: true, Latched: true, Depth: depth}, add(true))
	return err
}

// lookUp finds frame under either convention, preferring what is surely this robot's.
func (n *node) lookUp(frame string) (frames.Transform, time.Duration, error) {
	prefixed := n.cfg.Name + "/" + frames.Name(frame)
	tree := &n.ownTF
	switch {
	case n.ownTF.Has(prefixed):
		frame = prefixed
	case n.ownTF.Has(frame):
	case n.globalTF.Has(prefixed):
		tree, frame = &n.globalTF, prefixed
	case n.globalTF.Has(frame):
		tree = &n.globalTF
	}
	return tree.Lookup(n.params.MapFrame, frame, n.now())
}

// toMap returns the transform from frame, where none means the map frame.
func (n *node) toMap(frame string) (frames.Transform, error) {
	if frame == "" || frames.Name(frame) == frames.Name(n.params.MapFrame) {
		return frames.Identity, nil
	}
	t, _, err := n.lookUp(frame)
	return t, err
}

// locate returns the robot's position, or else what it is waiting for.
func (n *node) locate() (mission.Point, string) {
	var t frames.Transform
	var err error
	switch n.params.PoseSource {
	case fixed:
		return n.robot.Body.At, ""
	case fromTopic:
		t, err = n.poseFromTopic()
	default:
		t, err = n.poseFromTF()
	}
	position := t.Pose().Position
	at := mission.Point{X: position.X, Y: position.Y}
	if err == nil {
		err = mission.ValidatePoint(at)
	}
	if err != nil {
		return mission.Point{}, "waiting for a pose: " + err.Error()
	}
	return at, ""
}

func (n *node) poseFromTF() (frames.Transform, error) {
	if n.params.UseSimTime && n.simTime.IsZero() {
		return frames.Identity, errors.New("use_sim_time is set, but nothing has come on /clock")
	}
	t, age, err := n.lookUp(n.params.BaseFrame)
	if err == nil && age > seconds(n.params.TransformTimeout) {
		err = fmt.Errorf("TF for frame %q is stale; check localisation and use_sim_time", n.params.BaseFrame)
	}
	return t, err
}

func (n *node) poseFromTopic() (frames.Transform, error) {
	if n.seekPoseTopic(); n.heard == nil {
		return frames.Identity, fmt.Errorf("nothing has come on topic %q", n.params.PoseTopic)
	}
	inFrame, ok := frames.Of(n.heard.Pose)
	if !ok {
		return frames.Identity, fmt.Errorf("the one on topic %q is not finite", n.params.PoseTopic)
	}
	toMap, err := n.toMap(n.heard.Header.FrameID)
	return toMap.After(inFrame), err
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
	n.heard = m
	n.wake()
}
