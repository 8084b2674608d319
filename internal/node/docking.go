//go:build ros

package node

import (
	"fmt"

	"auction_routing/internal/mission"
	"auction_routing/internal/robot/dock"
	"auction_routing/internal/ros"
	"auction_routing/internal/ros/msg"
)

// docking holds the clients of the two actions. It is nil for a robot that does not dock.
type docking map[dock.Move]*ros.ActionClient[msg.DockGoal, msg.DockResult]

// dockingActions gives the type and the name of each, by the parameter docking.
var dockingActions = map[string]map[dock.Move][2]string{
	nav2:       {dock.Dock: {msg.DockRobotType, "dock_robot"}, dock.Undock: {msg.UndockRobotType, "undock_robot"}},
	turtlebot4: {dock.Dock: {msg.DockType, "dock"}, dock.Undock: {msg.UndockType, "undock"}},
}

func (n *node) connectDocking() (err error) {
	if !n.robot.Docks {
		return nil
	}
	n.docking = docking{}
	for move, action := range dockingActions[n.params.Docking] {
		n.docking[move], err = ros.NewActionClient[msg.DockGoal, msg.DockResult](n.ros, action[0], action[1])
		if err != nil {
			return fmt.Errorf("docking is %s: %w", n.params.Docking, err)
		}
	}
	if n.params.Docking != turtlebot4 {
		return nil
	}
	return listenToNewest(n, msg.DockStatusType, "dock_status", false, func(m *msg.DockStatus) { n.robot.Docker.Sense(m.IsDocked) })
}

func (d docking) ready() bool { return d[dock.Dock].Ready() && d[dock.Undock].Ready() }

func (n *node) dock(out dock.Output) {
	const undockingTime = 30 // seconds; Nav2's default
	if g := out.Cancel; g != nil {
		_, err := n.docking[g.Move].Cancel(ros.GoalID(g.ID), nil)
		n.fault(callFailed, err)
	}
	if out.Send == nil {
		return
	}
	// The robot has driven to the staging pose itself, within what traffic granted.
	g, goal := *out.Send, msg.DockGoal{UseDockID: true, DockID: n.params.DockID, DockType: n.params.DockType, MaxUndockingTime: undockingTime}
	n.dockCall.forget()
	forget, err := n.docking[g.Move].Send(ros.GoalID(g.ID), &goal, func(accepted bool) {
		n.robot.Docker.Answered(g, accepted)
		n.wake()
	}, func(state ros.GoalState, r *msg.DockResult) {
		n.robot.Docker.Ended(g.ID, dock.Result{Succeeded: state == ros.GoalSucceeded, Code: r.ErrorCode, Message: mission.Plain(r.ErrorMsg)})
		n.wake()
	})
	n.track(&n.dockCall, forget, err)
}
