// Package picture draws a plan's routes on its floor, as PNG or SVG.
package picture

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
)

const (
	longSide vg.Length = 640 // of the floor, in points
	margin   vg.Length = 10
	dpi                = 144
)

// Picture is a plan to draw.
type Picture struct {
	Title   string
	Problem *planner.Problem
	Routes  planner.Routes // one per robot; each robot has a way to its targets
	Grid    *mission.Grid  // nil for an open floor

	letters letters
}

// CheckName refuses a file name that Save has no format for.
func CheckName(path string) error {
	if ext := extension(path); ext != ".png" && ext != ".svg" {
		return fmt.Errorf("%s: the name of a picture must end in .png or .svg", path)
	}
	return nil
}

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

// Save writes the picture in the format that the end of path names.
func (p *Picture) Save(path string) (warnings []string, err error) {
	if err := CheckName(path); err != nil {
		return nil, err
	}
	var b bytes.Buffer
	if _, err := p.render(extension(path)).WriteTo(&b); err != nil {
		return nil, err
	}
	if lost := p.letters.lost; lost != "" {
		warnings = append(warnings, fmt.Sprintf("%s: the font of a PNG cannot write names such as %q, and shows ? for their letters; an .svg shows them", path, lost))
	}
	return warnings, os.WriteFile(path, b.Bytes(), 0o666)
}

func (p *Picture) render(ext string) io.WriterTo {
	p.letters = letters{ownFont: ext == ".png"}
	chart, legend := p.chart(), p.legend()
	size := equalAxes(chart)
	if title := &chart.Title.TextStyle; title.Width(chart.Title.Text) > size.X {
		title.Font.Size *= size.X / title.Width(chart.Title.Text)
		size = equalAxes(chart)
	}
	key := legend.Rectangle(draw.Canvas{}).Size()
	width, height := size.X+key.X+3*margin, max(size.Y, key.Y+3*margin)+2*margin

	var canvas vg.CanvasWriterTo = vgsvg.New(width, height)
	if ext == ".png" {
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dpi))}
	}
	page := draw.New(canvas)
	page.SetColor(paper)
	page.Fill(page.Path())
	chart.Draw(draw.Crop(page, margin, margin+size.X-width, height-margin-size.Y, -margin))
	legend.Draw(draw.Crop(page, size.X+2*margin, 0, 0, -4*margin))
	return canvas
}

func (p *Picture) chart() *plot.Plot {
	chart := plot.New()
	chart.Title.Text, chart.Title.TextStyle.Font, chart.Title.Padding = p.letters.spell(p.Title), sans(12), margin
	chart.X.Label.Text, chart.Y.Label.Text = "x (m)", "y (m)"
	for _, axis := range []*plot.Axis{&chart.X, &chart.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font = sans(10), sans(9)
	}
	paths := p.paths()
	view := p.view(paths)
	if p.Grid != nil {
		chart.Add(floorLayer{p.Grid, view})
	}
	chart.Add(routeLayer{p, paths}, labelLayer{p})
	chart.X.Min, chart.X.Max, chart.Y.Min, chart.Y.Max = view.Min.X, view.Max.X, view.Min.Y, view.Max.Y
	return chart
}

// equalAxes returns the size at which a metre is as long on both axes.
func equalAxes(chart *plot.Plot) vg.Point {
	dx, dy := chart.X.Max-chart.X.Min, chart.Y.Max-chart.Y.Min
	floor := vg.Point{X: vg.Length(dx), Y: vg.Length(dy)}.Scale(longSide / vg.Length(max(dx, dy)))
	size := floor
	for range 4 { // the room for the ticks' labels depends a little on the size
		inside := chart.DataCanvas(draw.Canvas{Rectangle: vg.Rectangle{Max: size}})
		size = size.Add(floor.Sub(inside.Size()))
	}
	return size
}

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

// plainText draws a user's text as it is, with no markup.
func plainText(size vg.Length) text.Style {
	return text.Style{Color: ink, Font: sans(size), Handler: text.Plain{Fonts: font.DefaultCache}}
}
