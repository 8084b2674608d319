package replay

import (
	"bytes"
	"fmt"
	"image/png"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/sim"
	"auction_routing/internal/team"
	"auction_routing/internal/team/auction"
	"auction_routing/internal/travel"
)

// pair has the robots a and b at the origin, and the targets t0, t1 and so on along the x axis.
func pair(targets int) (*mission.Mission, *Mission) {
	m := &mission.Mission{Robots: []mission.Robot{{Name: "a"}, {Name: "b"}}}
	for i := range targets {
		m.Jobs = append(m.Jobs, mission.Target(fmt.Sprint("t", i), mission.Point{X: float64(7*i - 10)}))
	}
	r, _ := NewMission("pair", m, nil, travel.Open{}) // only a map can fail
	r.Objective, r.Rule = mission.Max, mission.MaxPath
	return m, r
}

func (m *Mission) whole() *Update {
	m.surveyAll()
	return m.Snapshot()
}

func endings(u *Update) []changeData {
	return slices.DeleteFunc(slices.Clone(u.Changes), func(c changeData) bool { return !isEnding(c.standing.state) })
}

func TestRecordsATrialWithoutChangingIt(t *testing.T) {
	m, r := pair(5)
	trial := sim.Trial{
		Mission: m, Floor: travel.Open{}, Objective: r.Objective, Rule: r.Rule,
		Faults: sim.Faults{Loss: 0.1}, Crashes: map[string]time.Duration{"b": 6 * time.Second},
	}
	plain, errPlain := trial.Play()
	trial.Observer = r
	watched, err := trial.Play()
	if err != nil || errPlain != nil || !reflect.DeepEqual(plain, watched) {
		t.Fatalf("got %+v, %v without a recorder, and %+v, %v with one", plain, errPlain, watched, err)
	}
	d := r.whole()
	if len(endings(d)) != len(plain.Visits) || len(d.Auctions[0]) != 5 || d.Plans[0].Bound != rounded(plain.LowerBound) || d.Robots[1].Conditions[1].Time != 6 {
		t.Errorf("recorded %+v of %+v", d, plain)
	}
}

func TestTrackKeepsCornersAndStopsOnly(t *testing.T) {
	_, r := pair(0)
	for s := range 4000 { // east, a rest, north, and a last rest
		r.Moved(time.Duration(s)*time.Second, "a", mission.Point{X: float64(min(s, 50)), Y: float64(min(max(s-100, 0), 50))})
	}
	want := [][3]float64{{0, 0, 0}, {50, 50, 0}, {100, 50, 0}, {150, 50, 50}}
	if d := r.whole(); !slices.Equal(d.Robots[0].Track, want) || d.Duration != 150 {
		t.Errorf("got %v, lasting %v s, want %v", d.Robots[0].Track, d.Duration, want)
	}
}

// status gives robot a the targets, which it has won at the same bid from the given round on.
func status(number uint64, round int, bid mission.Cost, targets ...string) *team.Status {
	s := &team.Status{Auction: number, Plan: mission.Plan{Routes: []mission.Route{{Robot: "a", Cost: bid}, {Robot: "b"}}}}
	for i, id := range targets {
		s.Plan.Routes[0].Stops = append(s.Plan.Routes[0].Stops, mission.PlannedStop{Job: id})
		s.Jobs = append(s.Jobs, team.JobStatus{ID: id, Sale: auction.Sale{Round: uint32(round + i), Buyer: "a", Bid: bid}})
	}
	return s
}

