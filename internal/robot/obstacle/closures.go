package obstacle

import (
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/spatial/r2"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/travel"
)

// Lapse is for how long the team believes in a closure that nobody has seen again. A door may have been opened long since.
const Lapse = time.Hour

// Lapsed reports whether a closure is too old to be believed.
func Lapsed(c *ledger.Closure, now ledger.Time) bool {
	limit := Lapse
	if c.Unseen {
		limit = SnagMemory
	}
	age := now.Sub(c.Checked).Duration()
	return age > limit || age < -time.Minute // the second is by a clock that the team no longer goes by
}

// The least and the most time between two looks at a closure that work waits behind.
const (
	firstLook   = 20 * time.Second
	LongestLook = 5 * time.Minute
)

// Overdue returns for how long another look at a closure has been due. It is negative until then.
// The longer a closure has stood, the less often a look is due.
func Overdue(c *ledger.Closure, now ledger.Time) time.Duration {
	stood := c.Checked.Sub(c.Found).Duration()
	return now.Sub(c.Checked).Duration() - min(max(stood/2, firstLook), LongestLook)
}

// Clearances finds the closures whose floor the robot sees to be clear.
type Clearances struct {
	since map[ledger.Dot]time.Duration
}

// Update takes a new costmap, and returns the closures that are to end. One costmap is not enough, since Nav2 may just have wiped it.
// A closure ends if any part is clear. What is left of the obstacle is then found anew.
func (cl *Clearances) Update(s *Sight, closures []ledger.Closure) (ended []ledger.Closure) {
	const enough = 1500 * time.Millisecond
	since := map[ledger.Dot]time.Duration{}
	for _, c := range closures {
		if !s.disproves(&c) {
			continue
		}
		first, again := cl.since[c.Dot]
		if !again {
			first = s.seenAt
		}
		since[c.Dot] = first
		if s.seenAt-first >= enough {
			ended = append(ended, c)
		}
	}
	cl.since = since
	return ended
}

// disproves reports whether the robot stands in a closure, or sees some of its outline to be clear.
func (s *Sight) disproves(c *ledger.Closure) bool {
	isClear := func(edge travel.Pose) bool { return s.Clear(edge.At) }
	switch gap := c.Area.Distance(s.from); {
	case c.Unseen || gap > sureRange:
		return false
	case gap < cellSide:
		return true
	}
	return slices.ContainsFunc(travel.Sample(c.Area.Outline(), clearing/2), isClear)
}

// around returns the spots on all sides of an area, so many metres off, from which its centre can be seen.
func around(floor travel.Floor, area travel.Area, metres float64) (spots []*travel.Spot) {
	const directions = 16
	centre := area.Centre()
	for i := range directions {
		y, x := math.Sincos(2 * math.Pi * float64(i) / directions)
		outwards, extent := mission.Point{X: x, Y: y}, 0.0
		for _, corner := range area {
			extent = max(extent, r2.Dot(r2.Sub(corner, centre), outwards))
		}
		spot, _ := floor.Locate(r2.Add(centre, r2.Scale(extent+metres, outwards)))
		if spot != nil && floor.Visible(spot.At, centre) {
			spots = append(spots, spot)
		}
	}
	return spots
}

// Barrier is a closure that keeps a robot from some place.
type Barrier struct {
	ledger.Closure
	Viewpoint mission.Point // where the robot can stand to look at it
}

// Barriers returns the closures that keep a robot from some places, nearest first. They are those that
// it can drive up to, and that cover one of the places or have floor behind them that it cannot reach.
func Barriers(floor travel.Floor, radius float64, closures []ledger.Closure, from mission.Point, places []mission.Point) []Barrier {
	const standOff = 0.6 // metres between the robot and what it looks at
	start := floor.Foothold(from)
	if start == nil {
		return nil
	}
	var barriers, others []Barrier
	for _, c := range closures {
		spots := slices.Concat(around(floor, c.Area, radius+standOff), around(floor, c.Area, radius+standOff/4))
		near := slices.DeleteFunc(slices.Clone(spots), func(s *travel.Spot) bool { return !floor.Joined(start, s) })
		if len(near) == 0 {
			continue
		}
		// A roomy place comes first, and then one that faces the middle.
		worth := func(s *travel.Spot) float64 {
			return 4*floor.Room(s.At) - travel.Apart(s.At, c.Area.Centre()) - travel.Apart(s.At, from)/10
		}
		best := near[0]
		for _, s := range near {
			if worth(s) > worth(best) {
				best = s
			}
		}
		covers := slices.ContainsFunc(places, func(p mission.Point) bool { return c.Area.Distance(p) < radius+standOff })
		if covers || len(near) < len(spots) {
			barriers = append(barriers, Barrier{c, best.At})
		} else {
			others = append(others, Barrier{c, best.At})
		}
	}
	if barriers == nil { // as when they stand several deep
		barriers = others
	}
	slices.SortStableFunc(barriers, func(a, b Barrier) int {
		return int(mission.LengthOf(travel.Apart(from, a.Viewpoint) - travel.Apart(from, b.Viewpoint)))
	})
	return barriers
}
