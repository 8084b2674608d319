package mapfile

import (
	"math"

	"auction_routing/internal/mission"
)

// unknownGrey is the shade in which map savers draw unknown space.
const unknownGrey = 205

// grid turns a picture into a grid, and counts the cells of unknown grey that
// free_thresh makes free.
func (h *header) grid(pic *picture) (grid *mission.Grid, freedGrey int) {
	var values [256]int8
	for grey := range values {
		values[grey] = h.occupancy(uint8(grey))
	}
	grid = &mission.Grid{
		Width: pic.width, Height: pic.height, Resolution: h.resolution, Origin: h.origin,
		Cells: make([]int8, len(pic.grey)),
	}
	masked := pic.translucent != nil && h.mode != raw
	for y := range pic.height {
		row, start := grid.Cells[(pic.height-1-y)*pic.width:], y*pic.width
		for x, grey := range pic.grey[start : start+pic.width] {
			row[x] = values[grey]
			if masked && pic.translucent[start+x] {
				row[x] = mission.Unknown
			}
			if grey == unknownGrey && row[x] == mission.Free {
				freedGrey++
			}
		}
	}
	return grid, freedGrey
}

// occupancy returns the value of a cell of the given shade. Like Nav2 it works
// in float32, which decides the shades that lie on a threshold.
func (h *header) occupancy(grey uint8) int8 {
	if h.mode == raw {
		if grey > uint8(mission.Occupied) {
			return mission.Unknown
		}
		return int8(grey)
	}
	p := float32(grey) / 255
	if !h.negate {
		p = 1 - p
	}
	switch {
	case p <= h.freeThresh:
		return mission.Free
	case p >= h.occupiedThresh:
		return mission.Occupied
	case h.mode == scale:
		return int8(math.Round(float64((p - h.freeThresh) / (h.occupiedThresh - h.freeThresh) * 100)))
	}
	return mission.Unknown
}
