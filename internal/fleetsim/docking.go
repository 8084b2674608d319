//go:build ros

package fleetsim

import (
	"errors"
	"time"

	"auction_routing/internal/ros"
	"auction_routing/internal/ros/msg"
	"auction_routing/internal/standin"
)

// charging puts a robot's battery and docks behind the interfaces of Nav2's docking server, or of a TurtleBot 4's base.
type charging struct {
	*standin.Robot
	batteries *ros.Publisher[msg.BatteryState] // nil if it has no battery
	statuses  *ros.Publisher[msg.DockStatus]   // nil unless it is a TurtleBot 4
	reportAt  time.Duration
	wasOn     bool

	move  *ros.ServerGoal[msg.DockGoal, msg.DockResult] // nil if none runs
	ended *standin.End                                  // if that has ended at once
}

func (c *charging) connect(node *ros.Node, namespace string, hasDocks bool, report func(error)) (err error) {
	if c.Battery != nil {
		c.batteries, err = ros.NewPublisher[msg.BatteryState](node, msg.BatteryStateType, namespace+"/battery_state", ros.QoS{Depth: 1})
		if err != nil {
			return err
		}
	}
	serve := func(typeName, action string, accepts func() bool, begin func(*msg.DockGoal) *standin.End) error {
		_, err := ros.ServeAction(node, typeName, namespace+action, ros.ActionHandler[msg.DockGoal, msg.DockResult]{
			Accept: func(*msg.DockGoal) bool { return !c.Driven() && c.move == nil && accepts() },
			Start:  func(g *ros.ServerGoal[msg.DockGoal, msg.DockResult]) { c.move, c.ended = g, begin(g.Goal) },
			Cancel: func(g *ros.ServerGoal[msg.DockGoal, msg.DockResult]) {
				c.Halt()
				c.move, c.ended = nil, nil
				report(g.Canceled(&msg.DockResult{}))
			},
		})
		return err
	}
	dock := func(g *msg.DockGoal) *standin.End { return c.Dock(g.DockID) }
	undock := func(*msg.DockGoal) *standin.End { return c.Undock() }
	always := func() bool { return true }
	switch {
	case c.TurtleBot4: // its base rejects a move that it has already made
		c.statuses, err = ros.NewPublisher[msg.DockStatus](node, msg.DockStatusType, namespace+"/dock_status", ros.QoS{Depth: 1})
		return errors.Join(err, serve(msg.DockType, "/dock", func() bool { return c.On == nil }, dock),
			serve(msg.UndockType, "/undock", func() bool { return c.On != nil }, undock))
	case hasDocks:
		return errors.Join(serve(msg.DockRobotType, "/dock_robot", always, dock), serve(msg.UndockRobotType, "/undock_robot", always, undock),
			serve(msg.DriveOnHeadingType, "/drive_on_heading", always, func(g *msg.DockGoal) *standin.End { return c.DriveOnHeading(g.Target.X) }))
	}
	return nil
}

// advance reports the battery and the dock, and ends the move that runs if the robot has come to its end.
func (c *charging) advance(now time.Duration, end *standin.End) (err error) {
	if on := c.On != nil; now >= c.reportAt || on != c.wasOn {
		c.reportAt, c.wasOn = now+time.Second, on
		if c.batteries != nil {
			err = c.batteries.Publish(&msg.BatteryState{Percentage: float32(c.Charge), Present: true})
		}
		if c.statuses != nil {
			err = errors.Join(err, c.statuses.Publish(&msg.DockStatus{IsDocked: on}))
		}
	}
	if end == nil {
		end = c.ended
	}
	move := c.move
	if move == nil || end == nil {
		return err
	}
	c.move, c.ended = nil, nil
	if end.Failed {
		return errors.Join(err, move.Abort(&msg.DockResult{ErrorCode: end.Code}))
	}
	return errors.Join(err, move.Succeed(&msg.DockResult{}))
}
