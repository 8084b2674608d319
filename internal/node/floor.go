//go:build ros

package node

import (
	"errors"

	"auction_routing/internal/mission"
	"auction_routing/internal/ros/msg"
	"auction_routing/internal/travel"
)

// floor holds the map and the keepout mask, and what was built from them.
type floor struct {
	grid, keepout *mission.Grid
	ground        travel.Floor
	building      bool
	outdated      bool // something changed during the build
}

func (n *node) connectFloor() error {
	if !n.params.UseMap {
		n.setFloor(travel.Open{})
		return nil
	}
	return errors.Join(n.listenForGrid("map", &n.grid), n.listenForGrid("keepout_filter_mask", &n.keepout))
}

func (n *node) listenForGrid(topic string, kept **mission.Grid) error {
	return listenToNewest(n, msg.OccupancyGridType, topic, true, func(m *msg.OccupancyGrid) {
		grid, err := gridOf(m, n.params.MapFrame)
		if n.fault("ignored the grid on topic "+topic, err); err == nil && !sameGrid(*kept, grid) {
			*kept = grid
			n.rebuildFloor()
		}
	})
}

func (n *node) rebuildFloor() {
	if n.outdated = n.building; n.building || n.grid == nil {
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
		if n.fault("could not use the map", b.err); b.err == nil {
			n.setFloor(b.floor)
		}
		if n.building = false; n.outdated {
			n.rebuildFloor()
		}
	})
}

func (n *node) setFloor(floor travel.Floor) {
	n.ground = floor
	n.robot.SetFloor(floor)
}
