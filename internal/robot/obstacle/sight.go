// Package obstacle is how a robot deals with what its map does not show. Nav2 sees, the team remembers, and one planner decides the way:
//
//	sight.go     what Nav2's costmap shows, without the walls and the teammates
//	shapes.go    the areas that those marks make
//	floors.go    the map with the team's closures, and with all that this robot sees
//	closures.go  when a closure ends, and from where a robot can look at one
//
// Invariants:
//   - Only what has stood for a while in plain sight, and makes the robot's way much longer, becomes a closure.
//   - A mark that is gone from the costmap proves nothing, since Nav2 forgets. Only floor that is near and in plain sight counts as clear.
//
// Nothing here has a clock, goroutine or I/O.
package obstacle

import (
	"math"
	"slices"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// Range is from how many metres away a mark in the costmap is believed. Nav2 does not clear those that are further off, or behind a wall.
const Range = 3.0

// Lasting is how long an obstacle must stand in sight not to be taken for a person who passes.
const Lasting = 6 * time.Second

// Lengths in metres.
const (
	cellSide = 0.05
	// sureRange is well within the 2.5 m at which Nav2 marks an obstacle, since the costmap is a moment older than the pose.
	sureRange = 1.8
	// wallSlack is by how much an error of the pose may shift a wall in the costmap.
	wallSlack = 0.15
	// clearing is how far from a point the marks must be for it to be clear. Two robots place one obstacle a little differently.
	clearing = 0.3
)

// Obstacle is something that is not on the map.
type Obstacle struct {
	Area    travel.Area
	Lasting bool
	Unseen  bool // it is not in the costmap, but has stopped the robot
}

// Body is the floor that a teammate may be on: all within Radius of Way.
type Body struct {
	Way    travel.Line
	Radius float64
}

// Sight is what one robot sees around it.
type Sight struct {
	floor  travel.Floor
	from   mission.Point
	seenAt time.Duration
	views  int

	marks     map[travel.Cell]mark
	seen      []Obstacle
	snags     []timed[Obstacle]
	teammates []timed[Body]
}

// mark is a lethal cell of the costmap.
type mark struct {
	at  mission.Point
	age time.Duration // for how long it has stood in sight
}

type timed[T any] struct {
	value T
	until time.Duration
}

func expire[T any](list []timed[T], now time.Duration) []timed[T] {
	return slices.DeleteFunc(list, func(t timed[T]) bool { return now > t.until })
}

func cellOf(p mission.Point, side float64) travel.Cell {
	return travel.Cell{X: int(math.Floor(p.X / side)), Y: int(math.Floor(p.Y / side))}
}

// Meet notes where a teammate is. A lidar may see it, and the costmap may show it there for some seconds more.
func (s *Sight) Meet(now time.Duration, b Body) {
	const lag = 4 * time.Second
	s.teammates = append(expire(s.teammates, now), timed[Body]{b, now + lag})
}

// See takes the lethal cells around the robot from a new costmap. The floor is the map alone.
func (s *Sight) See(now time.Duration, floor travel.Floor, from mission.Point, lethal []mission.Point) {
	const longestGap = 3 * time.Second // between two costmaps; in a longer one, anything may have happened
	passed := min(now-s.seenAt, longestGap)
	s.floor, s.from, s.seenAt = floor, from, now
	s.teammates = expire(s.teammates, now)
	s.views++

	marks := map[travel.Cell]mark{}
	for _, p := range lethal {
		inSight := travel.Apart(from, p) <= Range && !floor.Shows(p, wallSlack) && floor.Visible(from, p)
		if !inSight || s.teammateOn(travel.Line{p}) {
			continue
		}
		cell := cellOf(p, cellSide)
		age, known := s.ageAround(cell)
		if known {
			age += passed
		}
		marks[cell] = mark{p, age}
	}
	s.marks, s.seen = marks, shapes(marks)
}

// ageAround returns the age of the oldest mark at a cell or beside it. A noisy lidar marks now one of those, and now another.
func (s *Sight) ageAround(cell travel.Cell) (time.Duration, bool) {
	oldest, known := s.marks[cell]
	for _, d := range travel.Neighbours {
		if m, there := s.marks[cell.Plus(d)]; there && m.age >= oldest.age {
			oldest, known = m, true
		}
	}
	return oldest.age, known
}

func (s *Sight) teammateOn(l travel.Line) bool {
	return slices.ContainsFunc(s.teammates, func(t timed[Body]) bool { return t.value.Way.Gap(l) < t.value.Radius })
}

// SnagMemory is for how long a robot avoids an obstacle that it cannot see. Then it tries that way again.
const SnagMemory = 2 * time.Minute

// Snag notes an obstacle that is not in the costmap, but has stopped the robot.
func (s *Sight) Snag(now time.Duration, area travel.Area) {
	s.snags = append(s.snags, timed[Obstacle]{Obstacle{Area: area, Lasting: true, Unseen: true}, now + SnagMemory})
}

// Obstacles returns all that the robot knows to be around it.
func (s *Sight) Obstacles(now time.Duration) []Obstacle {
	const stale = 30 * time.Second // Nav2 has stopped sending its costmap
	if now-s.seenAt > stale {
		s.marks, s.seen = nil, nil
	}
	s.snags = expire(s.snags, now)
	all := slices.Clip(s.seen)
	for _, snag := range s.snags {
		all = append(all, snag.value)
	}
	return all
}

// Views counts the costmaps that have come.
func (s *Sight) Views() int { return s.views }

// Confirms reports whether the last costmap shows an obstacle at an area that is near enough to be seen well.
func (s *Sight) Confirms(area travel.Area) bool {
	there := func(o Obstacle) bool { return o.Area.Gap(area.Outline()) < clearing }
	return s.near(area.Centre()) && slices.ContainsFunc(s.seen, there)
}

// near reports whether a point was near enough in the last costmap, with no wall between, for all that is there to be marked.
func (s *Sight) near(p mission.Point) bool {
	return s.views > 0 && travel.Apart(s.from, p) <= sureRange && s.floor.Visible(s.from, p)
}

// Clear reports whether the last costmap proves the floor at a point to be free.
func (s *Sight) Clear(p mission.Point) bool {
	const graze = 0.1 // metres; a lidar's rays miss what lies just behind an edge
	ray := travel.Line{s.from, p}
	hides := func(o Obstacle) bool { return o.Area.Distance(p) < clearing || o.Area.Gap(ray) < graze }
	return s.near(p) && !s.teammateOn(ray) && !slices.ContainsFunc(s.seen, hides)
}
