//go:build ros

package ros

import (
	"slices"
	"testing"
)

type logLine struct {
	Level           uint8
	Name, Msg, File string
}

func TestLogsReachRosoutAsText(t *testing.T) {
	n := start(t, "-r", "__ns:=/tb1", "--log-level", "tb1.node:=warn")
	got := collect[logLine](n, rosoutType, "/rosout")
	n.Logger().Info("below the level")
	n.Logger().Warn("100%s%n {name} größe\n\x1b[2J\x00\u202e")
	n.Logger().With("robot", "tb1").WithGroup("target").Error("failed", "id", "shelf a\n", "tries", 3)

	want := []logLine{
		{30, "tb1.node", `100%s%n {name} größe\n\x1b[2J\x00\u202e`, "log_test.go"},
		{40, "tb1.node", `failed robot=tb1 target.id="shelf a\n" target.tries=3`, "log_test.go"},
	}
	spinUntil(t, n, "the log", func() bool { return len(*got) >= len(want) })
	if !slices.Equal(*got, want) {
		t.Errorf("got %+v, want %+v", *got, want)
	}
}
