package report

import (
	"strings"
	"testing"

	"auction_routing/internal/mission"
)

func TestCSVKeepsNamesFromBeingFormulas(t *testing.T) {
	r := Report{
		Routes:     []Route{{Robot: "@tb1", Targets: []string{"=1+1", "a;-1", "shelf-a"}, Arrivals: []float64{1, 2.5, 1e7}}},
		Unassigned: []Unassigned{{Target: `"+1",b`, Reason: mission.OffMap}},
	}
	var got strings.Builder
	jobs := []mission.Job{mission.Target("shelf-a", mission.Point{X: -1.5, Y: 2})}
	for _, id := range []string{"=1+1", "a;-1", `"+1",b`} {
		jobs = append(jobs, mission.Target(id, mission.Point{}))
	}
	if err := r.WriteCSV(&got, jobs); err != nil {
		t.Fatal(err)
	}
	want := "\ufeff" + strings.ReplaceAll(`robot,stop,target,x,y,arrival,reason
'@tb1,1,'=1+1,0,0,1,
'@tb1,2,a;'-1,0,0,2.5,
'@tb1,3,shelf-a,-1.5,2,10000000,
,,"'""+1"",b",0,0,,off_map
`, "\n", "\r\n")
	if got.String() != want {
		t.Errorf("got\n%s\nwant\n%s", &got, want)
	}
}
