package sim

import (
	"strings"
	"testing"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team"
	"auction_routing/internal/travel"
)

// Each side has taken a job that opens in ten minutes, by dates that are hours apart.
func TestJobsKeepTheirTimesWhenALateJoinerMeetsTheTeam(t *testing.T) {
	const opens = 600
	for _, ahead := range []time.Duration{14 * time.Hour, -14 * time.Hour} {
		for _, deaf := range []time.Duration{time.Second, 3 * time.Second, time.Minute} {
			w := carriers(func(w *World) {
				w.Member.TeamSize = 0
				for _, h := range w.Hosts {
					h.Skew = 100 * time.Hour
				}
			}, at(0, 0), at(0, 5), at(0, 10))
			late := w.Hosts[2]
			late.Crash()
			late.Skew += ahead
			must(t, w, w.Run(5*time.Second))
			sent := map[string]time.Duration{"team's": w.Now}
			w.Hosts[0].send(due("team's", at(10, 0), opens, opens+60))
			must(t, w, w.Run(2*time.Minute))

			isolate(w, late)
			late.Start()
			sent["joiner's"] = w.Now
			late.send(due("joiner's", at(10, 10), opens, opens+60))
			must(t, w, w.Run(deaf))
			w.Heal()
			must(t, w, w.RunUntil(20*time.Minute, func() bool { return len(w.Visits) == 2 }))
			for _, v := range w.Visits {
				if waited := v.Began - sent[v.Job]; waited < opens*time.Second || waited > (opens+5)*time.Second || v.Late {
					t.Errorf("%v ahead and deaf for %v: the %s job began after %v, late: %v", ahead, deaf, v.Job, waited, v.Late)
				}
			}
		}
	}
}

func TestAJobFromTheJournalOfAWrongClockDoesNotWaitForYears(t *testing.T) {
	w := carriers(func(w *World) { w.Member.TeamSize, w.Hosts[1].Skew = 0, 1e5*time.Hour }, at(0, 0), at(0, 5))
	wrong := w.Hosts[1]
	isolate(w, wrong)
	give(t, wrong, sending(due("meter", at(5, 0), 100, 0)))
	wrong.Crash()
	must(t, w, w.Run(time.Minute))
	w.Heal()
	wrong.Start()
	give(t, wrong, resume)
	must(t, w, w.RunUntil(3*time.Minute, func() bool { return len(w.Visits) == 1 }))
}

func TestARestartDoesNotProlongAShift(t *testing.T) {
	w := carriers(func(w *World) { w.Hosts[0].Body.HomeBy = 100 * mission.Second }, at(0, 0))
	h := w.Hosts[0]
	h.send(errand("first", at(1, 0)))
	must(t, w, w.Run(90*time.Second))
	h.Crash()
	h.Start()
	h.send(errand("far", at(50, 0)))
	wantHistory(t, w, "r0 visit first")
	if reason := h.job("far").Reason; reason != string(mission.PastHomeBy) {
		t.Errorf("the second job has the reason %q", reason)
	}
}

func TestARobotThatWaitsAtAStopFollowsTheTeamsClock(t *testing.T) {
	w := carriers(func(w *World) { w.Member.TeamSize, w.Hosts[1].Skew = 0, 1e5*time.Hour }, at(0, 50), at(0, 0))
	wrong := w.Hosts[1]
	wrong.Crash()
	must(t, w, w.Run(time.Minute))
	isolate(w, wrong)
	wrong.Start()
	give(t, wrong, sending(due("meter", at(20, 0), 30, 0)))
	until(t, w, "it to be there early", func() bool { return strings.HasPrefix(wrong.Robot.Activity(), "waiting at") })
	w.Heal()
	must(t, w, w.RunUntil(time.Minute, func() bool { return len(w.Visits) == 1 }))
}

func TestAJobThatIsTakenAloneAfterARestartKeepsItsWindow(t *testing.T) {
	w := carriers(func(w *World) { w.Member.TeamSize, w.Hosts[0].Skew = 0, 1e5*time.Hour }, at(0, 50), at(0, 0))
	h := w.Hosts[1]
	give(t, h, sending(due("later", at(1, 0), 1000, 0)))
	must(t, w, w.Run(time.Minute))
	isolate(w, h)
	h.Crash()
	h.Start() // its date is behind, so its clock goes on from the job in its journal
	give(t, h, resume)
	sent := w.Now
	give(t, h, sending(due("meter", at(2, 0), 100, 0)))
	w.Heal()
	must(t, w, w.RunUntil(3*time.Minute, func() bool { return len(w.Visits) == 1 }))
	if waited := w.Now - sent; waited < 100*time.Second {
		t.Errorf("it was done after %v", waited)
	}
}

func TestAJobKeepsItsTimesIfTheClockJumpsWhileItIsSaved(t *testing.T) {
	const opens = 120
	for _, restarts := range []bool{false, true} {
		w := carriers(func(w *World) { w.Member.TeamSize = 0 }, at(0, 0), at(0, 50))
		joiner := w.Hosts[0]
		joiner.Crash()
		w.Hosts[1].Crash()
		w.Hosts[1].Skew = 100 * time.Hour
		w.Hosts[1].Start()
		must(t, w, w.Run(time.Minute))
		isolate(w, joiner)
		joiner.Start()
		must(t, w, w.Run(5*time.Second))

		joiner.Disk.Delay = 5 * time.Second
		sent := w.Now
		joiner.send(due("later", at(10, 0), opens, opens+60))
		must(t, w, w.Run(time.Second))
		w.Heal()
		must(t, w, w.Run(20*time.Second))
		if restarts {
			joiner.Crash()
			joiner.Start()
		}
		until(t, w, "the visit", func() bool { return len(w.Visits) == 1 })
		if waited := w.Visits[0].Began - sent; waited < opens*time.Second || w.Visits[0].Late {
			t.Errorf("the job began after %v, late: %v", waited, w.Visits[0].Late)
		}
	}
}

// A computer with no battery for its clock starts with a date that is long past.
func TestAClosureKeepsItsTimesWhenTheDateIsSetBackByARestart(t *testing.T) {
	w := onSite(t, &hall, mission.Site{}, nil, at(1, 1))
	h := w.Hosts[0]
	h.Crash()
	h.Skew = 1000 * time.Hour
	h.Start()
	cleaning := mission.Closure{ID: "cleaning", Area: travel.Box(at(5, 1), at(6, 2)), Earliest: 100 * mission.Second, Latest: 200 * mission.Second}
	give(t, h, team.Order{Closures: []mission.Closure{cleaning}})
	h.Crash()
	h.Skew = 0
	h.Start()
	give(t, h, resume)
	closed := func() bool { return len(h.Robot.Member.Closed()) > 0 }
	must(t, w, w.RunUntil(100*time.Second, closed))
	must(t, w, w.RunUntil(150*time.Second, func() bool { return !closed() }))
}
