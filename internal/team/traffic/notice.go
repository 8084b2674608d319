package traffic

import (
	"slices"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/membership"
	"auction_routing/internal/team/traffic/safety"
)

// The structs of this file mirror those in msg/, which explain the fields.

// Notice is traffic's part of a heartbeat; see msg/Traffic.
type Notice struct {
	safety.Notice
	State     state
	Speed     float32
	Stays     float32
	Insists   bool
	Ticket    uint64
	WaitsFor  membership.ID
	Goal      []float64
	Settles   bool
	Stop      []float64
	Refuge    []float64
	Dwells    bool
	Urgency   int64
	Due       time.Duration
	Manoeuvre manoeuvre
	Progress  float32
	Awaits    []membership.ID
	Orders    []Order
}

// Order is a robot's part in a manoeuvre; see jam.Part. With no path, it tells the robot to halt.
type Order struct {
	Robot   membership.ID
	Path    []float64
	Arrives float32
	Yields  bool
	After   []Precedence
}

// Precedence is a jam.Precedence.
type Precedence struct {
	At    float32
	Robot membership.ID
	Until float32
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

const (
	maxTicket = 1 << 53
	maxOrder  = 4096 // numbers of its path, and precedences
)

// coordinates returns points as x and y in turn.
func coordinates(points ...mission.Point) (numbers []float64) {
	for _, p := range points {
		numbers = append(numbers, p.X, p.Y)
	}
	return numbers
}

// optional returns the coordinates of a point, or none for nil.
func optional(p *mission.Point) []float64 {
	if p == nil {
		return nil
	}
	return coordinates(*p)
}

// points undoes coordinates.
func points(numbers []float64) (all []mission.Point) {
	for i := 1; i < len(numbers); i += 2 {
		all = append(all, mission.Point{X: numbers[i-1], Y: numbers[i]})
	}
	return all
}

// point undoes optional.
func point(numbers []float64) *mission.Point {
	if len(numbers) != 2 {
		return nil
	}
	return &mission.Point{X: numbers[0], Y: numbers[1]}
}

// Validate names what is wrong with a notice from outside.
func (n *Notice) Validate() error {
	if n.State > fixed || n.Ticket > maxTicket || max(len(n.Awaits), len(n.Orders)) > safety.MaxPeers || max(len(n.Goal), len(n.Stop), len(n.Refuge)) > 2 ||
		!safety.InRange(n.Stays, n.Speed, n.Progress) || n.Speed == 0 || n.Speed > mission.MaxSpeed {
		return safety.ErrRange
	}
	places := slices.Concat(points(n.Goal), points(n.Stop), points(n.Refuge))
	for _, o := range n.Orders {
		wild := func(t Precedence) bool { return !safety.InRange(t.At, t.Until) }
		if max(len(o.Path), len(o.After)) > maxOrder || !safety.InRange(o.Arrives+1) || slices.ContainsFunc(o.After, wild) {
			return safety.ErrRange
		}
		places = append(places, points(o.Path)...)
	}
	for _, p := range places {
		if err := safety.ValidatePoint(p.X, p.Y); err != nil {
			return err
		}
	}
	return n.Notice.Validate()
}
