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
		target mission.Job
	}{
		mission.InObstacle:     {target: mission.Job{Stops: []mission.Stop{{At: mission.Point{X: 9.5}}}}},
		mission.Unreachable:    {target: mission.Job{Stops: []mission.Stop{{At: mission.Point{X: 11}}}}},
		mission.NoCapableRobot: {target: mission.Job{Stops: []mission.Stop{{}}, Requires: []string{"arm"}}},
		mission.OutOfRange:     {mission.Robot{MaxDistance: 1}, mission.Job{Stops: []mission.Stop{{At: mission.Point{X: 2}}}}},
		mission.TooFar:         {mission.Robot{Speed: 0.001}, mission.Job{Stops: []mission.Stop{{At: mission.Point{X: -1e7}}}}},
		mission.NoRobot:        {mission.Robot{At: mission.Point{X: 9.5}}, mission.Target("t", mission.Point{})},
		mission.NoSuchRobot:    {target: mission.Job{Stops: []mission.Stop{{}}, Robot: "other"}},
		mission.OverCapacity:   {mission.Robot{Capacity: 1}, mission.Job{Stops: []mission.Stop{{}, {}}, Delivery: true, Load: 2}},
		mission.TooLate:        {target: mission.Job{Stops: []mission.Stop{{At: mission.Point{X: 2}, Latest: mission.Second}}}},
		mission.PastHomeBy:     {mission.Robot{HomeBy: mission.Second}, mission.Target("t", mission.Point{X: 2})},
	} {
		p := planner.New(&mission.Mission{Robots: []mission.Robot{c.robot}, Jobs: []mission.Job{c.target}}, walled{})
		routes := planner.Routes{nil}
		if p.Possible(0) {
			t.Errorf("%s: the job is possible", want)
		}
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
		Robots: []mission.Robot{{Name: "able", Capabilities: arm}, {Name: "unable"}},
		Jobs:   []mission.Job{{ID: "t", Stops: []mission.Stop{{At: mission.Point{X: 1}}}, Requires: arm}},
	}
	for want, change := range map[mission.Reason]func(*planner.Problem){
		mission.RobotsFailed: func(p *planner.Problem) { p.Stops[0].Barred = []string{"able"} },
		mission.NoRobot:      func(p *planner.Problem) { p.Robots[0].Start = nil },
	} {
		p := planner.New(m, travel.Open{})
		change(p)
		if got := p.Why(0); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
