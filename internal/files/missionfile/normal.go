package missionfile

import (
	"cmp"
	"encoding/json"
)

// The normal form has every key. Null stands for "none".
type (
	normalFile struct {
		Map           *string          `json:"map"`
		RobotRadius   float64          `json:"robot_radius"`
		AllowUnknown  bool             `json:"allow_unknown"`
		ReturnToStart bool             `json:"return_to_start"`
		Robots        []normalRobot    `json:"robots"`
		Targets       []normalTarget   `json:"targets"`
		Deliveries    []normalDelivery `json:"deliveries"`
		Sequences     []normalSequence `json:"sequences"`
	}
	normalRobot struct {
		Name string `json:"name"`
		normalPoint
		Yaw          float64      `json:"yaw"`
		Speed        float64      `json:"speed"`
		Capabilities []string     `json:"capabilities"`
		MaxDistance  *float64     `json:"max_distance"`
		Home         *normalPoint `json:"home"`
		Capacity     float64      `json:"capacity"`
		HomeBy       *float64     `json:"home_by"`
	}
	normalTarget struct {
		ID string `json:"id"`
		normalStop
		normalJob
	}
	normalDelivery struct {
		ID      string     `json:"id"`
		Load    float64    `json:"load"`
		Pickup  normalStop `json:"pickup"`
		Dropoff normalStop `json:"dropoff"`
		normalJob
	}
	normalSequence struct {
		ID    string       `json:"id"`
		Stops []normalStop `json:"stops"`
		normalJob
	}
	normalStop struct {
		normalPoint
		Yaw      *float64 `json:"yaw"`
		Dwell    float64  `json:"dwell"`
		Earliest float64  `json:"earliest"`
		Latest   *float64 `json:"latest"`
	}
	normalJob struct {
		Priority int32    `json:"priority"`
		Requires []string `json:"requires"`
		Robot    *string  `json:"robot"`
		Every    *float64 `json:"every"`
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
		nilIfZero(f.Map), f.RobotRadius, f.AllowUnknown, f.ReturnToStart, []normalRobot{}, []normalTarget{}, []normalDelivery{}, []normalSequence{},
	}
	for _, r := range f.Mission.Robots {
		normal.Robots = append(normal.Robots, normalRobot{
			r.Name, normalPoint(r.At), r.Yaw, cmp.Or(r.Speed, 1), append([]string{}, r.Capabilities...),
			nilIfZero(r.MaxDistance), (*normalPoint)(r.Home), r.Capacity.Units(), nilIfZero(r.HomeBy.Seconds()),
		})
	}
	for _, j := range f.Mission.Jobs {
		terms := normalJob{j.Priority, append([]string{}, j.Requires...), nilIfZero(j.Robot), nilIfZero(j.Every.Seconds())}
		var stops []normalStop
		for _, s := range j.Stops {
			stops = append(stops, normalStop{normalPoint(s.At), s.Yaw, s.Dwell.Seconds(), s.Earliest.Seconds(), nilIfZero(s.Latest.Seconds())})
		}
		switch {
		case j.Delivery:
			normal.Deliveries = append(normal.Deliveries, normalDelivery{j.ID, j.Load.Units(), stops[0], stops[1], terms})
		case len(stops) == 1:
			normal.Targets = append(normal.Targets, normalTarget{j.ID, stops[0], terms})
		default:
			normal.Sequences = append(normal.Sequences, normalSequence{j.ID, stops, terms})
		}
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
