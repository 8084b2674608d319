package standin

import (
	"cmp"
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/spatial/r2"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// rooms has cells of one metre, bottom row first. The room on the right is sealed.
var rooms = []string{
	"..###...#..",
	"..###...#..",
	"..###...#..",
	"........#..",
}

func inRooms(t *testing.T, body mission.Robot) *Robot {
	t.Helper()
	grid := &mission.Grid{Width: len(rooms[0]), Height: len(rooms), Resolution: 1}
	for _, row := range rooms {
		for _, c := range row {
			grid.Cells = append(grid.Cells, map[rune]int8{'#': mission.Occupied}[c])
		}
	}
	floor, err := travel.NewMap(grid, travel.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return alone(floor, &body)
}

func alone(floor travel.Floor, body *mission.Robot) *Robot {
	return (&World{Floor: floor}).Add(body, 0)
}

// arrives lets time pass, and reports whether that took the robot to its goal.
func arrives(r *Robot, d time.Duration) bool {
	end := r.Advance(r.movedAt + d)
	return end != nil && !end.Failed
}

func pose(x, y, yaw float64) travel.Pose { return travel.Pose{At: mission.Point{X: x, Y: y}, Yaw: yaw} }

func mustGo(t *testing.T, r *Robot, goal travel.Pose) {
	t.Helper()
	if failure := r.Go(Goal{Pose: goal}); failure != nil {
		t.Fatal(failure)
	}
}

func wantPose(t *testing.T, r *Robot, want travel.Pose) {
	t.Helper()
	got := travel.Pose{At: r.At, Yaw: r.Yaw}
	if r2.Norm(r2.Sub(got.At, want.At))+math.Abs(got.Yaw-want.Yaw) > 1e-9 {
		t.Errorf("pose is %v, want %v", got, want)
	}
}

func TestDrivesAroundAWallAtItsSpeed(t *testing.T) {
	const speed, tick = 0.5, 10 * time.Millisecond
	r, goal := inRooms(t, mission.Robot{At: mission.Point{X: 0.5, Y: 0.5}, Speed: speed}), pose(6.5, 0.5, 2)
	mustGo(t, r, goal)
	took := tick
	for ; !arrives(r, tick) && took < time.Minute; took += tick {
		if at := r.At; at.X > 2.001 && at.X < 4.999 && at.Y < 2.999 {
			t.Fatalf("in the wall at %v", at)
		}
	}
	if want := (2*math.Hypot(1.5, 2.5) + 3) / speed; math.Abs(took.Seconds()-want) > 0.1 {
		t.Errorf("took %v, want %.2f s", took, want)
	}
	wantPose(t, r, goal)
	if arrives(r, tick) {
		t.Error("arrived twice")
	}
}

func TestALongStepPassesCornersAndEndsAtTheGoal(t *testing.T) {
	r, goal := inRooms(t, mission.Robot{At: mission.Point{X: 0.5, Y: 0.5}}), pose(6.5, 0.5, 0)
	mustGo(t, r, goal)
	if !arrives(r, time.Hour) {
		t.Error("did not arrive")
	}
	wantPose(t, r, goal)
}

func TestANewGoalOrAStopActsAtOnce(t *testing.T) {
	r := alone(travel.Open{}, &mission.Robot{})
	mustGo(t, r, pose(10, 0, 0))
	arrives(r, 2*time.Second)
	mustGo(t, r, pose(2, 10, 0))
	arrives(r, 3*time.Second)
	r.Cancel()
	if arrives(r, time.Hour) {
		t.Error("arrived after a stop")
	}
	wantPose(t, r, pose(2, 3, math.Pi/2))
}

func TestAGoalUnderfootIsReachedOnceTimePasses(t *testing.T) {
	r := alone(travel.Open{}, &mission.Robot{})
	mustGo(t, r, pose(0, 0, 1))
	if arrives(r, 0) || !arrives(r, time.Millisecond) {
		t.Error("did not arrive in the first step that took time")
	}
	wantPose(t, r, pose(0, 0, 1))
}

func TestFailuresHaveNav2sCodes(t *testing.T) {
	free, wall, outside := pose(0.5, 0.5, 0), pose(3.5, 1.5, 0), pose(-5, 0, 0)
	for _, c := range []struct {
		from, to travel.Pose
		code     uint16
	}{
		{outside, free, 203},
		{free, outside, 204},
		{wall, free, 205},
		{free, wall, 206},
		{free, pose(10, 1, 0), 208},
		{free, pose(math.NaN(), 0, 0), 204},
		{free, pose(1, 1, math.NaN()), 204},
	} {
		r := inRooms(t, mission.Robot{At: c.from.At})
		r.Go(Goal{Pose: pose(1.5, 1.5, 0)}) // a goal that the failing one replaces
		if failure := r.Go(Goal{Pose: c.to}); failure == nil || failure.Code != c.code {
			t.Errorf("from %v to %v: %v, want code %d", c.from, c.to, failure, c.code)
		}
		arrives(r, time.Hour)
		wantPose(t, r, c.from)
	}
}

func TestBodiesBlockEachOtherUnlessTheyStartOnOneSpot(t *testing.T) {
	var touched *Robot
	w := &World{Floor: travel.Open{}, Solid: true, Touched: func(_, other *Robot) { touched = other }}
	var robots []*Robot
	for _, x := range []float64{0, 0, 3} {
		robots = append(robots, w.Add(&mission.Robot{At: mission.Point{X: x}}, 0.25))
	}
	mover := robots[0]
	w.Entangle(mover, robots[1])
	mustGo(t, mover, pose(6, 0, 0))
	if arrives(mover, 10*time.Second) || touched != robots[2] || math.Abs(mover.At.X-2.5) > 0.07 {
		t.Errorf("it came to %v, and touched %v", mover.At, touched)
	}
	mustGo(t, mover, pose(-1, 0, 0))
	if arrives(mover, 10*time.Second) || touched != robots[1] {
		t.Errorf("on its way back it touched %v", touched)
	}
}

func door(x float64) Obstacle {
	return Obstacle{Area: travel.Box(mission.Point{X: x, Y: -0.5}, mission.Point{X: x + 0.1, Y: 0.5})}
}

// In Gazebo a shut door was erased once the robot was 2.5 to 3 m away.
func TestTheCostmapForgetsAsNav2sDoes(t *testing.T) {
	r := (&World{Floor: travel.Open{}, Obstacles: []Obstacle{door(0)}}).Add(&mission.Robot{}, 0.22)
	for _, c := range []struct {
		x      float64
		marked bool
	}{{-2.7, false}, {-2, true}, {-4, true}, {-2.7, false}} {
		r.At.X = c.x
		if marks, _ := r.Scan(0); marks != nil != c.marked {
			t.Errorf("from %v m it has %d marks", c.x, len(marks))
		}
	}
}

func TestAPathStopsAtAnObstacleAndAPoseIsReachedRoundIt(t *testing.T) {
	r := (&World{Floor: travel.Open{}, Obstacles: []Obstacle{door(3)}}).Add(&mission.Robot{Speed: 0.26}, 0.22)
	drive := func(g Goal) *End {
		end := r.Go(g)
		for limit := r.movedAt + time.Minute; end == nil && r.movedAt < limit; {
			_, end = r.Scan(r.movedAt)
			end = cmp.Or(end, r.Advance(r.movedAt+ScanPeriod))
		}
		return end
	}
	goal := pose(6, 0, 0)
	if end := drive(Goal{Pose: goal, Path: travel.Line{r.At, goal.At}}); end == nil || end.Code != NoProgress || r.At.X > 2.83 {
		t.Errorf("the path ended with %v at %v", end, r.At)
	}
	if end := drive(Goal{Pose: goal}); end == nil || end.Failed {
		t.Errorf("the goal ended with %v at %v", end, r.At)
	}
}

func TestTheObstacleFlag(t *testing.T) {
	for word, want := range map[string]string{
		"4.9,2,5.1,3":         "[{4.9 2} {5.1 2} {5.1 3} {4.9 3}] 0s 0s",
		"1, -2, -1, -3@30-4m": "[{-1 -3} {1 -3} {1 -2} {-1 -2}] 30s 4m0s",
		"0,0,1,1@1m-":         "[{0 0} {1 0} {1 1} {0 1}] 1m0s 0s",
		"0,0,1":               "two opposite corners",
		"0,0,1,x":             `"x" is not a number`,
		"0,0,NaN,1":           "NaN",
		"0,0,0,1":             "at least 1 cm",
		"0,0,1e4,1":           "limit of 200 m",
		"0,0,1,1@4m":          "FROM-UNTIL",
		"0,0,1,1@soon-later":  "FROM-UNTIL",
		"0,0,1,1@4m-1m":       "must go after it has come",
	} {
		obstacles, err := ParseObstacles([]string{word})
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(obstacles[0].Area, obstacles[0].From, obstacles[0].Until)
		}
		if !strings.Contains(got, want) {
			t.Errorf("%s gives %s, want %s", word, got, want)
		}
	}
}
