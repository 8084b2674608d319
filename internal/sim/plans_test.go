package sim

import (
	"context"
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"auction_routing/internal/bidder"
	"auction_routing/internal/mission"
	"auction_routing/internal/mission/missiontest"
	"auction_routing/internal/planner"
	"auction_routing/internal/planner/search"
	"auction_routing/internal/team"
	"auction_routing/internal/travel"
)

var planMissions = flag.Uint64("missions", 20, "how many missions TestATeamServesWhatBruteForceDoes plays; other tests of plans play fewer")

func play(t *testing.T, m *mission.Mission, floor travel.Floor, improve time.Duration) *Account {
	t.Helper()
	account, err := (&Trial{Mission: m, Floor: floor, Objective: mission.Max, Rule: mission.MaxPath, Improve: improve}).Play()
	if err != nil {
		t.Fatal(err)
	}
	return account
}

func solve(m *mission.Mission) mission.Plan {
	p := planner.New(m, travel.Open{})
	return p.Plan(search.Improve(context.Background(), p, mission.Max, bidder.Auction(p, mission.MaxPath).Routes, search.Options{Work: 100_000}))
}

// A team does every job, so what counts is which are on time. It needs a moment to set off, so brute force gets a second less.
func TestATeamServesWhatBruteForceDoes(t *testing.T) {
	var lostUrgent, lostRoutine uint64
	for seed := range *planMissions {
		m, tighter := missiontest.Pressed(seed), missiontest.Pressed(seed)
		var late []int32
		for _, v := range play(t, m, travel.Open{}, 100*time.Millisecond).Visits {
			if i := slices.IndexFunc(m.Jobs, func(j mission.Job) bool { return j.ID == v.Job }); v.Late {
				late = append(late, m.Jobs[i].Priority)
			}
		}
		slices.Sort(late)
		slices.Reverse(late)
		for _, job := range tighter.Jobs {
			job.Stops[0].Latest = max(job.Stops[0].Latest-mission.Second, 0)
		}
		best := missiontest.LeastLeftOut(tighter)
		urgent := func(priorities []int32) []int32 {
			return slices.DeleteFunc(slices.Clone(priorities), func(priority int32) bool { return priority == 0 })
		}
		switch {
		case slices.Compare(urgent(late), urgent(best)) > 0:
			t.Logf("seed %d: %v are late, but with brute force %v", seed, late, best)
			lostUrgent++
		case slices.Compare(late, best) > 0:
			t.Logf("seed %d: %v are late, but with brute force %v", seed, late, best)
			lostRoutine++
		}
	}
	t.Logf("of %d missions, %d lose an urgent job, and %d a routine one", *planMissions, lostUrgent, lostRoutine)
	if lostUrgent > 0 || lostRoutine > (*planMissions+49)/50 {
		t.Fail()
	}
}

func TestNobodyOfATeamIdlesBesideWork(t *testing.T) {
	var worst float64
	for seed := range *planMissions / 5 {
		m := missiontest.Random(seed, missiontest.Shape{Robots: 4 + int(seed%4), Targets: 15 + int(seed%30), Side: 30, Dock: seed%3 == 0})
		with := mission.Mission{Robots: m.Robots, Jobs: append(slices.Clone(m.Jobs), mission.Target("far", at(-400, 0)))}
		visits := play(t, &with, travel.Open{}, 200*time.Millisecond).Visits
		far, lastNear := visits[len(visits)-1], visits[len(visits)-2]
		others := solve(&mission.Mission{Robots: slices.DeleteFunc(slices.Clone(m.Robots), func(r mission.Robot) bool { return r.Name == far.Robot }), Jobs: m.Jobs})
		worst = max(worst, lastNear.At.Seconds()/others.Value(mission.Max))
	}
	t.Logf("the near work takes at most %.3f times what it needs", worst)
	if worst > 1.1 {
		t.Fail()
	}
}

// A tour is the longest of the robots' best closed tours.
func TestATeamWithTooManyPatrolsStarvesNoneAndSaysWhatItCanKeep(t *testing.T) {
	for seed := range *planMissions / 5 {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			share := []float64{0.8, 0.5, 0.95, 0.1, 0.3}[seed%5]
			m := missiontest.Random(seed, missiontest.Shape{Robots: 1 + int(seed%3), Targets: 15 + int(seed*7%25), Side: 40, Dock: seed%4 == 3})
			closed := mission.Mission{Robots: slices.Clone(m.Robots), Jobs: m.Jobs}
			for i := range closed.Robots {
				closed.Robots[i].Home = &m.Robots[i].At
			}
			best := solve(&closed)
			tour := mission.CostOf(best.Value(mission.Max))
			for i := range m.Jobs {
				m.Jobs[i].Every = mission.CostOf(share * tour.Seconds())
			}
			w := teamWorld(mission.MaxPath, m.Robots)
			w.Member.Search.Work = 10_000
			w.Trust()
			for _, h := range w.Hosts {
				h.Start()
			}
			h := w.Hosts[0]
			h.send(m.Jobs...)
			must(t, w, w.Run(10*tour.Duration()))
			longest, keeps := share*slices.Max(gaps(w, m.Jobs)), h.job(m.Jobs[0].ID).Keeps.Seconds()/tour.Seconds()
			t.Logf("seed %d, %d robots, a period of %v tours: a place waits %.2f, and the team says %.2f", seed, len(m.Robots), share, longest, keeps)
			says := strings.Contains(strings.Join(h.Robot.Member.Status().Problems, ". "), "can keep one of about")
			if longest > 1.35 || share < 0.6 && (!says || keeps < 0.6 || keeps > 1.35) {
				t.Fail()
			}
		})
	}
}

func TestAPauseIsNotTakenForTooMuchWork(t *testing.T) {
	w := carriers(nil, at(0, 0))
	h, gate := w.Hosts[0], mission.Target("gate", at(5, 0))
	gate.Every = 60 * mission.Second
	h.send(gate)
	give(t, h, team.Order{Command: team.Pause})
	must(t, w, w.Run(10*time.Minute))
	h.send(mission.Target("other", at(9, 0)))
	give(t, h, resume)
	if j := h.job("gate"); !j.Overdue || j.Keeps != 0 {
		t.Errorf("got %+v", j)
	}
}

func TestNothingBreaksALane(t *testing.T) {
	w := carriers(nil, at(0, 0))
	lane := mission.Job{ID: "lane", Unbroken: true, Stops: []mission.Stop{{At: at(0, 1)}, {At: at(10, 1)}, {At: at(20, 1)}}}
	w.Hosts[0].send(lane)
	until(t, w, "its first stop", visited(w, 1))
	alarm := mission.Target("alarm", at(3, 1))
	alarm.Priority = 1
	w.Hosts[0].send(alarm, mission.Target("beside", at(5, 1.5)))
	wantHistory(t, w, "r0 visit lane, r0 visit lane, r0 visit lane, r0 visit alarm, r0 visit beside")
}

func TestARobotWhoseHomeIsBeyondItsRangeSaysSo(t *testing.T) {
	m := &mission.Mission{Robots: []mission.Robot{{Name: "r0", Home: new(at(20, 0)), MaxDistance: 10}}, Jobs: []mission.Job{mission.Target("a", at(1, 0))}}
	if got := play(t, m, travel.Open{}, 0).Warnings; len(got) != 1 || !strings.Contains(got[0], "r0 can take no job, as its home is beyond its max_distance") {
		t.Errorf("got %q", got)
	}
}
