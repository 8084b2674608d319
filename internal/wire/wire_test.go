package wire

import (
	"math"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"auction_routing/internal/mission"
	"auction_routing/internal/ros/frames"
	"auction_routing/internal/ros/msg"
	"auction_routing/internal/team"
	"auction_routing/internal/team/ledger"
)

func same(t *testing.T, want, got any) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 1e-9), cmpopts.EquateNaNs()); diff != "" {
		t.Error(diff)
	}
}

func TestATargetSurvivesTheWire(t *testing.T) {
	targets := []mission.Job{
		mission.Target("plain", mission.Point{X: 1, Y: 2}),
		{ID: "full", Stops: []mission.Stop{{Yaw: new(0.0), Dwell: 3 * mission.Second / 2}}, Priority: -3, Requires: []string{"arm"}},
	}
	array := TargetArray{Targets: []Target{NewTarget(&targets[0], 0), NewTarget(&targets[1], 0)}}
	same(t, targets, array.Jobs().Mission(frames.Identity))
}

func TestTargetsMoveToTheMapFrameAndBadOnesStayBad(t *testing.T) {
	toMap, _ := frames.Of(msg.NewPose(10, 0, math.Pi/2))
	array := TargetArray{Targets: []Target{
		{ID: "turned", Position: msg.Point{X: 1}, HasYaw: true, Yaw: 1},
		{ID: "nan", Position: msg.Point{X: math.NaN()}},
		{ID: "for ever", Dwell: math.Inf(1)},
	}}
	same(t, []mission.Job{
		{ID: "turned", Stops: []mission.Stop{{At: mission.Point{X: 10, Y: 1}, Yaw: new(1 + math.Pi/2)}}},
		mission.Target("nan", mission.Point{X: math.NaN()}),
		{ID: "for ever", Stops: []mission.Stop{{At: mission.Point{X: 10}, Dwell: -1}}},
	}, array.Jobs().Mission(toMap))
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
	view := team.Status{Jobs: []team.JobStatus{
		{ID: "a", At: mission.Point{X: 1, Y: 2}, State: team.Assigned, Robot: "tb1", Arrival: mission.Second / 2},
	}}
	objective, rule, _ := mission.Choose("", "")
	want := []TargetStatus{{ID: "a", Position: msg.Point{X: 1, Y: 2}, State: "assigned", Robot: "tb1", Arrival: 0.5}}
	same(t, want, NewStatus(&view, objective, rule).Targets)
}

func TestTheSenderOfAnyProtocolCanBeRead(t *testing.T) {
	for _, cdr := range []string{"\x00\x01\x00\x00\x07\x00..\x04\x00\x00\x00tb1\x00more", "\x00\x00\x00\x00\x00\x07..\x00\x00\x00\x04tb1\x00"} {
		for n := range len(cdr) + 1 {
			protocol, robot, ok := PeekSender([]byte(cdr[:n]))
			if ok != (n >= 16) || ok && (protocol != 7 || robot != "tb1") {
				t.Errorf("%q gave %d, %q, %v", cdr[:n], protocol, robot, ok)
			}
		}
	}
}

func TestAMessageHasOneOriginAtEveryRobot(t *testing.T) {
	origin := func(x, yaw float64, sent int64) ledger.Origin {
		return (&TargetArray{Targets: []Target{{ID: "a", Position: msg.Point{X: x}, HasYaw: true, Yaw: yaw}}}).Jobs().Origin(time.Unix(0, sent))
	}
	if first := origin(1, 0.7, 5); first != origin(1, math.Nextafter(0.7, 1), 5) || first == origin(2, 0.7, 5) || first == origin(1, 0.7, 6) {
		t.Error("an origin must depend on the time and the places, and not on a yaw's last bit")
	}
}
