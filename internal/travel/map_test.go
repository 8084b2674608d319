package travel

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"auction_routing/internal/mission"
)

// draw returns a grid of one-metre cells, with # occupied, ? unknown and ~ costly,
// and the centres of the cells by their marks.
func draw(picture string) (*mission.Grid, map[rune]mission.Point) {
	rows := strings.Fields(picture)
	slices.Reverse(rows)
	grid := &mission.Grid{Width: len(rows[0]), Height: len(rows), Resolution: 1}
	marks := map[rune]mission.Point{}
	values := map[rune]int8{'#': mission.Occupied, '?': mission.Unknown, '~': 99}
	for y, row := range rows {
		for x, c := range row {
			grid.Cells = append(grid.Cells, values[c])
			marks[c] = pt(float64(x)+0.5, float64(y)+0.5)
		}
	}
	return grid, marks
}

func mustMap(t testing.TB, grid *mission.Grid, opts Options) *Map {
	t.Helper()
	m, err := NewMap(grid, opts)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestPaths(t *testing.T) {
	mask, _ := draw(`
		~~##
		..##`)
	mask.Resolution, mask.Origin = 0.5, pt(0, 0)
	shifted := *mask
	shifted.Origin = pt(1, 0)
	const door = `
		....#....
		.a.....b.
		....#....`
	for name, c := range map[string]struct {
		picture string
		opts    Options
		bends   []mission.Point
		noWay   bool
	}{
		"around a wall": {picture: `
			.....
			..#..
			a.#.b`, bends: []mission.Point{pt(2, 2), pt(3, 2)}},
		"past a staircase in one line": {picture: `
			..b
			..#
			a##`},
		"not between diagonal cells": {picture: `
			#.b
			.#.
			a.#`, noWay: true},
		"not into a sealed room": {picture: `
			..###
			a.#b#
			..###`, noWay: true},
		"through a door":            {picture: door, opts: Options{RobotRadius: 0.9}},
		"not through a narrow door": {picture: door, opts: Options{RobotRadius: 1}, noWay: true},
		"over costly cells":         {picture: "a~b"},
		"not through unknown space": {picture: "a?b", noWay: true},
		"unless that is allowed":    {picture: "a?b", opts: Options{AllowUnknown: true}},
		"around a keepout zone":     {picture: ".... a..b", opts: Options{Keepout: mask}, bends: []mission.Point{pt(1, 1), pt(2, 1)}},
		"with its own origin":       {picture: ".... a..b", opts: Options{Keepout: &shifted}, bends: []mission.Point{pt(2, 1), pt(3, 1)}},
	} {
		t.Run(name, func(t *testing.T) {
			grid, marks := draw(c.picture)
			m := mustMap(t, grid, c.opts)
			a, b := mustLocate(t, m, marks['a']), mustLocate(t, m, marks['b'])
			want := slices.Concat([]mission.Point{a.At}, c.bends, []mission.Point{b.At})
			if c.noWay {
				want = nil
			}
			if got := m.Path(a, b); !slices.Equal(got, want) {
				t.Errorf("path %v, want %v", got, want)
			}
			if m.Joined(a, b) == c.noWay || (m.Distance(a, b) == mission.NoWay) != c.noWay {
				t.Errorf("joined %v at distance %d", m.Joined(a, b), m.Distance(a, b))
			}
		})
	}
}

func TestLocate(t *testing.T) {
	const shelf = `
		#.....
		#.....
		#....?`
	const slot = `
		###...
		#.#...
		##....`
	for name, c := range map[string]struct {
		picture  string
		opts     Options
		at, want mission.Point
		reason   mission.Reason
	}{
		"free":               {picture: shelf, at: pt(2.25, 1.125), want: pt(2.25, 1.125)},
		"on a wall's face":   {picture: ".#", at: pt(1, 0.5), want: pt(0.999999, 0.5)},
		"left of the map":    {picture: shelf, at: pt(-0.1, 1), reason: mission.OffMap},
		"above the map":      {picture: shelf, at: pt(2, 3.1), reason: mission.OffMap},
		"not a number":       {picture: shelf, at: pt(math.NaN(), 1), reason: mission.OffMap},
		"in a wall":          {shelf, Options{Tolerance: 5}, pt(0.9, 1), pt(0, 0), mission.InObstacle},
		"in unknown space":   {shelf, Options{Tolerance: 5}, pt(5.5, 0.5), pt(0, 0), mission.InUnknownSpace},
		"within tolerance":   {shelf, Options{RobotRadius: 1, Tolerance: 0.75}, pt(1.75, 1.5), pt(2.5, 1.5), ""},
		"past tolerance":     {shelf, Options{RobotRadius: 1, Tolerance: 0.74}, pt(1.75, 1.5), pt(0, 0), mission.InObstacle},
		"not through a wall": {slot, Options{RobotRadius: 1, Tolerance: 9}, pt(1.5, 1.5), pt(0, 0), mission.InObstacle},
	} {
		t.Run(name, func(t *testing.T) {
			grid, _ := draw(c.picture)
			s, reason := mustMap(t, grid, c.opts).Locate(c.at)
			if reason != c.reason || (s == nil) != (reason != "") {
				t.Fatalf("reason %q, want %q", reason, c.reason)
			}
			if s != nil && s.At != c.want {
				t.Errorf("at %v, want %v", s.At, c.want)
			}
		})
	}
}

func TestLocateFindsTheNearestCellInSight(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	w := twin{scatter(rng, 30, 30, 1, 0.12)}
	m := mustMap(t, w.Grid, Options{RobotRadius: 1.5, Tolerance: 3})
	for range 1000 {
		pos := vec{rng.Int64N(30e6), rng.Int64N(30e6)}
		if m.raster.at(pos) != margin {
			continue
		}
		from := newSpot(m.raster.point(pos))
		got, want := mission.NoWay, mission.NoWay
		for i, kind := range m.raster.cells {
			to := newSpot(m.raster.point(m.raster.centre(i%30, i/30)))
			if d := Straight(from, to); kind == free && d <= 3*mission.Metre && w.passable(from.At, to.At) {
				want = min(want, d)
			}
		}
		if s, _ := m.Locate(from.At); s != nil {
			got = Straight(from, s)
		}
		if got != want {
			t.Fatalf("%v moves by %d, want %d", from.At, got, want)
		}
	}
}

func TestMapFarFromTheOrigin(t *testing.T) {
	grid, _ := draw("... .#. .#.")
	grid.Origin = pt(-9e6, 5e6)
	m := mustMap(t, grid, Options{})
	a, b := mustLocate(t, m, pt(-9e6+0.25, 5e6+1)), mustLocate(t, m, pt(-9e6+2.75, 5e6+1))
	if d, bend := m.Distance(a, b), m.Path(a, b)[1]; d != 3_500_000 || bend != pt(-9e6+1, 5e6+2) {
		t.Errorf("distance %d by way of %v", d, bend)
	}
}

func TestNewMapRefuses(t *testing.T) {
	small, _ := draw("..")
	rng := rand.New(rand.NewPCG(5, 5))
	for want, c := range map[string]struct {
		grid *mission.Grid
		opts Options
	}{
		"there is no map":     {nil, Options{}},
		"holds 0 values":      {&mission.Grid{Width: 2, Height: 2, Resolution: 1}, Options{}},
		"robot_radius is NaN": {small, Options{RobotRadius: math.NaN()}},
		"tolerance is -1":     {small, Options{Tolerance: -1}},
		"keepout mask":        {small, Options{Keepout: &mission.Grid{}}},
		"3100 m across":       {scatter(rng, 31, 1, 100, 0), Options{}},
		"than 250000 corners": {scatter(rng, 1000, 1000, 0.05, 0.2), Options{}},
		"lines of sight":      {scatter(rng, 2000, 2000, 0.05, 0.005), Options{}},
	} {
		if _, err := NewMap(c.grid, c.opts); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// A map that is short of room, asked in any order from several goroutines, must
// give the answers of a fresh one.
func TestAnswersDoNotDependOnWhatWasAskedBefore(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	w := twin{scatter(rng, 30, 30, 0.05, 0.15)}
	fresh, cramped := mustMap(t, w.Grid, Options{}), mustMap(t, w.Grid, Options{})
	const fieldRoom, viewRoom = 10_000, 2000
	cramped.fields.room, cramped.views.room = fieldRoom, viewRoom
	spots, points := awkwardSpots(rng, cramped, w, 40)
	var group sync.WaitGroup
	for range 4 {
		order := rng.Perm(len(spots) * len(spots))[:400]
		group.Go(func() {
			for _, pair := range order {
				i, j := pair/len(spots), pair%len(spots)
				a, _ := fresh.Locate(points[i])
				b, _ := fresh.Locate(points[j])
				if got, want := cramped.Distance(spots[i], spots[j]), fresh.Distance(a, b); got != want {
					t.Errorf("%v to %v is %d, want %d", a.At, b.At, got, want)
				}
				back := fresh.Path(b, a)
				slices.Reverse(back)
				if got := cramped.Path(spots[i], spots[j]); !slices.Equal(got, back) {
					t.Errorf("path %v, want %v", got, back)
				}
			}
		})
	}
	group.Wait()
	var fields, views int
	for _, s := range spots {
		if field := s.field.Load(); field != nil {
			fields += 8 * len(*field)
		}
		if view := s.view.Load(); view != nil {
			views += 16 * len(*view)
		}
	}
	if fields == 0 || fields > fieldRoom || views == 0 || views > viewRoom {
		t.Errorf("the spots hold %d bytes of fields and %d of views", fields, views)
	}
}

func TestOneSpotAgainstManyTakesFewSearches(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	w := twin{scatter(rng, 40, 40, 0.05, 0.1)}
	for side := range 2 {
		m := mustMap(t, w.Grid, Options{})
		spots, _ := awkwardSpots(rng, m, w, 100)
		for _, s := range spots[1:] {
			pair := [2]*Spot{spots[0], s}
			m.Distance(pair[side], pair[1-side])
		}
		if n := len(m.fields.kept); n < 1 || n > 2 {
			t.Errorf("as argument %d: %d searches", side, n)
		}
	}
}

func TestPairsThatShareASlotKeepTheirOwnDistances(t *testing.T) {
	table := new(pairTable)
	a, b, c := &Spot{id: 1}, &Spot{id: 2}, &Spot{id: 2 + 2*pairSlots}
	measured := 0
	sum := func(a, b *Spot) mission.Length { measured++; return mission.Length(a.id + b.id) }
	for _, pair := range [][2]*Spot{{a, b}, {b, a}, {a, c}, {a, b}} {
		if got := table.get(pair[0], pair[1], sum); got != mission.Length(pair[0].id+pair[1].id) {
			t.Errorf("spots %d and %d: got %d", pair[0].id, pair[1].id, got)
		}
	}
	if measured != 3 {
		t.Errorf("measured %d times, want 3", measured)
	}
}

func TestAScoutMeasuresExactlyWhatAFieldDoes(t *testing.T) {
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 8))
		w := twin{scatter(rng, 30, 30, []float32{0.001, 0.05, 100}[seed%3], 0.3*rng.Float64())}
		m := mustMap(t, w.Grid, Options{})
		spots, _ := awkwardSpots(rng, m, w, 25)
		s := newScout(m.graph)
		for _, a := range spots {
			for _, b := range spots {
				if !m.Joined(a, b) || m.graph.inSight(a, b) {
					continue
				}
				got, _ := s.measure(a.pos, b.pos, m.view(a), m.view(b), math.MaxInt)
				if _, want := lastBend(m.field(a), m.view(b)); got != want {
					t.Fatalf("seed %d: %v to %v is %d, want %d", seed, a.At, b.At, got, want)
				}
			}
		}
	}
}
