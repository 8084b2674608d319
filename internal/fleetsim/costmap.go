package fleetsim

import (
	"math"

	"auction_routing/internal/mission"
	"auction_routing/internal/standin"
)

// costmapAround returns the marks around a robot as a grid, as Nav2 does whose global costmap has a rolling window.
func costmapAround(at mission.Point, marks []mission.Point) *mission.Grid {
	const side = 160 // cells
	corner := func(centre float64) float64 { return (math.Floor(centre/standin.CellSide) - side/2) * standin.CellSide }
	g := &mission.Grid{
		Width: side, Height: side, Resolution: standin.CellSide, Origin: mission.Point{X: corner(at.X), Y: corner(at.Y)}, Cells: make([]int8, side*side),
	}
	for _, p := range marks {
		x, y := int(math.Floor((p.X-g.Origin.X)/standin.CellSide)), int(math.Floor((p.Y-g.Origin.Y)/standin.CellSide))
		if min(x, y) >= 0 && max(x, y) < side {
			g.Cells[y*side+x] = mission.Occupied
		}
	}
	return g
}
