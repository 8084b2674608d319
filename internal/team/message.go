package team

import (
	"errors"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/auction"
	"auction_routing/internal/team/fingerprint"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/team/membership"
	"auction_routing/internal/team/traffic"
)

// Message is a *Heartbeat, a *Bid or a *Page. Each is broadcast, may be lost,
// repeated or overtaken, and is never changed once sent. The structs mirror the
// files in msg/, which explain the fields.
type Message interface {
	// From returns the robot that wrote the message.
	From() *membership.Sender
	validate() error
	clone() Message
}

// Heartbeat says where a robot stands.
type Heartbeat struct {
	Sender membership.Sender
	membership.Presence
	auction.Progress
	Ledger   uint64
	Targets  uint64
	Motion   motion
	Clock    ledger.Time
	ClockAge mission.Cost
	Moment   ledger.Moment
	CaughtUp bool
	Polls    bool
	Holds    []ledger.Setting
	Position []float64 // x and y, or empty
	Battery
	Traffic []traffic.Notice // one, from a robot that takes part in traffic
}

// Bid is one page of a robot's turn in an auction.
type Bid struct {
	Sender membership.Sender
	auction.Page
}

// Page carries facts of the ledger, or a request for them.
type Page struct {
	Sender membership.Sender
	ledger.Message
}

// From implements Message.
func (h *Heartbeat) From() *membership.Sender { return &h.Sender }

// From implements Message.
func (b *Bid) From() *membership.Sender { return &b.Sender }

// From implements Message.
func (p *Page) From() *membership.Sender { return &p.Sender }

func (h *Heartbeat) clone() Message { return new(*h) }
func (b *Bid) clone() Message       { return new(*b) }
func (p *Page) clone() Message      { return new(*p) }

func (b *Bid) validate() error  { return b.Validate() }
func (p *Page) validate() error { return p.Validate() }

func (h *Heartbeat) validate() error {
	if h.Motion > running || len(h.Traffic) > 1 {
		return errors.New("its motion is unknown, or it has several places")
	}
	if h.Clock < 0 || h.Clock > ledger.MaxTime || h.ClockAge < 0 || h.ClockAge > mission.Cost(ledger.MaxTime) || !h.Moment.Valid() {
		return errors.New("its clock is out of range")
	}
	if len(h.Holds) > maxHolds || len(h.Position) != 0 && len(h.Position) != 2 {
		return errors.New("it has too many holds, or its position is not x and y")
	}
	if at := h.whereabouts(nil).At; at != nil {
		if err := mission.ValidatePoint(*at); err != nil {
			return err
		}
	}
	for _, hold := range h.Holds {
		if err := new(hold.Fact()).Validate(); err != nil {
			return err
		}
	}
	if len(h.Traffic) == 1 {
		if err := h.Traffic[0].Validate(); err != nil {
			return err
		}
	}
	return errors.Join(h.Presence.Validate(), h.Progress.Validate(), h.Battery.validate())
}

// whereabouts returns where the sender was. If it did not know, that is the place given.
func (h *Heartbeat) whereabouts(at *mission.Point) ledger.Whereabouts {
	if len(h.Position) == 2 {
		at = &mission.Point{X: h.Position[0], Y: h.Position[1]}
	}
	return ledger.Whereabouts{Robot: h.Sender.Robot, At: at, Time: h.Clock, Moment: h.Moment}
}

// Seal sets a message's checksum. A damaged digest or range of endings would look
// as good as a true one, and could end jobs for the whole team.
func Seal(msg Message) { msg.From().Checksum = checksum(msg) }

func checksum(msg Message) uint32 { return uint32(fingerprint.Struct(msg)) }

// send signs msg and broadcasts it.
func (m *Member) send(msg Message) {
	*msg.From() = m.membership.Sign()
	Seal(msg)
	m.out.Messages = append(m.out.Messages, msg)
}

// HearOtherProtocol reports a robot whose messages cannot be read.
func (m *Member) HearOtherProtocol(robot string, protocol uint16) {
	m.out.Notes.Problemf("%q speaks protocol version %d and this robot version %d; install one release on all robots",
		mission.Plain(robot), protocol, membership.Protocol)
}

// Hear takes a message from the network, which may hold anything. It reports
// whether a Step is due at once; most bids and pages of a large team can wait for the next.
func (m *Member) Hear(now time.Duration, msg Message) (due bool) {
	m.setTime(now)
	from := msg.From()
	if from.Robot == m.cfg.Name && from.Incarnation == m.cfg.Incarnation {
		return false
	}
	if from.Protocol != membership.Protocol {
		m.HearOtherProtocol(from.Robot, from.Protocol)
		return true
	}
	if err := inspect(msg); err != nil {
		m.out.Notes.Problemf("ignored a message from %q: %s", mission.Plain(from.Robot), mission.Plain(err.Error()))
		return true
	}

	var presence *membership.Presence
	if beat, ok := msg.(*Heartbeat); ok {
		presence = &beat.Presence
	}
	r := m.membership.Receive(now, from, presence)
	if r.From == 0 {
		return false
	}
	if r.PassedOn {
		relayed := msg.clone()
		relayed.From().Relayed = true
		m.out.Messages = append(m.out.Messages, relayed)
	}
	switch msg := msg.(type) {
	case *Heartbeat:
		if r.Newest {
			m.hearBeat(r, msg)
		}
	case *Bid:
		return m.agent.Hear(r.From, &msg.Page) || r.PassedOn
	case *Page:
		change, due := m.replica.Hear(now, m.membership.RetryInterval(), &msg.Message)
		if reclaimed := m.reclaim(change.Dropped); reclaimed.Len() > 0 {
			m.announce(reclaimed) // first, or the agent would take those stops off its route
		}
		m.changed(change)
		return due || r.PassedOn
	}
	return true
}

// hearBeat takes a robot's newest heartbeat.
func (m *Member) hearBeat(r membership.Reception, beat *Heartbeat) {
	m.heartbeats.heard[r.From] = beat
	m.heartbeats.polled = m.heartbeats.polled || beat.Polls
	m.clock.hear(timeline{beat.Clock, beat.ClockAge})
	m.Ledger().Moments.Follow(beat.Moment)
	m.roster.hear(m.now, beat, r.Mutual)
	for _, hold := range beat.Holds {
		m.changed(m.replica.Commit(hold.Fact(), false))
	}
	m.agent.HearProgress(m.now, r.From, &beat.Progress)
	if m.traffic != nil {
		m.hearTraffic(r, beat)
	}
}

func inspect(msg Message) error {
	if err := msg.From().Validate(); err != nil {
		return err
	}
	if err := msg.validate(); err != nil {
		return err
	}
	if msg.From().Checksum != checksum(msg) {
		return errors.New("its checksum does not match")
	}
	return nil
}
