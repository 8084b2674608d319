package sim

import (
	"math"
	"testing"
	"time"

	"auction_routing/internal/bidder"
	"auction_routing/internal/mission"
	"auction_routing/internal/mission/missiontest"
	"auction_routing/internal/planner"
	"auction_routing/internal/planner/search"
	"auction_routing/internal/travel"
)

func TestDrivenMissionsEndWhenTheOfflinePlanDoes(t *testing.T) {
	const missions = 6
	var later float64
	for seed := range uint64(missions) {
		m := missiontest.Random(seed, missiontest.Shape{Robots: 3 + int(seed%2), Targets: 15 + 2*int(seed)})
		p := planner.New(m, travel.Open{})
		offline := p.Plan(search.Improve(t.Context(), p, mission.Max, bidder.Auction(p, mission.MaxPath).Routes, search.Options{Work: 15_000}))
		trial := Trial{Mission: m, Floor: travel.Open{}, Objective: mission.Max, Rule: mission.MaxPath, Improve: 60 * time.Millisecond}
		account, err := trial.Play()
		if err != nil {
			t.Fatal(err)
		}
		later += (account.Finish.Seconds()/offline.Value(mission.Max) - 1) / missions
	}
	if later > 0.02 {
		t.Errorf("they end %.1f%% later on average", 100*later)
	}
}

func TestOnlyARobotThatIsInNoHurryWaitsForATrade(t *testing.T) {
	for name, c := range map[string]struct {
		job   mission.Job
		waits bool
	}{
		"plain":    {mission.Job{ID: "a", Stops: []mission.Stop{{At: at(50, 0)}}}, true},
		"urgent":   {mission.Job{ID: "a", Priority: 1, Stops: []mission.Stop{{At: at(50, 0)}}}, false},
		"deadline": {mission.Job{ID: "a", Stops: []mission.Stop{{At: at(50, 0), Latest: 99 * mission.Second}}}, false},
	} {
		w := carriers(func(w *World) { w.Member.Search.Work = 100 }, at(0, 0))
		h := w.Hosts[0]
		h.Slow = 300 * time.Millisecond // for each task, the search too
		h.send(c.job)
		must(t, w, w.RunUntil(time.Minute, h.Robot.Member.Agent().HasWork))
		if _, drives := h.Robot.Member.Agent().Goal(); drives == c.waits {
			t.Errorf("%s: sets off at once: %v", name, drives)
		}
		wantHistory(t, w, "r0 visit a")
	}
}

func TestARobotPredictsItsNextMissionFromItsFirst(t *testing.T) {
	for _, learns := range []bool{true, false} {
		w := carriers(func(w *World) { w.Learns, w.Hosts[0].Base.Pace = learns, 0.4 }, at(0, 0))
		h := w.Hosts[0]
		var planned, took float64
		for round := range uint64(2) {
			jobs := missiontest.Random(round, missiontest.Shape{Targets: 5, Side: 10}).Jobs
			for i := range jobs {
				jobs[i].ID += string(rune('a' + round))
			}
			began := w.Now
			h.send(jobs...)
			must(t, w, w.RunUntil(time.Minute, func() bool { return len(h.Robot.Member.Agent().Route()) > 0 }))
			plan := h.Robot.Member.Status().Plan
			must(t, w, w.RunUntil(time.Hour, w.Finished))
			planned, took = plan.Value(mission.Max), (w.Now - began).Seconds()
		}
		want := 0.4
		if learns {
			want = 1
		}
		if math.Abs(planned/took-want) > 0.05 {
			t.Errorf("learning %v: planned %.1f s, and took %.1f s", learns, planned, took)
		}
	}
}

func TestALegOnWhichARobotWasHeldUpTeachesNothing(t *testing.T) {
	w := carriers(func(w *World) { w.Learns, w.Hosts[0].Base.Pace = true, 0.001 }, at(0, 0))
	h := w.Hosts[0]
	h.send(mission.Job{ID: "a", Stops: []mission.Stop{{At: at(5, 0)}}}, mission.Job{ID: "b", Stops: []mission.Stop{{At: at(10, 0)}}})
	must(t, w, w.Run(30*time.Second))
	h.Base.Pace = 1
	wantHistory(t, w, "r0 visit a, r0 visit b")
	learnt := h.Robot.Pace()
	if speed, _ := learnt.Fit(); learnt.Legs != 1 || math.Abs(speed-1) > 0.05 {
		t.Errorf("it has learnt %.2f m/s from %d legs", speed, learnt.Legs)
	}
}

func TestALegOnWhichARobotWasCarriedTeachesNothing(t *testing.T) {
	w := carriers(func(w *World) { w.Learns = true }, at(0, 0))
	h := w.Hosts[0]
	h.send(errand("far", at(100, 0)))
	must(t, w, w.Run(5*time.Second))
	h.Base.Put(at(95, 0)) // Nav2 drives on from there
	wantHistory(t, w, "r0 visit far")
	if learnt := h.Robot.Pace(); learnt.Legs > 0 {
		t.Errorf("it has learnt %+v", learnt)
	}
}
