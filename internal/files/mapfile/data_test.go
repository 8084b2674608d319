package mapfile

import (
	"os"
	"path/filepath"
	"testing"

	"auction_routing/internal/mission"
)

// The counts were recorded with every pixel equal to GraphicsMagick 1.3.40's.
func TestPublicMaps(t *testing.T) {
	dir := os.Getenv("AUCTION_DATA")
	if dir == "" {
		t.Skip("AUCTION_DATA does not name the folder of public data")
	}
	type summary struct{ width, height, free, occupied, unknown, warnings int }
	for name, want := range map[string]summary{
		"aws_small_warehouse_005/map":      {286, 423, 93698, 3673, 23607, 0},
		"nav2_depot_jazzy/depot":           {604, 307, 179481, 5947, 0, 1},
		"nav2_tb3_sandbox/tb3_sandbox":     {384, 384, 7903, 870, 138683, 0},
		"nav2_warehouse/warehouse":         {1006, 1674, 1422292, 30951, 230801, 0},
		"nav2_warehouse/warehouse_keepout": {1006, 1674, 1388265, 66742, 229037, 0},
		"ros1_negate_yaw/testmap2":         {12, 12, 88, 56, 0, 1},
		"tb3_house/turtlebot3_house":       {311, 223, 66553, 2800, 0, 1},
		"tb4_maze/maze":                    {670, 669, 313351, 10650, 124229, 0},
		"user_abs_path_png/map":            {384, 321, 47952, 5515, 69797, 1},
		"user_ascii_p2/map":                {500, 500, 20090, 11860, 218050, 0},
		"user_raw_rgba/3_1_16_limit":       {958, 982, 0, 0, 747457, 0},
		"user_rgba/maze":                   {400, 400, 150968, 6064, 2968, 0},
		"user_rgba/maze_virtual_walls":     {400, 400, 153362, 4893, 1745, 0},
	} {
		grid, warnings := mustLoad(t, filepath.Join(dir, "maps", name+".yaml"))
		var count [256]int
		for _, value := range grid.Cells {
			count[value-mission.Unknown]++
		}
		got := summary{grid.Width, grid.Height, count[1+mission.Free], count[1+mission.Occupied], count[0], len(warnings)}
		if got != want {
			t.Errorf("%s: got %+v, want %+v", name, got, want)
		}
	}
}
