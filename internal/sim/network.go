package sim

import (
	"time"

	"auction_routing/internal/team"
)

// link is the way from one robot to another.
type link struct {
	cut       bool
	noBids    bool // only bids are lost, as when their topic is remapped
	deadUntil time.Duration
}

// Volume counts what the robots broadcast, each message once, in bytes as DDS serialises them.
type Volume struct {
	Messages, Relayed int
	Bytes             int
	Largest           int
}

// Cut stops messages from one robot to another, or lets them through again.
func (w *World) Cut(from, to *Host, cut bool) { w.links[from.index][to.index].cut = cut }

// CutBids stops only bids from one robot to another.
func (w *World) CutBids(from, to *Host) { w.links[from.index][to.index].noBids = true }

// Heal mends every link and ends all faults.
func (w *World) Heal() {
	w.Faults = Faults{}
	for _, links := range w.links {
		clear(links)
	}
	for _, h := range w.Hosts {
		h.Hang(false)
	}
}

func (w *World) broadcast(from *Host, messages []team.Message) {
	for _, m := range messages {
		if w.Tap != nil {
			w.Tap(from, m)
		}
		size := wireSize(m)
		t := &w.Sent
		t.Messages, t.Bytes, t.Largest = t.Messages+1, t.Bytes+size, max(t.Largest, size)
		if m.From().Relayed {
			t.Relayed++
		}
		for _, to := range w.Hosts {
			if to == from || to.Robot == nil || !w.passes(&w.links[from.index][to.index], m) {
				continue
			}
			w.deliver(from, to, m)
			if w.chance(w.Faults.Duplicates) {
				w.deliver(from, to, m)
			}
		}
	}
}

func (w *World) passes(l *link, m team.Message) bool {
	if _, isBid := m.(*team.Bid); isBid && l.noBids {
		return false
	}
	if w.Now >= l.deadUntil && w.chance(w.Faults.Bursts) {
		l.deadUntil = w.Now + w.upTo(w.Faults.BurstLength)
	}
	return !l.cut && w.Now >= l.deadUntil && !w.chance(w.Faults.Loss)
}

// deliver hands m to whichever incarnation runs when it arrives.
func (w *World) deliver(from, to *Host, m team.Message) {
	w.After(w.Faults.Delay+w.upTo(w.Faults.Jitter), func() {
		if to.Robot != nil {
			for _, c := range w.checks {
				c.heard(from, to)
			}
			due := to.Robot.Member.Hear(to.uptime(), m)
			if due {
				to.wake()
			}
		}
	})
}
