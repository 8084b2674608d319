package display

import (
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"auction_routing/internal/mission"
	"auction_routing/internal/ros/msg"
	"auction_routing/internal/team"
	"auction_routing/internal/team/auction"
	"auction_routing/internal/travel"
	"auction_routing/internal/view/report"
	"auction_routing/internal/wire"
)

func same(t *testing.T, want, got any) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 1e-9)); diff != "" {
		t.Error(diff)
	}
}

func TestARouteIsDrawnFromTheRobotToItsHome(t *testing.T) {
	d := Route{Floor: travel.Open{}, Home: &mission.Point{X: 1, Y: 1}, Step: 1, Goals: []auction.Goal{
		{Stop: mission.Stop{At: mission.Point{Y: 2}}},
		{Stop: mission.Stop{At: mission.Point{X: 1, Y: 2}, Yaw: new(3.0)}},
	}}
	for i, g := range d.Goals {
		d.Goals[i].Spot, _ = d.Floor.Locate(g.At)
	}
	path, stops := d.Draw(msg.Header{})
	var poses []msg.Pose
	for _, p := range path.Poses {
		poses = append(poses, p.Pose)
	}
	const north = math.Pi / 2
	same(t, []msg.Pose{msg.NewPose(0, 2, north), msg.NewPose(1, 2, 3)}, stops.Poses)
	same(t, []msg.Pose{
		msg.NewPose(0, 0, north), msg.NewPose(0, 1, north), msg.NewPose(0, 2, 0), msg.NewPose(1, 2, -north), msg.NewPose(1, 1, -north),
	}, poses)

	shown := d
	d.From.X = 0.04
	same(t, true, d.SameStops(&shown) && d.SamePath(&shown))
	d.From.X = 0.06
	same(t, false, d.SamePath(&shown))

	d.From.X, d.Goals[1].Spot = 0, nil // no room there on the newest map
	path, _ = d.Draw(msg.Header{})
	same(t, msg.Point{Y: 2}, path.Poses[len(path.Poses)-1].Pose.Position)

	d.Halted = true
	path, stops = d.Draw(msg.Header{})
	same(t, []int{0, 2}, []int{len(path.Poses), len(stops.Poses)})
}

func TestDiagnose(t *testing.T) {
	vault := wire.TargetStatus{ID: "vault", State: team.Unassigned, Reason: "unreachable"}
	for _, c := range []struct {
		status wire.Status
		level  uint8
		text   string
	}{
		{wire.Status{Waiting: team.WaitingForTargets}, msg.DiagnosticOK, "idle"},
		{wire.Status{Waiting: "waiting for a map"}, msg.DiagnosticWarn, "waiting for a map"},
		{wire.Status{Paused: true}, msg.DiagnosticWarn, "fleet resume"},
		{wire.Status{Activity: "waiting for Nav2"}, msg.DiagnosticWarn, "check that Nav2"},
		{wire.Status{Team: []team.Teammate{{Name: "tb2", Unfit: team.OutOfContact}}}, msg.DiagnosticWarn, `"tb2" is out of contact`},
		{wire.Status{Targets: []wire.TargetStatus{vault}}, msg.DiagnosticWarn, `nobody can take "vault"`},
		{wire.Status{Problems: []string{"disk full"}, Paused: true}, msg.DiagnosticError, "disk full. paused"},
	} {
		if got := Diagnose("/tb1/auction_node", &c.status, &wire.JobStatusArray{}); got.Level != c.level || !strings.Contains(got.Message, c.text) {
			t.Errorf("level %d, %q; want %d, %q", got.Level, got.Message, c.level, c.text)
		}
	}
}

func TestMarkersShowStatesAndWhatIsLeftOfRoutes(t *testing.T) {
	target := func(id string, x float64, state, robot string) wire.TargetStatus {
		return wire.TargetStatus{ID: id, Position: msg.Point{X: x}, State: state, Robot: robot}
	}
	all := Markers(&wire.Status{
		Routes: []report.Route{{Robot: "tb1", Targets: []string{"a", "c", "b"}}, {Robot: "tb2", Targets: []string{"d"}}},
		Targets: []wire.TargetStatus{
			target("b", 2, team.Assigned, "tb1"), target("c", 3, team.Assigned, "tb1"),
			target("d", 4, team.Assigned, "tb2"), target("a", 1, "done", "tb1"),
		},
	}, &wire.JobStatusArray{}, &Traffic{}).Markers
	shown := map[string]msg.Marker{}
	for _, m := range all {
		shown[m.NS] = m
	}
	route, colors := shown["route tb1"], shown["assigned"].Colors
	same(t, msg.MarkerDeleteAll, all[0].Action)
	same(t, []msg.Point{{X: 1}}, shown["done"].Points)
	same(t, []msg.Point{{X: 3}, {X: 2}}, route.Points)
	same(t, []bool{true, false}, []bool{colors[0] == route.Color, colors[2] == route.Color})
}
