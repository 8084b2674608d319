package auction

import (
	"auction_routing/internal/mission"
	"auction_routing/internal/team/ledger"
)

// Protocol is the version of these messages. Robots of two versions report each
// other and do not work together.
const Protocol = 2

// Message is a *Heartbeat, a *Bid or a *Page. Each is broadcast, may be lost,
// repeated or overtaken, and is never changed once sent. The structs mirror the
// files in msg/, which explain the fields.
type Message interface {
	// From returns the robot that wrote the message.
	From() *Sender
	validate() error
	clone() Message
}

// Sender opens every message.
type Sender struct {
	Protocol    uint16
	Robot       string
	Incarnation uint64
	Sequence    uint64
	Relayed     bool
}

// Heartbeat says where a robot stands.
type Heartbeat struct {
	Sender    Sender
	Uptime    mission.Cost
	Objective mission.Objective
	Rule      mission.Rule
	Hears     []peerID
	Knows     []peerID
	Unfit     string
	Aside     bool
	Leaving   bool
	Motion    motion
	Ledger    uint64
	Horizon   ledger.Stamp
	Auction   uint64
	Team      uint64
	Exchange  uint32
	Settled   bool
	Missing   []byte
}

// Bid is one page of what a robot says in one exchange of an auction.
type Bid struct {
	Sender   Sender
	Auction  uint64
	Team     uint64
	Exchange uint32
	Page     uint16
	Pages    uint16
	Turn
}

// Turn is all that a robot says in one exchange. Only Stops runs over pages.
type Turn struct {
	Kind   turnKind
	Target string
	Cost   float64
	Chain  []byte
	Claim  []Claim  // one in a claimTurn
	Finish []Finish // one in a routeTurn
	Pinned uint8
	Stops  []Stop
	Shares []uint16
}

type turnKind string

const (
	claimTurn turnKind = "claim"
	bidTurn   turnKind = "bid"
	routeTurn turnKind = "route"
	tradeTurn turnKind = "trade"
)

// Claim is how a robot enters an auction.
type Claim struct {
	Targets  uint64
	Previous uint64
	Bidding  bool
	Behind   bool
	Insists  bool
	Resells  bool
	Gain     float64
	Visited  []ledger.Key
}

// Stop is a target on a route.
type Stop struct {
	Key      ledger.Key
	Arrival  mission.Cost
	Priority int32
}

// Finish gives the cost of a route, and the robot as it stands after its pinned
// stops. No bid depends on the latter: it serves the lower bound and trading.
type Finish struct {
	Cost         mission.Cost
	Length       mission.Length
	Bidding      bool
	Resting      bool
	Eager        bool
	X, Y         float64
	Busy         mission.Cost
	Range        mission.Length
	MaxDistance  float64
	Speed        float64
	Capabilities []string
	Home         []float64 // x and y, or empty
}

// Page carries records, or asks one robot for those that differ.
type Page struct {
	Sender  Sender
	Horizon ledger.Stamp
	Records []ledger.Record
	Asks    peerID
	Summary []uint32
}

// From implements Message.
func (h *Heartbeat) From() *Sender { return &h.Sender }

// From implements Message.
func (b *Bid) From() *Sender { return &b.Sender }

// From implements Message.
func (p *Page) From() *Sender { return &p.Sender }

func (h *Heartbeat) clone() Message { return new(*h) }
func (b *Bid) clone() Message       { return new(*b) }
func (p *Page) clone() Message      { return new(*p) }

func (f *Finish) robot(name string) mission.Robot {
	r := mission.Robot{Name: name, At: mission.Point{X: f.X, Y: f.Y}, Speed: f.Speed, MaxDistance: f.MaxDistance, Capabilities: f.Capabilities}
	if len(f.Home) == 2 {
		r.Home = &mission.Point{X: f.Home[0], Y: f.Home[1]}
	}
	return r
}
