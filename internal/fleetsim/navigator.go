//go:build ros

package fleetsim

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"strings"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/ros"
	"auction_routing/internal/ros/msg"
	"auction_routing/internal/standin"
	"auction_routing/internal/travel"
)

type result = msg.NavigateToPoseResult

// goal is a goal of one of Nav2's actions.
type goal interface {
	Succeed(*result) error
	Abort(*result) error
	Canceled(*result) error
}

// Quirks are the ways in which a real Nav2 is less obliging. They may change at any time.
type Quirks struct {
	GoalTolerance float64  // metres short of its goal at which a robot stops
	Inactive      []string // robots whose Nav2 rejects goals
	Lost          []string // robots whose Nav2 has no pose
}

// navigator puts a Robot behind the interfaces of AMCL and Nav2.
type navigator struct {
	*standin.Robot
	start     travel.Pose
	namespace string
	prefix    string // of its frames
	log       *slog.Logger
	tf        *ros.Publisher[msg.TFMessage]
	quirks    *Quirks
	costmaps  *ros.Publisher[msg.OccupancyGrid] // nil in a world without obstacles
	scanAt    time.Duration
	charging  charging

	goal   goal              // nil if it has none
	action string            // the type of goal
	poses  []msg.PoseStamped // still to come, after the one that it drives to
	ended  *standin.End      // if the way to that one has ended at once
}

func newNavigator(node *ros.Node, robot *standin.Robot, cfg *Config) (n *navigator, err error) {
	n = &navigator{Robot: robot, quirks: &cfg.Quirks, namespace: "/" + Namespace(robot.Name), log: node.Logger().With("robot", robot.Name)}
	n.start = n.pose()
	n.charging.Robot = robot
	if err := n.charging.connect(node, n.namespace, len(cfg.Chargers) > 0, n.report); err != nil {
		return nil, fmt.Errorf("its docking: %w", err)
	}
	if len(cfg.Obstacles) > 0 {
		n.costmaps, err = ros.NewPublisher[msg.OccupancyGrid](node, msg.OccupancyGridType, n.namespace+"/global_costmap/costmap", latched)
		if err != nil {
			return nil, err
		}
	}
	topic := n.namespace + "/tf"
	if cfg.GlobalTF {
		topic, n.prefix = "/tf", robot.Name+"/"
	}
	n.tf, err = ros.NewPublisher[msg.TFMessage](node, msg.TFMessageType, topic, ros.QoS{Reliable: true, Depth: 100})
	if err != nil {
		return nil, err
	}
	chassis := transform(msg.Time{}, n.prefix+"base_footprint", n.prefix+"base_link", travel.Pose{})
	chassis.Transform.Translation.Z = 0.01
	if err := latch(node, msg.TFMessageType, topic+"_static", &msg.TFMessage{Transforms: []msg.TransformStamped{chassis}}); err != nil {
		return nil, err
	}
	const through = "/navigate_through_poses"
	if serve(n, node, msg.NavigateThroughPosesType, through, func(g *msg.NavigateThroughPosesGoal) []msg.PoseStamped { return g.Poses }) != nil {
		err := serve(n, node, msg.NavigateThroughPosesType, through, func(g *msg.NavigateThroughGoalsGoal) []msg.PoseStamped { return g.Poses.Goals })
		if err != nil {
			n.log.Debug("only navigate_to_pose is served", "cause", err)
		}
	}
	if cfg.FollowPath {
		if err := serve(n, node, msg.FollowPathType, "/follow_path", func(g *msg.FollowPathGoal) []msg.PoseStamped { return g.Path.Poses }); err != nil {
			return nil, err
		}
	}
	return n, serve(n, node, msg.NavigateToPoseType, "/navigate_to_pose", func(g *msg.NavigateToPoseGoal) []msg.PoseStamped {
		return []msg.PoseStamped{g.Pose}
	})
}

func serve[G any](n *navigator, node *ros.Node, typeName, action string, poses func(*G) []msg.PoseStamped) error {
	_, err := ros.ServeAction(node, typeName, n.namespace+action, ros.ActionHandler[G, result]{
		Accept: func(*G) bool { return !slices.Contains(n.quirks.Inactive, n.Name) },
		Start:  func(g *ros.ServerGoal[G, result]) { n.begin(g, typeName, poses(g.Goal)) },
		// This is only ever called for n.goal, since no other goal is active.
		Cancel: func(*ros.ServerGoal[G, result]) { n.report(n.drop().Canceled(&result{})) },
	})
	return err
}

