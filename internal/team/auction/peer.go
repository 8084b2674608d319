package auction

import (
	"slices"
	"time"

	"auction_routing/internal/team/fingerprint"
	"auction_routing/internal/team/ledger"
)

// peerID names one incarnation of one robot. It is never zero.
type peerID uint32

func idOf(name string, incarnation uint64) peerID {
	return max(peerID(fingerprint.Of(name).Number(incarnation).Sum()), 1)
}

// peer is another node, as far as this one has heard. All times are on our clock.
type peer struct {
	id          peerID
	name        string
	incarnation uint64
	beat        *Heartbeat // the newest

	born     time.Duration
	since    time.Duration // when it last came into hearing
	heardAt  time.Duration
	directAt time.Duration // when it was last heard without a relay
	alive    bool
	mutual   bool // it hears us too
	seen     window

	auction uint64   // the newest that it is known to have entered
	turns   [2]pages // it is at most one exchange ahead of us

	agreedAt time.Duration // when its ledger last equalled ours
	shared   ledger.Stamp  // our ledger's clock at that time
}

func (p *peer) hears(id peerID) bool { return slices.Contains(p.beat.Hears, id) }
func (p *peer) knows(id peerID) bool { return p.hears(id) || slices.Contains(p.beat.Knows, id) }

// window remembers which of a peer's recent messages have arrived.
type window struct {
	newest uint64
	bits   [windowSize / 64]uint64
}

const windowSize = 2048

// admit reports whether sequence is new. What is older than the window is not.
func (w *window) admit(sequence uint64) bool {
	if sequence+windowSize <= w.newest {
		return false
	}
	if sequence > w.newest+windowSize {
		*w = window{newest: sequence}
	}
	for w.newest < sequence {
		w.newest++
		w.bits[w.newest%windowSize/64] &^= 1 << (w.newest % 64)
	}
	word, bit := &w.bits[sequence%windowSize/64], uint64(1)<<(sequence%64)
	fresh := *word&bit == 0
	*word |= bit
	return fresh
}
