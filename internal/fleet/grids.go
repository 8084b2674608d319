//go:build ros

package fleet

import (
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/ros"
	"auction_routing/internal/ros/msg"
	"auction_routing/internal/travel"
	"auction_routing/internal/wire"
)

// grids hears the map of one robot. Teammates have the same, and a map is large.
type grids struct {
	ground  Ground
	asked   map[string]bool // by topic
	askedAt time.Time
}

// Ground returns what the robots drive on, as far as it is known. It starts to listen for that.
func (c *Client) Ground() Ground {
	const patience = 3 * time.Second // then another robot's map server is tried
	m := &c.grids
	for _, status := range c.Team() {
		state := c.sources[c.nodeOf(status)].state
		switch {
		case state == nil || m.ground.Grid != nil || m.asked[state.MapTopic] || time.Since(m.askedAt) < patience:
		case state.MapTopic == "":
			m.ground.Open = true
		case len(m.asked) < mostNodes:
			m.asked[state.MapTopic], m.askedAt, m.ground.Open = true, time.Now(), false
			m.ground.Options = travel.Options{RobotRadius: state.Radius, Tolerance: travel.DefaultTolerance, AllowUnknown: state.AllowUnknown}
			c.hearGrid(state.MapTopic, state.Header.FrameID, &m.ground.Grid)
			c.hearGrid(state.KeepoutTopic, state.Header.FrameID, &m.ground.Options.Keepout)
		}
	}
	return m.ground
}

func (c *Client) hearGrid(topic, frame string, kept **mission.Grid) {
	_, err := ros.Subscribe(c.node, msg.OccupancyGridType, topic, latched, func(m *msg.OccupancyGrid, _ ros.Info) {
		// The robots report a grid that is bad.
		if grid, err := wire.GridOf(m, frame); err == nil && !grid.Equal(*kept) {
			*kept = grid
		}
	})
	if err != nil {
		c.node.Logger().Warn("going on without a map", "cause", Printable(err.Error()))
	}
}
