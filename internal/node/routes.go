//go:build ros

package node

import (
	"errors"

	"auction_routing/internal/robot"
	"auction_routing/internal/ros"
	"auction_routing/internal/ros/msg"
)

// routes publishes this robot's route.
type routes struct {
	path  *ros.Publisher[msg.Path]
	stops *ros.Publisher[msg.PoseArray]

	shown     drawing
	unchecked bool // the route may differ from shown
	redraw    pace
}

// publishSlowly runs work off the event loop, and then rests.
func (n *node) publishSlowly(p *pace, topic string, work func() error) {
	began := n.uptime()
	p.busy = true
	background(n, work, func(err error) {
		p.rest(began, n.uptime())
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
	const defaultStep = 0.05 // metres
	n.unchecked = n.unchecked || changed
	if !n.redraw.due(in.Wall) || !n.robot.Member.HasPlan() {
		return
	}
	d := drawing{n.ground, in.At, n.shown.goals, n.robot.Homing(), halted(n.robot, in), defaultStep}
	if n.unchecked {
		d.goals, n.unchecked = n.robot.Member.Route(), false
	}
	if n.grid != nil {
		d.step = float64(n.grid.Resolution)
	}
	if in.Lost != "" {
		d.from, d.home = n.shown.from, nil
	}
	sameStops := d.sameStops(&n.shown)
	if sameStops && d.samePath(&n.shown) {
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

// withdrawPath stops a stack that follows the path.
func (n *node) withdrawPath() {
	if n.robot.Driver.Follows {
		publish(n, n.path, &msg.Path{Header: n.header()})
	}
}
