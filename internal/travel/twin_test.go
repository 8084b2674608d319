package travel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/spatial/r2"

	"auction_routing/internal/mission"
)

// twin is a naive Map of a grid at the origin with no inflation. It tests lines
// against every cell that they may touch, and arcs all corners in sight.
type twin struct{ *mission.Grid }

func (w twin) blocked(x, y int64) bool {
	return x < 0 || y < 0 || x >= int64(w.Width) || y >= int64(w.Height) || w.Cells[int(y)*w.Width+int(x)] != mission.Free
}

// pinched reports whether two blocked cells touch diagonally at a grid point.
func (w twin) pinched(x, y int64) bool {
	a, b, c, d := w.blocked(x-1, y-1), w.blocked(x, y), w.blocked(x-1, y), w.blocked(x, y-1)
	return a == b && c == d && a != c
}

// enters reports whether the line from a to b meets the inside of a rectangle.
func enters(a, b, low, high vec) bool {
	if max(a.x, b.x) <= low.x || min(a.x, b.x) >= high.x || max(a.y, b.y) <= low.y || min(a.y, b.y) >= high.y {
		return false
	}
	var left, right bool
	for _, p := range []vec{low, high, {low.x, high.y}, {high.x, low.y}} {
		side := (b.x-a.x)*(p.y-a.y) - (b.y-a.y)*(p.x-a.x)
		left, right = left || side > 0, right || side < 0
	}
	return left && right
}

func (w twin) passable(from, to mission.Point) bool {
	a, b, cell := micrometres(from), micrometres(to), cellOf(w.Grid)
	for y := min(a.y, b.y)/cell - 1; y <= max(a.y, b.y)/cell; y++ {
		for x := min(a.x, b.x)/cell - 1; x <= max(a.x, b.x)/cell; x++ {
			low := vec{x * cell, y * cell}
			if w.pinched(x, y) && enters(a, b, low.minus(vec{1, 1}), low.minus(vec{-1, -1})) && low.minus(a).parallel(b.minus(a)) {
				return false
			}
			// A cell, and its seams with the next to the right and above.
			for _, d := range []vec{{0, 0}, {1, 0}, {0, 1}} {
				if w.blocked(x, y) && w.blocked(x+d.x, y+d.y) && enters(a, b, low, vec{(x + d.x + 1) * cell, (y + d.y + 1) * cell}) {
					return false
				}
			}
		}
	}
	return true
}

// distances returns the metres between two of the points, by their indices.
func (w twin) distances(points []mission.Point) func(i, j int64) float64 {
	points = slices.Clone(points)
	metres := mission.Length(cellOf(w.Grid)).Metres()
	for y := range int64(w.Height) {
		for x := range int64(w.Width) {
			around := []bool{w.blocked(x-1, y-1), w.blocked(x, y), w.blocked(x-1, y), w.blocked(x, y-1)}
			if len(slices.DeleteFunc(around, func(blocked bool) bool { return !blocked })) == 1 {
				points = append(points, pt(float64(x)*metres, float64(y)*metres))
			}
		}
	}
	g := simple.NewWeightedUndirectedGraph(0, math.Inf(1))
	for i, a := range points {
		g.AddNode(simple.Node(i))
		for j, b := range points[:i] {
			if w.passable(a, b) {
				g.SetWeightedEdge(g.NewWeightedEdge(simple.Node(i), simple.Node(j), r2.Norm(r2.Sub(a, b))))
			}
		}
	}
	all, _ := path.FloydWarshall(g)
	return all.Weight
}

// checkPath holds a path to its ends, its distance and the free cells.
func (w twin) checkPath(t *testing.T, m *Map, a, b *Spot) {
	t.Helper()
	corners := m.Path(a, b)
	if len(corners) < 2 || corners[0] != a.At || corners[len(corners)-1] != b.At {
		t.Fatalf("the path from %v to %v is %v", a.At, b.At, corners)
	}
	var length float64
	for i, to := range corners[1:] {
		if !w.passable(corners[i], to) {
			t.Fatalf("leg %d of %v is blocked", i, corners)
		}
		length += r2.Norm(r2.Sub(to, corners[i]))
	}
	if d := m.Distance(a, b).Metres(); !roundedUpFrom(d, length) {
		t.Fatalf("%v is %v m long, but the distance is %v", corners, length, d)
	}
}

func roundedUpFrom(got, want float64) bool { return got > want-1e-9 && got < want+1.001e-6 }

