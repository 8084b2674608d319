package sim

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/robot"
	"auction_routing/internal/team"
	"auction_routing/internal/team/ledger"
)

func delivery(id string, from, to mission.Point) mission.Job {
	return mission.Job{ID: id, Delivery: true, Load: mission.Unit, Stops: []mission.Stop{{At: from}, {At: to}}}
}

// carriers returns a running team with journals, whose robots carry one load each.
func carriers(tune func(*World), places ...mission.Point) *World {
	var robots []mission.Robot
	for i, p := range places {
		robots = append(robots, mission.Robot{Name: fmt.Sprint("r", i), At: p, Capacity: mission.Unit})
	}
	w := teamWorld(mission.MaxPath, robots)
	w.Member.Durable, w.Battery = true, robot.Battery{Low: 0.2, Charged: 0.8}
	if tune != nil {
		tune(w)
	}
	for _, h := range w.Hosts {
		h.Start()
	}
	return w
}

func (h *Host) send(jobs ...mission.Job) { h.Order(team.Order{Jobs: jobs}, nil) }

func (h *Host) job(id string) team.JobStatus {
	jobs := h.Robot.Member.Status().Jobs
	if i := slices.IndexFunc(jobs, func(j team.JobStatus) bool { return j.ID == id }); i >= 0 {
		return jobs[i]
	}
	return team.JobStatus{}
}

func history(w *World) string {
	var all []string
	for _, v := range w.Visits {
		all = append(all, fmt.Sprintf("%s %s %s", v.Robot, v.Kind, v.Job))
	}
	return strings.Join(all, ", ")
}

func wantHistory(t *testing.T, w *World, want string) {
	t.Helper()
	must(t, w, w.Run(time.Second))
	must(t, w, w.RunUntil(20*time.Minute, w.Finished))
	must(t, w, w.Audit())
	if got := history(w); got != want {
		t.Errorf("the visits are %q, want %q", got, want)
	}
}

// loaded returns a team in which r0 has just picked a parcel up, and r1 waits right by its dropoff.
func loaded(t *testing.T) (w *World, carrier, other *Host) {
	t.Helper()
	w = carriers(nil, at(0, 0), at(39, 0))
	w.Hosts[1].send(delivery("parcel", at(2, 0), at(40, 0)))
	must(t, w, w.RunUntil(time.Minute, func() bool { return len(w.Visits) == 1 }))
	must(t, w, w.Run(time.Second))
	return w, w.Hosts[0], w.Hosts[1]
}

func TestALoadStaysWithItsRobot(t *testing.T) {
	for name, upset := range map[string]func(w *World, h *Host){
		"a low battery": func(_ *World, h *Host) { h.Robot.SetCharge(0.15) },
		"a spent battery": func(w *World, h *Host) {
			h.Robot.SetCharge(0.05)
			w.After(time.Minute, func() { h.Robot.SetCharge(1) })
		},
		"a pause": func(w *World, h *Host) {
			h.Order(team.Order{Command: team.Pause}, nil)
			w.After(time.Minute, func() { h.Order(team.Order{Command: team.Resume}, nil) })
		},
		"a withdrawal": func(w *World, h *Host) {
			h.Order(team.Order{Command: team.Withdraw, Robot: "r0"}, nil)
			w.After(time.Minute, func() { h.Order(team.Order{Command: team.Rejoin, Robot: "r0"}, nil) })
		},
		"a restart": func(w *World, h *Host) {
			h.Crash()
			w.After(time.Minute, h.Start)
		},
		"a new disk": func(w *World, h *Host) {
			h.Crash()
			h.Wipe()
			w.After(time.Minute, h.Start)
		},
		"a slow drive": func(_ *World, h *Host) { h.Base.Pace = 0.2 },
	} {
		t.Run(name, func(t *testing.T) {
			w, carrier, _ := loaded(t)
			upset(w, carrier)
			must(t, w, w.Run(70*time.Second))
			wantHistory(t, w, "r0 pickup parcel, r0 dropoff parcel")
		})
	}
}

