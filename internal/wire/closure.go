package wire

import (
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/ros/msg"
	"auction_routing/internal/team"
	"auction_routing/internal/travel"
)

// Closure is msg/Closure.
type Closure struct {
	Area  []msg.Point
	Robot string
	Since msg.Time
}

// NewClosures returns those of a status that was drawn up at the given time.
func NewClosures(s *team.Status, now time.Time) (list []Closure) {
	for _, c := range s.Closures {
		closure := Closure{Robot: c.Finder, Since: before(now, s.Clock.Sub(c.Found))}
		for _, corner := range c.Area {
			closure.Area = append(closure.Area, point(corner))
		}
		list = append(list, closure)
	}
	return list
}

// Corners returns the area.
func (c *Closure) Corners() (area travel.Area) {
	for _, p := range c.Area {
		area = append(area, mission.Point{X: p.X, Y: p.Y})
	}
	return area
}

// before returns the time so long before now, but none before the clock began: a simulation may have been reset since.
func before(now time.Time, ago mission.Cost) msg.Time {
	return msg.NewTime(now.Add(-min(max(ago, 0), mission.Cost(now.UnixMicro())).Duration()))
}
