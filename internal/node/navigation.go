//go:build ros

package node

import (
	"fmt"
	"slices"

	"auction_routing/internal/robot/driver"
	"auction_routing/internal/ros"
	"auction_routing/internal/ros/msg"
	"auction_routing/internal/view/display"
	"auction_routing/internal/wire"
)

// navigation holds the clients of Nav2 and of the user's work service.
type navigation struct {
	nav   *ros.ActionClient[msg.NavigateToPoseGoal, msg.NavigateToPoseResult]
	paths *ros.ActionClient[msg.FollowPathGoal, msg.NavigateToPoseResult] // nil unless it may be used
	work  *ros.Client[wire.WorkRequest, msg.TriggerResponse]

	goalCall, workCall, dockCall, probes calls
	active                               [2][]driver.GoalID // of nav and of paths
	controller                           controller
}

// calls are requests that may never be answered. Newer ones take their place.
type calls []func()

func (c *calls) forget() {
	for _, forget := range *c {
		forget()
	}
	*c = nil
}

const callFailed = "could not call Nav2 or the work service"

func (n *node) track(c *calls, forget func(), err error) {
	n.fault(callFailed, err)
	if err == nil {
		*c = append(*c, forget)
	}
}

func (n *node) connectNavigation() (err error) {
	if n.params.WorkService != "" {
		n.work, err = ros.NewClient[wire.WorkRequest, msg.TriggerResponse](n.ros, wire.DoWorkType, n.params.WorkService)
		if err != nil {
			return fmt.Errorf("work_service: %w", err)
		}
	}
	if n.params.Navigator != nav2 || n.robot.PlansOnly {
		return nil
	}
	n.nav, err = ros.NewActionClient[msg.NavigateToPoseGoal, msg.NavigateToPoseResult](n.ros, msg.NavigateToPoseType, "navigate_to_pose")
	if err != nil {
		return fmt.Errorf("%w; install nav2_msgs, or set navigator to none", err)
	}
	n.nav.OnStatus(n.hearGoals(&n.active[0], func(driver.GoalID) bool { return true }))
	if n.params.Traffic && n.params.FollowPaths {
		n.paths, err = ros.NewActionClient[msg.FollowPathGoal, msg.NavigateToPoseResult](n.ros, msg.FollowPathType, "follow_path")
		if err != nil {
			n.log.Info("among teammates the robot will drive from goal to goal, as FollowPath is not to be had", "cause", err)
		} else {
			n.paths.OnStatus(n.hearGoals(&n.active[1], driver.GoalID.IsPath)) // the others are Nav2's own, or a person's
			n.connectController()
		}
	}
	n.watchPeople()
	return nil
}

// hearGoals keeps the active goals of one action that count, and tells the driver those of both.
func (n *node) hearGoals(active *[]driver.GoalID, counts func(driver.GoalID) bool) func([]ros.GoalStatus) {
	return func(goals []ros.GoalStatus) {
		*active = nil
		for _, g := range goals {
			if id := driver.GoalID(g.ID); g.State.Active() && counts(id) {
				*active = append(*active, id)
			}
		}
		n.robot.Driver.Active(slices.Concat(n.active[:]...))
		n.wake()
	}
}

func (n *node) readiness() (nav, paths, work bool) {
	paths = n.paths != nil && n.paths.Ready()
	n.askController(paths)
	return n.nav != nil && n.nav.Ready(), paths, n.work != nil && n.work.Ready()
}

func (n *node) drive(out driver.Output) {
	for _, id := range out.Cancel {
		cancel := n.nav.Cancel
		if id.IsPath() {
			cancel = n.paths.Cancel
		}
		_, err := cancel(ros.GoalID(id), nil)
		n.fault(callFailed, err)
	}
	if len(out.Probe) > 0 {
		n.probes.forget()
	}
	for _, id := range out.Probe {
		await := n.nav.Await
		if id.IsPath() {
			await = n.paths.Await
		}
		forget, err := await(ros.GoalID(id), n.ended(id))
		n.track(&n.probes, forget, err)
	}
	if out.Send != nil {
		n.sendGoal(out.Send)
	}
	if out.Work != 0 {
		n.workCall.forget()
		goal := n.robot.Goal()
		goal.Job.Stops[goal.Key.Index()].Yaw = goal.Yaw // which may be that of its place
		forget, err := n.work.Call(&wire.WorkRequest{Robot: n.cfg.Name, Target: wire.NewTarget(&goal.Job, goal.Key.Index()), Place: goal.Place}, func(r *msg.TriggerResponse) {
			n.robot.Driver.Worked(out.Work, r.Success, r.Message)
			n.wake()
		})
		n.track(&n.workCall, forget, err)
	}
	if out.End != nil {
		n.wake()
	}
}

func (n *node) sendGoal(g *driver.Goal) {
	n.goalCall.forget()
	answered := func(accepted bool) {
		n.robot.Driver.Answered(g.ID, accepted)
		n.wake()
	}
	var forget func()
	var err error
	if g.Path == nil {
		goal := msg.NavigateToPoseGoal{Pose: msg.PoseStamped{Header: n.header(), Pose: msg.NewPose(g.At.X, g.At.Y, g.Yaw)}}
		forget, err = n.nav.Send(ros.GoalID(g.ID), &goal, answered, n.ended(g.ID))
	} else {
		const step = 0.05 // metres; MPPI's critics count poses, and expect one per cell of a costmap
		forget, err = n.paths.Send(ros.GoalID(g.ID), n.pathGoal(display.NewPath(n.header(), g.Path, step, &g.Yaw)), answered, n.ended(g.ID))
	}
	n.track(&n.goalCall, forget, err)
}

var outcomes = map[ros.GoalState]driver.Outcome{
	ros.GoalSucceeded: driver.Succeeded, ros.GoalCanceled: driver.Canceled, ros.GoalAborted: driver.Aborted,
}

func (n *node) ended(id driver.GoalID) func(ros.GoalState, *msg.NavigateToPoseResult) {
	return func(state ros.GoalState, r *msg.NavigateToPoseResult) {
		for i, goals := range n.active { // a restarted server lists nothing until it has a goal
			n.active[i] = slices.DeleteFunc(goals, func(other driver.GoalID) bool { return other == id })
		}
		n.robot.Driver.Ended(id, driver.Result{Outcome: outcomes[state], Code: r.ErrorCode, Message: r.ErrorMsg})
		n.wake()
	}
}
