package membership

import (
	"cmp"
	"time"

	"auction_routing/internal/team/fingerprint"
)

// ID names one incarnation of one robot. It is never zero.
type ID uint32

func idOf(name string, incarnation uint64) ID {
	return max(ID(fingerprint.Of(name).Number(incarnation).Sum()), 1)
}

// Peer is another node, as far as this one has heard. All times are on our clock.
type Peer struct {
	ID       ID
	Name     string
	Presence *Presence // from its newest heartbeat
	Mutual   bool      // it hears us too

	incarnation uint64
	born        time.Duration
	since       time.Duration // when it last came into hearing
	heardAt     time.Duration
	directAt    time.Duration // when it was last heard without a relay
	alive       bool
	gone        bool   // it has said goodbye
	excluded    string // why the team goes on without it
	circle      uint64 // the sum of its id and those that it hears directly; see Membership.circle
	seen        window
	presentAt   uint64 // the sequence number of Presence
}

// Unfit says why the peer does not bid. It is empty if it does.
func (p *Peer) Unfit() string { return cmp.Or(p.excluded, p.Presence.Unfit) }

// Excluded reports whether the team goes on without the peer, as it has held the team up.
func (p *Peer) Excluded() bool { return p.excluded != "" }
