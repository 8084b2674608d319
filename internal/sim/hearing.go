package sim

import (
	"time"

	"auction_routing/internal/team"
)

// packet is a message on its way, with the truth about who wrote it.
type packet struct {
	message team.Message
	author  *Host // nil if it has restarted since, and the message is relayed
	run     uint64
	sent    time.Duration
	direct  bool
}

func (p *packet) isHeartbeat() bool {
	_, ok := p.message.(*team.Heartbeat)
	return ok
}

// hearing is which heartbeats of one robot have truly reached another, since the listener started.
type hearing struct {
	since, last time.Duration // of the present spell with no long gap; zero if none has come
	run         uint64        // of the sender
	sent        time.Duration // when the newest was sent
}

// longestGap is the silence that still counts as hearing. It is well short of the time after which a robot is given up.
func (w *World) longestGap() time.Duration { return w.Member.PeerTimeout * 7 / 10 }

func (w *World) noteHearing(to *Host, p *packet) {
	if p.author == nil || p.author == to || !p.isHeartbeat() {
		return
	}
	h := &w.links[p.author.index][to.index].hearing
	if h.last == 0 || w.Now-h.last > w.longestGap() || h.run != p.run {
		w.upset = w.upset || h.last != 0
		h.since, h.run = w.Now, p.run
	}
	h.last = w.Now
	h.sent = max(h.sent, p.sent)
}

// hears returns for how long one running robot has heard another with no long gap. It is zero if it does not.
func (w *World) hears(listener, sender *Host) time.Duration {
	h := &w.links[sender.index][listener.index].hearing
	if listener.Robot == nil || sender.Robot == nil || h.last == 0 || h.run != sender.run || w.Now-h.last > w.longestGap() {
		return 0
	}
	return w.Now - h.since
}

// connected returns for how long two robots have heard each other.
func (w *World) connected(a, b *Host) time.Duration { return min(w.hears(a, b), w.hears(b, a)) }

// whole reports whether all robots that have started have run, and heard each other, ever since.
func (w *World) whole() bool {
	for _, a := range w.Hosts {
		for _, b := range w.Hosts {
			unheard := a != b && a.Robot != nil && b.Robot != nil && w.hears(a, b) == 0
			w.upset = w.upset || unheard && w.Now-max(a.booted, b.booted) > time.Second
		}
	}
	return !w.upset
}
