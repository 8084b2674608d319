package driver

import (
	"math"
	"time"
)

// trouble is a run of goals that failed for the robot's own reasons, and would
// have failed wherever they led. The driver backs off, and counts none of them.
type trouble struct {
	why      string // of the last goal
	failures int
	since    time.Duration // when the first was sent; all times are on the wall clock
	retryAt  time.Duration
	lasting  bool // teammates should have the robot's work until retryAt

	// A Nav2 that aborts at once and gives no code may mean the robot or the
	// place. A trial goal, to turn where the robot stands, tells which.
	unexplained bool
	vouched     bool // the trial has succeeded
	boxedIn     bool // so it may be; the trial must then drive a little, since a turn needs no path
}

const (
	troublePatience = 5 * time.Second // then the robot hands its targets on
	longestBackOff  = 16 * time.Second

	// Teammates need this long to go round a wedged robot and do its work, or to find that it is in their way.
	wedgedPause = time.Minute

	// trialTurn is well past Nav2's tolerance. A goal that needs no motion would succeed even if the robot were wedged.
	trialTurn  = 1   // radians
	trialDrive = 0.6 // metres
)

// note adds the failure of a, and doubles the wait before the next goal.
func (t *trouble) note(a *attempt, why string, now time.Duration, unexplained bool) {
	if t.failures == 0 {
		t.since = a.sentAt
	}
	const mostDoublings = 8
	t.retryAt = now + min(retryPause<<min(t.failures, mostDoublings), longestBackOff)
	t.failures++
	t.why, t.unexplained, t.lasting = why, unexplained, now-t.since >= troublePatience
}

// needsTrial reports whether the next goal is to be a trial. The first failure gets a plain retry.
func (t *trouble) needsTrial() bool { return t.unexplained && t.failures > 1 && !t.vouched }

// trial returns a goal that shows whether Nav2 can move the robot at all.
func (d *Driver) trial() Goal {
	g := Goal{At: d.in.At, Yaw: math.Remainder(d.in.Yaw+trialTurn, 2*math.Pi)}
	if d.balk != nil && d.balk.rejected {
		g.Yaw = d.in.Yaw
	}
	if way := d.way(); d.trouble.boxedIn && way != nil {
		passed, _ := way.Nearest(d.in.At)
		g.At = way.At(min(passed+trialDrive, way.Length()-moved))
	}
	return g
}

// Trouble says why the robot cannot drive anywhere just now. It is empty if it
// can, and whenever it is time to try again.
func (d *Driver) Trouble() string {
	if !d.trouble.lasting || d.in.Wall >= d.trouble.retryAt {
		return ""
	}
	return d.trouble.why
}
