package missionfile

import (
	"encoding/json"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"auction_routing/internal/mission"
)

const second = mission.Second

func loadAtTen(t *testing.T, name, text string) (*File, error) {
	t.Helper()
	t.Chdir(t.TempDir())
	if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return Options{Start: time.Date(2027, 3, 1, 10, 0, 0, 0, time.UTC)}.Load(name)
}

func TestJobsOfEveryKindInEveryFormat(t *testing.T) {
	place := func(x, y float64) mission.Point { return mission.Point{X: x, Y: y} }
	want := []mission.Job{
		{ID: "meter", Stops: []mission.Stop{{At: place(4, 2), Earliest: 600 * second, Latest: 1200 * second}}},
		{ID: "gate", Stops: []mission.Stop{{At: place(9, 1)}}, Every: 1800 * second, Robot: "tb1"},
		{
			ID: "parcel", Delivery: true, Load: mission.Unit / 2, Priority: 1,
			Stops: []mission.Stop{{At: place(1, 1), Dwell: 20 * second}, {At: place(8, 3), Latest: 900 * second}},
		},
		{ID: "lock-up", Stops: []mission.Stop{{At: place(3, 3)}, {At: place(5, 3), Dwell: 5 * second}}, Requires: []string{"key"}},
	}
	files := map[string]string{
		"m.yaml": `
targets:
  - {id: meter, x: 4, y: 2, earliest: 600, latest: 20 min}
  - {id: gate, x: 9, y: 1, every: 0.5 h, robot: tb1}
deliveries:
  - {id: parcel, load: 0.5, priority: 1, pickup: {x: 1, y: 1, dwell: 20}, dropoff: {x: 8, y: 3, latest: "10:15"}}
sequences:
  - {id: lock-up, requires: [key], stops: [{x: 3, y: 3}, {x: 5, y: 3, dwell: 5}]}`,
		"m.csv": `ID;x;y;Earliest (min);Latest;Every;Robot;Pick-up X;Pick-up Y;Pickup dwell;Drop-off X;Drop-off Y;Load;Priority;Sequence;Dwell;Requires
meter;4;2;10;10:20 AM;;;;;;;;;;;;
;3;3;;;;;;;;;;;;lock-up;;
gate;9;1;;;0:30:00;tb1;;;;;;;;;;
parcel;;;;15 min;;;1;1;20;8;3;0,5;1;;;
;5;3;;;;;;;;;;;;lock-up;5;key
`,
	}
	normal := must(json.Marshal(must(loadAtTen(t, "m.yaml", files["m.yaml"]))))
	files["m.json"] = string(normal)
	for name, text := range files {
		f := must(loadAtTen(t, name, text))
		if diff := cmp.Diff(want, f.Mission.Jobs); diff != "" || f.Warnings != nil {
			t.Errorf("%s: %s%v", name, diff, f.Warnings)
		}
	}
}

func TestTimesOfDay(t *testing.T) {
	const hour = 3600 * second
	for window, want := range map[string]struct {
		earliest, latest mission.Cost
		warns            bool
	}{
		"14:30,":              {4*hour + hour/2, 0, false},
		"08:00,17:00":         {0, 7 * hour, false},
		"22:00,02:00":         {12 * hour, 16 * hour, true},
		"08:00,09:00":         {22 * hour, 23 * hour, true},
		"10:00,2 pm":          {0, 4 * hour, false},
		",0":                  {0, 1, false},
		",24:00":              {0, 14 * hour, false},
		",2027-03-02 10:00":   {0, 24 * hour, false},
		"2027-02-01 10:00,90": {0, 90 * second, false},
	} {
		f := must(loadAtTen(t, "m.csv", "x,y,earliest,latest\n1,2,"+window))
		if s := f.Mission.Jobs[0].Stops[0]; s.Earliest != want.earliest || s.Latest != want.latest || (f.Warnings != nil) != want.warns {
			t.Errorf("%s: got %v to %v s, with the warnings %v", window, s.Earliest.Seconds(), s.Latest.Seconds(), f.Warnings)
		}
	}
}

// Lists that the first release read have columns of these names.
func TestColumnsThatMeanSomethingElseStayUnused(t *testing.T) {
	f := must(loadAtTen(t, "m.csv", "sequence,x,y,load\n1,0,0,heavy\n2,5,0,light\n"))
	if len(f.Mission.Jobs) != 2 || !f.Mission.Jobs[1].IsTarget() || !strings.HasSuffix(f.Warnings[0], `not used: "sequence", "load"`) {
		t.Errorf("got %+v, with the warnings %v", f.Mission.Jobs, f.Warnings)
	}
}

func TestBadJobsAreRefusedWithTheirLine(t *testing.T) {
	for text, want := range map[string]string{
		"deliveries:\n- {id: d, pickup: {x: 1, y: 1}}":                                                `:2: a delivery needs a value for "dropoff"`,
		"deliveries:\n- {id: d, load: -1, pickup: {x: 1, y: 1}, dropoff: {x: 1, y: 1}}":               `:2: delivery "d": load is outside 0`,
		"deliveries:\n- {id: d, pickup: {x: 1, y: 1, earliest: 9}, dropoff: {x: 1, y: 1, latest: 5}}": `:2: delivery "d": dropoff: latest is 5 s, but an earlier stop`,
		"deliveries:\n- {id: d, pickup: {x: 1, y: 1, lastest: 9}, dropoff: {x: 1, y: 1}}":             `:2: a pickup has no key "lastest"; did you mean "latest"?`,
		"sequences:\n- {id: s, stops: []}":                                                            `:2: sequence "s": it has 0 stops`,
		"targets: [{id: s, x: 1, y: 1}]\nsequences:\n- {id: s, stops: [{x: 1, y: 1}]}":                `:3: the sequence id "s" is repeated; it is first on line 1`,
		"targets:\n- {id: t, x: 1, y: 1, earliest: 9, latest: 5}":                                     `:2: target "t": latest (5 s) is before earliest (9 s)`,
		"targets:\n- {id: t, x: 1, y: 1, earliest: -9}":                                               `:2: target "t": earliest or latest is outside 0`,
		"targets:\n- {id: t, x: 1, y: 1, every: 0}":                                                   `:2: every is 0; make it more than 0`,
		"targets:\n- {id: t, x: 1, y: 1, every: \"1:30\"}":                                            `:2: every is "1:30", which is no clear length of time`,
		"targets:\n- {id: t, x: 1, y: 1, latest: \"25:61\"}":                                          `:2: latest is "25:61", which is no time`,
		"robots: [{name: tb1, x: 0, y: 0}]\ntargets:\n- {id: t, x: 1, y: 1, robot: tb7}":              `:3: target "t" names the robot "tb7", which the mission does not have; did you mean "tb1"?`,
		"robots:\n- {name: tb1, x: 0, y: 0, capacity: -2}":                                            `:2: robot "tb1": capacity is outside 0`,
		"id,pickup_x,pickup_y,dropoff_x,dropoff_y\nd,1,2,3,":                                          `:2: a dropoff needs a value for "y"`,
		"sequence,x,y,robot\ns,1,2,tb1\ns,3,4,tb2":                                                    `:3: robot is "tb2", but "tb1" in an earlier row`,
		"id,pickup_x,pickup_y,dropoff_x,dropoff_y,latest,dropoff_latest\nd,1,2,3,4,60,90":             `:2: both latest and dropoff_latest are filled in`,
	} {
		if _, err := loadAtTen(t, "m", text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}
