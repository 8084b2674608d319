package wire

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"auction_routing/internal/mission"
	"auction_routing/internal/ros/frames"
	"auction_routing/internal/ros/msg"
	"auction_routing/internal/team"
)

func same(t *testing.T, want, got any) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 1e-9), cmpopts.EquateNaNs()); diff != "" {
		t.Error(diff)
	}
}

func TestATargetSurvivesTheWire(t *testing.T) {
	targets := []mission.Target{
		{ID: "plain", At: mission.Point{X: 1, Y: 2}},
		{ID: "full", Yaw: new(0.0), Dwell: 3 * mission.Second / 2, Priority: -3, Requires: []string{"arm"}},
	}
	array := TargetArray{Targets: []Target{NewTarget(targets[0]), NewTarget(targets[1])}}
	same(t, targets, array.Mission(frames.Identity))
}

func TestTargetsMoveToTheMapFrameAndBadOnesStayBad(t *testing.T) {
	toMap, _ := frames.Of(msg.NewPose(10, 0, math.Pi/2))
	array := TargetArray{Targets: []Target{
		{ID: "turned", Position: msg.Point{X: 1}, HasYaw: true, Yaw: 1},
		{ID: "nan", Position: msg.Point{X: math.NaN()}},
		{ID: "for ever", Dwell: math.Inf(1)},
	}}
	same(t, []mission.Target{
		{ID: "turned", At: mission.Point{X: 10, Y: 1}, Yaw: new(1 + math.Pi/2)},
		{ID: "nan", At: mission.Point{X: math.NaN()}},
		{ID: "for ever", At: mission.Point{X: 10}, Dwell: -1},
	}, array.Mission(toMap))
}

func TestPosesAreNamedAfterTheirPlaces(t *testing.T) {
	place := msg.Point{X: 1, Y: -2}
	same(t, []Target{
		{ID: "(1.000,-2.000)", Position: place},
		{ID: "(1.000,-2.000)#2", Position: place, HasYaw: true, Yaw: 3},
	}, FromPoses(&msg.PoseArray{Poses: []msg.Pose{{Position: place}, msg.NewPose(1, -2, 3)}}).Targets)
}

func TestOnlyAStampedPointIsMeantAfresh(t *testing.T) {
	same(t, false, FromPoint(&msg.PointStamped{}).Again)
	same(t, true, FromPoint(&msg.PointStamped{Header: msg.Header{Stamp: msg.Time{Sec: 1}}}).Again)
}

func TestStatusGivesSeconds(t *testing.T) {
	view := team.Status{Targets: []team.TargetStatus{
		{ID: "a", At: mission.Point{X: 1, Y: 2}, State: team.Assigned, Robot: "tb1", Arrival: mission.Second / 2},
	}}
	objective, rule, _ := mission.Choose("", "")
	want := []TargetStatus{{ID: "a", Position: msg.Point{X: 1, Y: 2}, State: "assigned", Robot: "tb1", Arrival: 0.5}}
	same(t, want, NewStatus(&view, objective, rule).Targets)
}
