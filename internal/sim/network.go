package sim

import (
	"slices"
	"time"

	"auction_routing/internal/team"
	"auction_routing/internal/travel"
)

// link is the way from one robot to another.
type link struct {
	cut       bool
	noBids    bool // only bids are lost, as when their topic is remapped
	deadUntil time.Duration
	hearing
}

// Volume counts what the robots broadcast, each message once, in bytes as DDS serialises them.
type Volume struct {
	Messages, Relayed int
	Lost              int // each time that one has missed a listener by chance
	Bytes             int
	Largest           int
}

// Cut stops messages from one robot to another, or lets them through again.
func (w *World) Cut(from, to *Host, cut bool) {
	w.links[from.index][to.index].cut = cut
	w.upset = w.upset || cut
}

// CutBids stops only bids from one robot to another.
func (w *World) CutBids(from, to *Host) {
	w.links[from.index][to.index].noBids = true
	w.upset = true
}

// Heal mends every link and ends all faults.
func (w *World) Heal() {
	w.Faults = Faults{}
	for _, links := range w.links {
		for i := range links {
			links[i] = link{hearing: links[i].hearing}
		}
	}
	for _, h := range w.Hosts {
		h.Hang(false)
		h.Disk = DiskFault{}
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
		p := w.pack(m)
		for _, to := range w.Hosts {
			if to == from || to.Robot == nil || w.inDeadSpot(from) || !w.passes(&w.links[from.index][to.index], m) {
				continue
			}
			w.deliver(to, p)
			if w.chance(w.Faults.Duplicates) {
				w.deliver(to, p)
			}
		}
	}
}

func (w *World) inDeadSpot(h *Host) bool {
	return slices.ContainsFunc(w.DeadSpots, func(a travel.Area) bool { return a.Distance(h.Base.At) == 0 })
}

func (w *World) pack(m team.Message) *packet {
	p := &packet{message: m, run: m.From().Incarnation, sent: w.Now, direct: !m.From().Relayed}
	for _, h := range w.Hosts {
		if h.run == p.run {
			p.author = h
		}
	}
	return p
}

func (w *World) passes(l *link, m team.Message) bool {
	if _, isBid := m.(*team.Bid); isBid && l.noBids {
		return false
	}
	if w.Now >= l.deadUntil && w.chance(w.Faults.Bursts) {
		l.deadUntil = w.Now + w.upTo(w.Faults.BurstLength)
	}
	if l.cut {
		return false
	}
	if w.Now < l.deadUntil || w.chance(w.Faults.Loss) {
		w.Sent.Lost++
		return false
	}
	return true
}

// deliver hands a packet to whichever incarnation runs when it arrives.
func (w *World) deliver(to *Host, p *packet) {
	w.After(w.Faults.Delay+w.upTo(w.Faults.Jitter), func() {
		if to.Robot != nil && !w.inDeadSpot(to) {
			w.noteHearing(to, p)
			for _, c := range w.checks {
				c.heard(to, p)
			}
			due := to.Robot.Member.Hear(to.uptime(), p.message)
			if due {
				to.wake()
			}
		}
	})
}
