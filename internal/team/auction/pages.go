package auction

import "slices"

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
