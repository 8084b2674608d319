package picture

import (
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
	"auction_routing/internal/view/palette"
)

var (
	paper   = color.Gray{Y: 0xff}
	unknown = color.Gray{Y: 0xe4}
	wall    = color.Gray{Y: 0x70}
	ink     = color.Gray{Y: 0x00}

	// Robots that share a colour differ in their dashes.
	dashes = [][]vg.Length{nil, {6, 2}, {1.5, 1.5}}

	startMark      = draw.GlyphStyle{Color: ink, Radius: 5.5, Shape: draw.BoxGlyph{}}
	homeMark       = draw.GlyphStyle{Color: ink, Radius: 7, Shape: draw.RingGlyph{}}
	unassignedMark = draw.GlyphStyle{Color: ink, Radius: 5, Shape: boldCross{}}
	stopMarks      = map[mission.Kind]draw.GlyphStyle{
		mission.Visit:   {Color: ink, Radius: 3, Shape: draw.CircleGlyph{}},
		mission.Pickup:  {Color: ink, Radius: 5, Shape: arrowhead(1)},
		mission.Dropoff: {Color: ink, Radius: 5, Shape: arrowhead(-1)},
	}
)

func lineOf(robot int) draw.LineStyle {
	return draw.LineStyle{
		Color:  palette.Robot(robot),
		Dashes: dashes[robot/palette.Size%len(dashes)],
		Width:  1.5,
	}
}

// arrowhead is a triangle that points up, or down if it is negative.
type arrowhead vg.Length

// DrawGlyph implements draw.GlyphDrawer.
func (a arrowhead) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, at vg.Point) {
	r, up := style.Radius, style.Radius*vg.Length(a)
	c.FillPolygon(style.Color, []vg.Point{{X: at.X, Y: at.Y + up}, {X: at.X - r, Y: at.Y - up*0.7}, {X: at.X + r, Y: at.Y - up*0.7}})
}

// boldCross is a cross with a white edge, which shows on a wall too.
type boldCross struct{}

// DrawGlyph implements draw.GlyphDrawer.
func (boldCross) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, at vg.Point) {
	r := style.Radius * 0.7
	for _, line := range []draw.LineStyle{{Color: paper, Width: r}, {Color: style.Color, Width: r / 2}} {
		c.StrokeLine2(line, at.X-r, at.Y-r, at.X+r, at.Y+r)
		c.StrokeLine2(line, at.X-r, at.Y+r, at.X+r, at.Y-r)
	}
}

// legend names as many robots as have a line of their own, and the marks in use.
func (p *Picture) legend() plot.Legend {
	legend := plot.NewLegend()
	legend.TextStyle, legend.Top, legend.Left, legend.Padding = plainText(10), true, true, 4
	robots := p.Problem.Robots
	named := min(len(robots), palette.Size*len(dashes))
	for r, robot := range robots[:named] {
		legend.Add(fmt.Sprintf("%s (%d)", p.letters.spell(robot.Name), len(p.Routes[r])), &plotter.Line{LineStyle: lineOf(r)})
	}
	if named < len(robots) {
		legend.Add(fmt.Sprintf("and %d more", len(robots)-named))
	}
	legend.Add("start", &plotter.Scatter{GlyphStyle: startMark})
	legend.Add("target", &plotter.Scatter{GlyphStyle: stopMarks[mission.Visit]})
	if slices.ContainsFunc(p.Problem.Stops, func(s planner.Stop) bool { return s.Delivery }) {
		for _, kind := range []mission.Kind{mission.Pickup, mission.Dropoff} {
			legend.Add(string(kind), &plotter.Scatter{GlyphStyle: stopMarks[kind]})
		}
	}
	if slices.ContainsFunc(robots, func(r planner.Robot) bool { return r.Home != nil }) {
		legend.Add("home", &plotter.Scatter{GlyphStyle: homeMark})
	}
	if n := len(p.Problem.Unsold(p.Routes)); n > 0 {
		legend.Add(fmt.Sprintf("unassigned (%d)", n), &plotter.Scatter{GlyphStyle: unassignedMark})
	}
	return legend
}
