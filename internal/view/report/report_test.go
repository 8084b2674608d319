package report

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"auction_routing/internal/mission"
)

func example() Report {
	const s = mission.Second
	return New(mission.Plan{
		Routes: []mission.Route{
			{Robot: "tb1", Stops: []mission.PlannedStop{{Job: "a", Arrival: 2 * s}, {Job: "b", Arrival: 5 * s}}, Cost: 6 * s, Length: 3 * mission.Metre},
			{Robot: "tb2"},
		},
		Unassigned: []mission.Unassigned{{Job: "vault", Reason: mission.Unreachable}},
	}, mission.Max, mission.MaxPath, 4.5)
}

func TestTable(t *testing.T) {
	r := example()
	var got strings.Builder
	if err := r.WriteTable(&got); err != nil {
		t.Fatal(err)
	}
	want := `ROBOT  TARGETS  COST    LENGTH  ROUTE
tb1    2        6.00 s  3.00 m  a > b
tb2    0        0.00 s  0.00 m  -

UNASSIGNED  REASON
vault       unreachable: no path leads to it

sum 6.00 s, max 6.00 s, ave 3.50 s
Objective max, rule max-path: 6.00 s, at most 33.4% above optimal (lower bound 4.50 s); the bound may be loose
`
	if diff := cmp.Diff(want, got.String()); diff != "" {
		t.Error(diff)
	}
}

func TestVerdictClaimsOnlyWhatTheBoundProves(t *testing.T) {
	for bound, want := range map[float64]string{
		0:        ": 6.00 s",
		4:        "at most 50.0% above optimal (lower bound 4.00 s); the bound may be loose",
		5.999999: "at most 0.1% above optimal (lower bound 6.00 s)",
		6:        ": 6.00 s, optimal",
	} {
		r := example()
		r.LowerBound = bound
		if got := r.Verdict(); !strings.HasSuffix(got, want) {
			t.Errorf("bound %v: got %q, want it to end in %q", bound, got, want)
		}
	}
}

func TestEmbeddedJSONHasNoNulls(t *testing.T) {
	got, err := json.Marshal(struct {
		Report
		Exchanges int `json:"exchanges"`
	}{New(mission.Plan{Routes: []mission.Route{{Robot: "tb1"}}}, mission.Ave, mission.AveTree, 0), 3})
	want := `{"objective":"ave","rule":"ave-tree","routes":[{"robot":"tb1","targets":[],"arrivals":[],"stops":[],"wait":0,"cost":0,"length":0}],` +
		`"unassigned":[],"sum":0,"max":0,"ave":0,"lower_bound":0,"exchanges":3}`
	if err != nil || string(got) != want {
		t.Errorf("got %s, %v\nwant %s", got, err, want)
	}
}

func TestLongRoutesWrapBetweenIDs(t *testing.T) {
	id := strings.Repeat("ü", 25)
	want := []string{id + " > " + id + " >", id}
	if diff := cmp.Diff(want, wrap(slices.Repeat([]string{id}, 3))); diff != "" {
		t.Error(diff)
	}
}

func TestTheStopsOfAJobAreToldApart(t *testing.T) {
	stops := []mission.PlannedStop{
		{Job: "round", Kind: mission.Visit},
		{Job: "box", Kind: mission.Pickup},
		{Job: "a", Kind: mission.Visit},
		{Job: "round", Kind: mission.Visit, Index: 1},
		{Job: "box", Kind: mission.Dropoff, Index: 1},
	}
	r := New(mission.Plan{Routes: []mission.Route{{Robot: "tb1", Stops: stops}}}, mission.Max, mission.MaxPath, 0)
	want := []string{"round (stop 1)", "box (pickup)", "a", "round (stop 2)", "box (dropoff)"}
	if diff := cmp.Diff(want, r.Routes[0].labels()); diff != "" {
		t.Error(diff)
	}
}
