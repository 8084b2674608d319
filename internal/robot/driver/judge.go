package driver

import (
	"fmt"

	"auction_routing/internal/travel"
)

// judge decides what a goal's result means for the leg.
func (d *Driver) judge(a *attempt) {
	switch r := a.result; {
	case a.leg != d.leg || a.overruled || d.Yielding():
	case d.judgeSteered(a):
	case r.Outcome == Succeeded && a.trial:
		d.trouble.vouched, d.trouble.since = true, d.in.Wall
		if d.balk != nil {
			d.balk.turned = true
		}
	case r.Outcome == Succeeded && a.final && d.near():
		d.arrive()
	case a.fault != "":
		d.blame(a, a.fault)
	case r.Outcome == Forgotten && a.accepted:
		d.leg.losses++
		if d.leg.losses > mostLosses {
			d.blame(a, fmt.Sprintf("Nav2 went away or forgot the goal %d times", d.leg.losses))
		}
	case a.cancelled, r.Outcome == Forgotten:
	case r.Outcome == Canceled:
		d.yieldUntil = d.in.Wall + d.YieldTime // not by us, so by a person
	case d.in.Wall-a.endedAt < verdictDelay:
		return // a goal that a person replaces is aborted just like one that fails
	case r.Outcome == Succeeded && a.aside:
		d.trouble.note(a, "Nav2 reported success far from where it was to make room", d.in.Wall, false)
	case r.Outcome == Succeeded && !a.final:
		d.retry(a, fmt.Sprintf("Nav2 reported success %.2f m from a point on the way", travel.Apart(d.in.At, a.At)))
	case r.Outcome == Succeeded:
		d.retry(a, fmt.Sprintf("Nav2 reported success %.2f m from the target", travel.Apart(d.in.At, d.leg.At)))
	default:
		d.blame(a, r.explain())
	}
	d.goal = nil
}

// blame puts a goal that got nowhere down to the robot, or else to the place.
func (d *Driver) blame(a *attempt, why string) {
	cause := errorCodes[a.result.Code].cause
	// Nav2 gives no code when it fails itself: it is busy, lacks a pose, or one
	// of its servers was slow. Humble gives none in any case.
	unexplained := a.fault == "" && a.result.Code == 0
	gained := a.left < d.leg.nearest-moved
	if gained {
		d.trouble = trouble{}
	}
	if a.trial {
		d.balk = nil
	}
	// Where Nav2's own way has led nowhere, the robot's may do better.
	if (cause == unclear || cause == eitherEnd) && !unexplained && !a.steered && !a.trial && d.sendsPaths() {
		d.leg.stalled = true
	}
	arrives := a.final && d.near() && d.leg.driven
	switch {
	case a.Path != nil && cause == unclear && !arrives:
		d.balked(a, why)
	case cause == unclear && d.standstill.wedges(a, d.StallTimeout):
		d.standstill.tried, d.standstill.wedged = 0, true
		d.trouble.note(a, why, d.in.Wall, unexplained && !a.trial)
		if a.steered {
			d.trouble.lasting, d.trouble.retryAt = true, d.in.Wall+wedgedPause
		}
	case a.trial, a.aside, cause == theRobot: // no trial follows a trial: Nav2 may refuse just the robot's own spot
		d.trouble.note(a, why, d.in.Wall, false)
	case cause == eitherEnd && !a.vouched && !d.near():
		d.trouble.note(a, why, d.in.Wall, true)
		d.trouble.boxedIn = true
	case unexplained && gained: // simply try again from here
	case unexplained && a.vouched && !a.stirred: // Nav2 takes other goals, but not this one
		d.retry(a, why)
	case cause == unclear && !a.stirred:
		d.trouble.note(a, why, d.in.Wall, unexplained)
	case arrives:
		d.arrive() // only the last few centimetres, or the heading, were too much
	default:
		d.trouble = trouble{}
		d.retry(a, why)
	}
}

func (d *Driver) retry(a *attempt, why string) {
	d.standstill.tried = 0
	// What stops the robot on the way to a near goal need not be in the way to the place.
	const mostDetours = 4
	if !a.final && d.leg.detours < mostDetours {
		d.leg.detours++
		return
	}
	d.leg.attempts++
	if d.leg.attempts > d.Retries {
		d.end(Failed, why)
	}
}