func TestEachPlanAndAuctionIsKeptOnce(t *testing.T) {
	_, r := pair(2)
	first := status(1, 1, 9*mission.Second, "t0", "t1")
	r.Reported(0, "a", first)
	first.LowerBound = 4
	r.Reported(0, "b", first)
	r.Reported(time.Second, "a", status(2, 2, 9*mission.Second, "t1")) // a trade
	r.Reported(time.Second, "b", first)                                // b lags
	r.Reported(2*time.Second, "b", status(3, 1, 5*mission.Second, "t1"))
	r.Reported(3*time.Second, "b", status(4, 1, 0))

	d := r.whole()
	var auctions []int
	for _, p := range d.Plans {
		auctions = append(auctions, *p.Auction)
	}
	if !slices.Equal(auctions, []int{0, 0, 1}) || d.Plans[0].Bound != 4 {
		t.Errorf("got the plans %+v, from the auctions %v", d.Plans, auctions)
	}
}

func TestALongRunStaysWithinTheLimits(t *testing.T) {
	const steps = 20_000
	_, r := pair(3)
	r.limits = limits{samples: 1000, entries: 1000, corners: 20, changes: 20}
	rng := rand.New(rand.NewPCG(1, 0))
	for i := range steps {
		now := time.Duration(i) * time.Second
		r.Moved(now, "a", mission.Point{X: rng.Float64() * 100, Y: rng.Float64() * 100})
		r.Visited(now, "a", "t0", 0, false)
		if i%20 == 19 {
			r.Reported(now, "a", status(uint64(i), 1, mission.Cost(i), "t1", "t2"))
		}
	}
	r.Visited(steps*time.Second, "b", "t2", 0, false)

	d := r.whole()
	if n := len(d.Robots[0].Track); n > 500+batch || n < 100 {
		t.Errorf("the track has %d samples", n)
	}
	if n := len(d.Plans); n > 30 || n+d.Whole.Dropped != steps/20 || d.Plans[0].Time != 19 || d.Plans[n-1].Time != steps-1 {
		t.Errorf("kept %d plans, from %v to %v s, and dropped %d", n, d.Plans[0].Time, d.Plans[n-1].Time, d.Whole.Dropped)
	}
	if len(d.Ways) > 10 || len(d.Changes) != 21 || d.Changes[20].target != 2 {
		t.Errorf("got %d ways, and the changes %v", len(d.Ways), d.Changes)
	}
}

func TestALargeMapIsCroppedAndKeepsThinWalls(t *testing.T) {
	const width = 2*maxFloorSide + 10
	g := &mission.Grid{Width: width, Height: 4, Resolution: 0.5, Origin: mission.Point{X: -5}, Cells: make([]int8, 4*width)}
	for i := range g.Cells {
		if i%width < 10 {
			g.Cells[i] = mission.Unknown
		}
	}
	g.Cells[11] = mission.Occupied
	f, err := NewFloor(g)
	if err != nil {
		t.Fatal(err)
	}
	img, err := png.Decode(bytes.NewReader(f.PNG))
	if err != nil {
		t.Fatal(err)
	}
	shade := func(x, y int) uint8 { return uint8(shades.Index(img.At(x, y))) }
	if f.Box != [4]float64{0, 0, maxFloorSide, 2} || img.Bounds().Dx() != maxFloorSide || shade(0, 1) != wallShade || shade(0, 0) != freeShade {
		t.Errorf("got %v pixels over %v, with the shades %d over %d at the left", img.Bounds(), f.Box, shade(0, 0), shade(0, 1))
	}
}

func TestReadNamesTheLineAtFault(t *testing.T) {
	for line, want := range map[string]string{
		`{"robot": "a", "at": [1`:                         "unexpected end",
		`{"robot": "c", "at": [1, 1]}`:                    `robot "c" is not in the mission`,
		`{"robot": "a", "at": [1e300, 1]}`:                "past the limit",
		`{"robot": "a", "at": [1, 1], "time": -1}`:        "the time is -1",
		`{"robot": "a", "target": "t0", "state": "gone"}`: "neither",
	} {
		_, r := pair(1)
		err := r.Read(strings.NewReader(`{"target": "t0", "state": "cancelled"}` + "\n" + line))
		if err == nil || !strings.HasPrefix(err.Error(), "line 2: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gave %v, want %q at line 2", line, err, want)
		}
	}
}
