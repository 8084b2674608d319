package travel

import (
	"math"
	"math/rand/v2"
	"testing"

	"auction_routing/internal/mission"
)

// emptyHall returns a map of 12 by 12 m with no walls.
func emptyHall(t *testing.T, opts Options) *Map {
	return mustMap(t, &mission.Grid{Width: 240, Height: 240, Resolution: 0.05, Cells: make([]int8, 240*240)}, opts)
}

func mustClose(t testing.TB, floor Floor, areas ...Area) Floor {
	t.Helper()
	closed, err := Close(floor, areas, DefaultRobotRadius)
	if err != nil {
		t.Fatal(err)
	}
	return closed
}

// An open floor and an empty map close their areas in different ways, and so check each other.
func TestPathsKeepClearOfClosedAreas(t *testing.T) {
	hall := emptyHall(t, Options{RobotRadius: DefaultRobotRadius, Tolerance: DefaultTolerance})
	for seed := range uint64(20) {
		rng := rand.New(rand.NewPCG(seed, 1))
		near := func(p mission.Point, by float64) mission.Point {
			return pt(p.X+by*(2*rng.Float64()-1), p.Y+by*(2*rng.Float64()-1))
		}
		var areas []Area
		for _, middle := range []mission.Point{pt(3, 3), pt(3, 8), pt(8, 3), pt(8, 8)} {
			areas = append(areas, Hull([]mission.Point{near(middle, 1.5), near(middle, 1.5), near(middle, 1.5)}[:1+rng.IntN(3)]))
		}
		floors := [2]Floor{mustClose(t, Open{}, areas...), mustClose(t, hall, areas...)}
		var spots [2][]*Spot
		for len(spots[0]) < 8 {
			if p := near(pt(6, 6), 5); floors[0].Room(p) > 0.1 {
				spots[0], spots[1] = append(spots[0], mustLocate(t, floors[0], p)), append(spots[1], mustLocate(t, floors[1], p))
			}
		}
		for i := range spots[0] {
			var lengths [2]float64
			for f, floor := range floors {
				path := floor.Path(spots[f][0], spots[f][i])
				lengths[f] = floor.Distance(spots[f][0], spots[f][i]).Metres()
				for _, a := range areas {
					if a.Gap(path) < DefaultRobotRadius || math.Abs(Metres(path)-lengths[f]) > 1e-4 {
						t.Fatalf("seed %d: the path %v of %v m passes %v", seed, path, lengths[f], a)
					}
				}
			}
			if math.Abs(lengths[0]-lengths[1]) > 0.15 {
				t.Errorf("seed %d: the way is %v m on an open floor, and %v m on a map", seed, lengths[0], lengths[1])
			}
		}
		checkTriangles(t, floors[0], spots[0])
	}
}

func TestARobotLeavesAClosedAreaButAStopDoesNot(t *testing.T) {
	for _, floor := range []Floor{Open{}, emptyHall(t, Options{RobotRadius: DefaultRobotRadius, Tolerance: DefaultTolerance})} {
		closed, inside, beside := mustClose(t, floor, Box(pt(2, 2), pt(6, 6))), pt(3, 4), pt(6.2, 4)
		if _, reason := closed.Locate(inside); reason != mission.Blocked || !CutsOff(closed, beside, inside) {
			t.Errorf("%T: a stop inside is %q", floor, reason)
		}
		if spot, _ := closed.Locate(beside); spot == nil || Apart(spot.At, beside) > MostShift {
			t.Errorf("%T: a stop beside it is at %v", floor, spot)
		}
		if out := closed.Foothold(inside); out == nil || Apart(out.At, pt(1.72, 4)) > 0.08 {
			t.Errorf("%T: the way out ends at %v", floor, out)
		}
	}
}

func TestAFenceOnAnOpenFloorShutsARobotIn(t *testing.T) {
	fence := Box(pt(0, 0), pt(3, 3)).Outline()
	var sides []Area
	for i := range fence[1:] {
		sides = append(sides, Hull(fence[i:i+2]))
	}
	if !CutsOff(mustClose(t, Open{}, sides...), pt(1, 1), pt(9, 9)) || CutsOff(mustClose(t, Open{}, sides[1:]...), pt(1, 1), pt(9, 9)) {
		t.Error("four sides do not shut it in, or three do")
	}
}

func TestALidarSeesThroughAKeepoutZoneAndARobotLeavesIt(t *testing.T) {
	mask := &mission.Grid{Width: 1, Height: 1, Resolution: 2, Origin: pt(4, 4), Cells: []int8{mission.Occupied}}
	m := emptyHall(t, Options{RobotRadius: DefaultRobotRadius, Tolerance: DefaultTolerance, Keepout: mask})
	if !m.Visible(pt(3, 5), pt(7, 5)) || m.InSight(pt(3, 5), pt(7, 5)) || !m.Shows(pt(3.9, 5), 0.15) || m.Shows(pt(3.8, 5), 0.15) {
		t.Error("the zone hides what is behind it, or is not on the floor")
	}
	if way := Way(m, pt(4.5, 5), pt(1, 5)); way == nil || math.Abs(way.Length()-3.5) > 0.05 {
		t.Errorf("the way out is %v", way)
	}
}

// From a new closure to all distances between 200 places.
func BenchmarkClosure(b *testing.B) {
	m := mustMap(b, mustLoad(b, dataFiles(b, "maps/nav2_warehouse/warehouse.yaml")[0]), Options{RobotRadius: DefaultRobotRadius, Tolerance: DefaultTolerance})
	places := randomSpots(m, 201)
	at := places[0].At
	for b.Loop() {
		closed := mustClose(b, m, Box(pt(at.X-1, at.Y), pt(at.X+1, at.Y+0.1)))
		var spots []*Spot
		for _, p := range places[1:] {
			if spot, _ := closed.Locate(p.At); spot != nil {
				for _, other := range spots {
					closed.Distance(spot, other)
				}
				spots = append(spots, spot)
			}
		}
	}
}
