package picture

import (
	"image"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"auction_routing/internal/mission"
)

// view returns the part of the floor to show: the known part of the map, and everything that is drawn on it
// or near it. What lies far off the map would shrink that to a dot.
func (p *Picture) view(paths [][]mission.Point) r2.Box {
	var points []mission.Point
	for _, r := range p.Problem.Robots {
		points = append(points, r.At)
		if r.Home != nil {
			points = append(points, *r.Home)
		}
	}
	for _, t := range p.Problem.Stops {
		points = append(points, t.At)
	}
	if p.Grid != nil {
		if known := p.Grid.Known(); !known.Empty() {
			low, high := corner(p.Grid, known.Min), corner(p.Grid, known.Max)
			room := max(high.X-low.X, high.Y-low.Y) / 4
			near := r2.NewBox(low.X-room, low.Y-room, high.X+room, high.Y+room)
			points = append(slices.DeleteFunc(points, func(at mission.Point) bool { return !near.Contains(at) }), low, high)
		}
	}
	for _, path := range paths {
		points = append(points, path...)
	}

	var low, high mission.Point
	for i, at := range points {
		if i == 0 {
			low, high = at, at
		}
		low = mission.Point{X: min(low.X, at.X), Y: min(low.Y, at.Y)}
		high = mission.Point{X: max(high.X, at.X), Y: max(high.Y, at.Y)}
	}
	// A single point or a row still gets room for the title and the axes.
	size := r2.Sub(high, low)
	long := max(size.X, size.Y, 1)
	half := mission.Point{X: max(size.X, 0.75*long)/2 + long/30, Y: max(size.Y, long/4)/2 + long/30}
	centre := r2.Scale(0.5, r2.Add(low, high))
	return r2.Box{Min: r2.Sub(centre, half), Max: r2.Add(centre, half)}
}

// corner returns the lower left corner of a cell.
func corner(g *mission.Grid, cell image.Point) mission.Point {
	return r2.Add(g.Origin, r2.Scale(float64(g.Resolution), mission.Point{X: float64(cell.X), Y: float64(cell.Y)}))
}

// floorLayer draws the map.
type floorLayer struct {
	grid *mission.Grid
	view r2.Box
}

// Plot implements plot.Plotter.
func (l floorLayer) Plot(c draw.Canvas, _ *plot.Plot) {
	pixels := func(side vg.Length) int { return int(math.Ceil(side.Dots(dpi))) }
	c.DrawImage(c.Rectangle, l.image(pixels(c.Size().X), pixels(c.Size().Y)))
}

// image gives each pixel the darkest of the cells under it: a library's scaler
// would blur a small map and fade the thin walls of a large one.
func (l floorLayer) image(width, height int) *image.Gray {
	g := l.grid
	cells := func(pixel, pixels int, low, high, origin float64) (first, last int) {
		cell := func(p int) int {
			return int(math.Floor((low + (high-low)*float64(p)/float64(pixels) - origin) / float64(g.Resolution)))
		}
		return cell(pixel), max(cell(pixel), cell(pixel+1)-1)
	}
	img := image.NewGray(image.Rect(0, 0, width, height))
	for py := range height {
		bottom, top := cells(py, height, l.view.Min.Y, l.view.Max.Y, g.Origin.Y)
		for px := range width {
			left, right := cells(px, width, l.view.Min.X, l.view.Max.X, g.Origin.X)
			darkest := mission.Unknown
			for y := max(bottom, 0); y <= min(top, g.Height-1); y++ {
				for x := max(left, 0); x <= min(right, g.Width-1); x++ {
					darkest = max(darkest, g.Cells[y*g.Width+x])
				}
			}
			img.SetGray(px, height-1-py, shade(darkest))
		}
	}
	return img
}

func shade(cell int8) color.Gray {
	switch {
	case cell >= mission.Occupied:
		return wall
	case cell < mission.Free:
		return unknown
	}
	return paper
}
