package mission

import (
	"math"
	"time"

	"gonum.org/v1/gonum/spatial/r2"
)

// Point is a position in the map frame, in metres.
type Point = r2.Vec

// Length is a distance in micrometres. Lengths and costs are integers, rounded
// up, so that all processors agree on them and the triangle inequality survives.
type Length int64

// Cost is a time in microseconds.
type Cost int64

// Load is an amount of goods, in millionths of whatever unit the user counts in.
type Load int64

const (
	// Unit is the Load that users write as 1.
	Unit Load = 1e6
	// Metre is the Length of one metre.
	Metre Length = 1e6
	// Second is the Cost of one second.
	Second Cost = 1e6
	// NoWay is the Length between two places that no path joins.
	NoWay Length = math.MaxInt64 / 4
	// Never is the Cost of the impossible. A few of them add up without overflow.
	Never Cost = math.MaxInt64 / 4
)

// LengthOf converts metres to the nearest Length.
func LengthOf(metres float64) Length { return Length(math.Round(metres * float64(Metre))) }

// Metres converts l to metres.
func (l Length) Metres() float64 { return float64(l) / float64(Metre) }

// Units converts l to the user's unit.
func (l Load) Units() float64 { return float64(l) / float64(Unit) }

// CostOf converts seconds to the nearest Cost.
func CostOf(seconds float64) Cost { return Cost(math.Round(seconds * float64(Second))) }

// Seconds converts c to seconds.
func (c Cost) Seconds() float64 { return float64(c) / float64(Second) }

// Duration converts c to a time.Duration, saturating at about 292 years.
func (c Cost) Duration() time.Duration {
	return time.Duration(min(c, math.MaxInt64/1000)) * time.Microsecond
}
