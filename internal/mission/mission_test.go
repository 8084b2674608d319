package mission_test

import (
	"math"
	"strings"
	"testing"

	"auction_routing/internal/mission"
	"auction_routing/internal/mission/missiontest"
)

func TestChoose(t *testing.T) {
	for given, want := range map[[2]string]string{
		{"", ""}:            "max max-path",
		{"ave", ""}:         "ave ave-path",
		{"", "sum-tree"}:    "sum sum-tree",
		{"max", "sum-path"}: "max sum-path",
		{"mean", ""}:        `objective "mean" is not one of [sum max ave]`,
		{"", "sum"}:         `rule "sum" is not one of [sum-path max-path ave-path sum-tree max-tree ave-tree]`,
	} {
		o, by, err := mission.Choose(given[0], given[1])
		got := string(o) + " " + string(by)
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("Choose(%q) = %q, want %q", given, got, want)
		}
	}
}

func TestDrive(t *testing.T) {
	for _, c := range []struct {
		speed  float64
		length mission.Length
		want   mission.Cost
	}{
		{0, 3 * mission.Metre, 3 * mission.Second},
		{0.5, 3 * mission.Metre, 6 * mission.Second},
		{3, mission.Metre, 333_334},
		{mission.MaxSpeed, mission.NoWay, mission.Never},
		{mission.MinSpeed, 30_001 * mission.Metre, mission.Never},
	} {
		if got := (&mission.Robot{Speed: c.speed}).Drive(c.length); got != c.want {
			t.Errorf("%v µm at %v m/s take %v µs, want %v", c.length, c.speed, got, c.want)
		}
	}
}

func TestPlanValue(t *testing.T) {
	plan := mission.Plan{Routes: []mission.Route{
		{Cost: 7 * mission.Second, Stops: []mission.PlannedStop{{Arrival: mission.Second}, {Arrival: 6 * mission.Second}}},
		{Cost: 2 * mission.Second, Stops: []mission.PlannedStop{{Arrival: 2 * mission.Second}}},
	}}
	for o, want := range map[mission.Objective]float64{mission.Sum: 9, mission.Max: 7, mission.Ave: 3} {
		if got := plan.Value(o); got != want {
			t.Errorf("%s is %v, want %v", o, got, want)
		}
		if got := new(mission.Plan).Value(o); got != 0 {
			t.Errorf("%s of an empty plan is %v", o, got)
		}
	}
}

func TestValidateNamesTheCause(t *testing.T) {
	for want, spoil := range map[string]func(*mission.Mission){
		"has no robots":                func(m *mission.Mission) { m.Robots = nil },
		"limit of 250":                 func(m *mission.Mission) { m.Robots = make([]mission.Robot, 251) },
		"limit of 20000":               func(m *mission.Mission) { m.Jobs = make([]mission.Job, 20_001) },
		`two robots are named "r000"`:  func(m *mission.Mission) { m.Robots[1].Name = "r000" },
		`two jobs have the id "t00000`: func(m *mission.Mission) { m.Jobs[1].ID = "t00000" },
		`robot "r001": speed is -1`:    func(m *mission.Mission) { m.Robots[1].Speed = -1 },
		"max_distance is NaN":          func(m *mission.Mission) { m.Robots[0].MaxDistance = math.NaN() },
		"home: x is +Inf":              func(m *mission.Mission) { m.Robots[0].Home = &mission.Point{X: math.Inf(1)} },
		`target "t00001": y is NaN`:    func(m *mission.Mission) { m.Jobs[1].Stops[0].At.Y = math.NaN() },
		"x is 2e+07, past the limit":   func(m *mission.Mission) { m.Jobs[0].Stops[0].At.X = 2e7 },
		"dwell is":                     func(m *mission.Mission) { m.Jobs[0].Stops[0].Dwell = -mission.Second },
		"control character U+001B":     func(m *mission.Mission) { m.Jobs[0].ID = "\x1b[2J" },
		"the id is not UTF-8":          func(m *mission.Mission) { m.Jobs[0].ID = "\xff" },
		"the capability is empty":      func(m *mission.Mission) { m.Jobs[0].Requires = []string{""} },
	} {
		m := missiontest.Random(uint64(len(want)), missiontest.Shape{Robots: 3, Targets: 9, Features: missiontest.All})
		if err := m.Validate(); err != nil {
			t.Fatal(err)
		}
		spoil(m)
		if err := m.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestGridValidateNamesTheCause(t *testing.T) {
	for want, grid := range map[string]mission.Grid{
		"the map is empty":  {Width: 0, Height: 2},
		"past the limit":    {Width: math.MaxInt, Height: math.MaxInt},
		"holds 3 values":    {Width: 2, Height: 2, Resolution: 1, Cells: make([]int8, 3)},
		"resolution is 0":   {Width: 1, Height: 1, Cells: make([]int8, 1)},
		"origin: x is 1e+0": {Width: 1, Height: 1, Resolution: 1, Cells: make([]int8, 1), Origin: mission.Point{X: 1e8}},
	} {
		if err := grid.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
