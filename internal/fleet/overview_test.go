package fleet

import (
	"encoding/json"
	"io"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"auction_routing/internal/team"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/view/report"
	"auction_routing/internal/wire"
)

func text(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var b strings.Builder
	if err := write(&b); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func TestOverviewTakesTheSurvivorsView(t *testing.T) {
	dead := status("tb1", "a:assigned")
	dead.Activity, dead.Auction = "driving", 9
	alive := status("tb2", "a:assigned", "b:unassigned:off_map", "c:done", "d:failed:blocked")
	alive.Team = []team.Teammate{{Name: "tb2"}, {Name: "tb1", Unfit: team.OutOfContact}}
	alive.Activity, alive.Paused, alive.Problems, alive.Auction = "paused", true, []string{"the disk is full"}, 9
	alive.Objective, alive.Rule, alive.Sum, alive.Max, alive.Ave, alive.LowerBound = "max", "max-path", 2, 2, 2, 2
	alive.Routes = []report.Route{{Robot: "tb2", Targets: []string{"a"}, Cost: 2, Length: 2}}

	want := `ROBOT  BIDS                  ACTIVITY
tb0    no: not in this team  -
tb1    no: out of contact    -
tb2    yes                   paused

ROBOT  PROBLEM
tb2    the disk is full

` + PausedNotice + `

Targets: 1 assigned, 1 unassigned, 1 done, 1 failed

FAILED  REASON
d       blocked

ROBOT  TARGETS  COST    LENGTH  ROUTE
tb2    1        2.00 s  2.00 m  a

UNASSIGNED  REASON
b           off_map: it lies outside the map

sum 2.00 s, max 2.00 s, ave 2.00 s
Objective max, rule max-path: 2.00 s, optimal
`
	if diff := cmp.Diff(want, text(t, Team{status("tb0"), dead, alive}.Overview().WriteText)); diff != "" {
		t.Error(diff)
	}
}

func TestAPlanThatIsOverSaysSo(t *testing.T) {
	s := status("tb1", "a:done")
	s.Routes = []report.Route{{Robot: "tb1", Targets: []string{"a"}}}
	if got := text(t, Team{s}.Overview().WriteText); !strings.Contains(got, "No job is open") {
		t.Errorf("got %q", got)
	}
}

func TestJSONHasNoNull(t *testing.T) {
	idle := status("tb1")
	idle.Routes = []report.Route{{Robot: "tb1"}}
	for _, s := range []*Status{{}, idle} {
		if got, err := json.Marshal(Team{s}.Overview()); err != nil || strings.Contains(string(got), "null") {
			t.Errorf("got %s, %v", got, err)
		}
	}
}

// poison fills every text and number in v, so that a new field cannot be overlooked.
func poison(v reflect.Value) {
	switch v.Kind() {
	case reflect.String:
		v.SetString("<\x1b\n\t\u009b\u202e\xff>")
	case reflect.Float64:
		v.SetFloat(math.NaN())
	case reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 1, 1))
		poison(v.Index(0))
	case reflect.Struct:
		for _, field := range v.Fields() {
			poison(field)
		}
	default:
	}
}

func TestNetworkTextStaysText(t *testing.T) {
	var s wire.Status
	poison(reflect.ValueOf(&s).Elem())
	Clean(&s)
	verdicts := Verdicts{{}}
	poison(reflect.ValueOf(&verdicts[0]).Elem())
	verdicts[0].Outcome = ledger.Refused

	overview := Team{&Status{Status: s}}.Overview()
	encoded, err := json.Marshal(overview)
	if err != nil {
		t.Fatal(err)
	}
	harmless := strings.Repeat("\ufffd", 6)
	for _, got := range []string{
		strings.ReplaceAll(string(encoded), `\u003c`, "<"), text(t, overview.WriteText), text(t, verdicts.WriteText),
		text(t, NewProgress(verdicts, "tb1").WriteText),
	} {
		if n := strings.Count(got, "<"); n == 0 || n != strings.Count(got, "<"+harmless) {
			t.Errorf("got %q", got)
		}
	}
}

func TestHoldup(t *testing.T) {
	ready := []team.Teammate{{Name: "tb1"}}
	for want, s := range map[string]*wire.Status{
		"":                                      {Team: ready, Waiting: team.WaitingForTargets},
		"waiting for teammates":                 {Team: ready, Waiting: "waiting for teammates"},
		"paused until `fleet resume`":           {Team: ready, Paused: true},
		"no robot bids; see `fleet status`":     {Team: []team.Teammate{{Name: "tb1", Unfit: "waiting for a map"}}},
		"tb1 has a problem; see `fleet status`": {Robot: "tb1", Team: ready, Auction: 1, Problems: []string{"tb1 does not move"}},
	} {
		if got := (Team{&Status{Status: *s}}).Holdup(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
