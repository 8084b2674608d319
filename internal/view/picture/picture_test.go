package picture

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
	"auction_routing/internal/travel"
	"auction_routing/internal/view/palette"
)

// tour has one robot at the origin visit all targets, in the order of their ids.
func tour(floor travel.Floor, targets ...mission.Job) *Picture {
	p := planner.New(&mission.Mission{Robots: []mission.Robot{{Name: "a&b"}}, Jobs: targets}, floor)
	return &Picture{Problem: p, Routes: planner.Routes{p.Unsold(nil)}}
}

func rendered(t *testing.T, p *Picture, ext string) *bytes.Buffer {
	t.Helper()
	var b bytes.Buffer
	if _, err := p.render(ext).WriteTo(&b); err != nil {
		t.Fatal(err)
	}
	return &b
}

func svgTexts(t *testing.T, p *Picture) (texts []string) {
	t.Helper()
	decoder := xml.NewDecoder(rendered(t, p, ".svg"))
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts
		} else if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok {
			texts = append(texts, string(text))
		}
	}
}

func TestNamesStayTextInSVG(t *testing.T) {
	const id = `</text><script>$\x$ 100%d`
	p := tour(travel.Open{}, mission.Target(id, mission.Point{X: 5}), mission.Target("z", mission.Point{X: 9}))
	p.Routes[0] = []int{0}
	texts := svgTexts(t, p)
	for _, want := range []string{id, "a&b (1)", "unassigned (1)"} {
		if !slices.Contains(texts, want) {
			t.Errorf("%q is not among %q", want, texts)
		}
	}
}

func TestNamesInOtherScripts(t *testing.T) {
	p := tour(travel.Open{}, mission.Target("咖啡机", mission.Point{X: 5}), mission.Target("склад\ufffe", mission.Point{X: 9}))
	if texts := svgTexts(t, p); !slices.Contains(texts, "咖啡机") || !slices.Contains(texts, "склад\ufffd") {
		t.Errorf("got %q", texts)
	}
	for name, want := range map[string]int{"a.svg": 0, "a.png": 1} {
		if warnings, err := p.Save(filepath.Join(t.TempDir(), name)); err != nil || len(warnings) != want {
			t.Errorf("%s: got %q, %v", name, warnings, err)
		}
	}
}

func TestATargetFarOffTheMapIsShownAtItsEdge(t *testing.T) {
	g := &mission.Grid{Width: 50, Height: 50, Resolution: 0.1, Origin: mission.Point{X: -1, Y: -1}, Cells: make([]int8, 2500)}
	p := tour(travel.Open{}, mission.Target("far", mission.Point{X: 9000}))
	p.Grid, p.Routes[0] = g, nil
	if view, texts := p.view(nil), svgTexts(t, p); view.Size().X > 6 || !slices.Contains(texts, "far, far off at (9000, 0)") {
		t.Errorf("the view is %v, with %q", view, texts)
	}
}

func TestLabelsThatDoNotFitAreLeftOut(t *testing.T) {
	var crowd []mission.Job
	for _, id := range "abcdefgh" {
		crowd = append(crowd, mission.Target("crowded-"+string(id), mission.Point{X: 1, Y: 5}))
	}
	texts := svgTexts(t, tour(travel.Open{}, crowd...))
	if !slices.Contains(texts, "crowded-a") || slices.Contains(texts, "crowded-h") {
		t.Errorf("want the first label and not the last, got %q", texts)
	}
}

func TestALongTitleIsNotCutOff(t *testing.T) {
	p := tour(travel.Open{}, mission.Target("a", mission.Point{Y: 100}))
	p.Title = strings.Repeat("M", 70)
	img, err := png.Decode(rendered(t, p, ".png"))
	if err != nil {
		t.Fatal(err)
	}
	for y := range img.Bounds().Dy() {
		for x := range 10 {
			if img.At(x, y) != img.At(0, 0) {
				t.Fatalf("the margin has ink at (%d, %d)", x, y)
			}
		}
	}
}

func TestAxesAreEqual(t *testing.T) {
	p := tour(travel.Open{}, mission.Target("a", mission.Point{X: 300, Y: 100}))
	img, err := png.Decode(rendered(t, p, ".png"))
	if err != nil {
		t.Fatal(err)
	}
	var route image.Rectangle
	for x := range int(longSide.Dots(dpi)) { // short of the legend
		for y := range img.Bounds().Dy() {
			if color.RGBAModel.Convert(img.At(x, y)) == palette.Robot(0) {
				route = route.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	// The start's mark adds the same few pixels to both sides.
	mark := startMark.Radius.Dots(dpi) * 0.75
	if slope := (float64(route.Dy()) - mark) / (float64(route.Dx()) - mark); math.Abs(slope-1.0/3) > 0.005 {
		t.Errorf("a slope of 1/3 is drawn as %v, in %v", slope, route)
	}
}

func TestRoutesGoAroundWallsAndHome(t *testing.T) {
	g := &mission.Grid{Width: 50, Height: 50, Resolution: 0.1, Origin: mission.Point{X: -1, Y: -1}, Cells: make([]int8, 2500)}
	for y := range 30 { // a wall at x = 1, up to y = 2
		g.Cells[y*g.Width+20] = mission.Occupied
	}
	floor, err := travel.NewMap(g, travel.Options{RobotRadius: 0.2})
	if err != nil {
		t.Fatal(err)
	}
	p := tour(floor, mission.Target("a", mission.Point{X: 2}))
	p.Problem.Robots[0].End = p.Problem.Robots[0].Start
	path := p.paths()[0]
	if !slices.ContainsFunc(path, func(at mission.Point) bool { return at.Y > 2 }) || r2.Norm(path[len(path)-1]) > 0.1 {
		t.Errorf("the path is %v", path)
	}
}

func TestThinWallsSurviveShrinking(t *testing.T) {
	g := &mission.Grid{Width: 100, Height: 100, Resolution: 1, Cells: make([]int8, 100*100)}
	g.Cells[7*100+93] = mission.Occupied
	img := floorLayer{g, r2.NewBox(0, 0, 150, 100)}.image(3, 2)
	want := []uint8{paper.Y, paper.Y, unknown.Y, paper.Y, wall.Y, unknown.Y}
	if !bytes.Equal(img.Pix, want) {
		t.Errorf("pixels are %v, want %v", img.Pix, want)
	}
}
