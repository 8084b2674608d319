//go:build ros

package node

import (
	"errors"
	"path"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/ros"
	"auction_routing/internal/ros/msg"
	"auction_routing/internal/travel"
	"auction_routing/internal/wire"
)

// floor holds the map and the keepout mask, and what was built from them.
type floor struct {
	grid, keepout *mission.Grid
	building      bool
	outdated      bool   // something changed during the build
	mapTopic      string // its full name, like keepoutTopic
	keepoutTopic  string
	heardMap      bool
	noMap         string // why the robot has no floor yet
}

func (n *node) connectFloor() error {
	if !n.params.UseMap {
		n.robot.SetFloor(travel.Open{})
		return nil
	}
	topic, err := n.ros.Resolve("map")
	n.mapTopic = topic
	n.lookOut(func() bool {
		if n.heardMap {
			return true
		}
		n.noMap = whyNoMap(topic, n.sources(topic), n.sources("/map"))
		return false
	})
	return errors.Join(err, n.listenForGrid("map", &n.grid), n.connectKeepout())
}

// whyNoMap says why nothing has come on topic, from its publishers and those of /map.
func whyNoMap(topic string, own, global []ros.Source) string {
	isGrid := func(s ros.Source) bool { return s.Type == msg.OccupancyGridType }
	grids := slices.DeleteFunc(slices.Clone(own), func(s ros.Source) bool { return !isGrid(s) })
	switch {
	case len(own) == 0 && slices.ContainsFunc(global, isGrid):
		return topic + " has no publisher, but /map has one; remap map:=/map"
	case len(own) == 0:
		return topic + " has no publisher; start the map server, or set use_map to false"
	case len(grids) == 0:
		return topic + " is not an OccupancyGrid, but a " + own[0].Type
	case !slices.ContainsFunc(grids, func(s ros.Source) bool { return s.QoS.Reliable }):
		return "the publisher of " + topic + " is best effort; make it reliable and transient local"
	case !slices.ContainsFunc(grids, func(s ros.Source) bool { return s.QoS.Reliable && s.QoS.Latched }):
		return "the publisher of " + topic + " is volatile, so an earlier map is lost; make it transient local"
	}
	return "the publisher of " + topic + " has sent none yet; check that it is active"
}

func (n *node) listenForGrid(topic string, kept **mission.Grid) error {
	return listenToNewest(n, msg.OccupancyGridType, topic, true, func(m *msg.OccupancyGrid) {
		grid, err := wire.GridOf(m, n.params.MapFrame)
		n.fault("ignored the grid on topic "+topic, err)
		if kept == &n.grid {
			n.heardMap, n.noMap = true, ""
			if err != nil {
				n.noMap = "the one on " + n.mapTopic + " was ignored: " + err.Error()
			}
		}
		if err == nil && !grid.Equal(*kept) {
			*kept = grid
			if kept == &n.keepout && path.IsAbs(topic) {
				n.keepoutTopic = topic
			}
			n.rebuildFloor()
		}
	})
}

func (n *node) rebuildFloor() {
	n.outdated = n.building
	if n.building || n.grid == nil {
		return
	}
	type built struct {
		floor *travel.Map
		err   error
	}
	grid, options := n.grid, n.params.floor()
	options.Keepout, n.building = n.keepout, true
	background(n, func() built {
		floor, err := travel.NewMap(grid, options)
		return built{floor, err}
	}, func(b built) {
		n.fault("could not use the map", b.err)
		if b.err == nil {
			n.robot.SetFloor(b.floor)
		}
		n.building = false
		if n.outdated {
			n.rebuildFloor()
		}
	})
}
