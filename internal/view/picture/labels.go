package picture

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
)

// maxLabels is the number of robots and targets past which names would hide the routes.
const maxLabels = 80

// labelLayer writes each name beside its mark, where it covers no other mark or name.
type labelLayer struct{ *Picture }

type label struct {
	text string
	mark vg.Rectangle
}

// Plot implements plot.Plotter.
func (l labelLayer) Plot(c draw.Canvas, chart *plot.Plot) {
	if len(l.Problem.Robots)+len(l.Problem.Stops) > maxLabels {
		return
	}
	place := placer(c, chart)
	var labels []label
	var taken []vg.Rectangle
	add := func(text string, p mission.Point, radius vg.Length) {
		if p.X < chart.X.Min || p.X > chart.X.Max || p.Y < chart.Y.Min || p.Y > chart.Y.Max {
			text += fmt.Sprintf(", far off at (%.6g, %.6g)", p.X, p.Y)
		}
		at, reach := place(p), vg.Point{X: radius, Y: radius}
		mark := vg.Rectangle{Min: at.Sub(reach), Max: at.Add(reach)}
		labels, taken = append(labels, label{text, mark}), append(taken, mark)
	}
	for _, r := range l.Problem.Robots {
		add(l.letters.spell(r.Name), r.At, homeMark.Radius)
	}
	for _, t := range l.Problem.Stops {
		add(l.letters.spell(t.Label(t.Index))+times(&t), t.At, unassignedMark.Radius)
	}

	style := plainText(8)
	style.XAlign, style.YAlign = draw.XCenter, draw.YCenter
	for _, label := range labels {
		size := vg.Point{X: textWidth(style, label.text) + 2, Y: style.Height(label.text)}
		if box, ok := findRoom(c, taken, label.mark, size); ok {
			taken = append(taken, box)
			c.SetColor(color.NRGBA{R: 0xff, G: 0xff, B: 0xff, A: 0xc0})
			c.Fill(box.Path())
			c.FillText(style, box.Min.Add(size.Scale(0.5)), label.text)
		}
	}
}

// times describes a stop's window and its job's period, if there are any.
func times(s *planner.Stop) (text string) {
	short := func(c mission.Cost) string { return strconv.FormatFloat(math.Round(c.Seconds()), 'f', -1, 64) }
	switch {
	case s.Earliest != 0 && s.Latest != 0:
		text = " " + short(s.Earliest) + "–" + short(s.Latest) + " s"
	case s.Earliest != 0:
		text = " from " + short(s.Earliest) + " s"
	case s.Latest != 0:
		text = " by " + short(s.Latest) + " s"
	}
	if s.Every != 0 && s.Leads() {
		text += " every " + short(s.Every) + " s"
	}
	return text
}

// findRoom tries a box of the given size above, below, right and left of mark.
func findRoom(c draw.Canvas, taken []vg.Rectangle, mark vg.Rectangle, size vg.Point) (vg.Rectangle, bool) {
	const gap = 0.5
	centred := mark.Min.Add(mark.Size().Sub(size).Scale(0.5))
	for _, at := range []vg.Point{
		{X: centred.X, Y: mark.Max.Y + gap},
		{X: centred.X, Y: mark.Min.Y - gap - size.Y},
		{X: mark.Max.X + gap, Y: centred.Y},
		{X: mark.Min.X - gap - size.X, Y: centred.Y},
	} {
		box := vg.Rectangle{Min: at, Max: at.Add(size)}
		overlaps := func(r vg.Rectangle) bool {
			return r.Min.X < box.Max.X && box.Min.X < r.Max.X && r.Min.Y < box.Max.Y && box.Min.Y < r.Max.Y
		}
		if c.Contains(box.Min) && c.Contains(box.Max) && !slices.ContainsFunc(taken, overlaps) {
			return box, true
		}
	}
	return vg.Rectangle{}, false
}
