package sim

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"auction_routing/internal/bidder"
	"auction_routing/internal/files/missionfile"
	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
)

func TestTrialReportsThePlanOfSolve(t *testing.T) {
	odd := func(m *mission.Mission) { m.Jobs[0].Requires, m.Robots[0].At.X = []string{"wings"}, -50 }
	unsellable := func(m *mission.Mission) { odd(m); m.Jobs = m.Jobs[:1] }
	for name, change := range map[string]func(*mission.Mission){"plain": func(*mission.Mission) {}, "odd": odd, "unsellable": unsellable} {
		file, err := missionfile.Load("../../examples/office.yaml")
		if err != nil {
			t.Fatal(err)
		}
		floor, _, err := file.LoadFloor()
		if err != nil {
			t.Fatal(err)
		}
		change(&file.Mission)
		for i, rule := range mission.Rules {
			objective, _, _ := mission.Choose("", string(rule))
			for _, faults := range []Faults{{}, {Loss: 0.3, Delay: 200 * time.Millisecond}} {
				trial := Trial{Mission: &file.Mission, Floor: floor, Objective: objective, Rule: rule, Seed: uint64(i), Faults: faults}
				t.Run(fmt.Sprint(name, "/", rule, "/", faults.Loss), func(t *testing.T) { compareWithSolve(t, &trial) })
			}
		}
	}
}

func compareWithSolve(t *testing.T, trial *Trial) {
	problem := planner.New(trial.Mission, trial.Floor)
	routes := bidder.Auction(problem, trial.Rule).Routes
	want := Account{Plan: problem.Plan(routes), LowerBound: planner.LowerBound(problem, trial.Objective, routes)}
	got, err := trial.Play()
	if err != nil {
		t.Fatal(err)
	}
	summary := Account{Plan: got.Plan, LowerBound: got.LowerBound, Warnings: got.Warnings}
	if diff := cmp.Diff(want, summary, cmpopts.EquateEmpty()); diff != "" {
		t.Errorf("(-solve +trial):\n%s", diff)
	}
	for _, route := range want.Plan.Routes {
		for _, stop := range route.Stops {
			if !slices.ContainsFunc(got.Visits, func(v Visit) bool { return v.Job == stop.Job }) {
				t.Errorf("%s was not visited", stop.Job)
			}
		}
	}
}
