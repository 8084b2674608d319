package driver

import (
	"fmt"
	"slices"
	"time"

	"auction_routing/internal/travel"
)

// nav is the conversation with Nav2.
type nav struct {
	goal    *attempt
	sent    uint32
	nextTry time.Duration
	probeAt time.Duration

	unwilling    bool          // Nav2 turned the last goal down, or did not answer
	stuckSince   time.Duration // since when a leg has waited for Nav2; zero if none does
	shunnedUntil time.Duration

	foreign    []GoalID      // active goals that a person sent
	elsewhere  bool          // a person's goal runs in another of Nav2's actions
	parts      bool          // some goal that is not ours runs in an action that Nav2's behaviour tree uses too
	treeAt     time.Duration // when that tree may last have run for us
	yieldUntil time.Duration

	strays     []GoalID      // active goals that we gave up on, or that a crashed node left behind
	strayUntil time.Duration // the next goal waits this long for them to end
}

// On the wall clock.
const (
	replyTimeout = 5 * time.Second // for Nav2 to accept a goal, or to end a cancelled one
	retryPause   = time.Second
	verdictDelay = time.Second // for the pose and the list of goals to catch up with a result
	listDelay    = time.Second // for the list of goals to come from a Nav2 that has just appeared
	probeEvery   = 3 * time.Second
	navPatience  = 30 * time.Second // then teammates get the work
)

// mostLosses is how often Nav2 may lose a leg's goal before the goal is suspected of crashing it.
const mostLosses = 2

// Answered takes Nav2's decision on a goal.
func (d *Driver) Answered(id GoalID, accepted bool) {
	switch ours := d.goal != nil && d.goal.ID == id; {
	case ours && accepted:
		d.accept(d.goal)
	case ours: // Nav2 is there before it is active, and rejects goals until then
		if d.goal.replaces != (GoalID{}) {
			d.strays = append(d.strays, d.disown(d.goal.replaces))
		}
		if id.IsPath() {
			d.refused()
		} else if d.goal.trial {
			d.balk = nil
		}
		d.goal, d.unwilling, d.nextTry = nil, true, d.in.Wall+retryPause
	case accepted: // too late: we have given up on it
		d.strays = append(d.strays, d.disown(id))
	}
}

func (d *Driver) accept(a *attempt) {
	if a.cancelled && !a.accepted {
		d.out.Cancel = append(d.out.Cancel, a.ID) // the first request may have overtaken the goal
	}
	a.accepted, d.unwilling, d.shunnedUntil = true, false, 0
	if a.Path != nil && d.balk != nil && d.balk.rejected {
		d.balk = nil
	}
}

// disown cancels a stray goal, unless it is known already, and returns it.
func (d *Driver) disown(id GoalID) GoalID {
	if !slices.Contains(d.strays, id) {
		d.out.Cancel, d.strayUntil = append(d.out.Cancel, id), d.in.Wall+replyTimeout
	}
	return id
}

// Ended takes a goal's result. One that comes late touches no other goal.
func (d *Driver) Ended(id GoalID, r Result) {
	same := func(other GoalID) bool { return other == id }
	d.foreign, d.strays = slices.DeleteFunc(d.foreign, same), slices.DeleteFunc(d.strays, same)
	if a := d.goal; a != nil && a.ID == id && a.result == nil {
		a.result, a.endedAt = &r, d.in.Wall
	}
}

// Active takes the list of goals that Nav2 is working on, whoever sent them.
func (d *Driver) Active(goals []GoalID) {
	var foreign, strays []GoalID
	for _, id := range goals {
		switch {
		case !id.marked():
			foreign, d.yieldUntil = append(foreign, id), d.in.Wall+d.YieldTime
		case d.goal != nil && d.goal.ID == id:
			d.accept(d.goal) // even if the answer was lost
		case d.goal.open() && d.goal.replaces == id:
		default:
			strays = append(strays, d.disown(id))
		}
	}
	d.foreign, d.strays = foreign, strays
	if d.goal != nil && len(foreign) > 0 {
		d.goal.overruled = true
	}
}

