package sim

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team"
	"auction_routing/internal/travel"
)

// warehouse returns Moving AI's warehouse at 1 m a cell, and the centres of its free
// cells. The map is finer than that, so that robots keep their radius from the shelves.
func warehouse(b *testing.B) (travel.Floor, []mission.Point) {
	b.Helper()
	const headerLines, fine = 4, 5
	folder := os.Getenv("AUCTION_DATA")
	if folder == "" {
		b.Skip("AUCTION_DATA does not name the folder with the Moving AI maps")
	}
	text, err := os.ReadFile(filepath.Join(folder, "movingai", "warehouse-10-20-10-2-1.map"))
	if err != nil {
		b.Fatal(err)
	}
	rows := strings.Split(strings.TrimSpace(string(text)), "\n")[headerLines:]
	grid := &mission.Grid{Width: fine * len(strings.TrimSpace(rows[0])), Height: fine * len(rows), Resolution: 1.0 / fine}
	var places []mission.Point
	for i := range grid.Width * grid.Height {
		x, y, value := i%grid.Width, i/grid.Width, mission.Occupied
		if rows[y/fine][x/fine] == '.' {
			value = mission.Free
		}
		if value == mission.Free && x%fine == 0 && y%fine == 0 {
			places = append(places, mission.Point{X: float64(x/fine) + 0.5, Y: float64(y/fine) + 0.5})
		}
		grid.Cells = append(grid.Cells, value)
	}
	floor, err := travel.NewMap(grid, travel.Options{RobotRadius: travel.DefaultRobotRadius, Tolerance: travel.DefaultTolerance})
	if err != nil {
		b.Fatal(err)
	}
	return sharedSpots{floor, map[mission.Point]*travel.Spot{}}, places
}

// sharedSpots lets all robots of a run share what has been measured from a place, which only saves time.
type sharedSpots struct {
	travel.Floor
	spots map[mission.Point]*travel.Spot
}

func (s sharedSpots) Locate(p mission.Point) (spot *travel.Spot, why mission.Reason) {
	if s.spots[p] == nil {
		s.spots[p], why = s.Floor.Locate(p)
	}
	return s.spots[p], why
}

// throughput returns the visits per minute of a team whose open targets are topped up to two per robot.
// With far, each target is for one robot, so that all keep crossing the whole warehouse.
func throughput(b *testing.B, floor travel.Floor, places []mission.Point, seed uint64, far, withTraffic bool) float64 {
	b.Helper()
	const robots, topUp, warmUp, measured = 50, 10 * time.Second, time.Minute, 4 * time.Minute
	rng := rand.New(rand.NewPCG(seed, 0))
	var bodies []mission.Robot
	for i, place := range rng.Perm(len(places))[:robots] {
		name := fmt.Sprintf("r%02d", i)
		bodies = append(bodies, mission.Robot{Name: name, At: places[place], Capabilities: []string{name}})
	}
	o := trafficOptions(floor, bodies)
	o.Seed, o.Member.Durable, o.Faults.Delay = seed, false, 10*time.Millisecond
	if !withTraffic {
		o.Traffic = nil
	}
	w, sent, early := New(o), 0, 0
	w.Trust()
	for _, h := range w.Hosts {
		h.Start()
	}
	for w.Now < warmUp+measured {
		var order team.Order
		for ; sent-len(w.Visits) < 2*robots; sent++ {
			t := mission.Target(fmt.Sprint("t", sent), places[rng.IntN(len(places))])
			switch {
			case far && sent < 2*robots:
				t.Requires = bodies[sent%robots].Capabilities
			case far:
				t.Requires = []string{w.Visits[sent-2*robots].Robot}
			}
			order.Jobs = append(order.Jobs, t)
		}
		w.Hosts[0].Order(order, nil)
		if err := w.Run(topUp); err != nil || w.Contacts > 0 {
			b.Fatalf("%d contacts, and the error %v", w.Contacts, err)
		}
		if w.Now <= warmUp {
			early = len(w.Visits)
		}
	}
	return float64(len(w.Visits)-early) / measured.Minutes()
}

// BenchmarkWarehouse gives what traffic costs 50 robots in aisles that take one at a time.
func BenchmarkWarehouse(b *testing.B) {
	floor, places := warehouse(b)
	for _, trips := range []string{"auctioned", "far"} {
		b.Run(trips, func(b *testing.B) {
			var with, without, runs float64
			for b.Loop() {
				runs++
				with += throughput(b, floor, places, uint64(runs), trips == "far", true)
				without += throughput(b, floor, places, uint64(runs), trips == "far", false)
			}
			b.ReportMetric(with/runs, "visits/min")
			b.ReportMetric(without/runs, "visits/min-without")
			b.ReportMetric(100*with/without, "%-kept")
		})
	}
}
