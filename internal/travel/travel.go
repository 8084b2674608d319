// Package travel measures how far a robot must drive between two places, on an
// open floor or around the obstacles of a map.
package travel

import (
	"sync/atomic"

	"auction_routing/internal/mission"
)

// Floor is the ground that robots drive on. Its methods may be called from
// several goroutines at once.
type Floor interface {
	// Locate returns the spot where a robot stands to be at p, or nil and the
	// reason why there is none. It is cheap: the work of measuring is done on
	// first use and kept in the Spot, so keep a Spot for as long as it is needed.
	Locate(p mission.Point) (*Spot, mission.Reason)

	// Foothold returns the spot from which a robot at p drives on, or nil. It is that of Locate, unless the
	// robot is in a keepout zone or a closed area. Then it is where the shortest way out ends.
	Foothold(p mission.Point) *Spot

	// Distance returns the length of the shortest path, or mission.NoWay. It is
	// symmetric, keeps the triangle inequality, and is never less than Straight.
	Distance(a, b *Spot) mission.Length

	// Joined reports, cheaply, whether any path leads from a to b.
	Joined(a, b *Spot) bool

	// Path returns the corners of the shortest path, both ends included, or nil.
	Path(a, b *Spot) []mission.Point

	// InSight reports whether the robot fits all along the straight line from a to b.
	InSight(a, b mission.Point) bool

	// Room returns how many metres the robot could move from p in any direction, up to MostRoom.
	Room(p mission.Point) float64

	// Lattice returns a grid of the floor that suits a robot of the given radius.
	Lattice(radius float64) *Lattice

	// Shows reports whether the floor has a wall, or a zone to keep out of, within so many metres of p.
	Shows(p mission.Point, within float64) bool

	// Visible reports whether no wall stands between two points. A lidar sees through keepout zones.
	Visible(a, b mission.Point) bool
}

// Spot is a place where a robot fits. It is valid on the Floor that made it.
type Spot struct {
	At mission.Point

	x, y mission.Length // At, to the micrometre

	// The rest serves floors with obstacles.
	id      uint64
	pos     vec
	box     int32
	view    atomic.Pointer[[]sighting]
	field   atomic.Pointer[[]fine]
	scouted atomic.Int64 // the work of measuring from here without a field
}

func newSpot(p mission.Point) *Spot {
	return &Spot{At: p, x: mission.LengthOf(p.X), y: mission.LengthOf(p.Y)}
}
