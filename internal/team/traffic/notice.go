package traffic

import (
	"errors"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/membership"
	"auction_routing/internal/team/traffic/safety"
)

// The structs of this file mirror those in msg/, which explain the fields.

// Notice is traffic's part of a heartbeat; see msg/Traffic.
type Notice struct {
	Place    safety.Place
	State    state
	Dock     safety.DockState
	Granted  float32
	Reach    float32
	Speed    float32
	Stays    float32
	Insists  float32
	Ticket   uint64
	WaitsFor membership.ID
	Obeys    membership.ID
	Home     []float64
	Acks     []safety.Ack
	Awaits   []membership.ID
	Orders   []Order
	Silent   []safety.Sighting
}

// Order is a robot's part in a manoeuvre.
type Order struct {
	Robot membership.ID
	Moves bool
	X, Y  float64
}

// state is what others can expect of a robot.
type state uint8

const (
	idle     state = iota // it has nowhere to go, and moves if asked
	atHome                // likewise, but comes back afterwards
	underWay              // it has a route, or waits its turn in a manoeuvre
	staying               // it will be free to move in a while
	fixed                 // it cannot move
)

const maxTicket = 1 << 53

// claim returns the part of the notice that keeps robots apart.
func (n *Notice) claim() safety.Notice {
	return safety.Notice{Place: n.Place, Dock: n.Dock, Granted: n.Granted, Reach: n.Reach, Acks: n.Acks, Silent: n.Silent}
}

func (n *Notice) home() *mission.Point {
	if len(n.Home) != 2 {
		return nil
	}
	return &mission.Point{X: n.Home[0], Y: n.Home[1]}
}

// Validate names what is wrong with a notice from outside.
func (n *Notice) Validate() error {
	if n.State > fixed || n.Ticket > maxTicket || max(len(n.Awaits), len(n.Orders)) > safety.MaxPeers ||
		!safety.InRange(n.Stays, n.Insists, n.Speed) || n.Speed == 0 || n.Speed > mission.MaxSpeed {
		return safety.ErrRange
	}
	errs := []error{n.claim().Validate()}
	if home := n.home(); home != nil {
		errs = append(errs, safety.ValidatePoint(home.X, home.Y))
	}
	for _, o := range n.Orders {
		errs = append(errs, safety.ValidatePoint(o.X, o.Y))
	}
	return errors.Join(errs...)
}
