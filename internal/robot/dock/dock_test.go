package dock

import (
	"strings"
	"testing"
	"time"
)

func wanting(m Move, now time.Duration) Input {
	return Input{Wall: now, Time: now, Want: m, Clear: true, Ready: true}
}

// started returns a docker whose goal has been accepted.
func started(t *testing.T, m Move) (*Docker, Goal) {
	t.Helper()
	d := &Docker{}
	blocked := wanting(m, time.Second)
	blocked.Clear = false
	if d.Step(blocked).Send != nil {
		t.Fatal("it sent a goal before the way was clear")
	}
	goal := *d.Step(wanting(m, time.Second)).Send
	d.Answered(goal, true)
	return d, goal
}

func TestWhereAResultLeavesTheRobot(t *testing.T) {
	for name, c := range map[string]struct {
		move    Move
		result  Result
		place   Place
		trouble string
	}{
		"docked":                 {Dock, Result{Succeeded: true}, On, ""},
		"undocked":               {Undock, Result{Succeeded: true}, Off, ""},
		"was not on a dock":      {Undock, Result{}, Off, ""},
		"could not steer off":    {Undock, Result{Code: 905}, Unknown, "could not steer"},
		"charging did not start": {Dock, Result{Code: 906}, Unknown, "charging did not start"},
	} {
		d, goal := started(t, c.move)
		d.Ended(goal.ID, c.result)
		if d.Place() != c.place || !strings.Contains(d.Trouble(), c.trouble) || (d.Trouble() == "") != (c.trouble == "") {
			t.Errorf("%s: the place is %v, and the trouble %q", name, d.Place(), d.Trouble())
		}
	}
}

func TestFailuresAreTriedAgainAtGrowingIntervals(t *testing.T) {
	d, goal := started(t, Dock)
	now := time.Second
	for _, want := range []float64{2, 4, 8, 16, 32, 64, 120, 120} {
		d.Ended(goal.ID, Result{Code: 904})
		failed := now
		var out Output
		for out.Send == nil {
			now += time.Second
			out = d.Step(wanting(Dock, now))
		}
		if goal = *out.Send; (now - failed).Seconds() != want {
			t.Fatalf("it tried again after %v, want %v s", now-failed, want)
		}
	}
}

func TestNoSecondGoalIsSentUntilACancelledOneHasEndedOrIsGivenUp(t *testing.T) {
	d, goal := started(t, Dock)
	if out := d.Step(wanting(Undock, 2*time.Second)); out.Cancel == nil || *out.Cancel != goal || out.Send != nil {
		t.Fatalf("got %+v", out)
	}
	for _, now := range []time.Duration{3 * time.Second, 3*time.Second + replyTimeout} {
		if d.Step(wanting(Undock, now)).Send != nil {
			t.Fatalf("it sent a second goal at %v", now)
		}
	}
	if out := d.Step(wanting(Undock, 4*time.Second+replyTimeout)); out.Send == nil || d.Place() != Unknown {
		t.Errorf("got %+v in place %v", out, d.Place())
	}
}

func TestAReportFromBeforeAMoveDoesNotUndoIt(t *testing.T) {
	d, goal := started(t, Dock)
	d.Ended(goal.ID, Result{Succeeded: true})
	d.Sense(false)
	if d.Place() != On {
		t.Error("a report that the result has overtaken has moved it off its dock")
	}
	d.Step(wanting(None, 3*time.Second))
	d.Sense(false)
	if d.Place() != Off {
		t.Error("a later report does not count")
	}
}

func TestTroubleEndsOnceTheRobotReportsThatItIsWhereItWantedToBe(t *testing.T) {
	d, goal := started(t, Dock)
	d.Ended(goal.ID, Result{})
	d.Sense(false)
	if d.Trouble() == "" {
		t.Fatal("the failure is forgotten")
	}
	d.Sense(true)
	if d.Trouble() != "" {
		t.Errorf("on its dock it says %q", d.Trouble())
	}
}
