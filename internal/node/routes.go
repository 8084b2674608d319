//go:build ros

package node

import (
	"errors"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/spatial/r2"

	"auction_routing/internal/auction"
	"auction_routing/internal/mission"
	"auction_routing/internal/robot"
	"auction_routing/internal/ros"
	"auction_routing/internal/ros/msg"
	"auction_routing/internal/travel"
)

// routes publishes this robot's route.
type routes struct {
	path  *ros.Publisher[msg.Path]
	stops *ros.Publisher[msg.PoseArray]

	shown     drawing
	unchecked bool // the route may differ from shown
	redraw    pace
}

// drawing is all that a published route depends on.
type drawing struct {
	floor  travel.Floor
	from   mission.Point
	goals  []auction.Goal
	home   *mission.Point
	paused bool
	step   float64 // metres between poses
}

// pace keeps a costly output to a small share of the time.
type pace struct {
	busy bool
	next time.Duration
}

func (p *pace) due(now time.Duration) bool { return !p.busy && now >= p.next }

// publishSlowly runs work off the event loop, and then rests ten times as long.
func (n *node) publishSlowly(p *pace, topic string, work func() error) {
	const least, rest = 100 * time.Millisecond, 10
	began := n.uptime()
	p.busy = true
	background(n, work, func(err error) {
		p.busy, p.next = false, began+max(least, min(rest*(n.uptime()-began), time.Second))
		n.published(topic, err)
	})
}

func (n *node) connectRoutes() error {
	var errs [2]error
	n.path, errs[0] = ros.NewPublisher[msg.Path](n.ros, msg.PathType, "~/path", latched)
	n.stops, errs[1] = ros.NewPublisher[msg.PoseArray](n.ros, msg.PoseArrayType, "~/stops", latched)
	return errors.Join(errs[:]...)
}

func (n *node) publishRoute(in robot.Input, changed bool) {
	const defaultStep, drift = 0.05, 0.05 // metres
	n.unchecked = n.unchecked || changed
	if !n.redraw.due(in.Wall) || !n.robot.Member.HasPlan() {
		return
	}
	d := drawing{n.ground, in.At, n.shown.goals, n.robot.Homing(), n.robot.Member.Paused(), defaultStep}
	if n.unchecked {
		d.goals, n.unchecked = n.robot.Member.Route(), false
	}
	if n.grid != nil {
		d.step = float64(n.grid.Resolution)
	}
	if in.Lost != "" {
		d.from, d.home = n.shown.from, nil
	}
	sameStops := n.shown.step != 0 && slices.EqualFunc(d.goals, n.shown.goals, func(a, b auction.Goal) bool { return a.Terms == b.Terms })
	moved := (len(d.goals) > 0 || d.home != nil) && r2.Norm(r2.Sub(d.from, n.shown.from)) > drift
	if sameStops && !moved && d.floor == n.shown.floor && d.home == n.shown.home && d.paused == n.shown.paused {
		return
	}
	n.shown = d
	header, path, stops := n.header(), n.path, n.stops
	n.publishSlowly(&n.redraw, path.Name(), func() error {
		line, poses := d.draw(header)
		if sameStops {
			return path.Publish(line)
		}
		return errors.Join(path.Publish(line), stops.Publish(poses))
	})
}

// draw returns the route as a path and as a list of stops. The path is empty
// while the robot is paused, so that a stack that follows it stands still.
func (d *drawing) draw(header msg.Header) (*msg.Path, *msg.PoseArray) {
	path, stops := &msg.Path{Header: header}, &msg.PoseArray{Header: header}
	if d.floor == nil {
		return path, stops
	}
	corners := []mission.Point{d.from}
	at, _ := d.floor.Locate(d.from)
	visit := func(spot *travel.Spot, p mission.Point) (heading float64) {
		way := []mission.Point{corners[len(corners)-1], p}
		if at != nil && spot != nil && d.floor.Joined(at, spot) {
			way = d.floor.Path(at, spot)
		}
		corners, at = append(corners, way...), spot
		last := r2.Sub(way[len(way)-1], way[max(len(way)-2, 0)])
		return math.Atan2(last.Y, last.X)
	}
	var yaw *float64 // in which the path ends
	for _, g := range d.goals {
		heading := visit(g.Spot, g.Target.At)
		if yaw = g.Target.Yaw; yaw != nil {
			heading = *yaw
		}
		stops.Poses = append(stops.Poses, msg.NewPose(g.Target.At.X, g.Target.At.Y, heading))
	}
	if d.home != nil {
		spot, _ := d.floor.Locate(*d.home)
		visit(spot, *d.home)
		yaw = nil
	}
	if len(corners) == 1 || d.paused {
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
