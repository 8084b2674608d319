package missionfile

import (
	"math"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"golang.org/x/text/encoding/unicode"

	"auction_routing/internal/files/textfile"
	"auction_routing/internal/mission"
)

func at(id string, x, y float64) mission.Job {
	return mission.Target(id, mission.Point{X: x, Y: y})
}

// sameList holds ways to save two targets.
var sameList = map[string]string{
	"plain":             "id,x,y\ncafé,1.5,-2\n007,0.35,4\n",
	"BOM and CRLF":      "\ufeffid,x,y\r\ncafé,1.5,-2\r\n007,0.35,4",
	"Unicode text":      must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String("id\tz\tx\ty\ncafé\t\t1,5\t-2\n007\t\t0,35\t4")),
	"accents apart":     "id,x,y\ncafe\u0301,1.5,−2\n007,０.35,4\n",
	"quoted commas":     "id, x, y\ncafé, \"1,5\", -2\n007, \"0,350\", 4\n",
	"named separator":   "sep=|\nid|x|y\ncafé|1.5|-2\n007|.35|4e0\n",
	"order and case":    "Y,Name,Notes,X\n-2,café,\"two\nlines; 1,5\",1.5\n4,007,,0.35\n",
	"id before name":    "name,ID,x,y\na,café,1.5,-2\na,007,0.35,4\n",
	"a bare quote":      "id,x,y,notes\ncafé,1.5,-2,5\" pipe\n007,0.35,4\n",
	"units":             "id,X (cm),y_mm\ncafé,150,-2000\n007,35,4000\n",
	"a row of units":    "id,x,y\n,[cm],m\ncafé,150,-2\n007,35,4\n",
	"units in cells":    "id,x (m),y\ncafé,1.5 m,-2\n007,35cm,4\n",
	"title, empty rows": "Round 2, east; 5 May\n;;;\n;id;x;y\n\n;café;1.5;-2\n;;;\n;007;0.35;4;\n",
}

func TestListHoweverSaved(t *testing.T) {
	want := []mission.Job{at("café", 1.5, -2), at("007", 0.35, 4)}
	for way, text := range sameList {
		for _, name := range []string{"t.CSV", "t.txt"} {
			t.Run(way+" "+name, func(t *testing.T) {
				if diff := cmp.Diff(want, must(loadText(t, name, text)).Mission.Jobs); diff != "" {
					t.Error(diff)
				}
			})
		}
	}
}

func TestListWithoutHeaderOrIDs(t *testing.T) {
	for text, want := range map[string][]mission.Job{
		"a,1,2\nb,3,4":      {at("a", 1, 2), at("b", 3, 4)},
		"Title\n1,5;2,5;a":  {at("a", 1.5, 2.5)},
		"1,2\n1,2":          {at("(1.000,2.000)", 1, 2), at("(1.000,2.000)#2", 1, 2)},
		"y;x\n1,234;-1,000": {at("(-1.000,1.234)", -1, 1.234)},
	} {
		if diff := cmp.Diff(want, must(loadText(t, "t.csv", text)).Mission.Jobs); diff != "" {
			t.Errorf("%q: %s", text, diff)
		}
	}
}

func TestEveryColumn(t *testing.T) {
	f := must(loadText(t, "t.csv", "id,x,y,Yaw (°),dwell [min],priority (1-5),requires\na,1,2,90,1.5,3,\"camera, arm\""))
	robots := "robot,x,y,theta,Speed km/h,capabilities,Max. distance (km),home x,home y,return to start\n" +
		"a,1,2,1.5,3.6,camera arm,0.1,3,4,TRUE\nb,5,6,,,,,,,yes\nc,7,8,,,,,,,no"
	if err := os.WriteFile("r.csv", []byte(robots), 0o600); err != nil {
		t.Fatal(err)
	}
	if f.Mission.Robots != nil {
		t.Errorf("a list of targets gave the robots %v", f.Mission.Robots)
	}
	both := []string{"camera", "arm"}
	want := mission.Mission{
		Robots: []mission.Robot{
			{Name: "a", Capacity: mission.Unit, At: mission.Point{X: 1, Y: 2}, Yaw: 1.5, Speed: 1, Capabilities: both, MaxDistance: 100, Home: &mission.Point{X: 3, Y: 4}},
			{Name: "b", Capacity: mission.Unit, At: mission.Point{X: 5, Y: 6}, Home: &mission.Point{X: 5, Y: 6}},
			{Name: "c", Capacity: mission.Unit, At: mission.Point{X: 7, Y: 8}},
		},
		Jobs: []mission.Job{
			{ID: "a", Stops: []mission.Stop{{At: mission.Point{X: 1, Y: 2}, Yaw: new(math.Pi / 2), Dwell: 90 * mission.Second}}, Priority: 3, Requires: both},
		},
	}
	if diff := cmp.Diff(want, must(Options{Robots: "r.csv"}.Load("t.csv")).Mission, cmpopts.EquateApprox(0, 1e-12)); diff != "" {
		t.Error(diff)
	}
}

