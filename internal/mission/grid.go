package mission

import (
	"fmt"
	"image"
	"slices"
)

// Grid is an occupancy grid, as in nav_msgs/OccupancyGrid.
type Grid struct {
	Width, Height int
	Resolution    float32 // metres per cell; a float32 as on the wire, so that files and topics agree
	Origin        Point   // the lower left corner of cell (0, 0)
	Cells         []int8  // row by row from the bottom
}

// Values of a cell. Like Nav2's static layer, we take 1 to 99 for free.
const (
	Unknown  int8 = -1
	Free     int8 = 0
	Occupied int8 = 100
)

// Limits on a grid.
const (
	MaxCells      = 64 << 20
	MaxGridSide   = 1 << 15
	MinResolution = 0.001
	MaxResolution = 100
)

// ValidateGridSize refuses a size past the limits, so that callers can do so
// before they allocate.
func ValidateGridSize(width, height int) error {
	if width <= 0 || height <= 0 {
		return fmt.Errorf("the map is empty: %d x %d cells", width, height)
	}
	if width > MaxGridSide || height > MaxGridSide || width*height > MaxCells {
		return fmt.Errorf("the map has %d x %d cells, past the limit of %d a side and %d in all",
			width, height, MaxGridSide, MaxCells)
	}
	return nil
}

// Validate names the first thing that is wrong with g.
func (g *Grid) Validate() error {
	if err := ValidateGridSize(g.Width, g.Height); err != nil {
		return err
	}
	if len(g.Cells) != g.Width*g.Height {
		return fmt.Errorf("the map is %d x %d cells but holds %d values", g.Width, g.Height, len(g.Cells))
	}
	if !within(float64(g.Resolution), MinResolution, MaxResolution) {
		return fmt.Errorf("the map's resolution is %v, outside %v to %v m", g.Resolution, MinResolution, MaxResolution)
	}
	if err := ValidatePoint(g.Origin); err != nil {
		return fmt.Errorf("the map's origin: %w", err)
	}
	return nil
}

// Known returns the smallest box of cells that leaves out only unknown ones.
func (g *Grid) Known() image.Rectangle {
	var known image.Rectangle
	for y := range g.Height {
		row := g.Cells[y*g.Width : (y+1)*g.Width]
		for len(row) > 0 && row[len(row)-1] == Unknown {
			row = row[:len(row)-1]
		}
		first := 0
		for first < len(row) && row[first] == Unknown {
			first++
		}
		known = known.Union(image.Rect(first, y, len(row), y+1))
	}
	return known
}

// Equal reports whether two grids show the same. Either may be nil.
func (g *Grid) Equal(other *Grid) bool {
	if g == nil || other == nil {
		return g == other
	}
	return g.Width == other.Width && g.Resolution == other.Resolution && g.Origin == other.Origin && slices.Equal(g.Cells, other.Cells)
}
