package missionfile

import (
	"encoding/json"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"auction_routing/internal/mission"
)

const (
	places = "places: [{name: Café, x: 8, y: 14}, {name: Ward 3, x: -8.5, y: -20}]\n"
	site   = "site:\n  " + places
	order  = "deliveries: [{id: rx1, pickup: café, dropoff: {place: ' WARD  3'}}]\n"
)

var wantOrder = []mission.Job{{ID: "rx1", Delivery: true, Load: mission.Unit, Stops: []mission.Stop{
	{Place: "Café", At: mission.Point{X: 8, Y: 14}}, {Place: "Ward 3", At: mission.Point{X: -8.5, Y: -20}},
}}}

func inFolder(t *testing.T, files map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, text := range files {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func TestEveryWayToNameAPlace(t *testing.T) {
	list := "id,pickup,dropoff\nrx1,café,ward 3\n"
	inFolder(t, map[string]string{
		"inline.yaml": site + order, "site.yaml": site, "bare.yaml": places + "parking: []\n", "places.csv": "name,x,y\nCafé,8,14\nWard 3,-8.5,-20\n",
		"waypoints.yaml": "rooms:\n  Café: {position: [8, 14]}\n  Ward 3: {position: [-8.5, -20]}\n",
		"names.yaml":     "site: site.yaml\n" + order, "list.yaml": "site: {places: places.csv}\n" + order,
		"order.yaml": order, "order.csv": list, "from.csv": "ID;From;To;Dwell\n;;;min\nrx1;Café;Ward 3;0\n",
		"western.csv": must(charmap.Windows1252.NewEncoder().String(list)),
		"wide.csv":    must(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewEncoder().String(list)),
	})
	for file, o := range map[string]Options{
		"inline.yaml": {}, "names.yaml": {}, "list.yaml": {}, "order.yaml": {Site: "bare.yaml"}, "order.csv": {Site: "waypoints.yaml"},
		"from.csv": {Site: "places.csv"}, "western.csv": {Site: "site.yaml", Encoding: "windows-1252"}, "wide.csv": {Site: "site.yaml", Encoding: "utf-16le"},
	} {
		f, err := o.Load(file)
		if err != nil {
			t.Errorf("%s: %v", file, err)
		} else if diff := cmp.Diff(wantOrder, f.Mission.Jobs); diff != "" || f.Warnings != nil {
			t.Errorf("%s: %s %v", file, diff, f.Warnings)
		}
	}
	for _, file := range []string{"western.csv", "wide.csv"} {
		if _, err := (Options{Site: "site.yaml"}).Load(file); err == nil || !strings.Contains(err.Error(), "--encoding") {
			t.Errorf("%s with no encoding: %v", file, err)
		}
	}
}

func TestASiteKeepsItsMeaningInNormalForm(t *testing.T) {
	first := must(loadText(t, "m.yaml", site+"  chargers: [{name: c1, x: 1, y: 1, yaw: 3, dock_id: left}]\n  parking: [{name: p1, x: 2, y: 1}]\n"+order+
		"closures: [{id: wet, area: [{x: 0, y: 0}, {x: 3, y: 0}, {x: 3, y: 2}], earliest: 60, latest: 5 min}]\n"+
		"robots: [{name: tb1, x: 0, y: 0, speed: 1, battery_start: 0.9, battery_runtime: 2 h, battery_low: 0.3, charge_time: 30 min}]\n"))
	want := mission.Battery{Start: 0.9, Low: 0.3, Runtime: 7200 * mission.Second, ChargeTime: 1800 * mission.Second}
	if m := first.Mission; *m.Robots[0].Battery != want || m.Site.Chargers[0].ID() != "left" || m.Closures[0].Latest != 300*mission.Second {
		t.Errorf("got %+v", m)
	}
	if diff := cmp.Diff(first, must(loadText(t, "m.json", string(must(json.Marshal(first)))))); diff != "" {
		t.Error(diff)
	}
}

func TestSiteRefusals(t *testing.T) {
	closure := func(rest string) string {
		return "closures: [{id: wet, area: [{x: 0, y: 0}, {x: 3, y: 3}, " + rest + "}]"
	}
	wantRefusals(t, "m.yaml", map[string]string{
		site + "targets: [Ward 4]":                                       `m.yaml:3: no place is named "Ward 4"; did you mean "Ward 3"?`,
		site + "targets: [{id: a, place: Café, x: 1, y: 1}]":             "m.yaml:3: a target has both a place and a position",
		"site: {places: [{name: a, x: 1, y: 1}, {name: A, x: 2, y: 2}]}": `the place's name "a" is repeated`,
		"site: {places: [{name: a, x: 1}]}":                              `a place needs a value for "y"`,
		"site: m.yaml":                                                   "names another file",
		order:                                                            "there is no site with places",
		closure("{x: 3, y: 0}, {x: 0, y: 3}]"):                           "the sides of its area after corners 1 and 3 cross",
		closure("{x: 6, y: 6}]"):                                         "lie on one line",
		closure("{x: 3, y: 0}], earliest: 60, latest: 30"):               "is not after earliest",
		"robots: [{name: a, x: 0, y: 0, battery_start: 90}]":             "battery_start is 90, but must be a fraction",
	})
}

func TestAnUploadNamesNoOtherFile(t *testing.T) {
	inFolder(t, map[string]string{"site.yaml": site})
	for _, text := range []string{"site: site.yaml", "site: {places: site.yaml}"} {
		if _, err := (Options{}).ParseUpload("m.yaml", []byte(text)); err == nil || !strings.Contains(err.Error(), "names another file") {
			t.Errorf("%s: got %v", text, err)
		}
	}
}
