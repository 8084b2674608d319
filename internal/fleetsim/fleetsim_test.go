package fleetsim

import (
	"math"
	"testing"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

func TestOdometryCountsFromTheStart(t *testing.T) {
	got := odometry(travel.Pose{At: mission.Point{X: 3, Y: 4}, Yaw: math.Pi / 2}, travel.Pose{At: mission.Point{X: 2, Y: 6}, Yaw: math.Pi})
	if travel.Apart(got.At, mission.Point{X: 2, Y: 1})+math.Abs(got.Yaw-math.Pi/2) > 1e-9 {
		t.Errorf("the odometry is %v", got)
	}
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
