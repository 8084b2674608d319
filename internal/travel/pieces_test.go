package travel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"auction_routing/internal/mission"
)

// inside is the naive twin: a ray from a point inside crosses the outline an odd number of times.
func inside(outline []mission.Point, p mission.Point) (odd bool) {
	for i, a := range outline {
		b := outline[(i+1)%len(outline)]
		if (a.Y > p.Y) != (b.Y > p.Y) && p.X < a.X+(p.Y-a.Y)/(b.Y-a.Y)*(b.X-a.X) {
			odd = !odd
		}
	}
	return odd
}

func TestPiecesCoverAnOutlineAndNoMore(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		star := make([]mission.Point, 4+rng.IntN(mission.MaxCorners-3))
		for i := range star {
			y, x := math.Sincos(2 * math.Pi * float64(i) / float64(len(star)))
			reach := 0.1 + rng.Float64()
			star[i] = mission.Point{X: reach * x, Y: reach * y}
		}
		if rng.IntN(2) == 0 {
			slices.Reverse(star)
		}
		pieces := Pieces(star)
		for range 200 {
			p := mission.Point{X: 2*rng.Float64() - 1, Y: 2*rng.Float64() - 1}
			if covered := slices.ContainsFunc(pieces, func(a Area) bool { return a.Distance(p) == 0 }); covered != inside(star, p) {
				t.Fatalf("the pieces of %v cover %v: %v", star, p, covered)
			}
		}
	}
}
