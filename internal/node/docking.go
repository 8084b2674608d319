//go:build ros

package node

import (
	"errors"
	"fmt"
	"math"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/robot/dock"
	"auction_routing/internal/ros"
	"auction_routing/internal/ros/msg"
)

type dockClient = ros.ActionClient[msg.DockGoal, msg.DockResult]

// docking holds the clients of the actions that take the robot onto a dock and off it.
type docking struct {
	servers  map[string]map[dock.Move]*dockClient // by the values of the parameter docking; nil until they are needed
	straight *dockClient                          // of Nav2's behaviour server; may be nil
	sentTo   *dockClient
	server   dockingServer
}

// dockingActions gives the type and the name of each action, by the parameter docking.
var dockingActions = map[string]map[dock.Move][2]string{
	nav2:       {dock.Dock: {msg.DockRobotType, "dock_robot"}, dock.Undock: {msg.UndockRobotType, "undock_robot"}},
	turtlebot4: {dock.Dock: {msg.DockType, "dock"}, dock.Undock: {msg.UndockType, "undock"}},
}

// connectDocking makes the clients that the parameter docking names. With auto it waits for a site with chargers.
func (n *node) connectDocking() error {
	kind := n.params.Docking
	if n.docking.servers != nil || !n.robot.MayDock || kind == auto && len(n.robot.Member.Ledger().Site().Chargers) == 0 {
		return nil
	}
	n.docking.servers = map[string]map[dock.Move]*dockClient{}
	if kind == auto { // a robot may well lack the types of either
		for _, kind := range []string{nav2, turtlebot4} {
			if err := n.connectDockingServer(kind); err != nil {
				n.log.Debug("cannot dock through "+kind, "cause", err)
			}
		}
	} else if err := n.connectDockingServer(kind); err != nil {
		return fmt.Errorf("docking is %s: %w", kind, err)
	}
	return nil
}

func (n *node) connectDockingServer(kind string) (err error) {
	clients := map[dock.Move]*dockClient{}
	for move, action := range dockingActions[kind] {
		clients[move], err = ros.NewActionClient[msg.DockGoal, msg.DockResult](n.ros, action[0], action[1])
		if err != nil {
			return err
		}
	}
	n.docking.servers[kind] = clients
	if kind == turtlebot4 {
		return listenToNewest(n, msg.DockStatusType, "dock_status", false, func(m *msg.DockStatus) { n.robot.Docker.Sense(m.IsDocked) })
	}
	n.docking.straight, err = ros.NewActionClient[msg.DockGoal, msg.DockResult](n.ros, msg.DriveOnHeadingType, "drive_on_heading")
	n.optional(errors.Join(err, n.docking.server.connect(n.ros)))
	return nil
}

// offered returns the kind of docking whose servers are there, or nothing. A TurtleBot 4 has Nav2's too, which knows nothing of its dock.
func (d *docking) offered() string {
	for _, kind := range []string{turtlebot4, nav2} {
		if clients := d.servers[kind]; clients != nil && clients[dock.Dock].Ready() && clients[dock.Undock].Ready() {
			return kind
		}
	}
	return ""
}

// dockReady reports whether the robot can dock, and finds out which way round it does.
func (n *node) dockReady() bool {
	n.fault("docking", n.connectDocking())
	d := &n.docking
	kind := d.offered()
	known := d.server.ask(kind == nav2, n.params.DockType, n.uptime())
	n.robot.Backwards = kind == nav2 && d.server.backwards()
	return kind == turtlebot4 || kind == nav2 && known
}

func (n *node) dock(out dock.Output) {
	const (
		undockingTime = 30 * time.Second // Nav2's default
		slowly        = 0.1              // metres per second
	)
	d := &n.docking
	if g := out.Cancel; g != nil && d.sentTo != nil {
		_, err := d.sentTo.Cancel(ros.GoalID(g.ID), nil)
		n.fault(callFailed, err)
	}
	if out.Send == nil {
		return
	}
	// The robot has driven to the staging pose itself, within what traffic granted.
	g, goal := *out.Send, msg.DockGoal{UseDockID: true, DockID: n.params.DockID, DockType: n.params.DockType, MaxUndockingTime: float32(undockingTime.Seconds())}
	if id := n.robot.DockID(); id != "" {
		goal.DockID = id
	}
	d.sentTo = d.servers[d.offered()][g.Move]
	if g.Drive != 0 {
		d.sentTo = d.straight
		goal.Target.X, goal.Speed, goal.TimeAllowance.Sec = g.Drive, float32(math.Copysign(slowly, g.Drive)), int32(undockingTime.Seconds())
	}
	if d.sentTo == nil || !d.sentTo.Ready() {
		n.robot.Docker.Ended(g.ID, dock.Result{Code: math.MaxUint16, Message: "no server offers the action; Nav2's behaviour server needs drive_on_heading to take a full robot off its dock"})
		return
	}
	n.dockCall.forget()
	forget, err := d.sentTo.Send(ros.GoalID(g.ID), &goal, func(accepted bool) {
		n.robot.Docker.Answered(g, accepted)
		n.wake()
	}, func(state ros.GoalState, r *msg.DockResult) {
		n.robot.Docker.Ended(g.ID, dock.Result{Succeeded: state == ros.GoalSucceeded, Code: r.ErrorCode, Message: mission.Plain(r.ErrorMsg)})
		n.wake()
	})
	n.track(&n.dockCall, forget, err)
}
