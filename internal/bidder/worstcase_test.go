package bidder_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"auction_routing/internal/bidder"
	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
	"auction_routing/internal/travel"
)

// The constructions of section VIII G. The paper's unit is a kilometre here, so
// that its ε can be small and still far above a micrometre.
const (
	unit    = 1000.0
	epsilon = 1e-3
)

func layOut(floor travel.Floor, starts, places []mission.Point) *planner.Problem {
	m := &mission.Mission{}
	for i, at := range starts {
		m.Robots = append(m.Robots, mission.Robot{Name: fmt.Sprintf("r%03d", i), At: at})
	}
	for i, at := range places {
		m.Jobs = append(m.Jobs, mission.Target(fmt.Sprintf("t%04d", i), at))
	}
	return planner.New(m, floor)
}

func approaches(t *testing.T, p *planner.Problem, o mission.Objective, want float64, rules ...mission.Rule) {
	t.Helper()
	best := optimum(t, p, o)
	for _, by := range rules {
		if got := value(p, bidder.Auction(p, by).Routes, o) / best; math.Abs(got/want-1) > 0.01 {
			t.Errorf("%d robots: %s has %.3f times the optimal %s, want %v", len(p.Robots), by, got, o, want)
		}
	}
}

func TestFigure1(t *testing.T) {
	// robot --1+ε-- target --1-- robot --1+ε-- target, in copies far apart.
	var starts, places []mission.Point
	for i := range 4 {
		at := func(x float64) mission.Point { return mission.Point{X: x * unit, Y: float64(i) * 10 * unit} }
		starts, places = append(starts, at(-2-epsilon), at(0)), append(places, at(-1), at(1+epsilon))
		approaches(t, layOut(travel.Open{}, starts, places), mission.Sum, 1.5, mission.SumPath, mission.SumTree)
	}
}

// parallelLines is Figure 2. The first robot is closer by too little to be the
// nearest to the second target.
func parallelLines(n int, beta float64) *planner.Problem {
	var starts, places []mission.Point
	for i := range n {
		starts = append(starts, x(float64(i)*beta*unit))
		places = append(places, mission.Point{X: starts[i].X, Y: unit})
	}
	starts[0].Y = epsilon * epsilon / 4 * unit
	return layOut(travel.Open{}, starts, places)
}

func TestFigure2(t *testing.T) {
	for _, n := range []int{2, 4, 8} {
		wide := parallelLines(n, 1-epsilon)
		approaches(t, wide, mission.Max, float64(n), mission.SumPath, mission.SumTree)
		approaches(t, wide, mission.Ave, float64(n+1)/2, mission.SumPath, mission.SumTree)
		approaches(t, parallelLines(n, epsilon), mission.Sum, float64(n),
			mission.MaxPath, mission.AvePath, mission.MaxTree, mission.AveTree)
	}
}

// lanes is a metric with what Figure 4 asks for: each robot and one target of
// each cluster share a lane, and to change lanes costs a little.
type lanes struct {
	travel.Open
	lane map[*travel.Spot]int
}

func (f lanes) Distance(a, b *travel.Spot) mission.Length {
	if f.lane[a] != f.lane[b] {
		return travel.Straight(a, b) + mission.LengthOf(epsilon)
	}
	return travel.Straight(a, b)
}

// grid is Figure 3, with the plan in which each robot takes one row.
func grid(n int, beta float64) (*planner.Problem, planner.Routes) {
	var places []mission.Point
	rows := make(planner.Routes, n)
	for i := range n * n * n {
		row, column := i/(n*n), i/n%n
		places = append(places, mission.Point{X: float64(column) * beta, Y: float64(row) * (beta + 1)})
		rows[row] = append(rows[row], i)
	}
	floor := lanes{lane: map[*travel.Spot]int{}}
	p := layOut(floor, make([]mission.Point, n), places)
	for i := range p.Robots {
		floor.lane[p.Robots[i].Start] = i
	}
	for i := range p.Stops {
		floor.lane[p.Stops[i].Spot] = i % n
	}
	return p, rows
}

func TestFigure3(t *testing.T) {
	for _, by := range []mission.Rule{mission.MaxPath, mission.AvePath, mission.MaxTree, mission.AveTree} {
		for _, n := range []int{2, 4, 8} {
			p, rows := grid(n, 1000)
			routes := bidder.Auction(p, by).Routes
			for r, order := range routes {
				if len(order) != n*n || slices.ContainsFunc(order, func(t int) bool { return t%n != r }) {
					t.Fatalf("%s, n = %d: robot %d has %v, want its own target of each cluster", by, n, r, order)
				}
			}
			// The optimum is no worse than the rows, so the true ratios are no lower.
			// A snake's mean arrival is (n² − 1) β / 2, that of the rows (n − 1) β.
			want := float64(n+1) / 2
			for _, o := range []mission.Objective{mission.Max, mission.Ave} {
				got := value(p, routes, o) / value(p, rows, o)
				if got < 0.99*want || !isTreeRule(by) && got > 1.01*want {
					t.Errorf("%s, n = %d: %s is %.3f times that of the rows, want %v", by, n, o, got, want)
				}
			}
		}
	}
}

// Figure 4 puts each cluster on a line of slope −45°, the second shifted up by ε.
// Its caption says that corresponding targets are then the nearest, which is not
// so for straight lines. The robots pair them all the same, because their bids
// count the way from the start.
func TestFigure4(t *testing.T) {
	const n = 5
	var places []mission.Point
	for i := range 2 * n {
		cluster, k := float64(i/n), float64(i%n)
		places = append(places, mission.Point{X: (cluster+1)*unit + k, Y: cluster*0.01 - k})
	}
	p := layOut(travel.Open{}, make([]mission.Point, n), places)
	cost := func(a, b int) mission.Length { return p.Floor.Distance(p.Stops[a].Spot, p.Stops[b].Spot) }
	if across, corresponding := cost(n-1, n), cost(0, n); across >= corresponding {
		t.Errorf("from last to first is %v, want less than the %v from first to first", across, corresponding)
	}
	want := planner.Routes{{0, 5}, {1, 6}, {2, 7}, {3, 8}, {4, 9}}
	for _, by := range []mission.Rule{mission.MaxPath, mission.AvePath} {
		if got := bidder.Auction(p, by).Routes; !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("%s: got %v, want %v", by, got, want)
		}
	}
}

// Figure 3 as printed, with straight-line costs and the clusters of Figure 4, does
// not reach its ratio: the robots do not keep to one target of each cluster.
func TestFigure3FallsShortInThePlane(t *testing.T) {
	const n, beta, spacing = 8, 1000, 0.05
	_, rows := grid(n, beta)
	var places []mission.Point
	for i := range n * n * n {
		row, column, k := float64(i/(n*n)), float64(i/n%n), float64(i%n)
		places = append(places, mission.Point{X: column*beta + k*spacing, Y: row*(beta+1) + (column/100-k)*spacing})
	}
	p := layOut(travel.Open{}, make([]mission.Point, n), places)
	for _, by := range []mission.Rule{mission.MaxPath, mission.AvePath} {
		if got := value(p, bidder.Auction(p, by).Routes, mission.Max) / value(p, rows, mission.Max); got > 1.6 {
			t.Errorf("%s: max is %.3f times that of the rows, want far less than the printed 4.5", by, got)
		}
	}
}