// Occupied takes whether a goal runs in another of Nav2's actions, such as
// NavigateThroughPoses. We send none there, so it is a person's.
func (d *Driver) Occupied(occupied bool) {
	d.elsewhere = occupied
	if occupied {
		d.overrule()
	}
}

// Parts takes whether a goal that we did not send runs in FollowPath, Spin or the like.
// It is a person's, unless Nav2's behaviour tree has sent it for a goal of ours.
func (d *Driver) Parts(running bool) { d.parts = running }

func (d *Driver) watchParts() {
	const lag = 2 * time.Second // for the tree to cancel its goals, and for the news of that to come
	treeRuns := d.goal != nil && !d.goal.ID.IsPath() || slices.ContainsFunc(d.strays, func(id GoalID) bool { return !id.IsPath() })
	switch {
	case treeRuns || !d.in.NavReady:
		d.treeAt = d.in.Wall
	case d.parts && d.in.Wall-d.treeAt > lag:
		d.overrule()
	}
}

// overrule leaves the robot to a person.
func (d *Driver) overrule() {
	d.yieldUntil = d.in.Wall + d.YieldTime
	if d.goal != nil {
		d.goal.overruled = true
	}
}

// Yielding reports whether a person has the robot, or had it a moment ago.
func (d *Driver) Yielding() bool { return d.borrowed() || d.in.Wall < d.yieldUntil }

// borrowed keeps the list of goals while Nav2 is not ready, since the list may come first.
func (d *Driver) borrowed() bool { return (len(d.foreign) > 0 || d.elsewhere) && d.in.NavReady }

// Quiet reports whether no goal of ours may still be running.
func (d *Driver) Quiet() bool { return d.goal == nil || d.goal.result != nil }

// Stopped is like Quiet, but also waits for the goals that it has given up on.
func (d *Driver) Stopped() bool { return d.Quiet() && (len(d.strays) == 0 || !d.in.NavReady) }

// shunned reports whether Nav2 has kept a leg waiting for too long.
func (d *Driver) shunned() bool { return d.in.Wall < d.shunnedUntil }

func (d *Driver) navigate() {
	if !d.in.NavReady { // both waits start when it can hear us
		d.nextTry, d.strayUntil = d.in.Wall+listDelay, d.in.Wall+replyTimeout
		d.noPaths = false // it may come back with other settings
	}
	d.watchParts()
	if d.borrowed() {
		d.yieldUntil = d.in.Wall + d.YieldTime
	}
	if d.goal != nil && d.goal.result == nil {
		d.watch(d.goal)
	}
	if d.goal != nil && d.goal.result != nil {
		d.judge(d.goal)
	}
	if d.underWay() && d.free() {
		d.send()
	}
	d.probe()

	switch stuck := !d.in.NavReady || d.unwilling; {
	case !stuck:
		d.stuckSince = 0
	case d.stuckSince == 0 && d.underWay():
		d.stuckSince = d.in.Wall
	case d.stuckSince != 0 && d.in.Wall-d.stuckSince > navPatience && (d.underWay() || !d.in.NavReady):
		d.shunnedUntil = d.in.Wall + navPatience
	}
}

func (d *Driver) send() {
	g, final, ok := d.aim()
	if !ok || !final && d.spent(&g) {
		return
	}
	if d.trouble.needsTrial() || d.balk != nil && !d.balk.turned {
		d.newAttempt(d.trial(), final).trial = true
	} else if !d.pivot() {
		d.newAttempt(g, final)
	}
}

