package auction

import (
	"maps"
	"slices"
	"time"
)

// watchdog notices a robot that is alive, but holds up the auction. A robot that
// is working out its own turn times itself, since only it can tell slow from hung.
type watchdog struct {
	waits map[string]wait // by robot

	thinking     bool
	thinkingFrom time.Duration
	overdue      bool // this robot's own turn is
	doublings    int  // of its patience with itself, as it has proved slow and not hung
}

// wait is for one teammate's turn.
type wait struct {
	since time.Duration
	idle  time.Duration // since when it has not claimed to be thinking either
}

const (
	leastPatience = 20 * time.Second
	mostDoublings = 4
)

// moved notes that this robot's turn is ready, and reports whether it was overdue.
func (w *watchdog) moved() (wasOverdue bool) {
	wasOverdue = w.overdue
	if wasOverdue {
		w.doublings = min(w.doublings+1, mostDoublings)
	}
	w.thinking, w.overdue = false, false
	return wasOverdue
}

// watch reports the robots whose turns are overdue.
func (a *Agent) watch() {
	w, s := &a.watchdog, a.lockstep.session
	// A teammate may be waiting for a third robot to time out.
	patience := max(2*a.in.LongestTimeout, leastPatience)
	switch {
	case s == nil || a.in.Aside:
		w.thinking = false
		clear(w.waits)
	case s.thinking():
		a.watchSelf(patience << w.doublings)
	case s.listening():
		a.watchMates(a.lockstep.silent(), patience)
	case a.wantsAuction() && !s.void:
		a.watchMates(a.lockstep.unsettled(), patience)
	default:
		clear(w.waits)
	}
}

func (a *Agent) watchSelf(patience time.Duration) {
	w := &a.watchdog
	if !w.thinking {
		w.thinking, w.thinkingFrom = true, a.in.Now
	}
	switch {
	case a.in.Now-w.thinkingFrom <= patience:
	case len(a.in.Team.Names) == 1: // there is nobody to go on without it
		a.out.Notes.Problemf("%q has been working on one bid for over %v; check its load, or restart it", a.name(), patience)
	default:
		w.overdue = true
		a.out.Overdue = append(a.out.Overdue, a.name())
	}
}

func (a *Agent) watchMates(awaited []int, patience time.Duration) {
	w, team, now := &a.watchdog, &a.lockstep.session.team, a.in.Now
	maps.DeleteFunc(w.waits, func(name string, _ wait) bool {
		return !slices.ContainsFunc(awaited, func(i int) bool { return team.Names[i] == name })
	})
	for _, i := range awaited {
		name, p := team.Names[i], a.lockstep.peers[team.IDs[i]]
		waited, known := w.waits[name]
		if !known {
			waited = wait{now, now}
		}
		if p != nil && p.progress.Thinking {
			waited.idle = now
		}
		w.waits[name] = waited
		if now-waited.idle > patience || now-waited.since > 2*patience<<mostDoublings {
			a.out.Overdue = append(a.out.Overdue, name)
			delete(w.waits, name)
		}
	}
}
