package traffic

import (
	"slices"
	"time"

	"auction_routing/internal/team/membership"
)

// wait is who holds the robot up.
type wait struct {
	*self
	blocker    *peer   // who keeps it from claiming more
	unanswered []*peer // who has yet to permit its request
	noted      *peer
	blockedAt  time.Duration // since when that blocker has
	stoodAt    time.Duration // since when the robot has stood for others; zero if it does not
}

func (w *wait) reset() { w.blocker, w.stoodAt = nil, 0 }

func (w *wait) blockerID() membership.ID {
	if w.blocker == nil {
		return 0
	}
	return w.blocker.ID()
}

// note keeps the times, and reports whether the blocker has changed. A robot that is busy planning or braking still waits.
func (w *wait) note(busy bool) (changed bool) {
	changed = w.blocker != w.noted
	if changed {
		w.noted, w.blockedAt = w.blocker, w.in.Time
	}
	switch stands := w.guard.Granted() == 0 && w.in.Hold == NotHeld && (w.blocker != nil || w.unanswered != nil); {
	case stands && w.stoodAt == 0:
		w.stoodAt = w.in.Time
	case !stands && (w.guard.Granted() > 0 || !busy):
		w.stoodAt = 0
	}
	return changed
}

// waited returns for how long the robot has stood for others.
func (w *wait) waited() time.Duration {
	if w.stoodAt == 0 {
		return 0
	}
	return w.since(w.stoodAt)
}

// waitsFor returns the robot that this one stands still for, if it has for more than a moment.
func (w *wait) waitsFor() *peer {
	switch {
	case w.waited() < reviewPeriod/2:
	case w.blocker != nil:
		return w.blocker
	case w.unanswered != nil:
		return w.unanswered[0]
	}
	return nil
}

// chain returns the robots that this one waits for, each for the next, and whether the last waits for this one.
func (w *wait) chain() (robots []*peer, circle bool) {
	for p := w.blocker; p != nil && !slices.Contains(robots, p); p = w.peers.byID[p.says.WaitsFor] {
		robots = append(robots, p)
		if !p.Stands() {
			break
		}
		if p.says.WaitsFor == w.id {
			return robots, true
		}
	}
	return robots, false
}

// forAStay reports whether the robot stands behind one that works at a stop, perhaps with others between.
func (w *wait) forAStay() bool {
	chain, _ := w.chain()
	return w.waited() > 0 && chain != nil && chain[len(chain)-1].says.State == staying
}