func TestTheLoadOfADeadRobotIsShownAndSettled(t *testing.T) {
	for how, want := range map[ledger.Settlement][2]string{
		ledger.LoadReturned:  {"done", "r0 pickup parcel, r1 pickup parcel, r1 dropoff parcel"},
		ledger.LoadDelivered: {"done", "r0 pickup parcel"},
		ledger.LoadRemoved:   {"cancelled", "r0 pickup parcel"},
	} {
		w, carrier, other := loaded(t)
		carrier.Crash()
		must(t, w, w.Run(time.Minute))
		s := other.Robot.Member.Status()
		if len(s.Loads) != 1 || s.Loads[0].Robot != "r0" || len(s.Problems) != 1 || other.job("parcel").Reason != string(mission.LoadStranded) {
			t.Fatalf("the status is %+v", s)
		}
		other.Order(team.Order{Command: team.Settle, IDs: []string{"parcel"}, Settlement: how}, nil)
		must(t, w, w.Run(time.Second))
		carrier.Start() // its journal still has the load
		wantHistory(t, w, want[1])
		if got := carrier.job("parcel").State; got != want[0] || carrier.Robot.Member.Status().Loads != nil {
			t.Errorf("%s: the job is %s, and the loads are %v", how, got, carrier.Robot.Member.Status().Loads)
		}
	}
}

func TestACancelledLoadTakesRoomUntilItIsSentAgain(t *testing.T) {
	w, carrier, other := loaded(t)
	other.Order(team.Order{Command: team.Cancel, IDs: []string{"parcel"}}, nil)
	var verdicts []ledger.Verdict
	other.Order(team.Order{Jobs: []mission.Job{delivery("parcel", at(2, 0), at(9, 9)), delivery("next", at(3, 0), at(4, 0))}}, func(a team.Answer) { verdicts = a.Verdicts })
	wantHistory(t, w, "r0 pickup parcel, r1 pickup next, r1 dropoff next")
	if loads := other.Robot.Member.Status().Loads; len(loads) != 1 || loads[0].Stranded != "the job has ended as cancelled" || verdicts[0].Outcome != ledger.Refused {
		t.Fatalf("the loads are %+v, and the verdicts %+v", loads, verdicts)
	}
	carrier.Order(team.Order{Jobs: []mission.Job{delivery("parcel", at(2, 0), at(40, 0))}, Again: true}, nil)
	wantHistory(t, w, "r0 pickup parcel, r1 pickup next, r1 dropoff next, r0 dropoff parcel")
}

func TestRobotsThatBothPickedUpInASplitBothDeliver(t *testing.T) {
	w := carriers(nil, at(0, 0), at(0, 4))
	a, b := w.Hosts[0], w.Hosts[1]
	a.send(delivery("parcel", at(20, 0), at(200, 0)))
	must(t, w, w.Run(3*time.Second))
	w.Cut(a, b, true)
	w.Cut(b, a, true)
	must(t, w, w.RunUntil(time.Minute, func() bool { return len(w.Visits) == 2 }))
	w.Heal()
	wantHistory(t, w, "r0 pickup parcel, r1 pickup parcel, r0 dropoff parcel, r1 dropoff parcel")
}

func TestASequenceStartsAgainIfItsRobotDies(t *testing.T) {
	w := carriers(nil, at(0, 0), at(0, 30))
	w.Hosts[0].send(mission.Job{ID: "s", Stops: []mission.Stop{{At: at(1, 0)}, {At: at(20, 0)}}})
	must(t, w, w.RunUntil(time.Minute, func() bool { return len(w.Visits) == 1 }))
	must(t, w, w.Run(time.Second))
	w.Hosts[0].Crash()
	must(t, w, w.Run(time.Minute))
	wantHistory(t, w, "r0 visit s, r1 visit s, r1 visit s")
}

