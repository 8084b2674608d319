package planner_test

import (
	"testing"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
	"auction_routing/internal/travel"
)

// walled is a floor with a wall from x = 9 to 10 that has no door.
type walled struct{ travel.Open }

func (f walled) Locate(p mission.Point) (*travel.Spot, mission.Reason) {
	if 9 < p.X && p.X < 10 {
		return nil, mission.InObstacle
	}
	return f.Open.Locate(p)
}

func (walled) Joined(a, b *travel.Spot) bool { return (a.At.X < 10) == (b.At.X < 10) }

func TestPlanSaysWhyATargetIsLeftOut(t *testing.T) {
	for want, c := range map[mission.Reason]struct {
		robot  mission.Robot
		target mission.Target
	}{
		mission.InObstacle:     {target: mission.Target{At: mission.Point{X: 9.5}}},
		mission.Unreachable:    {target: mission.Target{At: mission.Point{X: 11}}},
		mission.NoCapableRobot: {target: mission.Target{Requires: []string{"arm"}}},
		mission.OutOfRange:     {mission.Robot{MaxDistance: 1}, mission.Target{At: mission.Point{X: 2}}},
		mission.TooFar:         {mission.Robot{Speed: 0.001}, mission.Target{At: mission.Point{X: -1e7}}},
		mission.NoRobot:        {robot: mission.Robot{Home: &mission.Point{X: 11}}},
	} {
		p := planner.New(&mission.Mission{Robots: []mission.Robot{c.robot}, Targets: []mission.Target{c.target}}, walled{})
		routes := mustExact(t, p, mission.Sum)
		if got := p.Plan(routes).Unassigned; len(got) != 1 || got[0].Reason != want {
			t.Errorf("got %v, want %s", got, want)
		}
		if got := planner.LowerBound(p, mission.Max, routes); got != 0 {
			t.Errorf("%s: the bound of an empty plan is %v", want, got)
		}
	}
}

func TestWhyNamesWhatHoldsUpTheRobotThatComesClosest(t *testing.T) {
	arm := []string{"arm"}
	m := &mission.Mission{
		Robots:  []mission.Robot{{Name: "able", Capabilities: arm}, {Name: "unable"}},
		Targets: []mission.Target{{ID: "t", At: mission.Point{X: 1}, Requires: arm}},
	}
	for want, change := range map[mission.Reason]func(*planner.Problem){
		mission.RobotsFailed: func(p *planner.Problem) { p.Targets[0].Barred = []string{"able"} },
		mission.NoRobot:      func(p *planner.Problem) { p.Robots[0].Start = nil },
	} {
		p := planner.New(m, travel.Open{})
		change(p)
		if got := p.Why(0); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
