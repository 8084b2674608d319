package frames

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"auction_routing/internal/ros/msg"
)

func at(seconds float64) time.Time { return time.UnixMilli(int64(seconds * 1000)) }

func stamped(parent, child string, stamp float64, p msg.Pose) *msg.TransformStamped {
	return &msg.TransformStamped{
		Header: msg.Header{Stamp: msg.NewTime(at(stamp)), FrameID: parent}, ChildFrameID: child,
		Transform: msg.Transform{Translation: p.Position, Rotation: p.Orientation},
	}
}

func TestLookupGoesUpAndDownTheTree(t *testing.T) {
	var tree Tree
	upsideDown := msg.Pose{Orientation: msg.Quaternion{X: 2}} // and not of unit length
	for _, m := range []*msg.TransformStamped{
		stamped("/map", "odom", 0, msg.NewPose(10, 0, math.Pi/2)),
		stamped("odom", "/base", 0, msg.NewPose(1, 2, math.Pi/4)),
		stamped("map", "shelf", 0, msg.Pose{Position: msg.Point{X: 3}}),
		stamped("map", "camera", 0, upsideDown),
		stamped("camera", "tag", 0, msg.NewPose(1, 2, 1)),
	} {
		tree.Add(m, true, at(0))
	}
	for _, c := range []struct {
		target, source string
		x, y, yaw      float64
	}{
		{"map", "base", 8, 1, 3 * math.Pi / 4},
		{"odom", "/map", 0, 10, -math.Pi / 2},
		{"shelf", "base", 5, 1, 3 * math.Pi / 4},
		{"map", "tag", 1, -2, -1},
		{"base", "base", 0, 0, 0},
	} {
		got, age, err := tree.Lookup(c.target, c.source, at(1000))
		p := got.Pose()
		if off := math.Hypot(p.Position.X-c.x, p.Position.Y-c.y) + math.Abs(p.Orientation.Yaw()-c.yaw); !(off < 1e-9) || age != 0 || err != nil {
			t.Errorf("%v: got %v, age %v, error %v", c, p, age, err)
		}
	}
	if !tree.Has("map") || !tree.Has("/base") || tree.Has("moon") {
		t.Error("Has must know the root and the leaves, and no other")
	}
	if _, _, err := tree.Lookup("map", "moon", at(0)); err == nil || !strings.Contains(err.Error(), `"moon" to frame "map"`) {
		t.Errorf("the error must name both frames: %v", err)
	}
}

func TestAge(t *testing.T) {
	for name, c := range map[string]struct{ stamp, heard, now, age float64 }{
		"late in coming":          {90, 100, 101, 11},
		"stamped into the future": {101, 100, 102, 2},
		"from before a reset":     {100, 100, 1, 99},
	} {
		var tree Tree
		tree.Add(stamped("map", "odom", c.stamp, msg.Pose{}), false, at(c.heard))
		tree.Add(stamped("odom", "base", c.now, msg.Pose{}), false, at(c.now))
		if _, age, _ := tree.Lookup("map", "base", at(c.now)); age.Seconds() != c.age {
			t.Errorf("%s: the age is %v, want %v s", name, age, c.age)
		}
	}
}

func TestWhichTransformReplacesTheLast(t *testing.T) {
	for name, c := range map[string]struct {
		stamp, x float64
		taken    bool
	}{
		"newer": {101, 2, true}, "overtaken": {99.5, 2, false}, "after a reset": {3, 2, true},
		"not a number": {101, math.NaN(), false}, "infinite": {101, math.Inf(1), false},
	} {
		var tree Tree
		tree.Add(stamped("map", "base", 100, msg.NewPose(1, 0, 0)), false, at(100))
		tree.Add(stamped("map", "base", c.stamp, msg.NewPose(c.x, 0, 0)), false, at(100))
		if got, _, _ := tree.Lookup("map", "base", at(100)); (got.Pose().Position.X != 1) != c.taken {
			t.Errorf("%s: x is %v", name, got.Pose().Position.X)
		}
	}
}

func TestLoopsAndFloodsAreBounded(t *testing.T) {
	var tree Tree
	tree.Add(stamped("a", "b", 0, msg.Pose{}), true, at(0))
	tree.Add(stamped("b", "a", 0, msg.Pose{}), true, at(0))
	if _, _, err := tree.Lookup("map", "a", at(0)); err == nil {
		t.Error("a loop led to the map")
	}
	for i := range 2 * maxFrames {
		tree.Add(stamped("map", fmt.Sprint(i), 0, msg.Pose{}), true, at(0))
	}
	if len(tree.joints) != maxFrames {
		t.Errorf("the tree has %d frames", len(tree.joints))
	}
}
