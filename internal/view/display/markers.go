package display

import (
	"auction_routing/internal/ros/msg"
	"auction_routing/internal/team"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/view/palette"
	"auction_routing/internal/wire"
)

// looks tells the states apart by shape as well as colour. An assigned target has its owner's colour.
var looks = []struct {
	state string
	shape int32
	size  float64
	color msg.ColorRGBA
}{
	{team.Pending, msg.MarkerSphereList, 0.25, msg.ColorRGBA{R: 1, G: 1, B: 1, A: 1}},
	{team.Assigned, msg.MarkerSphereList, 0.25, msg.ColorRGBA{A: 1}},
	{team.Unassigned, msg.MarkerCubeList, 0.25, msg.ColorRGBA{R: 0.9, G: 0.6, A: 1}},
	{ledger.Done.String(), msg.MarkerSphereList, 0.12, msg.ColorRGBA{R: 0.5, G: 0.5, B: 0.5, A: 1}},
	{ledger.Failed.String(), msg.MarkerCubeList, 0.25, msg.ColorRGBA{R: 0.5, A: 1}},
}

// Markers shows the whole team's targets by state and routes by robot, and who waits
// for whom, so one display is enough.
func Markers(s *wire.Status, traffic *Traffic) *msg.MarkerArray {
	const mostLabels = 100
	header := msg.Header{FrameID: s.Header.FrameID} // without a stamp, RViz needs no TF for that time
	all := []msg.Marker{{Header: header, Action: msg.MarkerDeleteAll}}
	add := func(m msg.Marker) {
		m.Header, m.ID, m.Pose.Orientation = header, int32(len(all)), msg.FromYaw(0)
		all = append(all, m)
	}

	colors, open := map[string]msg.ColorRGBA{}, map[string]msg.Point{}
	for i, r := range s.Routes {
		colors[r.Robot] = msg.NewColor(palette.Robot(i))
	}
	for _, look := range looks {
		m := msg.Marker{NS: look.state, Type: look.shape, Color: look.color, Scale: msg.Vector3{X: look.size, Y: look.size, Z: look.size}}
		for _, t := range s.Targets {
			if t.State != look.state {
				continue
			}
			shade := look.color
			if own, ok := colors[t.Robot]; ok && t.State == team.Assigned {
				shade, open[t.ID] = own, t.Position
			}
			m.Points, m.Colors = append(m.Points, t.Position), append(m.Colors, shade)
			if len(s.Targets) <= mostLabels {
				above := msg.Pose{Position: msg.Point{X: t.Position.X, Y: t.Position.Y + 0.3, Z: 0.3}}
				add(msg.Marker{NS: "labels", Type: msg.MarkerText, Text: t.ID, Pose: above, Color: shade, Scale: msg.Vector3{Z: 0.25}})
			}
		}
		if len(m.Points) > 0 {
			add(m)
		}
	}
	for _, r := range s.Routes {
		m := msg.Marker{NS: "route " + r.Robot, Type: msg.MarkerLineStrip, Color: colors[r.Robot], Scale: msg.Vector3{X: 0.02}}
		for _, id := range r.Targets {
			if at, ok := open[id]; ok {
				m.Points = append(m.Points, at)
			}
		}
		if len(m.Points) > 1 {
			add(m)
		}
	}
	for _, m := range traffic.markers() {
		add(m)
	}
	return &msg.MarkerArray{Markers: all}
}
