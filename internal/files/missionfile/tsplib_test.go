package missionfile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"auction_routing/internal/mission"
)

const triangle = `NAME : triangle
COMMENT : sides: 3, 4 and 5
TYPE: TSP
DIMENSION : 3
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
  1  1  1
  2  4.0e+00	1
  3  4 5
EOF
`

func TestTSPLIBHasOneRobotOnAClosedTour(t *testing.T) {
	first := mission.Point{X: 1, Y: 1}
	want := mission.Mission{
		Robots: []mission.Robot{{Name: "robot1", Capacity: mission.Unit, At: first, Home: &first}},
		Jobs:   []mission.Job{at("1", 1, 1), at("2", 4, 1), at("3", 4, 5)},
	}
	for _, name := range []string{"t.tsp", "t"} {
		if diff := cmp.Diff(want, must(loadText(t, name, triangle)).Mission); diff != "" {
			t.Error(diff)
		}
	}
}

func tsplibRefusals() map[string]string {
	with := func(old, changed string) string { return strings.Replace(triangle, old, changed, 1) }
	return map[string]string{
		with("EUC_2D", "GEO"):                 "t.tsp:5: TSPLIB files with EDGE_WEIGHT_TYPE GEO are not supported",
		with("TSP", "CVRP"):                   "t.tsp:3: TSPLIB files of TYPE CVRP are not supported",
		with("EDGE_WEIGHT_TYPE : EUC_2D", ""): "has no EDGE_WEIGHT_TYPE",
		with("EOF", "FIXED_EDGES_SECTION"):    `t.tsp:10: the TSPLIB keyword "FIXED_EDGES_SECTION" is not supported`,
		with("  3  4 5\n", ""):                `t.tsp:4: DIMENSION is "3", but the file has 2 nodes`,
		with("3  4 5", "3 4"):                 `t.tsp:9: a node needs a number, x and y, not "3 4"`,
		with("3  4 5", "3 4 inf"):             `t.tsp:9: y is "inf", not a finite number`,
		with("3  4 5", "2 4 5"):               `t.tsp:9: the target id "2" is repeated`,
		"NAME: a":                             "has no nodes",
	}
}

func TestTSPLIBRefusals(t *testing.T) { wantRefusals(t, "t.tsp", tsplibRefusals()) }

func TestPublishedTSPLIBFiles(t *testing.T) {
	data := os.Getenv("AUCTION_DATA")
	if data == "" {
		t.Skip("AUCTION_DATA does not name a folder with tsplib/")
	}
	for name, nodes := range map[string]int{"att48": 48, "berlin52": 52, "eil51": 51, "kroA200": 200, "pr1002": 1002, "rat99": 99} {
		if got := len(must(Load(filepath.Join(data, "tsplib", name+".tsp"))).Mission.Jobs); got != nodes {
			t.Errorf("%s has %d targets", name, got)
		}
	}
	if _, err := Load(filepath.Join(data, "tsplib/gr17.tsp")); err == nil || !strings.Contains(err.Error(), "EXPLICIT") {
		t.Errorf("gr17: got %v, want a refusal of EXPLICIT", err)
	}
}

func FuzzTSPLIB(f *testing.F) {
	f.Add([]byte(triangle))
	for text := range tsplibRefusals() {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, data []byte) { checkParse(t, "t.tsp", data, &targetList) })
}
