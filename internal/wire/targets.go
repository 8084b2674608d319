package wire

import (
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/ros/frames"
	"auction_routing/internal/ros/msg"
	"auction_routing/internal/team/fingerprint"
	"auction_routing/internal/team/ledger"
)

// Target is msg/Target.
type Target struct {
	ID                   string
	Position             msg.Point
	HasYaw               bool
	Yaw                  float64
	Dwell                float64
	Priority             int32
	RequiredCapabilities []string
}

// NewTarget returns t as a message.
func NewTarget(t mission.Target) Target {
	w := Target{
		ID: t.ID, Position: msg.Point{X: t.At.X, Y: t.At.Y}, Dwell: t.Dwell.Seconds(), Priority: t.Priority,
		RequiredCapabilities: t.Requires,
	}
	if t.Yaw != nil {
		w.HasYaw, w.Yaw = true, *t.Yaw
	}
	return w
}

// TargetArray is msg/TargetArray, and the request of srv/AddTargets.
type TargetArray struct {
	Header  msg.Header
	Targets []Target
	Again   bool
}

// Mission returns the targets in the map frame. A bad number stays bad, so that
// the ledger refuses that target alone.
func (a *TargetArray) Mission(toMap frames.Transform) []mission.Target {
	targets := make([]mission.Target, len(a.Targets))
	for i, w := range a.Targets {
		if from, ok := frames.Of(msg.Pose{Position: w.Position}); ok && toMap != frames.Identity {
			pose := toMap.After(from).Pose()
			w.Position, w.Yaw = pose.Position, w.Yaw+pose.Orientation.Yaw()
		}
		dwell, err := mission.DwellOf(w.Dwell)
		if err != nil {
			dwell = -1
		}
		targets[i] = mission.Target{
			ID: w.ID, At: mission.Point{X: w.Position.X, Y: w.Position.Y}, Dwell: dwell, Priority: w.Priority,
			Requires: w.RequiredCapabilities,
		}
		if w.HasYaw {
			targets[i].Yaw = new(w.Yaw)
		}
	}
	return targets
}

// FromPoses makes a target of each pose, facing its way unless the quaternion is all zeros.
func FromPoses(m *msg.PoseArray) *TargetArray {
	a := &TargetArray{Header: m.Header}
	ids := mission.PlaceIDs{}
	for _, p := range m.Poses {
		t := targetAt(p.Position, ids)
		t.HasYaw, t.Yaw = p.Orientation != msg.Quaternion{}, p.Orientation.Yaw()
		a.Targets = append(a.Targets, t)
	}
	return a
}

// FromPoint makes a target of a point. One with a stamp, such as a click in
// RViz, is meant afresh each time; `ros2 topic pub` repeats one without.
func FromPoint(m *msg.PointStamped) *TargetArray {
	return &TargetArray{m.Header, []Target{targetAt(m.Point, mission.PlaceIDs{})}, !m.Header.Stamp.IsZero()}
}

func targetAt(p msg.Point, ids mission.PlaceIDs) Target {
	return Target{ID: ids.Next(mission.Point{X: p.X, Y: p.Y}), Position: p}
}

// Origin names a message that a publisher sent at the given time. It leaves out
// what differs between its hearers: the publisher's id, as on Cyclone DDS, and yaws.
func (a *TargetArray) Origin(sent time.Time) ledger.Origin {
	f := fingerprint.Of(a.Header.FrameID)
	for _, t := range a.Targets {
		f = f.Text(t.ID).Float(t.Position.X).Float(t.Position.Y).Float(t.Dwell).Number(uint64(t.Priority)).Text(t.RequiredCapabilities...)
	}
	return ledger.Origin{Sent: sent.UnixNano(), Content: f.Sum()}
}
