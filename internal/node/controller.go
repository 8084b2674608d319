//go:build ros

package node

import (
	"cmp"
	"slices"
	"time"

	"auction_routing/internal/ros"
	"auction_routing/internal/ros/msg"
	"auction_routing/internal/ros/param"
)

// controller holds which plugins Nav2's controller server has. Where it has several of a kind, it refuses a path that names none.
type controller struct {
	parameters *ros.Client[parameterNames, parameterValues] // nil if it is not allowed
	plugins    map[string][]string                          // by the parameter that lists them
	askedAt    time.Duration
	queries    calls
}

// The request and the response of rcl_interfaces/srv/GetParameters.
type (
	parameterNames  struct{ Names []string }
	parameterValues struct{ Values []param.Value }
)

// The parameters of the controller server that list its plugins.
const (
	controllers      = "controller_plugins"
	goalCheckers     = "goal_checker_plugins"
	progressCheckers = "progress_checker_plugins"
)

func (n *node) connectController() {
	var err error
	n.controller.plugins = map[string][]string{}
	n.controller.parameters, err = ros.NewClient[parameterNames, parameterValues](n.ros, "rcl_interfaces/srv/GetParameters", "controller_server/get_parameters")
	n.optional(err)
}

// askController asks for the lists of plugins, once a second until it has them. A server that has been away may have others.
func (n *node) askController(serving bool) {
	c := &n.controller
	if !serving {
		clear(c.plugins)
	}
	if !serving || c.plugins[controllers] != nil || n.uptime()-c.askedAt < time.Second || c.parameters == nil {
		return
	}
	c.askedAt = n.uptime()
	if !c.parameters.Ready() {
		return
	}
	c.queries.forget()
	// One at a time, since a node that lacks any of them answers with none, and Humble lacks the last.
	for _, name := range []string{controllers, goalCheckers, progressCheckers} {
		forget, err := c.parameters.Call(&parameterNames{[]string{name}}, func(r *parameterValues) {
			if len(r.Values) == 1 {
				c.plugins[name] = r.Values[0].Strings
			}
		})
		n.track(&c.queries, forget, err)
	}
}

// pathGoal returns a goal that names the user's plugins, or else those that Nav2's stock behaviour tree would, or else the first of each kind.
func (n *node) pathGoal(path *msg.Path) *msg.FollowPathGoal {
	choose := func(given, list, stock string) string {
		switch plugins := n.controller.plugins[list]; {
		case given != "" || len(plugins) < 2:
			return given
		case slices.Contains(plugins, stock):
			return stock
		default:
			return cmp.Or(plugins...)
		}
	}
	return &msg.FollowPathGoal{
		Path:              *path,
		ControllerID:      choose(n.params.ControllerID, controllers, "FollowPath"),
		GoalCheckerID:     choose(n.params.GoalCheckerID, goalCheckers, "general_goal_checker"),
		ProgressCheckerID: choose(n.params.ProgressCheckerID, progressCheckers, "progress_checker"),
	}
}
