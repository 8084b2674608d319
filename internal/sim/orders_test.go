package sim

import (
	"errors"
	"testing"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team"
	"auction_routing/internal/team/ledger"
)

var (
	pause     = team.Order{Command: team.Pause}
	resume    = team.Order{Command: team.Resume}
	cancelAll = team.Order{Command: team.Cancel, All: true}
)

func sending(jobs ...mission.Job) team.Order { return team.Order{Jobs: jobs, Again: true} }

// give hands an order to a robot, and waits for its answer and for the news to spread.
func give(t *testing.T, h *Host, o team.Order) team.Answer {
	t.Helper()
	var answer *team.Answer
	h.Order(o, func(a team.Answer) { answer = &a })
	must(t, h.world, h.world.RunUntil(time.Minute, func() bool { return answer != nil }))
	must(t, h.world, h.world.Run(time.Second))
	return *answer
}

func wantPaused(t *testing.T, w *World, want bool) {
	t.Helper()
	for _, h := range w.Running() {
		if h.Robot.Member.Paused() != want {
			t.Errorf("%s is %s", h.Body.Name, h.Robot.Activity())
		}
	}
}

func TestAResumeThatWaitsAtAStartingRobotEndsNoLaterPause(t *testing.T) {
	w := carriers(nil, at(0, 0), at(0, 10))
	running, starting := w.Hosts[0], w.Hosts[1]
	give(t, running, sending(errand("far", at(500, 0))))
	give(t, running, pause)
	starting.Crash()
	w.Member.TeamSize = 0
	starting.Start()
	must(t, w, w.Run(300*time.Millisecond))
	var answer team.Answer
	starting.Order(resume, func(a team.Answer) { answer = a })
	must(t, w, w.Run(time.Second))
	running.Order(pause, nil)
	must(t, w, w.Run(15*time.Second))
	wantPaused(t, w, true)
	if !errors.Is(answer.Err, ledger.ErrOvertaken) {
		t.Errorf("the resume was answered with %v", answer.Err)
	}
}

// r0 has heard that jobs have ended but not yet how, so its orders wait for r2, which has just died.
func TestAnOrderThatWaitsAtARunningRobotUndoesNoLaterOne(t *testing.T) {
	for name, c := range map[string]struct {
		first, second team.Order
		holds         func(*Host) bool
	}{
		"resume, pause":    {resume, pause, func(h *Host) bool { return h.Robot.Member.Paused() }},
		"cancel all, send": {cancelAll, sending(errand("new", at(500, 0))), func(h *Host) bool { return h.job("new").State == team.Assigned }},
	} {
		t.Run(name, func(t *testing.T) {
			w := carriers(nil, at(0, 0), at(0, 10), at(0, 20))
			waiting, other := w.Hosts[0], w.Hosts[1]
			give(t, waiting, pause)
			give(t, waiting, sending(scatter(w.rng, 0, 10, 500)...))
			must(t, w, w.Run(10*time.Second))
			w.Hosts[2].Crash()
			give(t, other, cancelAll)

			answered := false
			waiting.Order(c.first, func(team.Answer) { answered = true })
			must(t, w, w.Run(2*time.Second))
			give(t, other, c.first)
			if answered {
				t.Fatal("the first copy has not waited")
			}
			give(t, other, c.second)
			must(t, w, w.Run(30*time.Second))
			if !answered || !c.holds(waiting) || !c.holds(other) {
				t.Errorf("the second order does not stand:\n%s", describe(w))
			}
		})
	}
}

// The first order of each pair is held up in the network until the second has been carried out.
func TestAnOrderThatComesLateUndoesNoLaterOne(t *testing.T) {
	job, elsewhere := errand("a", at(500, 0)), errand("a", at(600, 0))
	cancel := team.Order{Command: team.Cancel, IDs: []string{"a"}}
	withdraw, rejoin := team.Order{Command: team.Withdraw, Robot: "r1"}, team.Order{Command: team.Rejoin, Robot: "r1"}
	for name, pair := range map[string][2]team.Order{
		"pause, resume": {pause, resume}, "resume, pause": {resume, pause},
		"withdraw, rejoin": {withdraw, rejoin}, "rejoin, withdraw": {rejoin, withdraw},
		"send, cancel": {sending(elsewhere), cancel}, "cancel, send": {cancel, sending(job)},
		"send, cancel all": {sending(errand("b", at(9, 9))), cancelAll}, "cancel all, send": {cancelAll, sending(job)},
		"send, move": {sending(job), sending(elsewhere)},
	} {
		t.Run(name, func(t *testing.T) {
			w := carriers(nil, at(0, 0), at(0, 10))
			give(t, w.Hosts[0], sending(job))
			operator := Operator{World: w}
			late := operator.Issue(pair[0], w.Hosts...)
			must(t, w, w.Run(time.Millisecond))
			give(t, w.Hosts[0], operator.Issue(pair[1], w.Hosts...))
			before := w.Hosts[0].Robot.Member.Ledger().OpenDigest()
			answer := give(t, w.Hosts[1], late)
			if w.Hosts[0].Robot.Member.Ledger().OpenDigest() != before {
				t.Errorf("it has acted, and was answered with %+v", answer)
			}
		})
	}
}

