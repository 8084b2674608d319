package travel

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"auction_routing/internal/files/mapfile"
	"auction_routing/internal/mission"
)

// dataFiles returns the public data files that match a pattern.
func dataFiles(t testing.TB, pattern string) []string {
	t.Helper()
	dir := os.Getenv("AUCTION_DATA")
	if dir == "" {
		t.Skip("AUCTION_DATA does not name the folder of public data")
	}
	files, err := filepath.Glob(filepath.Join(dir, pattern))
	if err != nil || len(files) == 0 {
		t.Fatalf("no %s in %s: %v", pattern, dir, err)
	}
	return files
}

func mustRead(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func mustLoad(t testing.TB, path string) *mission.Grid {
	t.Helper()
	grid, _, err := mapfile.Load(path)
	if err != nil {
		t.Fatal(err)
	}
	return grid
}

// loadMission returns the map of a mission file and its robots' and targets' spots.
func loadMission(t testing.TB, path string) (*Map, []*Spot) {
	t.Helper()
	var file struct {
		Map             string
		RobotRadius     float64 `json:"robot_radius"`
		Robots, Targets []mission.Point
	}
	if err := json.Unmarshal([]byte(mustRead(t, path)), &file); err != nil {
		t.Fatal(err)
	}
	m := mustMap(t, mustLoad(t, filepath.Join(filepath.Dir(path), file.Map)), Options{RobotRadius: file.RobotRadius})
	var spots []*Spot
	for _, p := range slices.Concat(file.Robots, file.Targets) {
		spots = append(spots, mustLocate(t, m, p))
	}
	return m, spots
}

func TestMissionsOnRealMaps(t *testing.T) {
	for _, path := range dataFiles(t, "missions/on-maps/*.json") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			m, spots := loadMission(t, path)
			for _, a := range spots {
				if !m.Joined(spots[0], a) {
					t.Fatalf("%v is cut off", a.At)
				}
				for _, b := range spots[:10] {
					_, there := lastBend(m.field(a), m.view(b))
					if _, back := lastBend(m.field(b), m.view(a)); there != back && !m.graph.inSight(a, b) {
						t.Fatalf("%v to %v is %d there and %d back", a.At, b.At, there, back)
					}
				}
			}
			checkTriangles(t, m, spots)
		})
	}
}

func TestNeverLongerThanTheEightConnectedPath(t *testing.T) {
	for _, path := range dataFiles(t, "movingai/*.map") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			_, picture, _ := strings.Cut(mustRead(t, path), "map\n")
			grid, _ := draw(strings.NewReplacer("@", "#", "T", "#").Replace(picture))
			m := mustMap(t, grid, Options{})
			scenarios := strings.TrimSpace(mustRead(t, strings.TrimSuffix(path, ".map")+"-random-1.scen"))
			for _, line := range strings.Split(scenarios, "\n")[1:] {
				var from, to mission.Point
				var eight float64
				if _, err := fmt.Sscan(strings.Join(strings.Fields(line)[4:], " "), &from.X, &from.Y, &to.X, &to.Y, &eight); err != nil {
					t.Fatal(err)
				}
				a := mustLocate(t, m, pt(from.X+0.5, float64(grid.Height)-from.Y-0.5))
				b := mustLocate(t, m, pt(to.X+0.5, float64(grid.Height)-to.Y-0.5))
				if got := m.Distance(a, b).Metres(); got > eight+2e-6 {
					t.Fatalf("%s: got %v", line, got)
				}
				twin{grid}.checkPath(t, m, a, b)
			}
		})
	}
}

func randomSpots(m *Map, n int) []*Spot {
	rng := rand.New(rand.NewPCG(8, 8))
	var spots []*Spot
	for len(spots) < n {
		if s, _ := m.Locate(m.raster.point(m.raster.centre(rng.IntN(m.raster.width), rng.IntN(m.raster.height)))); s != nil {
			spots = append(spots, s)
		}
	}
	return spots
}

func allPairs(m *Map, spots []*Spot) {
	for i, a := range spots {
		for _, b := range spots[:i] {
			m.Distance(a, b)
		}
	}
}

// From reading the files to the last distance.
func BenchmarkMission(b *testing.B) {
	for _, path := range dataFiles(b, "missions/on-maps/*.json") {
		b.Run(filepath.Base(path), func(b *testing.B) {
			for b.Loop() {
				allPairs(loadMission(b, path))
			}
		})
	}
}

// Building the map, and all distances between 100 spots.
func benchmarkGrid(b *testing.B, name string, grid *mission.Grid, radius float64) {
	b.Run(name, func(b *testing.B) {
		var m *Map
		for b.Loop() {
			m = mustMap(b, grid, Options{RobotRadius: radius})
			allPairs(m, randomSpots(m, 100))
		}
		b.ReportMetric(float64(len(m.graph.corners)), "corners")
		b.ReportMetric(float64(len(m.graph.arcs)/2), "lines")
	})
}

func BenchmarkScan(b *testing.B) {
	for _, path := range slices.Concat(dataFiles(b, "maps/tb3_house/*.yaml"), dataFiles(b, "maps/aws_*/*.yaml")) {
		benchmarkGrid(b, filepath.Base(filepath.Dir(path)), mustLoad(b, path), DefaultRobotRadius)
	}
}

func BenchmarkSpecks(b *testing.B) {
	for _, share := range []float64{0.0001, 0.001, 0.01} {
		grid := scatter(rand.New(rand.NewPCG(9, 9)), 1000, 1000, 0.05, share)
		benchmarkGrid(b, fmt.Sprint(share), grid, DefaultRobotRadius)
	}
}

func BenchmarkWarehouse(b *testing.B) {
	grid := mustLoad(b, dataFiles(b, "maps/nav2_warehouse/warehouse.yaml")[0])
	opts := Options{RobotRadius: DefaultRobotRadius, Tolerance: DefaultTolerance}
	m := mustMap(b, grid, opts)
	spots := randomSpots(m, mission.MaxStops)
	b.Run("NewMap", func(b *testing.B) {
		for b.Loop() {
			mustMap(b, grid, opts)
		}
	})
	b.Run("Locate", func(b *testing.B) {
		for i := 0; b.Loop(); i++ {
			m.Locate(m.raster.point(m.raster.centre(i*7%grid.Width, i*13%grid.Height)))
		}
	})
	b.Run("RepeatedDistance", func(b *testing.B) {
		allPairs(m, spots[:200])
		for i := 0; b.Loop(); i++ {
			m.Distance(spots[i%200], spots[i/200%200])
		}
	})
	b.Run("NewSpotTo20000", func(b *testing.B) {
		for i := 0; b.Loop(); i++ {
			from := mustLocate(b, m, spots[i%len(spots)].At)
			for _, to := range spots {
				m.Distance(to, from)
			}
		}
	})
}
