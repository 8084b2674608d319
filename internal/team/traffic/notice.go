package traffic

import (
	"errors"
	"math"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/membership"
	"auction_routing/internal/travel"
)

// The structs of this file mirror those in msg/, which explain the fields.

// Notice is traffic's part of a heartbeat; see msg/Traffic.
type Notice struct {
	Place    Place
	State    state
	Dock     DockState
	Granted  float32
	Reach    float32
	Speed    float32
	Stays    float32
	Insists  float32
	Ticket   uint64
	WaitsFor membership.ID
	Obeys    membership.ID
	Home     []float64
	Acks     []Ack
	Awaits   []membership.ID
	Orders   []Order
	Silent   []Sighting
}

// Place is where a robot is, what it claims and where it means to go.
type Place struct {
	X, Y     float64
	Route    []float32
	Claimed  float32
	Radius   float32
	Odometer odometer
}

// Ack tells a robot which of its requests has been heard.
type Ack struct {
	Robot    membership.ID
	Odometer odometer
}

// Order is a robot's part in a manoeuvre.
type Order struct {
	Robot membership.ID
	Moves bool
	X, Y  float64
}

// Sighting is the last that was heard of a silent robot.
type Sighting struct {
	Robot string
	ID    membership.ID
	Place Place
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

// DockState is how a robot stands to its dock.
type DockState uint8

// The dock states.
const (
	OffDock  DockState = iota
	NearDock           // it may be on it, and so can only undock
	OnDock             // likewise, and it is where its dock is
)

const (
	maxCorners = 64
	maxSilent  = 8
	maxTicket  = 1 << 53
	maxLength  = 4 * mission.MaxCoordinate // metres
)

func newPlace(route travel.Line, claimed, radius float64, o odometer) Place {
	p := Place{X: route[0].X, Y: route[0].Y, Claimed: float32(claimed), Radius: float32(radius), Odometer: o}
	for _, corner := range route[1:min(len(route), maxCorners+1)] {
		p.Route = append(p.Route, float32(corner.X-p.X), float32(corner.Y-p.Y))
	}
	return p
}

func (p *Place) line() travel.Line {
	corners := make([]mission.Point, 0, len(p.Route)/2)
	for offset := range slices.Chunk(p.Route, 2) {
		corners = append(corners, mission.Point{X: p.X + float64(offset[0]), Y: p.Y + float64(offset[1])})
	}
	return travel.Line{{X: p.X, Y: p.Y}}.Then(corners...)
}

func (p *Place) at() mission.Point { return mission.Point{X: p.X, Y: p.Y} }

// covers reports whether a point lies on the floor that the robot claims.
func (p *Place) covers(point mission.Point) bool {
	return p.line().Cut(0, float64(p.Claimed)).Distance(point) < float64(p.Radius)
}

func (n *Notice) home() *mission.Point {
	if len(n.Home) != 2 {
		return nil
	}
	return &mission.Point{X: n.Home[0], Y: n.Home[1]}
}

var errRange = errors.New("a size or number of its traffic is out of range")

func within(most float64, values ...float32) bool {
	return !slices.ContainsFunc(values, func(v float32) bool { return !(v >= 0 && float64(v) <= most) })
}

func (p *Place) validate() error {
	const maxRadius = 4 * travel.MaxRobotRadius
	wild := slices.ContainsFunc(p.Route, func(v float32) bool { return !(math.Abs(float64(v)) <= maxLength) })
	if wild || len(p.Route)%2 != 0 || len(p.Route) > 2*maxCorners || !within(maxLength, p.Claimed) || !within(maxRadius, p.Radius) {
		return errRange
	}
	return validatePoint(p.X, p.Y)
}

// validatePoint leaves room for a robot that steps aside at the edge of the world.
func validatePoint(x, y float64) error {
	return mission.ValidatePoint(mission.Point{X: x / 2, Y: y / 2})
}

// Validate names the first thing that is wrong with a notice from outside.
func (n *Notice) Validate() error {
	const most = 2 * mission.MaxRobots
	if n.State > fixed || n.Dock > OnDock || n.Ticket > maxTicket || max(len(n.Acks), len(n.Awaits), len(n.Orders)) > most || len(n.Silent) > maxSilent ||
		!within(maxLength, n.Granted, n.Reach, n.Stays, n.Insists) || !within(mission.MaxSpeed, n.Speed) || n.Speed == 0 {
		return errRange
	}
	errs := []error{n.Place.validate()}
	if home := n.home(); home != nil {
		errs = append(errs, validatePoint(home.X, home.Y))
	}
	for _, o := range n.Orders {
		errs = append(errs, validatePoint(o.X, o.Y))
	}
	for _, s := range n.Silent {
		errs = append(errs, mission.ValidateName("silent robot's name", s.Robot), s.Place.validate())
	}
	return errors.Join(errs...)
}
