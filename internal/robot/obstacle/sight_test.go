package obstacle

import (
	"math"
	"slices"
	"testing"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/travel"
)

func at(x, y float64) mission.Point { return mission.Point{X: x, Y: y} }

// marked returns the cells that a lidar marks along a line.
func marked(corners ...mission.Point) (marks []mission.Point) {
	for _, p := range travel.Sample(corners, cellSide) {
		marks = append(marks, p.At)
	}
	return marks
}

// partitioned is a hall of 8 by 8 m. A wall runs along x = 4, with a door from y = 3.5 to 4.5.
func partitioned(t *testing.T) travel.Floor {
	grid := &mission.Grid{Width: 160, Height: 160, Resolution: cellSide, Cells: make([]int8, 160*160)}
	for y := range grid.Height {
		if y < 70 || y >= 90 {
			grid.Cells[y*grid.Width+80] = mission.Occupied
		}
	}
	floor, err := travel.NewMap(grid, travel.Options{RobotRadius: 0.22, Tolerance: 0.5})
	if err != nil {
		t.Fatal(err)
	}
	return floor
}

var door = marked(at(4.025, 3.525), at(4.025, 4.475))

// watch gives a sight a costmap every two seconds, as Nav2 does, and returns the obstacles after the last.
func watch(s *Sight, floor travel.Floor, from mission.Point, views int, marks func(view int) []mission.Point) []Obstacle {
	for i := range views {
		s.See(s.seenAt+2*time.Second, floor, from, marks(i))
	}
	return s.Obstacles(s.seenAt)
}

func always(marks []mission.Point) func(int) []mission.Point {
	return func(int) []mission.Point { return marks }
}

func TestWhatASightMakesOfMarks(t *testing.T) {
	walker := func(view int) []mission.Point {
		return marked(at(3, 2+0.6*float64(view)), at(3, 2.4+0.6*float64(view)))
	}
	jittery := func(view int) []mission.Point {
		return marked(at(3+0.05*float64(view%2), 3), at(3+0.05*float64(view%2), 4))
	}
	for name, c := range map[string]struct {
		marks   func(int) []mission.Point
		views   int
		lasting []bool
	}{
		"a door that was just seen":       {always(door), 3, []bool{false}},
		"a door that has stood":           {always(door), 4, []bool{true}},
		"a cart under a noisy lidar":      {jittery, 4, []bool{true}},
		"somebody who strolls by":         {walker, 6, []bool{false}},
		"a wall, with the pose 10 cm off": {always(marked(at(3.9, 2), at(3.9, 3.4))), 4, nil},
		"old marks behind a wall":         {always(marked(at(4.5, 2), at(4.5, 2.5))), 4, nil},
		"old marks out of range":          {always(marked(at(2, 7.2), at(3, 7.2))), 4, nil},
	} {
		var lasting []bool
		for _, o := range watch(new(Sight), partitioned(t), at(2, 4), c.views, c.marks) {
			lasting = append(lasting, o.Lasting)
		}
		if !slices.Equal(lasting, c.lasting) {
			t.Errorf("%s: the obstacles last %v, want %v", name, lasting, c.lasting)
		}
	}
}

func TestATeammateIsNoObstacleEvenInAnOlderCostmap(t *testing.T) {
	var s Sight
	s.Meet(0, Body{travel.Line{at(3, 4)}, 0.45})
	if obstacles := watch(&s, travel.Open{}, at(2, 4), 1, always(marked(at(2.8, 3.85), at(2.8, 4.15)))); obstacles != nil {
		t.Errorf("it sees %v", obstacles)
	}
	if s.Clear(at(3.6, 4)) {
		t.Error("it sees through the teammate")
	}
}

func TestABentRowLeavesTheFloorInFrontOfItFree(t *testing.T) {
	var bay []mission.Point
	for angle := 0.0; angle < math.Pi; angle += 0.02 {
		bay = append(bay, at(2*math.Cos(angle), 2*math.Sin(angle)))
	}
	obstacles := watch(new(Sight), travel.Open{}, at(0, 0), 1, always(bay))
	for _, o := range obstacles {
		if o.Area.Distance(at(0, 0)) < 1.75 {
			t.Errorf("%v reaches into the bay", o.Area)
		}
	}
	for _, p := range bay {
		if !slices.ContainsFunc(obstacles, func(o Obstacle) bool { return o.Area.Distance(p) < 1.5*cellSide }) {
			t.Errorf("%v is left out", p)
		}
	}
}

func TestOnlyFloorThatIsSeenToBeClearEndsAClosure(t *testing.T) {
	closure := []ledger.Closure{{Area: travel.Hull(door)}}
	wiped := func(view int) []mission.Point { return [][]mission.Point{door, nil}[view%2] }
	for name, c := range map[string]struct {
		from  mission.Point
		marks func(int) []mission.Point
		ends  bool
	}{
		"it is open":                      {at(3, 4), always(nil), true},
		"it is half open":                 {at(3, 4), always(door[:6]), true},
		"the robot stands in it":          {at(4.02, 4), always(door), true},
		"it is shut":                      {at(3, 4), always(door), false},
		"its other side is seen":          {at(5.5, 4), always(marked(at(4.6, 3.5), at(4.6, 4.5))), false},
		"Nav2 has forgotten it":           {at(1.3, 4), always(nil), false},
		"Nav2 wipes it now and then":      {at(3, 4), wiped, false},
		"something stands in front of it": {at(2.5, 4), always(marked(at(3, 3), at(3, 5))), false},
	} {
		var s Sight
		var clearances Clearances
		ends := false
		for view := range 6 {
			watch(&s, partitioned(t), c.from, 1, always(c.marks(view)))
			ends = ends || clearances.Update(&s, closure) != nil
		}
		if ends != c.ends {
			t.Errorf("%s: the closure ends: %v", name, ends)
		}
	}
}

func TestOnlyAnObstacleThatMakesTheWayMuchLongerBarsIt(t *testing.T) {
	for name, c := range map[string]struct {
		area travel.Area
		bars bool
	}{
		"a box":       {travel.Box(at(2.5, 3.7), at(3, 4.3)), false},
		"a shut door": {travel.Hull(door), true},
	} {
		var f Floors
		f.SetMap(partitioned(t))
		in := Input{Radius: 0.22, Obstacles: []Obstacle{{Area: c.area}}, Views: 1, At: at(1, 4), To: new(at(7, 4))}
		if err := f.Finish(f.Step(in)()); err != nil {
			t.Fatal(err)
		}
		if barring, known := f.Barring(*in.To); !known || barring != nil != c.bars || f.Team != f.Map || f.Own.InSight(in.At, *in.To) {
			t.Errorf("%s: it is barred by %v, or is on the wrong floor", name, barring)
		}
		if in.Views++; !c.bars && f.Step(in) != nil {
			t.Errorf("%s: the same view has a floor built again", name)
		}
	}
}

func TestLooksGrowRarer(t *testing.T) {
	c, looks := ledger.Closure{}, 0
	for now := ledger.Time(0); now.Sub(0).Duration() < time.Hour; now = now.Add(mission.Second) {
		if Overdue(&c, now) >= 0 {
			c.Checked, looks = now, looks+1
		}
	}
	if looks < 15 || looks > 25 {
		t.Errorf("there are %d looks in an hour", looks)
	}
}