func TestAnAlarmInterruptsALeg(t *testing.T) {
	w := carriers(nil, at(0, 0), at(0, 50))
	w.Hosts[0].send(mission.Target("far", at(60, 0)), delivery("other", at(0, 51), at(0, 120)))
	must(t, w, w.Run(5*time.Second))
	alarm := mission.Target("alarm", at(w.Hosts[0].Base.At.X, 2))
	alarm.Priority = 9
	sent := w.Now
	w.Hosts[1].send(alarm)
	wantHistory(t, w, "r1 pickup other, r0 visit alarm, r0 visit far, r1 dropoff other")
	if waited := w.Visits[1].At - sent; waited > 4*time.Second {
		t.Errorf("the alarm, 2 m away, waited %v", waited)
	}
}

func TestAnUrgentDeliveryGetsRoomOnAFullRobot(t *testing.T) {
	w := carriers(nil, at(0, 0))
	h, urgent := w.Hosts[0], delivery("urgent", at(5, 5), at(6, 6))
	h.send(delivery("aboard", at(1, 0), at(20, 0)), mission.Target("plain", at(30, 0)))
	must(t, w, w.RunUntil(time.Minute, func() bool { return len(w.Visits) == 1 }))
	urgent.Priority = 1
	h.send(urgent)
	wantHistory(t, w, "r0 pickup aboard, r0 dropoff aboard, r0 pickup urgent, r0 dropoff urgent, r0 visit plain")
}

func due(id string, p mission.Point, earliest, latest float64) mission.Job {
	return mission.Job{ID: id, Stops: []mission.Stop{{At: p, Earliest: mission.CostOf(earliest), Latest: mission.CostOf(latest)}}}
}

func TestALateJobSaysSoEarlyAndIsStillDone(t *testing.T) {
	w := carriers(nil, at(0, 0))
	h := w.Hosts[0]
	h.send(due("hopeless", at(-30, 0), 0, 5), due("tight", at(60, 0), 0, 70))
	must(t, w, w.Run(2*time.Second))
	if !h.job("hopeless").Late || h.job("tight").Late {
		t.Fatalf("at the start: %+v", h.Robot.Member.Status().Jobs)
	}
	h.Base.Pace = 0.5
	must(t, w, w.RunUntil(30*time.Second, func() bool { return h.job("tight").Late })) // its ten seconds to spare are gone after twenty
	wantHistory(t, w, "r0 visit tight, r0 visit hopeless")
	if j := h.job("tight"); j.State != "done" || !j.Late || !w.Visits[0].Late {
		t.Errorf("in the end: %+v", j)
	}
}

func TestAWindowOutlastsSkewAndRestarts(t *testing.T) {
	const year = 365 * 24 * time.Hour
	for _, skews := range [][2]time.Duration{{0, 30 * year}, {30 * year, 0}} {
		w := carriers(func(w *World) { w.Hosts[0].Skew, w.Hosts[1].Skew = skews[0], skews[1] }, at(0, 0), at(50, 0))
		near, far := w.Hosts[0], w.Hosts[1]
		meter := due("meter", at(5, 0), 100, 110)
		meter.Robot = "r0"
		far.send(meter)
		must(t, w, w.Run(30*time.Second))
		near.Crash()
		near.Skew += year
		w.After(5*time.Second, near.Start)
		must(t, w, w.Run(50*time.Second))
		if near.Base.Metres > 0 {
			t.Errorf("it set off long before the window")
		}
		wantHistory(t, w, "r0 visit meter")
		if v := w.Visits[0]; v.Began < 100*time.Second || v.Began > 102*time.Second || v.Late {
			t.Errorf("the visit is %+v", v)
		}
	}
}

