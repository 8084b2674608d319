package travel

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"auction_routing/internal/mission"
)

func pt(x, y float64) mission.Point { return mission.Point{X: x, Y: y} }

func mustLocate(t testing.TB, floor Floor, p mission.Point) *Spot {
	t.Helper()
	s, reason := floor.Locate(p)
	if s == nil {
		t.Fatalf("%v: %s", p, reason)
	}
	return s
}

func checkTriangles(t *testing.T, floor Floor, spots []*Spot) {
	t.Helper()
	d := make([][]mission.Length, len(spots))
	for i, a := range spots {
		for _, b := range spots {
			d[i] = append(d[i], floor.Distance(a, b))
		}
	}
	for i, a := range spots {
		for j, b := range spots {
			if d[i][j] != d[j][i] {
				t.Fatalf("%v to %v is %d there and %d back", a.At, b.At, d[i][j], d[j][i])
			}
			for k, via := range spots {
				if d[i][j] > d[i][k]+d[k][j] {
					t.Fatalf("%v to %v is shorter by way of %v", a.At, b.At, via.At)
				}
			}
		}
	}
}

func TestOpenFloorIsStraight(t *testing.T) {
	var floor Open
	a, b := mustLocate(t, floor, pt(-1, 2)), mustLocate(t, floor, pt(2, -2))
	if d := floor.Distance(a, b); d != 5*mission.Metre || !floor.Joined(a, b) {
		t.Errorf("distance %d, joined %v", d, floor.Joined(a, b))
	}
	if got := floor.Path(a, b); !slices.Equal(got, []mission.Point{a.At, b.At}) {
		t.Errorf("path %v", got)
	}
}

func TestStraightRoundsUpExactly(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	square := func(l mission.Length) *big.Int { return new(big.Int).Mul(big.NewInt(int64(l)), big.NewInt(int64(l))) }
	random := func() mission.Length { return mission.Length(rng.Int64N(2e13) >> rng.IntN(45)) }
	for i := range 20_000 {
		x, y := random(), random()
		if i%4 == 0 {
			x, y = x/4*3, x/4*4
		}
		got := Straight(&Spot{x: x}, &Spot{y: y})
		want := new(big.Int).Add(square(x), square(y))
		if square(got).Cmp(want) < 0 || got > 0 && square(got-1).Cmp(want) >= 0 {
			t.Fatalf("(%d, %d) has length %d", x, y, got)
		}
	}
}

func TestOpenFloorKeepsTheTriangleInequalityInARow(t *testing.T) {
	var spots []*Spot
	for i := range 40 {
		spots = append(spots, newSpot(pt(float64(i*i)*1234.567891, float64(i*i)*-0.000007)))
	}
	checkTriangles(t, Open{}, spots)
}

func TestSample(t *testing.T) {
	const north = math.Pi / 2
	bend := []mission.Point{pt(0, 0), pt(0, 0), pt(1, 0), pt(1, 1.5)}
	for name, c := range map[string]struct {
		corners []mission.Point
		step    float64
		want    []Pose
	}{
		"no path":   {nil, 1, nil},
		"no motion": {bend[:2], 0, []Pose{{}}},
		"long step": {bend, math.Inf(1), []Pose{{}, {pt(1, 0), north}, {pt(1, 1.5), north}}},
		"even steps": {bend, 0.8, []Pose{
			{}, {pt(0.5, 0), 0}, {pt(1, 0), north}, {pt(1, 0.75), north}, {pt(1, 1.5), north},
		}},
	} {
		if diff := cmp.Diff(c.want, Sample(c.corners, c.step), cmpopts.EquateApprox(0, 1e-12)); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
	for _, step := range []float64{1e-12, 0, -1, math.NaN()} {
		if n := len(Sample(bend, step)); n < MaxSamples || n > MaxSamples+len(bend) {
			t.Errorf("step %v gives %d poses", step, n)
		}
	}
}
