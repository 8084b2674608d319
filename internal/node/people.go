//go:build ros

package node

import (
	"maps"
	"slices"

	"auction_routing/internal/robot/dock"
	"auction_routing/internal/robot/driver"
	"auction_routing/internal/ros"
)

// The actions through which a person may move the robot, besides navigate_to_pose.
var (
	// wholeActions get no goal from Nav2 itself.
	wholeActions = []string{"navigate_through_poses", "follow_waypoints", "dock_robot", "undock_robot", "dock", "undock"}
	// partActions get goals from Nav2's behaviour tree too.
	partActions = []string{"follow_path", "spin", "backup", "drive_on_heading", "assisted_teleop"}
)

// watchPeople tells the driver when goals that are not ours run in those actions.
func (n *node) watchPeople() {
	for _, kind := range []struct {
		actions []string
		tell    func(bool)
	}{{wholeActions, n.robot.Driver.Occupied}, {partActions, n.robot.Driver.Parts}} {
		running := map[string]bool{}
		for _, action := range kind.actions {
			n.optional(n.watchAction(action, func(runs bool) {
				running[action] = runs
				kind.tell(slices.Contains(slices.Collect(maps.Values(running)), true))
				n.wake()
			}))
		}
	}
}

func (n *node) watchAction(action string, report func(runs bool)) error {
	foreign := func(g ros.GoalStatus) bool {
		return g.State.Active() && !driver.GoalID(g.ID).IsPath() && !dock.GoalID(g.ID).IsOurs()
	}
	goals, err := ros.WatchAction(n.ros, action, func(goals []ros.GoalStatus) { report(slices.ContainsFunc(goals, foreign)) })
	if err != nil {
		return err
	}
	// A server that dies takes its goals with it, and its successor lists none until it gets one.
	servers := 0
	n.lookOut(func() bool {
		before := servers
		servers = len(n.sources(goals.Name()))
		if servers < before {
			report(false)
		}
		return false
	})
	return nil
}
