package missionfile

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"auction_routing/internal/mission"
)

const savedWaypoints = `waypoints:
  waypoint0:
    pose:
      - 1.5
      - -0.5
      - 0
    orientation:
      - 0.70710678118654757
      - 0
      - 0
      - -0.70710678118654757
  waypoint1: {pose: [2, 3, 0], orientation: [1, 0, 0, 0]}`

func TestWaypointsPutWFirst(t *testing.T) {
	want := []mission.Job{at("waypoint0", 1.5, -0.5), at("waypoint1", 2, 3)}
	want[0].Stops[0].Yaw, want[1].Stops[0].Yaw = new(-math.Pi/2), new(0.0)
	got := must(loadText(t, "w.yaml", savedWaypoints)).Mission.Jobs
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 1e-12)); diff != "" {
		t.Error(diff)
	}
}

var waypointRefusals = map[string]string{
	"waypoints: [a]":                                                               "w.yaml:1: waypoints must map names to a pose",
	"waypoints:\n a: {pose: [1, 2, 0]}":                                            `w.yaml:2: a waypoint needs a value for "orientation"`,
	savedWaypoints + "\nrobots: []":                                                `a waypoint file has no key "robots"`,
	"waypoints:\n a: {pose: [1], orientation: [1, 0, 0, 0]}":                       "pose has 1 numbers, but needs [x y z]",
	"waypoints:\n a: {pose: [1, .nan, 0], orientation: [1, 0, 0, 0]}":              `w.yaml:2: pose y is ".nan", not a finite number`,
	"waypoints:\n a: {pose: [1, 2, 0], orientation: [0, 0, 0.707, 0.707]}":         "in the order w, x, y, z",
	savedWaypoints + "\n  waypoint1: {pose: [0, 0, 0], orientation: [1, 0, 0, 0]}": `w.yaml:13: the target id "waypoint1" is repeated`,
}

func TestWaypointRefusals(t *testing.T) { wantRefusals(t, "w.yaml", waypointRefusals) }

func FuzzWaypoints(f *testing.F) {
	f.Add([]byte(savedWaypoints))
	for text := range waypointRefusals {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, data []byte) { checkParse(t, "w.yaml", data, &targetList) })
}
