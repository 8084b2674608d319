package node

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"auction_routing/internal/auction"
	"auction_routing/internal/mission"
	"auction_routing/internal/robot"
	"auction_routing/internal/ros/msg"
	"auction_routing/internal/travel"
)

// drawing is all that a published route depends on.
type drawing struct {
	floor  travel.Floor
	from   mission.Point
	goals  []auction.Goal
	home   *mission.Point
	halted bool
	step   float64 // metres between poses; zero before the first drawing
}

// halted reports whether a stack that follows the path must stand still.
func halted(r *robot.Robot, in robot.Input) bool {
	staying := r.Driver.Follows && strings.HasPrefix(r.Driver.Activity(), "staying")
	return r.Member.Paused() || in.Lost != "" || staying
}

func (d *drawing) sameStops(shown *drawing) bool {
	return shown.step != 0 && slices.EqualFunc(d.goals, shown.goals, func(a, b auction.Goal) bool { return a.Terms == b.Terms })
}

// samePath reports, given the same stops, whether the path shown is still good.
func (d *drawing) samePath(shown *drawing) bool {
	const drift = 0.05 // metres
	moved := (len(d.goals) > 0 || d.home != nil) && r2.Norm(r2.Sub(d.from, shown.from)) > drift
	return !moved && d.floor == shown.floor && d.home == shown.home && d.halted == shown.halted
}

// draw returns the route as a path and as a list of stops. The path is empty
// while the robot is halted.
func (d *drawing) draw(header msg.Header) (*msg.Path, *msg.PoseArray) {
	path, stops := &msg.Path{Header: header}, &msg.PoseArray{Header: header}
	if d.floor == nil {
		return path, stops
	}
	corners := []mission.Point{d.from}
	at, _ := d.floor.Locate(d.from)
	var yaw *float64 // in which the path ends
	visit := func(spot *travel.Spot, facing *float64) (heading float64) {
		if at == nil || spot == nil || !d.floor.Joined(at, spot) {
			at = nil // a new map has closed the way, so the path ends here
			return 0
		}
		way := d.floor.Path(at, spot)
		corners, at, yaw = append(corners, way...), spot, facing
		last := r2.Sub(way[len(way)-1], way[max(len(way)-2, 0)])
		return math.Atan2(last.Y, last.X)
	}
	for _, g := range d.goals {
		heading := visit(g.Spot, g.Target.Yaw)
		if g.Target.Yaw != nil {
			heading = *g.Target.Yaw
		}
		stops.Poses = append(stops.Poses, msg.NewPose(g.Target.At.X, g.Target.At.Y, heading))
	}
	if d.home != nil {
		spot, _ := d.floor.Locate(*d.home)
		visit(spot, nil)
	}
	if len(corners) == 1 || d.halted {
		return path, stops
	}

	corners = slices.Compact(corners)
	const mostPoses = 50_000 // 2.5 km at a map's usual resolution
	samples := travel.Sample(corners, max(d.step, travel.Metres(corners)/mostPoses))
	if yaw != nil {
		samples[len(samples)-1].Yaw = *yaw
	}
	for _, s := range samples {
		path.Poses = append(path.Poses, msg.PoseStamped{Header: header, Pose: msg.NewPose(s.At.X, s.At.Y, s.Yaw)})
	}
	return path, stops
}
