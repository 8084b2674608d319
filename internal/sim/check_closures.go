package sim

import (
	"slices"
	"time"

	"auction_routing/internal/robot"
	"auction_routing/internal/robot/obstacle"
	"auction_routing/internal/standin"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/travel"
)

// trueClosures checks that a robot closes an area which it has seen only where there is truly an obstacle, or a robot that it does not hear.
type trueClosures struct {
	idle
	known map[ledger.Dot]bool
}

func (c *trueClosures) stepped(h *Host, _ *robot.Output) {
	for _, closure := range h.Robot.Member.Ledger().Closures() {
		if c.known == nil {
			c.known = map[ledger.Dot]bool{}
		}
		// The finder knows of it first.
		if !c.known[closure.Dot] && !closure.Unseen && !h.nearObstacle(closure.Area) && !h.nearStranger(closure.Area) {
			h.world.breaks(TrueClosures, "%s has closed the floor at %.1f, where no obstacle is", h.Body.Name, closure.Area.Centre())
		}
		c.known[closure.Dot] = true
	}
}

// lately is how far back an obstacle or a gap in the Wi-Fi may explain a closure.
const lately = 2 * obstacle.Lasting

// nearObstacle is generous, since an obstacle may also keep a lidar from clearing old marks behind it.
// One that is right at the area counts wherever the robot is: that may have been carried off since it saw it.
func (h *Host) nearObstacle(area travel.Area) bool {
	w := h.world
	return slices.ContainsFunc(w.Obstacles, func(o standin.Obstacle) bool {
		stood := o.From <= w.Now && (o.Until == 0 || w.Now-o.Until < 2*time.Second)
		return stood && (o.Area.Distance(h.Base.At) < obstacle.Range+1 || o.Area.Gap(area.Outline()) < standin.CellSide)
	})
}

func (h *Host) nearStranger(area travel.Area) bool {
	w := h.world
	return slices.ContainsFunc(w.Hosts, func(other *Host) bool {
		there := area.Distance(other.Base.At) < 1 || w.Now-other.Base.StrayedAt < 2*standin.ScanPeriod // or has just been carried off
		return other != h && there && (other.name == h.name || w.hears(h, other) < lately)
	})
}
