package robot

import (
	"strings"
	"testing"

	"auction_routing/internal/robot/dock"
	"auction_routing/internal/travel"
)

func TestEachStepSaysWhatItDoesWaitsForAndFailsOf(t *testing.T) {
	const shelf = `"shelf"`
	door, seen := travel.Area{{X: 5, Y: 1.5}}, map[Step]bool{}
	for _, c := range []struct {
		situation
		step     Step
		activity string
		waits    bool
		failure  string
	}{
		{situation{free: true}, Idle, "idle", false, "auction"},
		{situation{free: true, charging: true}, Idle, "idle", false, "no way"},
		{situation{onDock: true}, Held, "docked", true, ""},
		{situation{free: true, next: "round"}, Rest, `idle until "round" is due`, false, ""},
		{situation{free: true, errand: shelf, move: dock.Undock}, Undock, "waiting to undock", false, "cannot undock"},
		{situation{free: true, move: dock.Dock, moving: true}, Dock, "docking", false, "cannot dock"},
		{situation{free: true, errand: shelf, driving: "driving to"}, Drive, `driving to "shelf"`, false, "stands still"},
		{situation{free: true, errand: shelf, driving: "driving to", circling: true}, Drive, `driving to "shelf"`, false, "circles"},
		{situation{free: true, errand: shelf, driving: "waiting for Nav2 to drive to", waitsForNav2: true}, Drive, `waiting for Nav2 to drive to "shelf"`, true, ""},
		{situation{free: true, errand: shelf, aside: true}, Drive, "making room", false, ""},
		{situation{free: true, errand: shelf, obstacle: door}, Watch, "watching an obstacle at (5.0, 1.5)", false, "in its way at (5.0, 1.5)"},
		{situation{free: true, errand: shelf, driving: "staying at", arrived: true, obstacle: door}, Stay, `staying at "shelf"`, true, ""},
		{situation{free: true, aside: true}, MakeRoom, "leaving a passage", false, ""},
	} {
		s := &c.situation
		step := s.step()
		seen[step] = true
		if is := steps[step]; step != c.step || is.activity(s) != c.activity || is.waits(s) != c.waits || !strings.Contains(is.failure(s), c.failure) {
			t.Errorf("%+v: the step is %v, %q, waits: %v, and fails as %q", *s, step, is.activity(s), is.waits(s), is.failure(s))
		}
	}
	if len(seen) != len(steps) {
		t.Errorf("only the steps %v are tested", seen)
	}
}