func TestARepeatedSendDoesTheJobOnce(t *testing.T) {
	for _, cutOff := range []bool{false, true} {
		w := carriers(nil, at(0, 0), at(0, 500))
		first, second := w.Hosts[0], w.Hosts[1]
		must(t, w, w.Run(3*time.Second))
		order := (&Operator{World: w}).Issue(sending(errand("a", at(1, 0))), w.Hosts...)
		if cutOff {
			isolate(w, second)
		}
		give(t, first, order)
		must(t, w, w.RunUntil(time.Minute, func() bool { return len(w.Visits) == 1 }))
		give(t, second, order)
		give(t, first, order)
		w.Heal()
		wantHistory(t, w, "r0 visit a")
	}
}

func TestARepeatedSettleSucceedsAndSettlesNoLaterLoad(t *testing.T) {
	w, carrier, other := loaded(t)
	settle := (&Operator{World: w}).Issue(team.Order{Command: team.Settle, IDs: []string{"parcel"}, Settlement: ledger.LoadReturned}, w.Hosts...)
	give(t, carrier, settle)
	must(t, w, w.RunUntil(time.Minute, func() bool { return len(w.Visits) == 2 }))
	if answer := give(t, other, settle); answer.Err != nil || len(other.Robot.Member.Status().Loads) != 1 {
		t.Errorf("the repeat was answered with %v, and the loads are %v", answer.Err, other.Robot.Member.Status().Loads)
	}
}

func TestAPauseActsAtOnceBehindADiskThatHangs(t *testing.T) {
	w := carriers(nil, at(0, 0), at(0, 10))
	h := w.Hosts[0]
	give(t, h, sending(errand("east", at(500, 0)), errand("west", at(-500, 0))))
	h.Disk.Delay = time.Hour
	answers := map[string]error{}
	h.Order(sending(errand("new", at(5, 5))), func(a team.Answer) { answers["send"] = a.Err })
	h.Order(pause, func(a team.Answer) { answers["pause"] = a.Err })
	must(t, w, w.Run(200*time.Millisecond))
	wantPaused(t, w, true)
	must(t, w, w.Run(15*time.Second))
	if !errors.Is(answers["send"], ledger.ErrStalled) || !errors.Is(answers["pause"], ledger.ErrStalled) || !complains(h, "check the disk") {
		t.Errorf("the answers are %v, and the problems %q", answers, h.Robot.Member.Status().Problems)
	}
}

// With no journal it must learn a large ledger anew, over a poor network, and the pause is only one fact of that.
func TestARobotThatRestartsInAPausedTeamStaysStill(t *testing.T) {
	w := plainWorld(mission.MaxPath, false, at(0, 0), at(0, 5), at(0, 10))
	w.Trust()
	restarting := w.Hosts[2]
	for _, o := range []team.Order{pause, sending(scatter(w.rng, 0, 4000, 100)...), cancelAll, sending(scatter(w.rng, 10000, 30, 500)...)} {
		w.Hosts[0].Order(o, nil)
	}
	must(t, w, w.Run(20*time.Second))
	w.Faults.Loss = 0.2
	for range 5 {
		restarting.Crash()
		must(t, w, w.Run(21*time.Second))
		restarting.Start()
		must(t, w, w.RunUntil(5*time.Second, restarting.Robot.Member.Paused))
		must(t, w, w.Run(15*time.Second))
	}
	if restarting.Base.Metres > 0 {
		t.Errorf("it has driven %.1f m", restarting.Base.Metres)
	}
}

func TestARobotWithNoOpenJobNeedsNoResumeAfterARestart(t *testing.T) {
	w := carriers(nil, at(0, 0))
	h := w.Hosts[0]
	h.send(errand("yesterday", at(1, 0)))
	wantHistory(t, w, "r0 visit yesterday")
	h.Crash()
	h.Start()
	h.send(errand("today", at(2, 0)))
	wantHistory(t, w, "r0 visit yesterday, r0 visit today")
}

// oneJournalBehind returns two robots, of which the first has saved nothing for a minute.
func oneJournalBehind(t *testing.T) (w *World, first, second *Host) {
	w = carriers(func(w *World) { w.Member.TeamSize = 0 }, at(0, 0), at(0, 5))
	first, second = w.Hosts[0], w.Hosts[1]
	must(t, w, w.Run(5*time.Second))
	first.Disk.Full = true
	must(t, w, w.Run(time.Minute))
	return w, first, second
}

func TestAPauseJustAfterABlackoutIsNotTakenForOld(t *testing.T) {
	w, first, second := oneJournalBehind(t)
	give(t, second, pause)
	give(t, second, resume)
	first.Crash()
	second.Crash()
	must(t, w, w.Run(time.Minute))
	first.Disk.Full = false
	first.Start()
	var answer *team.Answer
	first.Order(pause, func(a team.Answer) { answer = &a })
	must(t, w, w.Run(time.Second))
	second.Start()
	until(t, w, "the answer", func() bool { return answer != nil })
	must(t, w, w.Run(10*time.Second))
	if answer.Err != nil || !first.Robot.Member.Paused() || !second.Robot.Member.Paused() {
		t.Errorf("the pause does not hold; its answer is %v", answer.Err)
	}
}

func TestARobotGivesNoMomentBeforeItHasHeardItsTeam(t *testing.T) {
	w, first, second := oneJournalBehind(t)
	give(t, second, resume)
	first.Crash()
	second.Crash()
	first.Disk.Full = false
	first.Start()
	must(t, w, w.Run(500*time.Millisecond))
	second.Start()
	until(t, w, "a moment", func() bool { return first.Robot.Member.TeamMoment() != 0 })
	operator := Operator{World: w}
	if answer := give(t, first, operator.Issue(pause, first)); answer.Err != nil {
		t.Errorf("the pause is refused: %v", answer.Err)
	}
}
