package standin

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// Nav2's global costmap, by its stock settings.
const (
	ScanPeriod = time.Second
	CellSide   = 0.05 // metres, like the ranges
	markRange  = 2.5
	clearRange = 3.0
)

// costmap is what a robot's lidar has marked. It holds, by cell, the index of the obstacle that was seen there.
//
// Marks never expire. But a ray clears further than it marks, so Nav2 forgets what it still sees from between 2.5 and 3 m away.
type costmap map[travel.Cell]int

// aRobot is the index of what is no obstacle.
const aRobot = -1

func cellOf(p mission.Point) travel.Cell {
	return travel.Cell{X: int(math.Floor(p.X / CellSide)), Y: int(math.Floor(p.Y / CellSide))}
}

func centreOf(c travel.Cell) mission.Point {
	return mission.Point{X: (float64(c.X) + 0.5) * CellSide, Y: (float64(c.Y) + 0.5) * CellSide}
}

// Scan brings the costmap up to date, and returns the centres of its marked cells. Walls are left out.
// If the robot drives to a pose, Nav2 then plans anew, and the goal may end.
func (r *Robot) Scan(now time.Duration) (marks []mission.Point, end *End) {
	before := r.costmap
	r.costmap = costmap{}
	for cell, source := range before {
		if !r.sees(now, centreOf(cell), clearRange, CellSide) {
			r.costmap[cell] = source
		}
	}
	mark := func(outline travel.Line, source int) {
		for _, edge := range travel.Sample(outline, CellSide) {
			if r.sees(now, edge.At, markRange, 0) {
				r.costmap[cellOf(edge.At)] = source
			}
		}
	}
	for i, o := range r.world.Obstacles {
		if gap := o.Area.Distance(r.At); o.Stands(now) && !o.Invisible && gap > 0 && gap < markRange {
			mark(o.Area.Outline(), i)
		}
	}
	for _, other := range r.world.robots {
		if r.world.Solid && other != r && travel.Apart(r.At, other.At) < markRange {
			mark(travel.Area{other.At}.Grown(other.Radius).Outline(), aRobot)
		}
	}
	if r.goal != nil && r.goal.Path == nil && !slices.EqualFunc(before.areas(), r.costmap.areas(), slices.Equal) {
		end = r.plan()
	}
	return r.costmap.marks(), end
}

// sees reports whether a ray gets to within slack of a point.
func (r *Robot) sees(now time.Duration, p mission.Point, reach, slack float64) bool {
	distance := travel.Apart(r.At, p)
	if distance > reach || !r.world.Floor.Visible(r.At, p) {
		return false
	}
	end := travel.Line{r.At, p}.At(distance - slack)
	return !slices.ContainsFunc(r.world.Obstacles, func(o Obstacle) bool {
		return o.Stands(now) && !o.Invisible && o.Area.Cuts(r.At, end) && o.Area.Distance(r.At) > 0
	})
}

// Wipe clears the costmap, until the next scan.
func (r *Robot) Wipe() { r.costmap = nil }

// Marked reports whether the costmap shows any obstacle.
func (r *Robot) Marked() bool { return r.costmap.areas() != nil }

func (c costmap) cells() []travel.Cell {
	return slices.SortedFunc(maps.Keys(c), func(a, b travel.Cell) int { return cmp.Or(cmp.Compare(a.Y, b.Y), cmp.Compare(a.X, b.X)) })
}

func (c costmap) marks() (marks []mission.Point) {
	for _, cell := range c.cells() {
		marks = append(marks, centreOf(cell))
	}
	return marks
}

// areas returns what is marked of each obstacle.
func (c costmap) areas() (areas []travel.Area) {
	points := map[int][]mission.Point{}
	for cell, source := range c {
		if source != aRobot {
			points[source] = append(points[source], centreOf(cell))
		}
	}
	for _, source := range slices.Sorted(maps.Keys(points)) {
		areas = append(areas, travel.Hull(points[source]))
	}
	return areas
}
