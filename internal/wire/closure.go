package wire

import (
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/ros/frames"
	"auction_routing/internal/ros/msg"
	"auction_routing/internal/team"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/travel"
)

// Closure is msg/Closure.
type Closure struct {
	Area  []msg.Point
	Robot string
	Since msg.Time
	ID    string
	Until msg.Time
}

// NewClosures returns those of a status that was drawn up at the given time.
func NewClosures(s *team.Status, now time.Time) (list []Closure) {
	for _, c := range s.Closures {
		list = append(list, Closure{Area: points(c.Area), Robot: c.Finder, Since: before(now, s.Clock.Sub(c.Found))})
	}
	at := func(t ledger.Time) msg.Time {
		if ago := s.Clock.Sub(t); ago > 0 {
			return before(now, ago)
		}
		return msg.NewTime(now.Add(min(t.Sub(s.Clock), 2*mission.MaxTime).Duration()))
	}
	for _, c := range s.ClosedAreas {
		closure := Closure{ID: c.ID, Area: points(c.Outline), Since: at(c.From)}
		if c.Until != 0 {
			closure.Until = at(c.Until)
		}
		list = append(list, closure)
	}
	return list
}

func points(corners []mission.Point) (list []msg.Point) {
	for _, corner := range corners {
		list = append(list, point(corner))
	}
	return list
}

// Validate refuses an area that no closure may have.
func (c *Closure) Validate() error {
	if c.ID != "" {
		return mission.ValidateOutline(c.Corners())
	}
	return ledger.ValidateArea(c.Corners())
}

// Pieces returns the area as convex ones.
func (c *Closure) Pieces() []travel.Area {
	if c.ID != "" {
		return travel.Pieces(c.Corners())
	}
	return []travel.Area{c.Corners()}
}

// Begun reports whether the area is closed by the time of a status, or within a few seconds.
func (c *Closure) Begun(stamp msg.Time) bool {
	return c.Since.Time().Sub(stamp.Time()) <= team.ClosingNotice.Duration()
}

// AreaClosure is msg/AreaClosure.
type AreaClosure struct {
	ID               string
	Area             []msg.Point
	Earliest, Latest float64
}

// NewAreaClosure returns c as a message.
func NewAreaClosure(c *mission.Closure) AreaClosure {
	return AreaClosure{c.ID, points(c.Area), c.Earliest.Seconds(), c.Latest.Seconds()}
}

func closuresOf(list []AreaClosure, toMap frames.Transform) (closures []mission.Closure) {
	for _, w := range list {
		c := mission.Closure{ID: w.ID, Earliest: mission.TimeOf(w.Earliest), Latest: mission.TimeOf(w.Latest)}
		for _, corner := range w.Area {
			at, _ := transform(toMap, corner, 0)
			c.Area = append(c.Area, at)
		}
		closures = append(closures, c)
	}
	return closures
}

// Corners returns those of the area, which is convex unless an operator has closed it.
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
