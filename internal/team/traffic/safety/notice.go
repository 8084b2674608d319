package safety

import (
	"errors"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/membership"
	"auction_routing/internal/travel"
)

// Notice is what a robot's teammates need in order to keep clear of it. See msg/Traffic for the fields.
type Notice struct {
	Place    Place
	Dock     DockState
	Granted  float32
	Reach    float32
	Outvoted bool
	Acks     []Ack
	Silent   []Sighting
}

// Place is where a robot is, what it claims and where it means to go.
type Place struct {
	X, Y     float64
	Route    []float32
	Trail    []float32
	Claimed  float32
	Radius   float32
	Odometer odometer
}

// Ack tells a robot which of its requests has been heard.
type Ack struct {
	Robot    membership.ID
	Odometer odometer
}

// Sighting is the last that was heard of a silent robot.
type Sighting struct {
	Robot string
	ID    membership.ID
	Left  bool
	Place Place
}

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
	maxLength  = 4 * mission.MaxCoordinate // metres
)

// Request names the robot's newest request. Teammates need a notice at once when it changes.
func (g *Guard) Request() uint32 { return uint32(g.claim.odometer) }

// Announce returns the notice of a robot that has been located. One that a person drives also claims where it may soon be.
func (g *Guard) Announce(dock DockState, byHand bool) Notice {
	cl := &g.claim
	n := Notice{Place: newPlace(cl.route, cl.asked, g.Radius(), cl.odometer), Dock: dock, Granted: float32(cl.granted), Reach: float32(cl.reach), Outvoted: g.team.outvoted}
	if byHand && cl.granted == 0 && len(g.team.all) > 0 {
		const seconds, farthest, swerve = 2, 3, 0.3 // and metres
		at := cl.route[0]
		ahead := travel.Line{at}.Then(r2.Add(at, r2.Scale(seconds, g.motion.drift))).Cut(0, farthest)
		n.Place = newPlace(ahead, ahead.Length(), g.Radius()+swerve, cl.odometer)
		n.Granted = n.Place.Claimed
	}
	n.Place.Trail = offsets(cl.trail.line.Cut(0, max(cl.trail.back, g.overrun())))
	for _, p := range g.team.all {
		last := &p.notice.Place
		if !p.silent {
			n.Acks = append(n.Acks, Ack{p.id, last.Odometer})
		} else if len(n.Silent) < maxSilent {
			n.Silent = append(n.Silent, Sighting{p.name, p.id, p.left, *last})
		}
	}
	return n
}

func newPlace(route travel.Line, claimed, radius float64, o odometer) Place {
	return Place{X: route[0].X, Y: route[0].Y, Route: offsets(route), Claimed: float32(claimed), Radius: float32(radius), Odometer: o}
}

// offsets returns the further corners of a line, as x and y from its first.
func offsets(line travel.Line) (numbers []float32) {
	for _, corner := range line[1:min(len(line), maxCorners+1)] {
		numbers = append(numbers, float32(corner.X-line[0].X), float32(corner.Y-line[0].Y))
	}
	return numbers
}

// line undoes offsets.
func (p *Place) line(offsets []float32) travel.Line {
	corners := make([]mission.Point, 0, len(offsets)/2)
	for offset := range slices.Chunk(offsets, 2) {
		corners = append(corners, mission.Point{X: p.X + float64(offset[0]), Y: p.Y + float64(offset[1])})
	}
	return travel.Line{{X: p.X, Y: p.Y}}.Then(corners...)
}

func (p *Place) at() mission.Point { return mission.Point{X: p.X, Y: p.Y} }

// covers reports whether a point lies on the floor that the robot claims.
func (p *Place) covers(point mission.Point) bool {
	return p.line(p.Route).Cut(0, float64(p.Claimed)).Distance(point) < float64(p.Radius)
}

// ErrRange is what is wrong with a notice whose sizes or numbers no robot would send.
var ErrRange = errors.New("a size or number of its traffic is out of range")

// InRange reports whether lengths or times from a notice are ones that a robot might send.
func InRange(values ...float32) bool {
	return !slices.ContainsFunc(values, func(v float32) bool { return !(v >= 0 && float64(v) <= maxLength) })
}

func (p *Place) validate() error {
	const maxRadius = 4 * mission.MaxRadius
	wild := func(offsets []float32) bool {
		return len(offsets)%2 != 0 || len(offsets) > 2*maxCorners || slices.ContainsFunc(offsets, func(v float32) bool { return !InRange(max(v, -v)) })
	}
	if wild(p.Route) || wild(p.Trail) || !InRange(p.Claimed, p.Radius) || p.Radius > maxRadius {
		return ErrRange
	}
	return ValidatePoint(p.X, p.Y)
}

// ValidatePoint leaves room for a robot that steps aside at the edge of the world.
func ValidatePoint(x, y float64) error {
	return mission.ValidatePoint(mission.Point{X: x / 2, Y: y / 2})
}

// Validate names what is wrong with a notice from outside.
func (n Notice) Validate() error {
	if n.Dock > OnDock || len(n.Acks) > MaxPeers || len(n.Silent) > maxSilent || !InRange(n.Granted, n.Reach) {
		return ErrRange
	}
	errs := []error{n.Place.validate()}
	for _, s := range n.Silent {
		errs = append(errs, mission.ValidateName("silent robot's name", s.Robot), s.Place.validate())
	}
	return errors.Join(errs...)
}