// scatter returns a grid with a share of its cells occupied.
func scatter(rng *rand.Rand, width, height int, resolution float32, share float64) *mission.Grid {
	g := &mission.Grid{Width: width, Height: height, Resolution: resolution, Cells: make([]int8, width*height)}
	for i := range g.Cells {
		if rng.Float64() < share {
			g.Cells[i] = mission.Occupied
		}
	}
	return g
}

// awkwardSpots returns spots, most of them on the centres, edges and corners of
// cells or a micrometre off, where lines graze and paths tie.
func awkwardSpots(rng *rand.Rand, m *Map, w twin, tries int) (spots []*Spot, points []mission.Point) {
	cell := m.raster.cell
	along := func(cells int) int64 {
		return rng.Int64N(int64(cells)+1)*cell + []int64{0, 0, 0, cell / 2, cell / 2, 1, rng.Int64N(cell)}[rng.IntN(7)]
	}
	for range tries {
		s, _ := m.Locate(m.raster.point(vec{along(w.Width), along(w.Height)}))
		if s != nil && (s.pos.x%cell != 0 || s.pos.y%cell != 0 || !w.pinched(s.pos.x/cell, s.pos.y/cell)) {
			spots, points = append(spots, s), append(points, s.At)
		}
	}
	return spots, points
}

func TestMapAgreesWithItsTwin(t *testing.T) {
	for seed := range uint64(150) {
		rng := rand.New(rand.NewPCG(seed, 1))
		w := twin{scatter(rng, 1+rng.IntN(14), 1+rng.IntN(14), []float32{0.001, 0.05, 1, 100}[seed%4], 0.4*rng.Float64())}
		m := mustMap(t, w.Grid, Options{})
		spots, points := awkwardSpots(rng, m, w, 20)
		distance := w.distances(points)
		for i, a := range spots {
			for j, b := range spots {
				got, want := m.Distance(a, b), distance(int64(i), int64(j))
				switch {
				case math.IsInf(want, 1):
					if got != mission.NoWay || m.Joined(a, b) || m.Path(a, b) != nil {
						t.Fatalf("seed %d: found a way from %v to %v", seed, a.At, b.At)
					}
				case !roundedUpFrom(got.Metres(), want):
					t.Fatalf("seed %d: %v to %v is %v m, want %v", seed, a.At, b.At, got.Metres(), want)
				case got < Straight(a, b), w.passable(a.At, b.At) && got != Straight(a, b):
					t.Fatalf("seed %d: %v to %v is %d, and straight %d", seed, a.At, b.At, got, Straight(a, b))
				default:
					w.checkPath(t, m, a, b)
				}
			}
		}
	}
}

// Distance may measure from either end, so the two must agree before rounding.
func TestDistanceIsAMetric(t *testing.T) {
	for seed := range uint64(12) {
		rng := rand.New(rand.NewPCG(seed, 2))
		w := twin{scatter(rng, 70, 50, []float32{0.001, 0.05, 1}[seed%3], 0.01+0.02*float64(seed))}
		m := mustMap(t, w.Grid, Options{})
		spots, _ := awkwardSpots(rng, m, w, 30)
		// Spots on a path make the inequality tight.
		for i := range 4 {
			for _, pose := range Sample(m.Path(spots[i], spots[i+4]), 20*float64(w.Resolution)) {
				spots = append(spots, mustLocate(t, m, pose.At))
			}
		}
		for _, a := range spots {
			for _, b := range spots {
				_, there := lastBend(m.field(a), m.view(b))
				_, back := lastBend(m.field(b), m.view(a))
				if there != back && !m.graph.inSight(a, b) {
					t.Fatalf("seed %d: %v to %v is %d there and %d back", seed, a.At, b.At, there, back)
				}
			}
		}
		checkTriangles(t, m, spots)
	}
}

func TestInflationAgreesWithADiscPerCell(t *testing.T) {
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 3))
		grid := scatter(rng, 1+rng.IntN(25), 1+rng.IntN(25), 0.05, 0.02)
		halfCells := rng.IntN(16)
		r := newRaster(grid, Options{RobotRadius: 0.025 * float64(halfCells)})
		for i, got := range r.cells {
			want := free
			for j, value := range grid.Cells {
				dx, dy := i%grid.Width-j%grid.Width, i/grid.Width-j/grid.Width
				if value == mission.Occupied && 4*(dx*dx+dy*dy) <= halfCells*halfCells {
					want = margin
				}
			}
			if grid.Cells[i] == mission.Occupied {
				want = obstacle
			}
			if got != want {
				t.Fatalf("seed %d: cell %d is %d, want %d", seed, i, got, want)
			}
		}
	}
}
