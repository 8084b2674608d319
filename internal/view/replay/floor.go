package replay

import (
	"bytes"
	"image"
	"image/color"
	"image/png"

	"auction_routing/internal/mission"
)

// Floor is the known part of a map, as a picture.
type Floor struct {
	PNG []byte     `json:"png"`
	Box [4]float64 `json:"box"` // left, bottom, right and top, in metres
}

const maxFloorSide = 2048 // pixels

// The shades of a Floor, of which the higher hides the lower.
const (
	unknownShade uint8 = iota
	freeShade
	wallShade
)

var shades = color.Palette{color.Transparent, color.White, color.RGBA{0x5b, 0x64, 0x70, 0xff}}

// NewFloor returns nil if there is nothing to draw. On a large map several cells
// share a pixel, and a wall among them shows.
func NewFloor(g *mission.Grid) (*Floor, error) {
	if g == nil {
		return nil, nil
	}
	known := g.Known()
	if known.Empty() {
		return nil, nil
	}
	pixels := func(cells, each int) int { return (cells + each - 1) / each }
	each := pixels(max(known.Dx(), known.Dy()), maxFloorSide)
	width, height := pixels(known.Dx(), each), pixels(known.Dy(), each)
	img := image.NewPaletted(image.Rect(0, 0, width, height), shades)
	for y := range known.Dy() {
		row := g.Cells[(known.Min.Y+y)*g.Width+known.Min.X:]
		for x, cell := range row[:known.Dx()] {
			pixel := &img.Pix[img.PixOffset(x/each, height-1-y/each)]
			*pixel = max(*pixel, shadeOf(cell))
		}
	}
	var b bytes.Buffer
	if err := png.Encode(&b, img); err != nil {
		return nil, err
	}
	cell := float64(g.Resolution)
	left, bottom := g.Origin.X+cell*float64(known.Min.X), g.Origin.Y+cell*float64(known.Min.Y)
	return &Floor{b.Bytes(), [4]float64{left, bottom, left + cell*float64(width*each), bottom + cell*float64(height*each)}}, nil
}

func shadeOf(cell int8) uint8 {
	switch {
	case cell >= mission.Occupied:
		return wallShade
	case cell < mission.Free:
		return unknownShade
	}
	return freeShade
}
