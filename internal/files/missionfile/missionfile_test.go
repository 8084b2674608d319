package missionfile

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/unicode"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

const everyKey = `robot_radius: 0.3
allow_unknown: yes
return_to_start: true
robots:
  - {name: tb1, x: 1, y: -2.5}
  - name: Büro
    x: 010
    y: "1e1"
    yaw: 1.5
    speed: 0.25
    capabilities: [camera, arm]
    max_distance: 80
    home: {x: 3, y: 4}
targets:
  - &shelf {id: 007, x: 4, y: 2, yaw: 0, dwell: 1.5, priority: -2, requires: [arm]}
  - {id: 1.10, <<: *shelf, x: 5, yaw: null}
  - {id: no, x: 0, y: 0}
`

func everyKeyFile() *File {
	shelf := mission.Job{ID: "007", Stops: []mission.Stop{{At: mission.Point{X: 4, Y: 2}, Yaw: new(0.0), Dwell: 1_500_000}}, Priority: -2, Requires: []string{"arm"}}
	merged := shelf
	merged.ID, merged.Stops = "1.10", slices.Clone(shelf.Stops)
	merged.Stops[0].At.X, merged.Stops[0].Yaw = 5, nil
	return &File{RobotRadius: 0.3, AllowUnknown: true, ReturnToStart: true, Mission: mission.Mission{
		Robots: []mission.Robot{
			{Name: "tb1", Capacity: mission.Unit, At: mission.Point{X: 1, Y: -2.5}, Home: &mission.Point{X: 1, Y: -2.5}},
			{
				Capacity: mission.Unit,
				Name:     "Büro", At: mission.Point{X: 10, Y: 10}, Yaw: 1.5, Speed: 0.25,
				Capabilities: []string{"camera", "arm"}, MaxDistance: 80, Home: &mission.Point{X: 3, Y: 4},
			},
		},
		Jobs: []mission.Job{shelf, merged, mission.Target("no", mission.Point{})},
	}}
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func loadText(t *testing.T, name, text string) (*File, error) {
	t.Helper()
	t.Chdir(t.TempDir())
	if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return Load(name)
}

func TestEveryKeyHoweverSaved(t *testing.T) {
	utf16 := func(order unicode.Endianness, bom unicode.BOMPolicy) func(string) string {
		return func(s string) string { return must(unicode.UTF16(order, bom).NewEncoder().String(s)) }
	}
	ways := map[string]func(string) string{
		"plain":    func(s string) string { return s },
		"BOM":      func(s string) string { return "\ufeff" + s },
		"fenced":   func(s string) string { return "```yaml\n" + s + "\n```\n" },
		"CRLF":     strings.NewReplacer("\n", "\r\n").Replace,
		"UTF-16LE": utf16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE": utf16(unicode.BigEndian, unicode.UseBOM),
	}
	normal := everyKeyFile()
	normal.Mission.Robots[0].Speed = 1
	tabbed := string(must(json.MarshalIndent(everyKeyFile(), "", "\t")))
	for _, file := range []struct {
		name, text string
		want       *File
	}{{"m.yaml", everyKey, everyKeyFile()}, {"m.json", tabbed, normal}, {"m.txt", tabbed, normal}} {
		for way, save := range ways {
			t.Run(file.name+" "+way, func(t *testing.T) {
				if diff := cmp.Diff(file.want, must(loadText(t, file.name, save(file.text)))); diff != "" {
					t.Error(diff)
				}
			})
		}
	}
}

func TestJSONKeepsIDsAsWritten(t *testing.T) {
	got := must(loadText(t, "m.json", `{"targets": [{"id": 1.10, "x": 0, "y": 0}, {"id": "\ud83e\udd16\/", "x": 0, "y": 0}]}`))
	want := &File{RobotRadius: travel.DefaultRobotRadius}
	want.Mission.Jobs = []mission.Job{mission.Target("1.10", mission.Point{}), mission.Target("🤖/", mission.Point{})}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func aliasBomb() string {
	bomb := "a0: &a0 [x]\n"
	for i := range 12 {
		bomb += fmt.Sprintf("a%d: &a%[1]d [%s]\n", i+1, strings.Repeat(fmt.Sprintf("*a%d,", i), 20))
	}
	return bomb
}

var refusals = []struct{ text, want string }{
	{"", "m.yaml: the file holds no robots, no targets and no site"},
	{"# nothing\n", "m.yaml: the file holds no robots"},
	{"map: a.yaml", "m.yaml: the file holds no robots"},
	{"- a", "m.yaml:1: a mission must be a mapping"},
	{"tragets:\n- {id: a, x: 1, y: 2}", `a mission has no key "tragets"`},
	{"robots: []\nwaypoints:\n- {id: a, x: 1, y: 2}", `a mission has no key "waypoints"`},
	{"targets:\n- {id: a, x: 1, y: 2, dwel: 3}", `did you mean "dwell"?`},
	{"mpa: a.yaml\ntargets:\n- {id: a, x: 1, y: 2}", `did you mean "map"?`},
	{"image: a.pgm\nresolution: 0.05\norigin: [1, 2, 0]", "m.yaml:1: this is a map, not a mission"},
	{"\ntragets: []", `m.yaml:2: a mission has no key "tragets"; did you mean "targets"?`},
	{"targets:\n- {id: a, X: 1, y: 2}", `m.yaml:2: a target has no key "X"; did you mean "x"?`},
	{"targets:\n- {id: a, x: 1, y: 2, z: 0}", `no key "z"; its keys are id, place, x, y,`},
	{"targets:\n- {id: a, x: 1,5, y: 2}", "write a decimal point"},
	{"targets:\n- id: a\n  x: 1,5\n  y: 2", `m.yaml:3: x is "1,5", not a number; write a decimal point`},
	{"targets:\n- {id: a, x: 1}", `m.yaml:2: a target needs a value for "y"`},
	{"targets:\n- {id: a, x: , y: 1}", `a target needs a value for "x"`},
	{"targets:\n- {x: 1, y: 1}", `a target needs a value for "id"`},
	{"targets:\n- {id: a, x: .nan, y: 1}", `m.yaml:2: x is ".nan", not a finite number`},
	{"targets:\n- {id: a, x: 1, y: -Inf}", `y is "-Inf", not a finite number`},
	{"targets:\n- {id: a, x: 1e99, y: 1}", `m.yaml:2: target "a": x is 1e+99, past the limit`},
	{"targets:\n- {id: a, x: 1, y: 1}\n- {id: a, x: 2, y: 2}", `m.yaml:3: the target id "a" is repeated; it is first on line 2`},
	{"robots:\n- {name: a, x: 1, y: 1}\n- {name: a, x: 2, y: 2}", `m.yaml:3: the robot name "a" is repeated`},
	{"targets: []\ntargets: []", `m.yaml:2: the key "targets" is repeated; it is first on line 1`},
	{"{\"targets\": [],\n\n\"targets\": []}", `m.yaml:3: the key "targets" is repeated`},
	{`targets: [{id: "\e[2J", x: 1, y: 1}]`, "control character U+001B"},
	{"targets: [{id: a, x: 1, y: 1, dwell: -1}]", "dwell is -1"},
	{"targets: [{id: a, x: 1, y: 1, priority: 0.5}]", "priority is 0.5, not a whole number"},
	{"targets: [{id: a, x: 1, y: 1, requires: arm}]", "requires must be a list"},
	{"targets: [{id: [a], x: 1, y: 1}]", "id must be a single value, not a list"},
	{"robots: [{name: a, x: 1, y: 1, speed: 0}]", "speed is 0; make it more than 0"},
	{"robots: [{name: a, x: 1, y: 1, home: {x: 1}}]", `a home needs a value for "y"`},
	{"robot_radius: -1", "m.yaml:1: robot_radius is -1"},
	{"return_to_start: maybe", `"maybe", not true or false`},
	{`map: "maps\new.yaml"`, "write / between folders"},
	{"targets: []\n---\nrobots: []", "m.yaml:3: a second YAML document"},
	{"targets:\n\t- a", "m.yaml:2: not valid YAML: indent with spaces"},
	{"# B\xfcro\ntargets:\n- {id: \xf1\xea\xeb}", "m.yaml:3: id is \"\ufffd\ufffd\ufffd\", which is not all Unicode; save the file as UTF-8"},
	{"PK\x03\x04\x00", "save the sheet as CSV"},
	{"\x7fELF\x00", "m.yaml:1: this is not text: it holds a NUL"},
	{"\nmap:\u00a0a.yaml\n\ntargets: []", "m.yaml:2: not valid YAML: a no-break space"},
	{"targets: &a [*a]", "nested deeper than the limit of 16"},
	{strings.Repeat("[", 20) + strings.Repeat("]", 20), "nested deeper than the limit of 16"},
	{"robots: [" + strings.Repeat("a,", 251) + "]", "robots has 251 entries, past the limit of 250"},
}

func TestRefusalsNameCauseAndLine(t *testing.T) {
	large := []struct{ text, want string }{
		{aliasBomb(), "with its aliases written out, the file is past the limit"},
		{strings.Repeat(" ", MaxFileBytes+1), "larger than the limit of 8 MiB"},
		{"[" + strings.Repeat("0,", MaxMarks) + "]", "past the limit of 600000"},
	}
	for _, c := range slices.Concat(refusals, large) {
		if _, err := loadText(t, "m.yaml", c.text); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.60q: got %v, want %s", c.text, err, c.want)
		}
	}
	_, err := loadText(t, "m.json", "{\"targets\": [\n{},\n]\n}")
	if want := "m.json:3: not valid JSON: remove the comma"; err == nil || !strings.HasPrefix(err.Error(), want) {
		t.Errorf("got %v, want %s", err, want)
	}
}

func TestYawInDegreesWarnsOnce(t *testing.T) {
	f := must(loadText(t, "m.yaml", "targets:\n- {id: a, x: 0, y: 0, yaw: 6.3}\n"+
		"- {id: b, x: 0, y: 0, yaw: 90}\n- {id: c, x: 0, y: 0, yaw: 180}"))
	if len(f.Warnings) != 1 || !strings.HasPrefix(f.Warnings[0], "m.yaml:3: yaw is 90") {
		t.Errorf("warnings are %q", f.Warnings)
	}
}

func TestMapIsRelativeToTheRealFolder(t *testing.T) {
	examples := must(filepath.EvalSymlinks(must(filepath.Abs("../../../examples"))))
	link := filepath.Join(t.TempDir(), "link")
	if err := os.Symlink(filepath.Join(examples, "maps"), link); err != nil {
		t.Fatal(err)
	}
	t.Chdir(link)
	f := must(Load("../office.yaml"))
	if want := filepath.Join(examples, "maps", "office.yaml"); f.Map != want {
		t.Errorf("map is %s, want %s", f.Map, want)
	}
	if diff := cmp.Diff(f, must(Load("../office.json"))); diff != "" {
		t.Errorf("office.yaml and office.json differ:\n%s", diff)
	}
}

func TestManualListsEveryKey(t *testing.T) {
	manual := string(must(os.ReadFile("../../../docs/files.md")))
	keys := slices.Concat(fileKeys, robotKeys, targetKeys, deliveryKeys, sequenceKeys)
	for _, f := range slices.Concat(targetList.fields, robotList.fields) {
		if stop, _, _ := strings.Cut(f.key, "_"); stop != "pickup" && stop != "dropoff" { // those are listed by their pattern
			keys = append(append(keys, f.key), f.aliases...)
		}
	}
	for _, key := range keys {
		if !strings.Contains(manual, "`"+key+"`") {
			t.Errorf("docs/files.md lacks %s", key)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(everyKey))
	f.Add(must(json.Marshal(everyKeyFile())))
	for _, c := range refusals {
		f.Add([]byte(c.text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		checkParse(t, "m.json", data, &targetList)
		checkParse(t, "m.yaml", data, &targetList)
	})
}

// checkParse checks that nothing panics, and that what loads survives its normal form.
func checkParse(t *testing.T, path string, data []byte, list *listKind) {
	t.Helper()
	file, _, err := Options{uploaded: true}.reader(path, list).parse(data)
	if err != nil {
		return
	}
	first := must(json.Marshal(file))
	again, _, err := Options{}.reader("m.json", list).parse(first)
	if err != nil {
		t.Fatalf("%s: %v", first, err)
	}
	if second := must(json.Marshal(again)); string(first) != string(second) {
		t.Errorf("%s became %s", first, second)
	}
}

func BenchmarkLoadLargeMission(b *testing.B) {
	data := os.Getenv("AUCTION_DATA")
	if data == "" {
		b.Skip("AUCTION_DATA does not name a folder of missions")
	}
	for b.Loop() {
		must(Load(filepath.Join(data, "missions/large/usa13509-100.json")))
	}
}
