package sim

import (
	"slices"
	"strings"
	"testing"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team"
)

func TestDropoutsDoNotStartASequenceAgain(t *testing.T) {
	for _, dropsOut := range []int{0, 2} { // the robot that does it, or an idle one
		w := carriers(nil, at(0, 0), at(0, 50), at(0, 100))
		job := mission.Job{ID: "lock-up", Robot: "r0"}
		for i := range 10 {
			job.Stops = append(job.Stops, mission.Stop{At: at(2*float64(i+1), 0), Dwell: 20 * mission.Second})
		}
		w.Hosts[0].send(job)
		for range 4 {
			must(t, w, w.Run(45*time.Second))
			isolate(w, w.Hosts[dropsOut])
			must(t, w, w.Run(15*time.Second))
			w.Heal()
		}
		wantHistory(t, w, strings.TrimSuffix(strings.Repeat("r0 visit lock-up, ", 10), ", "))
	}
}

func TestARobotThatFindsALoadGoneInASplitDoesNotFailItsDelivery(t *testing.T) {
	w := carriers(works, at(0, 0), at(0, 60), at(0, 20))
	alone := w.Hosts[2]
	give(t, w.Hosts[0], sending(delivery("parcel", at(5, 0), at(200, 0))))
	isolate(w, alone)
	must(t, w, w.RunUntil(2*time.Minute, func() bool { return alone.job("parcel").Reason == string(mission.RobotsFailed) }))
	w.Heal()
	wantHistory(t, w, "r0 pickup parcel, r0 dropoff parcel")
}

// stranded returns a team whose r2 is cut off, and has failed at a target that the others have yet to reach.
func stranded(t *testing.T) (w *World, alone *Host) {
	t.Helper()
	w = carriers(nil, at(0, 0), at(0, 5), at(90, 0))
	alone = w.Hosts[2]
	alone.Base.Blocked = []mission.Point{at(100, 0)}
	give(t, w.Hosts[0], pause)
	give(t, w.Hosts[0], sending(errand("shelf", at(100, 0))))
	w.Hosts[0].Order(resume, nil)
	must(t, w, w.Run(100*time.Millisecond))
	isolate(w, alone)
	must(t, w, w.Run(40*time.Second))
	if job := alone.job("shelf"); job.State != team.Unassigned {
		t.Fatalf("to the robot that is alone, the job is %s", job.State)
	}
	return w, alone
}

func TestARobotThatIsBrieflyAloneFailsNoJobThatTheTeamCanDo(t *testing.T) {
	w, _ := stranded(t)
	w.Heal()
	wantHistory(t, w, "r0 visit shelf")
}

func TestAJobFailsOnceTheMissingRobotsAreClearedOrLongGone(t *testing.T) {
	for _, clears := range []bool{true, false} {
		w, alone := stranded(t)
		limit := 11 * time.Minute
		for _, h := range w.Hosts[:2] {
			h.Crash()
			if clears {
				give(t, alone, team.Order{Command: team.Clear, Robot: h.Body.Name})
				limit = 15 * time.Second
			}
		}
		must(t, w, w.RunUntil(limit, func() bool { return alone.job("shelf").State == "failed" }))
	}
}

func TestTheRosterOutlastsRestartsAndReachesNewcomers(t *testing.T) {
	w := carriers(func(w *World) { w.Member.TeamSize = 0 }, at(0, 0), at(0, 50), at(0, 100))
	survivor, dead, newcomer := w.Hosts[0], w.Hosts[1], w.Hosts[2]
	newcomer.Crash()
	give(t, survivor, sending(errand("a", at(5, 50))))
	must(t, w, w.Run(time.Minute))
	dead.Crash()
	must(t, w, w.Run(time.Minute))
	survivor.Crash()
	survivor.Start()
	newcomer.Start()
	must(t, w, w.Run(10*time.Second))

	for _, h := range w.Running() {
		roster := h.Robot.Member.Status().Roster
		if len(roster) != 3 || !roster[0].Heard || !roster[2].Heard {
			t.Fatalf("the roster of %s is %+v", h.Body.Name, roster)
		}
		if r := roster[1]; r.Name != "r1" || r.Heard || *r.At != at(5, 50) || r.Ago < 70*mission.Second || r.Ago > 72*mission.Second {
			t.Errorf("%s has the dead robot as %+v, at %v", h.Body.Name, r, r.At)
		}
	}
	listed := func() bool {
		return slices.ContainsFunc(survivor.Robot.Member.Status().Roster, func(r team.Enrolled) bool { return r.Name == "r1" })
	}
	if answer := give(t, newcomer, team.Order{Command: team.Clear, Robot: "r1"}); answer.Err != nil || listed() {
		t.Errorf("it is not cleared: %v", answer.Err)
	}
	dead.Start()
	must(t, w, w.Run(5*time.Second))
	dead.Crash()
	must(t, w, w.Run(time.Minute))
	if !listed() {
		t.Error("it has been back, but is still cleared")
	}
}