func transform(stamp msg.Time, parent, child string, pose travel.Pose) msg.TransformStamped {
	return msg.TransformStamped{
		Header: msg.Header{Stamp: stamp, FrameID: parent}, ChildFrameID: child,
		Transform: msg.Transform{Translation: msg.Vector3{X: pose.At.X, Y: pose.At.Y}, Rotation: msg.FromYaw(pose.Yaw)},
	}
}

func (n *navigator) lost() bool { return slices.Contains(n.quirks.Lost, n.Name) || !n.SeesMap() }

// begin does as Jazzy's Nav2: it has accepted every goal, and aborts with an empty
// result both one that it cannot begin and one that another replaces.
func (n *navigator) begin(g goal, action string, poses []msg.PoseStamped) {
	// Both navigators drive through the controller, so any goal replaces a path.
	if n.goal != nil && n.action != action && n.action != msg.FollowPathType || n.lost() || len(poses) == 0 || n.charging.move != nil {
		n.report(g.Abort(&result{}))
		return
	}
	if n.goal != nil {
		n.report(n.drop().Abort(&result{}))
	}
	if n.On != nil {
		n.log.Error("it was sent a goal without undocking")
	}
	n.goal, n.action, n.poses = g, action, poses
	n.next()
}

func (n *navigator) pose() travel.Pose { return travel.Pose{At: n.At, Yaw: n.Yaw} }

// next sets off for the goal's next pose.
func (n *navigator) next() {
	const tfError = 202
	frame, count := n.poses[0].Header.FrameID, 1
	var g standin.Goal
	if n.action == msg.FollowPathType {
		count = len(n.poses)
		for i := range n.poses {
			g.Path = append(g.Path, pointOf(&n.poses[i]))
		}
	}
	last := &n.poses[count-1]
	g.Pose, n.poses = travel.Pose{At: pointOf(last), Yaw: last.Pose.Orientation.Yaw()}, n.poses[count:]
	if strings.TrimPrefix(frame, "/") != mapFrame {
		n.conclude(&standin.End{Failed: true, Code: tfError, Message: fmt.Sprintf("the goal is in frame %.60q, not %q", frame, mapFrame)})
		return
	}
	n.ended = n.Go(g)
}

// conclude acts on the end of the way to a pose, unless that is nil.
func (n *navigator) conclude(end *standin.End) {
	switch {
	case end == nil || n.goal == nil:
	case end.Failed:
		if end.Message != "" {
			n.log.Warn("aborted a goal: " + end.Message)
		}
		n.report(n.drop().Abort(&result{ErrorCode: end.Code, ErrorMsg: end.Message}))
	case len(n.poses) > 0:
		n.next()
	default:
		n.log.Info("reached a goal", "at", fmt.Sprintf("%.2f,%.2f", n.At.X, n.At.Y))
		n.report(n.drop().Succeed(&result{}))
	}
}

func pointOf(p *msg.PoseStamped) mission.Point {
	return mission.Point{X: p.Pose.Position.X, Y: p.Pose.Position.Y}
}

// drop stops the robot and returns its goal, which is still to be ended.
func (n *navigator) drop() goal {
	g := n.goal
	n.goal, n.ended = nil, nil
	n.Halt()
	return g
}

func (n *navigator) report(err error) {
	if err != nil {
		n.log.Warn("could not end a goal", "error", err)
	}
}

// advance moves the robot, and tells where it is before telling that it has arrived.
func (n *navigator) advance(now time.Duration, stamp msg.Time) error {
	if n.Flat() && !n.Wedged {
		n.log.Error("its battery is flat")
		n.Wedged = true
	}
	n.Lost = n.lost()
	end := cmp.Or(n.Advance(now), n.ended)
	n.ended = nil
	transforms := []msg.TransformStamped{transform(stamp, n.prefix+"odom", n.prefix+"base_footprint", odometry(n.start, n.pose()))}
	if n.SeesMap() {
		transforms = slices.Insert(transforms, 0, transform(stamp, mapFrame, n.prefix+"odom", n.start))
	}
	err := errors.Join(n.tf.Publish(&msg.TFMessage{Transforms: transforms}), n.charging.advance(now, end))
	n.conclude(end)
	if n.costmaps == nil || now < n.scanAt {
		return err
	}
	n.scanAt = now + standin.ScanPeriod
	marks, end := n.Scan(now)
	n.conclude(end)
	return errors.Join(err, n.costmaps.Publish(gridMessage(costmapAround(n.At, marks), stamp)))
}
