// Package display turns what a robot knows into the standard messages that
// people and other stacks read: paths, markers and diagnostics.
package display

import (
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/ros/msg"
	"auction_routing/internal/team/auction"
	"auction_routing/internal/travel"
)

// Route is all that a published route depends on.
type Route struct {
	Floor  travel.Floor
	From   mission.Point
	Yaw    float64 // of the robot
	Goals  []auction.Goal
	Home   *mission.Point
	Halted bool
	// Course is what traffic has granted, if another stack follows the path among teammates. The path then
	// ends with it, since that stack drives on to the end even if this node dies.
	Course *travel.Course
	Step   float64 // metres between poses; zero before the first drawing
}

// SameStops reports whether the stops shown are still good.
func (r *Route) SameStops(shown *Route) bool {
	return shown.Step != 0 && slices.EqualFunc(r.Goals, shown.Goals, func(a, b auction.Goal) bool { return a.Terms == b.Terms })
}

// SamePath reports, given the same stops, whether the path shown is still good.
func (r *Route) SamePath(shown *Route) bool {
	const drift = 0.05 // metres
	moved := (len(r.Goals) > 0 || r.Home != nil) && travel.Apart(r.From, shown.From) > drift
	return !moved && r.Floor == shown.Floor && r.Home == shown.Home && r.Halted == shown.Halted && sameEnd(r.Course, shown.Course)
}

func sameEnd(a, b *travel.Course) bool {
	switch {
	case a == nil || b == nil:
		return a == b
	case a.Way == nil || b.Way == nil:
		return a.Way == nil && b.Way == nil
	}
	return travel.Apart(a.Way.End(), b.Way.End()) < travel.Stride
}

// Draw returns the route as a path and as a list of stops. The path is empty
// while the robot is halted.
func (r *Route) Draw(header msg.Header) (*msg.Path, *msg.PoseArray) {
	path, stops := &msg.Path{Header: header}, &msg.PoseArray{Header: header}
	if r.Floor == nil {
		return path, stops
	}
	corners := []mission.Point{r.From}
	at := r.Floor.Foothold(r.From)
	var yaw *float64 // in which the path ends
	heading := r.Yaw
	visit := func(spot *travel.Spot, facing *float64) {
		if at == nil || spot == nil || !r.Floor.Joined(at, spot) {
			at = nil // a new map has closed the way, so the path ends here
			return
		}
		way := r.Floor.Path(at, spot)
		corners, at, yaw, heading = append(corners, way...), spot, facing, travel.Heading(way, heading)
	}
	for _, g := range r.Goals {
		visit(g.Spot, g.Yaw)
		if g.Yaw != nil {
			heading = *g.Yaw
		}
		stops.Poses = append(stops.Poses, msg.NewPose(g.At.X, g.At.Y, heading))
	}
	if r.Home != nil {
		spot, _ := r.Floor.Locate(*r.Home)
		visit(spot, nil)
	}
	if r.Course != nil {
		corners, yaw = travel.Line{r.From}.Then(r.Course.Way...), nil
		if len(r.Goals) > 0 && r.Goals[0].Spot != nil && travel.Apart(r.Goals[0].Spot.At, corners[len(corners)-1]) < travel.Stride {
			yaw = r.Goals[0].Yaw
		}
	}
	if len(corners) == 1 || r.Halted {
		return path, stops
	}

	return NewPath(header, slices.Compact(corners), r.Step, yaw), stops
}

// NewPath returns poses along a line, step metres apart. The last faces yaw, unless that is nil.
func NewPath(header msg.Header, corners travel.Line, step float64, yaw *float64) *msg.Path {
	const mostPoses = 50_000 // 2.5 km at a map's usual resolution
	path, samples := &msg.Path{Header: header}, travel.Sample(corners, max(step, corners.Length()/mostPoses))
	if yaw != nil {
		samples[len(samples)-1].Yaw = *yaw
	}
	for _, s := range samples {
		path.Poses = append(path.Poses, msg.PoseStamped{Header: header, Pose: msg.NewPose(s.At.X, s.At.Y, s.Yaw)})
	}
	return path
}
