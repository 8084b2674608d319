package auction

import (
	"errors"
	"slices"
	"time"

	"auction_routing/internal/team/fingerprint"
)

// session carries one auction's turns over the network, in lockstep: a robot
// moves on when it has every teammate's turn, and never on a timer. If the team
// changes, the session is dropped for one with a higher number.
type session struct {
	number uint64
	digest uint64 // of the team
	mates  []*peer
	seat   *seat

	exchange uint32
	own      *Turn // ours in this exchange; nil while a job works it out
	spokeAt  time.Duration
	sent     [2]outbox // a teammate is at most one exchange behind us
	settled  bool
	void     bool // settled without a plan
}

type outbox struct {
	pages  []Bid
	sentAt time.Duration
}

func (s *session) name() uint64    { return fingerprint.Of().Number(s.number).Number(s.digest).Sum() }
func (s *session) listening() bool { return s.own != nil }

func (s *session) settledAt(p *peer) bool { return p.beat.Auction == s.number && p.beat.Settled }

// missing returns a bit per robot of the team whose turn has not come.
func (s *session) missing() []byte {
	bits := make([]byte, (len(s.mates)+7)/8)
	for i, p := range s.mates {
		if p != nil && !p.spoke(s) {
			bits[i/8] |= 1 << (i % 8)
		}
	}
	return bits
}

// bargain enters an auction if one is due, or else moves the current one on.
func (m *Member) bargain() {
	if number := m.nextAuction(); number != 0 {
		s := &session{number: number, digest: m.digest, mates: m.mates, seat: &seat{entry: m.enter(), awaiting: claimTurn}}
		m.session, m.wish.pending, m.out.Changed = s, false, true
		m.think(func() (Turn, *plan, error) { return s.seat.firstTurn(), nil, nil })
		return
	}

	s := m.session
	if s == nil || !s.listening() || slices.ContainsFunc(s.mates, func(p *peer) bool { return p != nil && !p.spoke(s) }) {
		return
	}
	turns := make([]Turn, len(s.mates))
	for i, p := range s.mates {
		if turns[i] = *s.own; p != nil {
			turns[i] = p.turns[s.exchange%2].turn()
		}
	}
	s.exchange, s.own = s.exchange+1, nil
	m.think(func() (Turn, *plan, error) { return s.seat.step(turns) })
}

// think has the seat's next move worked out off the event loop.
func (m *Member) think(move func() (Turn, *plan, error)) {
	s := m.session
	m.out.Jobs = append(m.out.Jobs, func() Result {
		turn, result, err := move()
		return func(m *Member) {
			switch {
			case m.session != s:
			case err != nil:
				if !errors.Is(err, errUnequal) {
					m.complain("an auction was called off: %v", err)
				}
				s.settled, s.void = true, true
				m.Replan()
			case result != nil:
				s.settled, m.wish.dueAt = true, 0
				m.adopt(result)
			default:
				m.speak(turn)
			}
		}
	})
}

func (m *Member) speak(turn Turn) {
	s := m.session
	pages := paginate(turn)
	for i := range pages {
		pages[i].Auction, pages[i].Team, pages[i].Exchange = s.number, s.digest, s.exchange
	}
	s.own, s.spokeAt, s.sent[s.exchange%2].pages = &turn, m.now, pages
	m.post(&s.sent[s.exchange%2])
}

func (m *Member) post(box *outbox) {
	box.sentAt = m.now
	for _, page := range box.pages {
		m.send(&page)
	}
}

// help repeats a turn for a teammate whose heartbeat says that it lacks it.
func (m *Member) help(beat *Heartbeat) {
	s := m.session
	if s == nil || beat.Auction != s.number || beat.Team != s.digest {
		return
	}
	me, box := s.seat.me, &s.sent[beat.Exchange%2]
	if me/8 < len(beat.Missing) && beat.Missing[me/8]&(1<<(me%8)) != 0 &&
		len(box.pages) > 0 && box.pages[0].Exchange == beat.Exchange && m.now-box.sentAt >= m.retryInterval()/2 {
		m.post(box)
	}
}
