package travel

import (
	"math/rand/v2"
	"slices"
	"testing"

	"auction_routing/internal/files/mapfile"
	"auction_routing/internal/mission"
)

func TestOnlySpecksOnSeenFloorAreCleared(t *testing.T) {
	for name, c := range map[string]struct {
		picture string
		cleared bool
	}{
		"in the open":          {"..... .??.. ...?. .....", true},
		"round a pocket":       {"..... ..?.. .?.?. #####", true},
		"by a wall":            {"##### ..?.. .....", true},
		"in a wall":            {"..... ##?## .....", false},
		"in a slanting wall":   {"#.... .#... ..?.. ...#. ....#", false},
		"at the map's edge":    {"..... ....? .....", true},
		"part of unseen space": {"..... ????? ?????", false},
		"too large":            {"#..... #????# #????# #.....", false},
		"too long":             {"#......# #??????# #......#", false},
	} {
		grid, _ := draw(c.picture)
		grid.Resolution = 0.1
		want := slices.Clone(grid.Cells)
		for i, cell := range newRaster(grid, Options{}).cells {
			if (cell == free) != (want[i] == mission.Free || want[i] == mission.Unknown && c.cleared) {
				t.Errorf("%s: cell %d is %d", name, i, cell)
			}
		}
	}
}

// sprinkled returns a copy of a grid in which 2% of the free cells are unknown.
func sprinkled(grid *mission.Grid, rng *rand.Rand) *mission.Grid {
	c := *grid
	c.Cells = slices.Clone(grid.Cells)
	for i, cell := range c.Cells {
		if cell == mission.Free && rng.IntN(50) == 0 {
			c.Cells[i] = mission.Unknown
		}
	}
	return &c
}

// checkSpecks demands that with specks a robot gets wherever it does without them, and that clearing a map's own specks joins nothing.
func checkSpecks(t *testing.T, path string) {
	t.Helper()
	grid, _, err := mapfile.Load(path)
	if err != nil {
		t.Fatal(err)
	}
	rng, opts := rand.New(rand.NewPCG(1, 1)), Options{RobotRadius: DefaultRobotRadius, Tolerance: DefaultTolerance}
	walled := *grid
	walled.Cells = slices.Clone(grid.Cells)
	for i, cell := range walled.Cells {
		if cell < mission.Free {
			walled.Cells[i] = mission.Occupied
		}
	}
	var floors [3]*Map
	for i, g := range []*mission.Grid{grid, sprinkled(grid, rng), &walled} {
		if floors[i], err = NewMap(g, opts); err != nil {
			t.Fatal(err)
		}
	}
	clean, speckled, strict := floors[0], floors[1], floors[2]
	var places []mission.Point
	for tries := 0; len(places) < 60 && tries < 100_000; tries++ {
		if x, y := rng.IntN(grid.Width), rng.IntN(grid.Height); strict.raster.row(y)[x] == free {
			places = append(places, strict.raster.point(strict.raster.centre(x, y)))
		}
	}
	for i := 1; i < len(places); i++ {
		a, b := places[i-1], places[i]
		if Reaches(speckled, a, b) != Reaches(clean, a, b) || Reaches(clean, a, b) != Reaches(strict, a, b) {
			t.Errorf("%s, from %.2f to %.2f: a way as it is: %v; with more specks: %v; with none cleared: %v",
				path, a, b, Reaches(clean, a, b), Reaches(speckled, a, b), Reaches(strict, a, b))
		}
	}
}

func TestSpecksShutNothingInTheOffice(t *testing.T) {
	checkSpecks(t, "../../examples/maps/office.yaml")
}

func TestSpecksShutAndOpenNothingOnPublicMaps(t *testing.T) {
	for _, path := range dataFiles(t, "maps/*/*.yaml") {
		checkSpecks(t, path)
	}
}
