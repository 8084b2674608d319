package node

import (
	"errors"
	"fmt"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/ros/frames"
	"auction_routing/internal/ros/msg"
	"auction_routing/internal/travel"
)

// locator works out where the robot and other frames are in the map frame.
type locator struct {
	params *Params
	name   string // of the robot

	// Nav2 and the TurtleBot 4 keep TF under the robot's namespace. The
	// TurtleBot 3 shares the global topic, and prefixes its frames instead.
	ownTF, globalTF frames.Tree

	heard *msg.PoseStamped // from pose_topic
}

// find looks for frame under either convention, preferring what is surely this robot's.
func (l *locator) find(frame string) (*frames.Tree, string) {
	for _, tree := range []*frames.Tree{&l.ownTF, &l.globalTF} {
		for _, name := range []string{l.name + "/" + frames.Name(frame), frame} {
			if tree.Has(name) {
				return tree, name
			}
		}
	}
	return &l.ownTF, frame
}

// toMap returns the transform from frame, where none means the map frame.
func (l *locator) toMap(frame string, now time.Time) (frames.Transform, error) {
	if frame == "" || frames.Name(frame) == frames.Name(l.params.MapFrame) {
		return frames.Identity, nil
	}
	tree, frame := l.find(frame)
	t, age, err := tree.Lookup(l.params.MapFrame, frame, now)
	switch {
	case err != nil:
		return t, fmt.Errorf("%w; check localisation and the frames' names", err)
	case age > seconds(l.params.TransformTimeout):
		return t, fmt.Errorf("TF from frame %.60q to frame %.60q is stale; check localisation and use_sim_time", frame, l.params.MapFrame)
	}
	return t, nil
}

// locate returns the robot's pose, or else what it is waiting for.
func (l *locator) locate(now time.Time) (travel.Pose, string) {
	t, err := l.pose(now)
	position := t.Pose().Position
	at := mission.Point{X: position.X, Y: position.Y}
	if err == nil {
		err = mission.ValidatePoint(at)
	}
	if err != nil {
		return travel.Pose{}, "waiting for a pose: " + err.Error()
	}
	return travel.Pose{At: at, Yaw: t.Pose().Orientation.Yaw()}, ""
}

func (l *locator) pose(now time.Time) (frames.Transform, error) {
	switch p := l.params; {
	case p.PoseSource == fixed:
		start := p.robot(l.name).Body
		t, _ := frames.Of(msg.NewPose(start.At.X, start.At.Y, start.Yaw))
		return t, nil
	case now.Equal(noTime): // no dwell or timeout would ever end
		return frames.Identity, errors.New("use_sim_time is set, but /clock has not started; start the simulator")
	case p.PoseSource == fromTF:
		return l.toMap(p.BaseFrame, now)
	case l.heard == nil:
		return frames.Identity, fmt.Errorf("nothing has come on topic %q; check localisation and pose_topic", p.PoseTopic)
	}
	inFrame, ok := frames.Of(l.heard.Pose)
	if !ok {
		return frames.Identity, fmt.Errorf("the one on topic %q is not finite", l.params.PoseTopic)
	}
	toMap, err := l.toMap(l.heard.Header.FrameID, now)
	return toMap.After(inFrame), err
}
