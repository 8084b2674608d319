package membership

import (
	"errors"
	"slices"
	"time"

	"auction_routing/internal/mission"
)

// Protocol is the version of the messages between robots. Robots of two versions
// report each other and do not work together.
const Protocol = 3

// MinPeerTimeout is the shortest that a robot may have.
const MinPeerTimeout = 500 * time.Millisecond

// Sender opens every message; see msg/Sender.
type Sender struct {
	Protocol    uint16
	Robot       string
	Incarnation uint64
	Sequence    uint64
	Relayed     bool   `fingerprint:"-"`
	Checksum    uint32 `fingerprint:"-"`
}

// Presence is membership's part of a heartbeat; see msg/Heartbeat.
type Presence struct {
	Uptime      mission.Cost
	PeerTimeout mission.Cost
	Objective   mission.Objective
	Rule        mission.Rule
	Hears       []ID
	Knows       []ID
	Suspects    []Suspicion
	Unfit       string
	Aside       bool
	AtWork      bool
	Leaving     bool
}

func (p *Presence) hears(id ID) bool { return slices.Contains(p.Hears, id) }
func (p *Presence) knows(id ID) bool { return p.hears(id) || slices.Contains(p.Knows, id) }

// sameTerms reports whether the two give the same team.
func (p *Presence) sameTerms(o *Presence) bool {
	return p.Aside == o.Aside && p.AtWork == o.AtWork && !p.Leaving && p.PeerTimeout == o.PeerTimeout &&
		p.Objective == o.Objective && p.Rule == o.Rule && slices.Equal(p.Suspects, o.Suspects)
}

// SameNews reports whether a robot that has heard o need not be told of p at once.
func (p *Presence) SameNews(o *Presence) bool {
	return p.Unfit == o.Unfit && slices.Equal(p.Hears, o.Hears) && slices.Equal(p.Knows, o.Knows) && slices.Equal(p.Suspects, o.Suspects)
}

var errRange = errors.New("a size or number is out of range")

// Validate names what is wrong with a header from outside.
func (s *Sender) Validate() error {
	const maxSequence = 1 << 53
	if s.Sequence > maxSequence {
		return errRange
	}
	return mission.ValidateName("robot's name", s.Robot)
}

// Validate names the first thing that is wrong with a presence from outside.
func (p *Presence) Validate() error {
	const maxPeerTimeout = 24 * time.Hour
	if timeout := p.PeerTimeout.Duration(); p.PeerTimeout < 0 || timeout < MinPeerTimeout || timeout > maxPeerTimeout {
		return errRange
	}
	if len(p.Hears)+len(p.Knows) > maxPeers || len(p.Suspects) > maxPeers || p.Uptime < 0 || p.Uptime > mission.Never {
		return errRange
	}
	if p.Unfit != mission.Plain(p.Unfit) {
		return errors.New("unfit is not short plain text")
	}
	_, _, err := mission.Choose(string(p.Objective), string(p.Rule))
	return err
}