var listRefusals = map[string]string{
	"id,x,y\na,1,2\n\na,3,4":        `t.csv:4: the target id "a" is repeated; it is first on line 2`,
	"id,x,y\na,1":                   `t.csv:2: a target needs a value for "y"`,
	"id,x,y\n,1,2":                  `t.csv:2: a target needs a value for "id"`,
	"x,y\n#DIV/0!,2\n3,4":           `t.csv:2: x is "#DIV/0!", not a finite number`,
	"x,y\nNaN,2":                    `t.csv:2: x is "NaN", not a finite number`,
	"x,y\n1,1e999":                  `y is "1e999", not a finite number`,
	"id,x,y":                        "t.csv:1: there are no targets below the header",
	"id,x,y\na,1,5,2,5":             `t.csv:2: "a,1,5,2,5" has 5 cells, but the header has 3`,
	"id,x,y,yaw\na,1,5,2,":          "has 5 cells, but the header has 4",
	"x;y\n1,5;2\n1.200;2":           `t.csv:3: x is "1.200", but an earlier number is "1,5"`,
	"x\ty\n1,200\t2":                `t.csv:2: x is "1,200", which may be a fraction or thousands; write 1,2000 or 1200`,
	"x (mm);y (mm)\n1.200;2":        "may be a fraction or thousands",
	"x,y,yaw\n1,2,90":               `t.csv:2: yaw is 90, more than a full turn in radians; name the column "yaw (deg)"`,
	"x (px),y (px)\n1,2":            `t.csv:1: x is in "px", which is not one of its units`,
	"x,y,X (mm)\n1,2,3":             `the columns "x" and "X (mm)" both give x`,
	"a,1,2\nid,x,y\nb,3,4":          "t.csv:1: this row has coordinates but stands above the header",
	"id,x,y\na,1,2\nTotal,1,2":      `t.csv:3: "Total" looks like a row of totals`,
	"1,2,3":                         `t.csv:1: no header names the columns x and y, and "1,2,3" could be read in several ways`,
	"a,1,2\nb,1,2,3":                `t.csv:2: no header names the columns x and y, and "b,1,2,3" has more values`,
	"a,1,\nb,1,2":                   `"a,1," has no two coordinates`,
	"name,lat,lon\na,1,2":           "t.csv:1: these are latitudes and longitudes",
	"one two":                       "found no columns x and y",
	"x,y,notes\n1,2,\"open\n3,4,":   "t.csv:2: a quote is not closed",
	"x,y,n\n1,2,5\"\n1,3,\"a\n3,4,": "t.csv:3: a quote is not closed",
	"id,x,y\n\xf1\xea\xeb,1,2":      "t.csv:2: id is \"\ufffd\ufffd\ufffd\", which is not all Unicode; " + textfile.EncodingFix,
	"id,x,y\n\xa3\xf3d\x9f,1,2":     "not all Unicode", // Łódź in Windows-1250
	"id,x,y\ncafé,1,2\ncaf\xe8,1,2": "t.csv:3: id is",
}

func wantRefusals(t *testing.T, name string, cases map[string]string) {
	t.Helper()
	for text, want := range cases {
		if _, err := loadText(t, name, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60q: got %v, want %s", text, err, want)
		}
	}
}

func TestListRefusalsNameCauseAndLine(t *testing.T) {
	wantRefusals(t, "t.csv", listRefusals)
	wantRefusals(t, "t.csv", map[string]string{
		"x,y\n" + strings.Repeat("1,2\n", maxRows): "past the limit of 21000 rows",
		"x,y" + strings.Repeat(",", MaxMarks):      "past the limit of 600000",
		"x,y" + strings.Repeat(",a", maxColumns):   "past the limit of 256 columns",
	})
}

func TestListWarnsOfWhatItAssumes(t *testing.T) {
	for text, want := range map[string]string{
		"x,y,dwel,notes\n1,2,3,a": `t.csv:1: columns that are not used: "dwel" (did you mean "dwell"?), "notes"`,
		"gate\nwell,1,2":          `t.csv:1: "gate" is taken for a title`,
	} {
		if got := must(loadText(t, "t.csv", text)).Warnings; len(got) != 1 || !strings.HasPrefix(got[0], want) {
			t.Errorf("%q: got %q, want %s", text, got, want)
		}
	}
}

func TestNamedCodePage(t *testing.T) {
	if _, err := loadText(t, "t.csv", "id,x,y\n\xf1\xea\xeb\xe0\xe4,1,2"); err == nil {
		t.Fatal("the code page was guessed")
	}
	if got := must(Options{Encoding: "cp1251"}.Load("t.csv")).Mission.Jobs[0].ID; got != "склад" {
		t.Errorf("the id is %q", got)
	}
}

func FuzzList(f *testing.F) {
	for _, text := range sameList {
		f.Add([]byte(text))
	}
	for text := range listRefusals {
		f.Add([]byte(text))
	}
	for _, file := range layouts(f) {
		if strings.Contains(file.Name, ".csv") {
			f.Add(file.Data)
		}
	}
	f.Add(must(os.ReadFile("../../../examples/targets.csv")))
	f.Add(must(os.ReadFile("../../../examples/jobs.csv")))
	f.Add(must(os.ReadFile("../../../examples/robots.csv")))
	f.Fuzz(func(t *testing.T, data []byte) {
		checkParse(t, "t.csv", data, &targetList)
		checkParse(t, "robots", data, &robotList)
	})
}
