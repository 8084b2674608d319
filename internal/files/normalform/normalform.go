// Package normalform writes a mission as a JSON mission file with all defaults and homes filled in, which means the same in any folder.
package normalform

import (
	"cmp"
	"encoding/json"

	"auction_routing/internal/mission"
)

// Settings are the keys of a mission file that hold no list.
type Settings struct {
	RobotRadius   float64 `json:"robot_radius"`
	AllowUnknown  bool    `json:"allow_unknown"`
	ReturnToStart bool    `json:"return_to_start"`
}

// The normal form has every key, but for those of a site, closures, a battery or a robot's own radius that are not there. Null stands for "none".
type (
	normalFile struct {
		Map *string `json:"map"`
		Settings
		Robots     []normalRobot            `json:"robots"`
		Targets    []normalTarget           `json:"targets"`
		Deliveries []normalDelivery         `json:"deliveries"`
		Sequences  []normalSequence         `json:"sequences"`
		Site       map[string][]normalPlace `json:"site,omitempty"`
		Closures   []normalClosure          `json:"closures,omitempty"`
	}
	normalPlace struct {
		Name string `json:"name"`
		normalPoint
		Yaw    *float64 `json:"yaw"`
		DockID string   `json:"dock_id,omitempty"`
	}
	normalClosure struct {
		ID       string        `json:"id"`
		Area     []normalPoint `json:"area"`
		Earliest float64       `json:"earliest"`
		Latest   *float64      `json:"latest"`
	}
	normalBattery struct {
		Start      float64  `json:"battery_start"`
		Runtime    *float64 `json:"battery_runtime"`
		Low        float64  `json:"battery_low"`
		ChargeTime float64  `json:"charge_time"`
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
		Radius       float64      `json:"robot_radius,omitempty"`
		*normalBattery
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
		ID       string       `json:"id"`
		Stops    []normalStop `json:"stops"`
		Unbroken bool         `json:"unbroken"`
		normalJob
	}
	normalStop struct {
		Place string `json:"place,omitempty"`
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

// Marshal returns m in normal form. mapPath is empty for an open floor.
func Marshal(m *mission.Mission, mapPath string, settings Settings) ([]byte, error) {
	normal := normalFile{
		Map: nilIfZero(mapPath), Settings: settings, Site: normalSite(&m.Site),
		Robots: []normalRobot{}, Targets: []normalTarget{}, Deliveries: []normalDelivery{}, Sequences: []normalSequence{},
	}
	for _, c := range m.Closures {
		closure := normalClosure{ID: c.ID, Earliest: c.Earliest.Seconds(), Latest: nilIfZero(c.Latest.Seconds())}
		for _, corner := range c.Area {
			closure.Area = append(closure.Area, normalPoint(corner))
		}
		normal.Closures = append(normal.Closures, closure)
	}
	places := mission.NewDirectory(m.Site.Places)
	for _, r := range m.Robots {
		var battery *normalBattery
		if b := r.Battery; b != nil {
			battery = &normalBattery{b.Start, nilIfZero(b.Runtime.Seconds()), b.Low, b.ChargeTime.Seconds()}
		}
		normal.Robots = append(normal.Robots, normalRobot{
			r.Name, normalPoint(r.At), r.Yaw, cmp.Or(r.Speed, 1), append([]string{}, r.Capabilities...),
			nilIfZero(r.MaxDistance), (*normalPoint)(r.Home), r.Capacity.Units(), nilIfZero(r.HomeBy.Seconds()), r.Radius, battery,
		})
	}
	for _, j := range m.Jobs {
		terms := normalJob{j.Priority, append([]string{}, j.Requires...), nilIfZero(j.Robot), nilIfZero(j.Every.Seconds())}
		var stops []normalStop
		for _, s := range j.Stops {
			yaw := cmp.Or(s.Yaw, places[mission.PlaceKey(s.Place)].Yaw)
			stops = append(stops, normalStop{s.Place, normalPoint(s.At), yaw, s.Dwell.Seconds(), s.Earliest.Seconds(), nilIfZero(s.Latest.Seconds())})
		}
		switch {
		case j.Delivery:
			normal.Deliveries = append(normal.Deliveries, normalDelivery{j.ID, j.Load.Units(), stops[0], stops[1], terms})
		case len(stops) == 1:
			normal.Targets = append(normal.Targets, normalTarget{j.ID, stops[0], terms})
		default:
			normal.Sequences = append(normal.Sequences, normalSequence{j.ID, stops, j.Unbroken, terms})
		}
	}
	return json.Marshal(normal)
}

func normalSite(site *mission.Site) map[string][]normalPlace {
	lists := map[string][]normalPlace{}
	for _, list := range site.Lists() {
		if *list.Places != nil {
			lists[list.Key] = []normalPlace{}
		}
		for _, p := range *list.Places {
			if list.Key == "chargers" {
				p.DockID = p.ID()
			}
			lists[list.Key] = append(lists[list.Key], normalPlace{p.Name, normalPoint(p.At), p.Yaw, p.DockID})
		}
	}
	return lists
}

func nilIfZero[T comparable](v T) *T {
	var zero T
	if v == zero {
		return nil
	}
	return &v
}
