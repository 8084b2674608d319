package auction

import (
	"slices"
	"time"

	"auction_routing/internal/fingerprint"
	"auction_routing/internal/ledger"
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

// pages collects one turn of one robot.
type pages struct {
	auction, team uint64
	exchange      uint32
	pages         []*Bid
	missing       int
}

func (p *peer) hearBid(b *Bid) {
	p.auction = max(p.auction, b.Auction)
	t := &p.turns[b.Exchange%2]
	if b.Auction > t.auction || b.Auction == t.auction && b.Exchange > t.exchange {
		*t = pages{b.Auction, b.Team, b.Exchange, make([]*Bid, b.Pages), int(b.Pages)}
	}
	if b.Auction == t.auction && b.Team == t.team && b.Exchange == t.exchange &&
		int(b.Pages) == len(t.pages) && t.pages[b.Page] == nil {
		t.pages[b.Page] = b
		t.missing--
	}
}

// spoke reports whether all of the peer's turn in the current exchange of s is here.
func (p *peer) spoke(s *session) bool {
	t := &p.turns[s.exchange%2]
	return t.auction == s.number && t.team == s.digest && t.exchange == s.exchange && t.missing == 0
}

const stopsPerPage = 36

func paginate(turn Turn) []Bid {
	bids := []Bid{{Turn: turn}}
	for i, stops := range slices.Collect(slices.Chunk(turn.Stops, stopsPerPage)) {
		if i > 0 {
			bids = append(bids, Bid{Turn: Turn{Kind: turn.Kind}})
		}
		bids[i].Stops = stops
	}
	for i := range bids {
		bids[i].Page, bids[i].Pages = uint16(i), uint16(len(bids))
	}
	return bids
}

func (t *pages) turn() Turn {
	turn := t.pages[0].Turn
	turn.Stops = slices.Clip(turn.Stops)
	for _, page := range t.pages[1:] {
		turn.Stops = append(turn.Stops, page.Stops...)
	}
	return turn
}
