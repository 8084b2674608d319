package missionfile

import (
	"cmp"
	"encoding/json"
)

// The normal form has every key. Null stands for "none".
type (
	normalFile struct {
		Map           *string        `json:"map"`
		RobotRadius   float64        `json:"robot_radius"`
		AllowUnknown  bool           `json:"allow_unknown"`
		ReturnToStart bool           `json:"return_to_start"`
		Robots        []normalRobot  `json:"robots"`
		Targets       []normalTarget `json:"targets"`
	}
	normalRobot struct {
		Name string `json:"name"`
		normalPoint
		Yaw          float64      `json:"yaw"`
		Speed        float64      `json:"speed"`
		Capabilities []string     `json:"capabilities"`
		MaxDistance  *float64     `json:"max_distance"`
		Home         *normalPoint `json:"home"`
	}
	normalTarget struct {
		ID string `json:"id"`
		normalPoint
		Yaw      *float64 `json:"yaw"`
		Dwell    float64  `json:"dwell"`
		Priority int32    `json:"priority"`
		Requires []string `json:"requires"`
	}
	normalPoint struct {
		X float64 `json:"x"`
		Y float64 `json:"y"`
	}
)

// MarshalJSON writes f in normal form: a mission file with all defaults and
// homes filled in, which means the same in any folder.
func (f *File) MarshalJSON() ([]byte, error) {
	normal := normalFile{
		nilIfZero(f.Map), f.RobotRadius, f.AllowUnknown, f.ReturnToStart, []normalRobot{}, []normalTarget{},
	}
	for _, r := range f.Mission.Robots {
		normal.Robots = append(normal.Robots, normalRobot{
			r.Name, normalPoint(r.At), r.Yaw, cmp.Or(r.Speed, 1), append([]string{}, r.Capabilities...),
			nilIfZero(r.MaxDistance), (*normalPoint)(r.Home),
		})
	}
	for _, t := range f.Mission.Targets {
		normal.Targets = append(normal.Targets, normalTarget{
			t.ID, normalPoint(t.At), t.Yaw, t.Dwell.Seconds(), t.Priority, append([]string{}, t.Requires...),
		})
	}
	return json.Marshal(normal)
}

func nilIfZero[T comparable](v T) *T {
	var zero T
	if v == zero {
		return nil
	}
	return &v
}
