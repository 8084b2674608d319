package travel

import "auction_routing/internal/mission"

// vec is a place or a direction on a Map, in micrometres from its origin.
// MaxSide keeps the product of two coordinates inside an int64.
type vec struct{ x, y int64 }

func (v vec) minus(w vec) vec { return vec{v.x - w.x, v.y - w.y} }

// below orders places by row, then by column.
func (v vec) below(w vec) bool { return v.y < w.y || v.y == w.y && v.x < w.x }

// leftOf compares two directions whose y is positive.
func (v vec) leftOf(w vec) bool { return v.x*w.y < w.x*v.y }

func (v vec) parallel(w vec) bool { return v.x*w.y == w.x*v.y }

func (v vec) length() fine { return fine(hypotUp(v.x<<fineBits, v.y<<fineBits)) }

// fine is a length in 65,536ths of a micrometre. A path is summed in these and
// rounded up once, so that its many legs do not break the triangle inequality.
type fine int64

const (
	fineBits       = 16
	unreached fine = 1 << 62
)

func (f fine) roundUp() mission.Length { return mission.Length((f + 1<<fineBits - 1) >> fineBits) }

func abs(v int64) int64 { return max(v, -v) }
