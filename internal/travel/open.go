package travel

import (
	"math"
	"math/bits"

	"auction_routing/internal/mission"
)

// Open is a floor without obstacles or edges.
type Open struct{}

// Locate implements Floor.
func (Open) Locate(p mission.Point) (*Spot, mission.Reason) { return newSpot(p), "" }

// Foothold implements Floor.
func (Open) Foothold(p mission.Point) *Spot { return newSpot(p) }

// Distance implements Floor.
func (Open) Distance(a, b *Spot) mission.Length { return Straight(a, b) }

// Joined implements Floor.
func (Open) Joined(_, _ *Spot) bool { return true }

// Path implements Floor.
func (Open) Path(a, b *Spot) []mission.Point { return []mission.Point{a.At, b.At} }

// Straight returns the straight-line distance, rounded up exactly. A float's
// error could break the triangle inequality for three places in a row.
func Straight(a, b *Spot) mission.Length {
	return mission.Length(hypotUp(int64(a.x-b.x), int64(a.y-b.y)))
}

// hypotUp returns the length of (x, y), rounded up, for lengths below 2^50. The
// float is only a first guess, so a fused multiply-add changes nothing.
func hypotUp(x, y int64) int64 {
	dx, dy := uint64(abs(x)), uint64(abs(y))
	fx, fy := float64(x), float64(y)
	near := uint64(int64(math.Sqrt(fx*fx+fy*fy) + 0.5))

	xHigh, xLow := bits.Mul64(dx, dx)
	yHigh, yLow := bits.Mul64(dy, dy)
	low, carry := bits.Add64(xLow, yLow, 0)
	nearHigh, nearLow := bits.Mul64(near, near)
	_, borrow := bits.Sub64(nearLow, low, 0)
	_, short := bits.Sub64(nearHigh, xHigh+yHigh+carry, borrow)
	return int64(near + short)
}
