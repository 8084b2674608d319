package auction

import (
	"bytes"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/ledger"
)

// The structs of this file mirror those in msg/, which explain the fields.

// Progress is the auction's part of a heartbeat.
type Progress struct {
	Auction  uint64
	Team     uint64
	Exchange uint32
	Settled  bool
	Thinking bool
	Missing  []byte
}

// SameNews reports whether a robot that has heard o need not be told of p at once.
func (p *Progress) SameNews(o *Progress) bool {
	return p.Auction == o.Auction && p.Settled == o.Settled &&
		(p.Missing == nil || p.Exchange == o.Exchange && bytes.Equal(p.Missing, o.Missing))
}

// Page is one page of what a robot says in one exchange of an auction; see msg/Bid.
type Page struct {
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

// Stop is a stop on a route.
type Stop struct {
	Key      ledger.Key
	Arrival  mission.Cost
	Priority int32
	Late     uint16
	Begun    bool
}

// Finish gives the cost of a route, and the robot as it stands after its pinned
// stops. No bid depends on the latter: it serves the lower bound and trading.
type Finish struct {
	Cost, Wait        mission.Cost
	Length            mission.Length
	Bidding           bool
	Resting           bool
	Eager             bool
	Blocked           bool
	X, Y              float64
	Busy              mission.Cost
	Range             mission.Length
	MaxDistance       float64
	HomeBy, Endurance mission.Cost
	Capacity, Aboard  mission.Load
	Speed             float64
	Overhead          mission.Cost
	Capabilities      []string
	Home              []float64 // x and y, or empty
}

func (f *Finish) robot(name string) mission.Robot {
	r := mission.Robot{
		Name: name, At: mission.Point{X: f.X, Y: f.Y}, Speed: f.Speed, MaxDistance: f.MaxDistance, Capabilities: f.Capabilities,
		Overhead: f.Overhead, HomeBy: f.HomeBy, Capacity: f.Capacity,
	}
	if len(f.Home) == 2 {
		r.Home = &mission.Point{X: f.Home[0], Y: f.Home[1]}
	}
	return r
}
