package auction

import (
	"slices"
	"time"

	"auction_routing/internal/team/fingerprint"
	"auction_routing/internal/team/membership"
)

// lockstep carries an auction's turns over the network. A robot moves on when it
// has every teammate's turn, and never on a timer. If the team changes, the
// session is dropped for one with a newer number.
type lockstep struct {
	session *session // the newest entered
	peers   map[membership.ID]*peer
}

// session is one auction at one robot.
type session struct {
	number  uint64
	team    membership.Team
	bidding *bidding // belongs to the task, while there is one

	exchange uint32
	own      *Turn // ours in this exchange; nil while a task works it out
	spokeAt  time.Duration
	sent     [2]outbox // a teammate is at most one exchange behind us
	settled  bool
	void     bool // settled without a plan
}

type outbox struct {
	pages  []Page
	sentAt time.Duration
}

// peer is what has been heard of another robot's auctions.
type peer struct {
	auction  uint64   // the newest that it is known to have entered
	progress Progress // from its newest heartbeat
	turns    [2]inbox // it is at most one exchange ahead of us
}

// inbox collects the pages of one turn.
type inbox struct {
	auction, team uint64
	exchange      uint32
	pages         []*Page
	missing       int
}

// newer orders auctions' numbers round a circle (RFC 1982), so that none is the
// last, however high a number is heard. Zero is no auction.
func newer(a, b uint64) bool {
	const half = 1 << 63
	return a != 0 && (b == 0 || a != b && a-b < half || a-b == half && a > b)
}

func successor(number uint64) uint64 { return max(number+1, 1) }

func (s *session) name() uint64    { return fingerprint.Of().Number(s.number).Number(s.team.Digest).Sum() }
func (s *session) listening() bool { return s != nil && s.own != nil }
func (s *session) thinking() bool  { return s != nil && s.own == nil && !s.settled }

// heardOf notes that a peer has entered an auction.
func (l *lockstep) heardOf(from membership.ID, auction uint64) *peer {
	p := l.peers[from]
	if p == nil {
		p = &peer{}
		l.peers[from] = p
	}
	if newer(auction, p.auction) {
		p.auction = auction
	}
	return p
}

func (l *lockstep) hear(from membership.ID, page *Page) {
	in := &l.heardOf(from, page.Auction).turns[page.Exchange%2]
	if newer(page.Auction, in.auction) || page.Auction == in.auction && page.Exchange > in.exchange {
		*in = inbox{page.Auction, page.Team, page.Exchange, make([]*Page, page.Pages), int(page.Pages)}
	}
	if page.Auction == in.auction && page.Team == in.team && page.Exchange == in.exchange &&
		int(page.Pages) == len(in.pages) && in.pages[page.Page] == nil {
		in.pages[page.Page] = page
		in.missing--
	}
}

// hearProgress returns our turn once more, if the peer says that it lacks it.
func (l *lockstep) hearProgress(from membership.ID, p *Progress, now, retry time.Duration) []Page {
	l.heardOf(from, p.Auction).progress = *p
	s := l.session
	if s == nil || p.Auction != s.number || p.Team != s.team.Digest {
		return nil
	}
	me, box := s.team.Me, &s.sent[p.Exchange%2]
	lacks := me/8 < len(p.Missing) && p.Missing[me/8]&(1<<(me%8)) != 0
	if !lacks || len(box.pages) == 0 || box.pages[0].Exchange != p.Exchange || now-box.sentAt < retry/2 {
		return nil
	}
	box.sentAt = now
	return box.pages
}

func (l *lockstep) newestAuction(team membership.Team) (newest uint64) {
	for _, id := range team.IDs {
		if p := l.peers[id]; p != nil && newer(p.auction, newest) {
			newest = p.auction
		}
	}
	return newest
}

// speak returns the pages of our turn.
func (l *lockstep) speak(turn Turn, now time.Duration) []Page {
	s, pages := l.session, paginate(turn)
	for i := range pages {
		pages[i].Auction, pages[i].Team, pages[i].Exchange = s.number, s.team.Digest, s.exchange
	}
	s.own, s.spokeAt, s.sent[s.exchange%2] = &turn, now, outbox{pages, now}
	return pages
}

// mates returns the places in the session's team of the other robots for which keep holds.
func (l *lockstep) mates(keep func(*peer) bool) (places []int) {
	team := &l.session.team
	for i, id := range team.IDs {
		if p := l.peers[id]; i != team.Me && (p == nil || keep(p)) {
			places = append(places, i)
		}
	}
	return places
}

// silent returns the robots whose turn in this exchange has not all come.
func (l *lockstep) silent() []int { return l.mates(l.session.lacks) }

func (s *session) lacks(p *peer) bool {
	in := &p.turns[s.exchange%2]
	return in.auction != s.number || in.team != s.team.Digest || in.exchange != s.exchange || in.missing > 0
}

// complete reports whether all turns of this exchange are here, our own included.
func (l *lockstep) complete() bool {
	s := l.session
	if !s.listening() {
		return false
	}
	for i, id := range s.team.IDs {
		if p := l.peers[id]; i != s.team.Me && (p == nil || s.lacks(p)) {
			return false
		}
	}
	return true
}

// unsettled returns the robots that are not known to have finished the session.
func (l *lockstep) unsettled() []int {
	return l.mates(func(p *peer) bool { return p.progress.Auction != l.session.number || !p.progress.Settled })
}

// collect ends the exchange, which must be complete, and returns its turns in the team's order.
func (l *lockstep) collect() []Turn {
	s := l.session
	turns := make([]Turn, len(s.team.IDs))
	for i, id := range s.team.IDs {
		if i == s.team.Me {
			turns[i] = *s.own
		} else {
			turns[i] = l.peers[id].turns[s.exchange%2].turn()
		}
	}
	s.exchange, s.own = s.exchange+1, nil
	return turns
}

func (l *lockstep) waited(now time.Duration) time.Duration {
	if !l.session.listening() {
		return 0
	}
	return now - l.session.spokeAt
}

func (l *lockstep) progress(now, retry time.Duration) Progress {
	s := l.session
	if s == nil {
		return Progress{}
	}
	p := Progress{Auction: s.number, Team: s.team.Digest, Exchange: s.exchange, Settled: s.settled, Thinking: s.thinking()}
	if s.listening() && l.waited(now) >= retry {
		p.Missing = make([]byte, (len(s.team.IDs)+7)/8)
		for _, i := range l.silent() {
			p.Missing[i/8] |= 1 << (i % 8)
		}
	}
	return p
}

const stopsPerPage = 36

func paginate(turn Turn) []Page {
	pages := []Page{{Turn: turn}}
	for i, stops := range slices.Collect(slices.Chunk(turn.Stops, stopsPerPage)) {
		if i > 0 {
			pages = append(pages, Page{Turn: Turn{Kind: turn.Kind}})
		}
		pages[i].Stops = stops
	}
	for i := range pages {
		pages[i].Page, pages[i].Pages = uint16(i), uint16(len(pages))
	}
	return pages
}

func (in *inbox) turn() Turn {
	turn := in.pages[0].Turn
	turn.Stops = slices.Clip(turn.Stops)
	for _, page := range in.pages[1:] {
		turn.Stops = append(turn.Stops, page.Stops...)
	}
	return turn
}
