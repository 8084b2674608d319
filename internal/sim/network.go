package sim

import (
	"time"

	"auction_routing/internal/team/auction"
)

// link is the way from one robot to another.
type link struct {
	cut       bool
	deadUntil time.Duration
}

// Traffic counts what the robots broadcast, each message once, in bytes as DDS serialises them.
type Traffic struct {
	Messages, Relayed int
	Bytes             int
	Largest           int
}

// Cut stops messages from one robot to another, or lets them through again.
func (w *World) Cut(from, to *Host, cut bool) { w.links[from.index][to.index].cut = cut }

// Heal mends every link and ends all faults.
func (w *World) Heal() {
	w.Faults = Faults{}
	for _, links := range w.links {
		clear(links)
	}
}

func (w *World) broadcast(from *Host, messages []auction.Message) {
	for _, m := range messages {
		if w.Tap != nil {
			w.Tap(from, m)
		}
		size := wireSize(m)
		t := &w.Traffic
		if t.Messages, t.Bytes, t.Largest = t.Messages+1, t.Bytes+size, max(t.Largest, size); m.From().Relayed {
			t.Relayed++
		}
		for _, to := range w.Hosts {
			if to != from && to.Robot != nil && w.passes(&w.links[from.index][to.index]) {
				if w.deliver(to, m); w.chance(w.Faults.Duplicates) {
					w.deliver(to, m)
				}
			}
		}
	}
}

func (w *World) passes(l *link) bool {
	if w.Now >= l.deadUntil && w.chance(w.Faults.Bursts) {
		l.deadUntil = w.Now + w.upTo(w.Faults.BurstLength)
	}
	return !l.cut && w.Now >= l.deadUntil && !w.chance(w.Faults.Loss)
}

// deliver hands m to whichever incarnation runs when it arrives.
func (w *World) deliver(to *Host, m auction.Message) {
	w.After(w.Faults.Delay+w.upTo(w.Faults.Jitter), func() {
		if to.Robot != nil {
			to.Robot.Member.Hear(to.uptime(), m)
			to.wake()
		}
	})
}
