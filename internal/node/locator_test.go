package node

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"auction_routing/internal/ros/frames"
	"auction_routing/internal/ros/msg"
)

var noon = time.Unix(43_200, 0)

// chain adds links "parent>child", each a metre long.
func chain(tree *frames.Tree, links string) {
	for link := range strings.FieldsSeq(links) {
		parent, child, _ := strings.Cut(link, ">")
		tree.Add(&msg.TransformStamped{
			Header: msg.Header{Stamp: msg.NewTime(noon), FrameID: parent}, ChildFrameID: child,
			Transform: msg.Transform{Translation: msg.Point{X: 1}},
		}, false, noon)
	}
}

func TestFramesUnderEitherConvention(t *testing.T) {
	for name, c := range map[string]struct {
		own, global, frame string
		x                  float64
		err                string
	}{
		"TurtleBot 4":        {own: "map>odom odom>base_link", global: "map>base_link", frame: "base_link", x: 2},
		"TurtleBot 3":        {global: "map>tb1/odom tb1/odom>tb1/base_link map>base_link", frame: "base_link", x: 2},
		"a frame above map":  {global: "world>map map>tb1/base_link", frame: "world", x: -1},
		"the map frame":      {frame: "/map"},
		"a teammate's frame": {global: "map>tb2/base_link", frame: "base_link", err: `"base_link" to frame "map"`},
		"not localised yet":  {own: "odom>base_link", global: "map>base_link", frame: "base_link", err: "check localisation"},
	} {
		l := locator{params: Defaults(), name: "tb1"}
		chain(&l.ownTF, c.own)
		chain(&l.globalTF, c.global)
		got, err := l.toMap(c.frame, noon)
		if !says(err, c.err) || got.Pose().Position.X != c.x {
			t.Errorf("%s: got %v, %v", name, got.Pose().Position, err)
		}
	}
}

// says reports whether err has the text, or is nil if there is none.
func says(err error, text string) bool {
	return err == nil && text == "" || err != nil && text != "" && strings.Contains(err.Error(), text)
}

func TestLocate(t *testing.T) {
	in := func(frame string, x float64) *msg.PoseStamped {
		return &msg.PoseStamped{Header: msg.Header{FrameID: frame}, Pose: msg.NewPose(x, 0, 0)}
	}
	later := noon.Add(time.Minute)
	for name, c := range map[string]struct {
		source string
		heard  *msg.PoseStamped
		now    time.Time
		x      float64
		lost   string
	}{
		"TF":                  {fromTF, nil, noon, 2, ""},
		"stale TF":            {fromTF, nil, later, 0, "is stale"},
		"no clock":            {fromTopic, in("map", 5), noTime, 0, "/clock has not started"},
		"fixed":               {fixed, nil, noTime, 7, ""},
		"AMCL at rest":        {fromTopic, in("map", 5), later, 5, ""},
		"odometry":            {fromTopic, in("odom", 5), noon, 6, ""},
		"odometry, AMCL dead": {fromTopic, in("odom", 5), later, 0, "is stale"},
		"silence":             {fromTopic, nil, noon, 0, "nothing has come"},
		"not a number":        {fromTopic, in("map", math.NaN()), noon, 0, "not finite"},
		"far away":            {fromTopic, in("map", 1e100), noon, 0, "1e+100"},
	} {
		l := locator{params: Defaults(), name: "tb1", heard: c.heard}
		l.params.PoseSource, l.params.StartPose = c.source, []float64{7, 0}
		chain(&l.ownTF, "map>odom odom>base_link")
		if at, lost := l.locate(c.now); at.At.X != c.x || !strings.Contains(lost, c.lost) || (lost == "") != (c.lost == "") {
			t.Errorf("%s: got %v, %q", name, at, lost)
		}
	}
}

func TestSimulatedTimeNeverGoesBack(t *testing.T) {
	var c simClock
	for _, step := range []struct{ heard, now, elapsed int64 }{ // milliseconds
		{0, 0, 0},
		{50_000, 50_000, 0},
		{51_000, 51_000, 1000},
		{50_900, 51_000, 1000}, // noise
		{51_000, 51_000, 1000},
		{2000, 2000, 1000}, // a reset
		{2500, 2500, 1500},
	} {
		c.hear(time.UnixMilli(step.heard))
		if c.now().UnixMilli() != step.now || c.elapsed.Milliseconds() != step.elapsed {
			t.Fatalf("%v: got %+v", step, c)
		}
	}
}

func TestBacklogWaitsForFramesInOrder(t *testing.T) {
	var b backlog
	var passed, known []string
	for _, frame := range []string{"world", "map", "moon"} {
		b = append(b, held{frame, time.Second, func() { passed = append(passed, frame) }})
	}
	for _, step := range []struct {
		now        time.Duration
		news, want string
	}{{0, "map", ""}, {0, "world", "world map"}, {time.Second, "", "world map moon"}} {
		known = append(known, step.news)
		b.release(step.now, func(frame string) bool { return slices.Contains(known, frame) })
		if got := strings.Join(passed, " "); got != step.want {
			t.Fatalf("%v: passed %q", step, got)
		}
	}
}
