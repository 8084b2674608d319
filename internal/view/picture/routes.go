package picture

import (
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"auction_routing/internal/mission"
)

// paths returns the corners of each robot's way around the obstacles.
func (p *Picture) paths() [][]mission.Point {
	paths := make([][]mission.Point, len(p.Routes))
	for r, order := range p.Routes {
		own := p.Problem.For(r)
		robot := &own.Robots[r]
		at := robot.Start
		for _, t := range order {
			next := own.Stops[t].Spot
			paths[r] = append(paths[r], own.Floor.Path(at, next)...)
			at = next
		}
		if robot.End != nil {
			paths[r] = append(paths[r], own.Floor.Path(at, robot.End)...)
		}
	}
	return paths
}

// routeLayer draws the routes, and on them the targets and robots.
type routeLayer struct {
	*Picture
	paths [][]mission.Point
}

// Plot implements plot.Plotter.
func (l routeLayer) Plot(c draw.Canvas, chart *plot.Plot) {
	place := placer(c, chart)
	// Past a few hundred targets, lines and dots shrink to stay apart.
	thin := vg.Length(min(1, math.Pow(200/float64(1+len(l.Problem.Stops)), 0.3)))
	for r, path := range l.paths {
		points := make([]vg.Point, len(path))
		for i, at := range path {
			points[i] = place(at)
		}
		line := lineOf(r)
		line.Width *= thin
		c.StrokeLines(line, points)
	}
	mark := func(style draw.GlyphStyle, r int, at mission.Point) {
		style.Color, style.Radius = lineOf(r).Color, style.Radius*thin
		c.DrawGlyph(style, place(at))
	}
	for r, order := range l.Routes {
		for _, t := range order {
			s := &l.Problem.Stops[t]
			mark(stopMarks[s.Kind(s.Index)], r, s.At)
		}
	}
	for r, robot := range l.Problem.Robots {
		mark(startMark, r, robot.At)
		if robot.Home != nil {
			mark(homeMark, r, *robot.Home)
		}
	}
	for _, lead := range l.Problem.Unsold(l.Routes) {
		for _, t := range l.Problem.StopsOf(lead) {
			c.DrawGlyph(unassignedMark, place(l.Problem.Stops[t].At))
		}
	}
}

// placer returns the function from the map frame to the canvas. What lies beyond the view is put at its edge.
func placer(c draw.Canvas, chart *plot.Plot) func(mission.Point) vg.Point {
	x, y := chart.Transforms(&c)
	const inset = 6 // points, for its mark
	return func(p mission.Point) vg.Point {
		at := vg.Point{X: x(p.X), Y: y(p.Y)}
		if c.Contains(at) {
			return at
		}
		return vg.Point{X: min(max(at.X, c.Min.X+inset), c.Max.X-inset), Y: min(max(at.Y, c.Min.Y+inset), c.Max.Y-inset)}
	}
}