func TestATeamThatRestartsWithNoClockStillDoesItsJobs(t *testing.T) {
	w := carriers(func(w *World) { w.Hosts[0].Skew = 1000 * time.Hour }, at(0, 0))
	h := w.Hosts[0]
	h.send(due("meter", at(5, 0), 100, 0))
	must(t, w, w.Run(10*time.Second))
	h.Crash()
	h.Skew = 0
	h.Start()
	h.Order(team.Order{Command: team.Resume}, nil)
	wantHistory(t, w, "r0 visit meter")
}

func TestASurvivorWithNothingDueTakesOverAtOnce(t *testing.T) {
	w := carriers(nil, at(0, 0), at(50, 0))
	later := due("later", at(1, 0), 900, 0)
	later.Robot = "r0"
	w.Hosts[0].send(later, mission.Target("far", at(70, 0)))
	w.After(5*time.Second, w.Hosts[1].Crash)
	must(t, w, w.RunUntil(2*time.Minute, func() bool { return history(w) == "r0 visit far" }))
}

func TestAPickupThatFailsAfterARestartMayHaveLoaded(t *testing.T) {
	for restarts, loads := range []int{0, 1} {
		w := carriers(nil, at(0, 0))
		h, parcel := w.Hosts[0], delivery("parcel", at(1, 0), at(9, 0))
		parcel.Stops[0].Dwell = 60 * mission.Second
		h.send(parcel)
		must(t, w, w.Run(10*time.Second))
		if restarts > 0 {
			h.Crash()
			h.Start()
			h.Order(team.Order{Command: team.Resume}, nil)
			must(t, w, w.Run(10*time.Second))
		}
		h.Robot.Member.Rejected(h.Robot.Goal().Key, "there is no parcel")
		if s := h.Robot.Member.Status(); len(s.Loads) != loads || s.Jobs[0].State != "failed" {
			t.Errorf("after %d restarts: %+v", restarts, s)
		}
	}
}

func TestANewWindowKeepsWhatIsDoneAndMovesTheRest(t *testing.T) {
	w := carriers(nil, at(0, 0))
	h, job := w.Hosts[0], mission.Job{ID: "s", Stops: []mission.Stop{{At: at(1, 0)}, {At: at(50, 0)}}}
	h.send(job)
	must(t, w, w.Run(5*time.Second))
	job.Stops = []mission.Stop{job.Stops[0], {At: at(50, 0), Earliest: 600 * mission.Second}}
	h.send(job)
	must(t, w, w.Run(5*time.Minute))
	if h.Base.Metres > 10 {
		t.Errorf("it has driven %v m, long before the window", h.Base.Metres)
	}
	wantHistory(t, w, "r0 visit s, r0 visit s")
}

func TestARobotKeepsTryingToReachItsCharger(t *testing.T) {
	w := carriers(nil, at(0, 0))
	h := w.Hosts[0]
	h.send(mission.Target("far", at(50, 0)))
	must(t, w, w.Run(10*time.Second))
	h.Base.Blocked = []mission.Point{at(0, 0)}
	h.Robot.SetCharge(0.1)
	must(t, w, w.Run(2*time.Minute))
	h.Base.Blocked = nil
	must(t, w, w.RunUntil(2*time.Minute, func() bool { return h.Base.At == at(0, 0) }))
}

func TestARobotTakesNoLoadInPlaceOfOneThatItHasNotDroppedOff(t *testing.T) {
	w := carriers(nil, at(0, 0), at(0, 500))
	carrier := w.Hosts[0]
	carrier.send(delivery("first", at(1, 0), at(3, 0)), delivery("second", at(3, 0), at(5, 0)))
	must(t, w, w.RunUntil(time.Minute, func() bool { return len(w.Visits) == 1 }))
	w.Hosts[1].Slow = time.Hour // so that no auction ends
	carrier.Order(team.Order{Command: team.Cancel, IDs: []string{"first"}}, nil)
	must(t, w, w.Run(time.Second/2))
	if route := carrier.Robot.Member.Agent().Route(); len(route) > 0 {
		t.Errorf("with a load aboard and no room, it goes on to %s", route[0].Job.ID)
	}
}
