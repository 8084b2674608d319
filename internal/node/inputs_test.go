package node

import (
	"testing"

	"auction_routing/internal/ros/msg"
	"auction_routing/internal/wire"
)

func TestGridsAreChecked(t *testing.T) {
	for want, spoil := range map[string]func(*msg.OccupancyGrid){
		"":                               func(m *msg.OccupancyGrid) { m.Header.FrameID = "/map" },
		`"odom", but map_frame is "map"`: func(m *msg.OccupancyGrid) { m.Header.FrameID = "odom" },
		"holds 1 values":                 func(m *msg.OccupancyGrid) { m.Data = m.Data[:1] },
		"resolution":                     func(m *msg.OccupancyGrid) { m.Info.Resolution = 0 },
		"past the limit":                 func(m *msg.OccupancyGrid) { m.Info.Width = 1 << 30 },
	} {
		m := &msg.OccupancyGrid{Info: msg.MapMetaData{Resolution: 1, Width: 2, Height: 1}, Data: []int8{0, 100}}
		spoil(m)
		if _, err := wire.GridOf(m, "map"); !says(err, want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestParametersAreJudgedTogether(t *testing.T) {
	for want, spoil := range map[string]func(*Params){
		"":                   func(*Params) {},
		"absolute name":      func(p *Params) { p.Fleet = "auction" },
		"so start_pose must": func(p *Params) { p.PoseSource = fixed },
		"start_pose is [1]":  func(p *Params) { p.StartPose = []float64{1} },
		"home is [1]":        func(p *Params) { p.Home = []float64{1} },
		"must not be empty":  func(p *Params) { p.BaseFrame = "" },
		"above battery_low":  func(p *Params) { p.Battery.Low = 0.9 },
		"robot_name":         func(p *Params) { p.RobotName = "\x1b" },
	} {
		p := Defaults()
		spoil(p)
		if !says(p.Validate(), want) {
			t.Errorf("got %v, want %q", p.Validate(), want)
		}
	}
}
