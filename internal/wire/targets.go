package wire

import (
	"auction_routing/internal/mission"
	"auction_routing/internal/ros/msg"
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

// NewTarget returns one stop of j as a message. Its id also says which stop it is, if j has several.
func NewTarget(j *mission.Job, stop int) Target {
	s := newJobStop(j.Stops[stop])
	return Target{j.Label(stop), s.Position, s.HasYaw, s.Yaw, s.Dwell, j.Priority, j.Requires}
}

// TargetArray is msg/TargetArray, and the request of srv/AddTargets.
type TargetArray struct {
	Header  msg.Header
	Targets []Target
	Again   bool
}

// Jobs returns the targets as jobs.
func (a *TargetArray) Jobs() *JobArray {
	jobs := &JobArray{Header: a.Header, Again: a.Again, Jobs: make([]Job, len(a.Targets))}
	for i, t := range a.Targets {
		jobs.Jobs[i] = Job{
			ID: t.ID, Stops: []JobStop{{Position: t.Position, HasYaw: t.HasYaw, Yaw: t.Yaw, Dwell: t.Dwell}},
			Priority: t.Priority, RequiredCapabilities: t.RequiredCapabilities,
		}
	}
	return jobs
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
