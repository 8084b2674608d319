package mission

import (
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestOneRobotAtATimeDwellsAtAPlace(t *testing.T) {
	stops := map[string]Stop{
		"counter": {Dwell: 100 * Second},
		"beside":  {At: Point{X: 0.3}, Dwell: 100 * Second},
		"apart":   {At: Point{X: 2}, Dwell: 100 * Second},
		"due":     {At: Point{X: 10}, Latest: 150 * Second},
		"opens":   {At: Point{X: 20}, Earliest: 400 * Second},
	}
	// Each drives 20 m in 20 s, so it takes 2 s to change over.
	route := func(first string, arrival Cost, second string, then Cost) Route {
		return Route{
			Stops: []PlannedStop{{Job: first, Arrival: arrival * Second}, {Job: second, Arrival: then * Second}},
			Cost:  then * Second, Wait: (then - 120) * Second, Length: 20 * Metre,
		}
	}
	plan := Plan{Routes: []Route{
		route("counter", 6, "due", 120), route("counter", 5, "due", 120), route("beside", 7, "opens", 400), route("apart", 5, "due", 120),
	}}
	queued := plan.Queued(func(s *PlannedStop) Stop { return stops[s.Job] }, 1, nil)

	want := []Route{route("counter", 107, "due", 221), plan.Routes[1], route("beside", 209, "opens", 400), plan.Routes[3]}
	want[0].Stops[1].Late = true
	if diff := cmp.Diff(want, queued.Routes); diff != "" {
		t.Error(diff)
	}
	if plan.Routes[0].Stops[0].Arrival != 6*Second {
		t.Error("the plan itself has changed")
	}
}