func (d *Driver) newAttempt(g Goal, final bool) *attempt {
	d.sent++
	g.ID = goalID(d.Incarnation, d.sent, g.Path != nil)
	a := &attempt{
		Goal: g, leg: d.leg, sentAt: d.in.Wall, final: final, steered: d.in.Course != nil, aside: d.in.Course != nil && d.in.Course.Aside,
		from: d.pose(), left: travel.Apart(d.in.At, d.leg.At), began: d.in.Time, spot: d.in.At, stillAt: d.in.Time,
		vouched: d.trouble.vouched,
	}
	d.leg.nearest = min(d.leg.nearest, a.left)
	d.goal, d.trouble.vouched, d.reached, d.pivotedTo = a, false, nil, nil
	d.out.Send, d.probeAt = &g, d.in.Wall
	return a
}

// free reports whether Nav2 may be sent a goal.
func (d *Driver) free() bool {
	vacant := len(d.strays) == 0 || d.in.Wall >= d.strayUntil
	return d.goal == nil && vacant && d.in.NavReady && !d.Yielding() && d.in.Wall >= max(d.nextTry, d.trouble.retryAt)
}

// watch cancels a goal that is no longer wanted or gets nowhere. Another leg's is
// sent only after its result: Nav2 may report a goal that replaces another as
// reached when the old one is.
func (d *Driver) watch(a *attempt) {
	if travel.Apart(d.in.At, a.spot) > moved {
		a.spot, a.stillAt, d.probeAt = d.in.At, d.in.Time, d.in.Wall
	}
	if a.leg == d.leg && a.accepted && !a.overruled {
		d.measure(a)
	}
	still := d.in.Time - a.stillAt
	d.noteStall(a, still)
	a.rest.note(d.pose(), d.in.Time)
	const slowest = 10 // times the planned duration
	switch {
	case a.cancelled:
		if d.in.Wall-a.cancelledAt > replyTimeout {
			a.result = &Result{Outcome: Forgotten}
		}
	case a.leg != d.leg:
		d.cancel(a, "")
	case !a.accepted && d.in.Wall-a.sentAt > replyTimeout:
		d.unwilling = true
		d.cancel(a, "")
	case !a.accepted:
		d.steer(a)
	case !d.in.NavReady:
		d.cancel(a, "")
	case d.settled(a, still):
		d.cancel(a, "Nav2 could not settle at the goal")
	case still > d.StallTimeout:
		d.cancel(a, fmt.Sprintf("the robot stood still for %v", d.StallTimeout))
	case d.standstill.stoodTooLong(a, d.StallTimeout):
		d.cancel(a, "the robot does not move")
	case (d.in.Time-a.began-d.StallTimeout)/slowest > d.leg.Planned:
		d.cancel(a, fmt.Sprintf("the drive took over %d times as long as planned", slowest))
	default:
		d.steer(a)
	}
}

// measure notes what the robot has done under a goal that runs.
func (d *Driver) measure(a *attempt) {
	if d.stirredFrom(a.from) {
		a.stirred, d.leg.driven = true, d.leg.driven || !a.trial
	}
	a.left = travel.Apart(d.in.At, d.leg.At)
}

func (d *Driver) cancel(a *attempt, fault string) {
	a.cancelled, a.cancelledAt, a.fault = true, d.in.Wall, fault
	d.out.Cancel = append(d.out.Cancel, a.ID)
	if a.replaces != (GoalID{}) && !a.accepted {
		d.out.Cancel = append(d.out.Cancel, a.replaces)
	}
}

// probe asks again for results while nothing moves. A restarted Nav2 answers at
// once that it does not know the goal, and a lost reply or cancel is sent again.
func (d *Driver) probe() {
	if d.in.Wall-d.probeAt < probeEvery || !d.in.NavReady {
		return
	}
	d.probeAt, d.out.Probe = d.in.Wall, slices.Concat(d.foreign, d.strays)
	d.out.Cancel = append(d.out.Cancel, d.strays...)
	if d.goal.open() && d.goal.accepted {
		d.out.Probe = append(d.out.Probe, d.goal.ID)
	}
}
