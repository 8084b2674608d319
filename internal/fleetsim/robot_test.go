package fleetsim

import (
	"math"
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
	return NewRobot(&body, floor)
}

func pose(x, y, yaw float64) travel.Pose { return travel.Pose{At: mission.Point{X: x, Y: y}, Yaw: yaw} }

func mustGo(t *testing.T, r *Robot, goal travel.Pose) {
	t.Helper()
	if failure := r.Go(goal); failure != nil {
		t.Fatal(failure)
	}
}

func wantPose(t *testing.T, got, want travel.Pose) {
	t.Helper()
	if r2.Norm(r2.Sub(got.At, want.At))+math.Abs(got.Yaw-want.Yaw) > 1e-9 {
		t.Errorf("pose is %v, want %v", got, want)
	}
}

func TestDrivesAroundAWallAtItsSpeed(t *testing.T) {
	const speed, tick = 0.5, 10 * time.Millisecond
	r, goal := inRooms(t, mission.Robot{At: mission.Point{X: 0.5, Y: 0.5}, Speed: speed}), pose(6.5, 0.5, 2)
	mustGo(t, r, goal)
	took := tick
	for ; !r.Advance(tick) && took < time.Minute; took += tick {
		if at := r.Pose.At; at.X > 2.001 && at.X < 4.999 && at.Y < 2.999 {
			t.Fatalf("in the wall at %v", at)
		}
	}
	if want := (2*math.Hypot(1.5, 2.5) + 3) / speed; math.Abs(took.Seconds()-want) > 0.1 {
		t.Errorf("took %v, want %.2f s", took, want)
	}
	wantPose(t, r.Pose, goal)
	if r.Advance(tick) {
		t.Error("arrived twice")
	}
}

func TestALongStepPassesCornersAndEndsAtTheGoal(t *testing.T) {
	r, goal := inRooms(t, mission.Robot{At: mission.Point{X: 0.5, Y: 0.5}}), pose(6.5, 0.5, 0)
	mustGo(t, r, goal)
	if !r.Advance(time.Hour) {
		t.Error("did not arrive")
	}
	wantPose(t, r.Pose, goal)
}

func TestANewGoalOrAStopActsAtOnce(t *testing.T) {
	r := NewRobot(&mission.Robot{}, travel.Open{})
	mustGo(t, r, pose(10, 0, 0))
	r.Advance(2 * time.Second)
	mustGo(t, r, pose(2, 10, 0))
	r.Advance(3 * time.Second)
	r.Stop()
	if r.Advance(time.Hour) {
		t.Error("arrived after a stop")
	}
	wantPose(t, r.Pose, pose(2, 3, math.Pi/2))
}

func TestAGoalUnderfootIsReachedOnceTimePasses(t *testing.T) {
	r := NewRobot(&mission.Robot{}, travel.Open{})
	mustGo(t, r, pose(0, 0, 1))
	if r.Advance(0) || !r.Advance(time.Millisecond) {
		t.Error("did not arrive in the first step that took time")
	}
	wantPose(t, r.Pose, pose(0, 0, 1))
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
		r.Go(pose(1.5, 1.5, 0)) // a goal that the failing one replaces
		if failure := r.Go(c.to); failure == nil || failure.Code != c.code {
			t.Errorf("from %v to %v: %v, want code %d", c.from, c.to, failure, c.code)
		}
		r.Advance(time.Hour)
		wantPose(t, r.Pose, c.from)
	}
}

func TestOdometryCountsFromTheStart(t *testing.T) {
	r := NewRobot(&mission.Robot{At: mission.Point{X: 3, Y: 4}, Yaw: math.Pi / 2}, travel.Open{})
	mustGo(t, r, pose(2, 6, math.Pi))
	r.Advance(time.Minute)
	wantPose(t, r.Odometry(), pose(2, 1, math.Pi/2))
}

func TestPaceKeepsTheSpeedButNeverLeaps(t *testing.T) {
	for _, speed := range []float64{0, 0.01, 1, 40, MaxSpeed} {
		wait := interval(speed)
		if got := step(speed, wait).Seconds() / wait.Seconds(); !(math.Abs(got-speed) < 1e-6) || wait > time.Second/30 {
			t.Errorf("speed %v: runs at %v with steps every %v", speed, got, wait)
		}
		if age := speed/2 - lead(speed).Seconds(); age > 1 || speed <= 1 && lead(speed) != 0 {
			t.Errorf("speed %v: with a lead of %v, a transform is %v s old after half a real second", speed, lead(speed), age)
		}
		if got := step(speed, time.Hour); got > time.Second {
			t.Errorf("speed %v: leaps %v after a stall", speed, got)
		}
	}
}

func TestEveryNameGetsANamespaceOfItsOwn(t *testing.T) {
	seen := map[string]bool{}
	for i, name := range []string{"tb1", "floor_2/tb1", "a-b", "a.b", "7", "_hidden", "a/", "机器人", "ロボット"} {
		got := Namespace(name)
		if valid := i < 2; (got == name) != valid || !rosName.MatchString(got) || seen[got] {
			t.Errorf("Namespace(%q) = %q", name, got)
		}
		seen[got] = true
	}
}

func TestBodiesBlockEachOtherUnlessTheyStartOnOneSpot(t *testing.T) {
	bodies := Bodies{Radius: 0.25}
	var robots []*Robot
	for _, x := range []float64{0, 0, 3} {
		robots = append(robots, NewRobot(&mission.Robot{At: mission.Point{X: x}}, travel.Open{}))
		bodies.Add(robots[len(robots)-1])
	}
	mover := robots[0]
	mustGo(t, mover, pose(6, 0, 0))
	if arrived, touched := bodies.Advance(mover, 10*time.Second); arrived || touched != robots[2] || math.Abs(mover.Pose.At.X-2.5) > 0.07 {
		t.Errorf("it came to %v, and touched %v", mover.Pose.At, touched)
	}
	mustGo(t, mover, pose(-1, 0, 0))
	if _, touched := bodies.Advance(mover, 10*time.Second); touched != robots[1] {
		t.Errorf("on its way back it touched %v", touched)
	}
}
