//go:build ros

package node

import (
	"errors"
	"time"

	"auction_routing/internal/robot"
	"auction_routing/internal/ros"
	"auction_routing/internal/ros/msg"
	"auction_routing/internal/view/display"
)

// routes publishes this robot's route.
type routes struct {
	path  *ros.Publisher[msg.Path]
	stops *ros.Publisher[msg.PoseArray]

	shown     display.Route
	unchecked bool // the route may differ from shown
	redraw    throttle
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
	if !n.redraw.due(in.Wall) || n.robot.Member.Agent().PlanName() == 0 {
		return
	}
	d := display.Route{
		Floor: n.robot.Floor(), From: in.At, Yaw: in.Yaw, Goals: n.shown.Goals, Home: n.robot.Homing(), Halted: n.robot.Halted(), Step: defaultStep,
	}
	if n.robot.Driver.Follows {
		d.Course = n.robot.Course()
	}
	if n.unchecked || d.Floor != n.shown.Floor { // a goal's spot is valid on one floor only
		d.Goals, n.unchecked = n.robot.Member.Agent().Route(), false
	}
	if n.grid != nil {
		d.Step = float64(n.grid.Resolution)
	}
	if in.Lost != "" {
		d.From, d.Home = n.shown.From, nil
	}
	sameStops := d.SameStops(&n.shown)
	if sameStops && d.SamePath(&n.shown) {
		return
	}
	n.shown = d
	header, path, stops := n.header(), n.path, n.stops
	n.publishSlowly(&n.redraw, path.Name(), func() error {
		line, poses := d.Draw(header)
		if sameStops {
			return path.Publish(line)
		}
		return errors.Join(path.Publish(line), stops.Publish(poses))
	})
}

// withdrawPath stops a stack that follows the path.
func (n *node) withdrawPath() {
	const patience = 2 * time.Second
	if !n.robot.Driver.Follows {
		return
	}
	publish(n, n.path, &msg.Path{Header: n.header()})
	if err := n.path.Flush(patience); err != nil {
		n.log.Warn("the robot may still be following its path", "cause", err)
	}
}
