package travel

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"auction_routing/internal/mission"
)

func TestLine(t *testing.T) {
	corner, never := Line{{}, {X: 3}, {X: 3, Y: 4}}, math.Inf(1)
	place, off := corner.Nearest(mission.Point{X: 4, Y: 1})
	from, to := corner.Within(Line{{X: 3, Y: 2}}, 0.5)
	for name, c := range map[string]struct{ got, want any }{
		"cut round a corner": {corner.Cut(2, 4), Line{{X: 2}, {X: 3}, {X: 3, Y: 1}}},
		"cut at a corner":    {corner.Cut(3, 3), Line{{X: 3}}},
		"cut past the end":   {corner.From(9), Line{{X: 3, Y: 4}}},
		"nearest":            {[]float64{place, off}, []float64{4, 1}},
		"gap":                {corner.Gap(Line{{X: 1, Y: 2}, {X: 2, Y: 2}}), 1.0},
		"gap at a crossing":  {corner.Gap(Line{{X: 1, Y: -5}, {X: 1, Y: 5}}), 0.0},
		"within":             {[]float64{from, to}, []float64{4.5, 5.5}},
		"clear":              {corner.Clear(Line{{X: 3, Y: 2}}, 0.5), 4.5},
		"clear all along":    {corner.Clear(Line{{X: 5}}, 0.5), never},
		"clear leading away": {corner.Clear(Line{{X: -0.1}}, 0.5), never},
		"not coming closer":  {corner.Clear(Line{{X: 0.1, Y: 0.3}}, 0.5), 0.0},
		"nor running beside": {corner.Clear(Line{{Y: 0.3}, {X: 2, Y: 0.3}}, 0.5), 0.0},
	} {
		if diff := cmp.Diff(c.want, c.got, cmpopts.EquateApprox(0, 1.01*Stride)); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

func TestALatticeLeadsThroughAGapNarrowerThanItsStep(t *testing.T) {
	const side, gap = 60, 10 // cells; the robot's centre has two of them to pass in, half a step
	grid := &mission.Grid{Width: side, Height: side, Resolution: 0.05, Cells: make([]int8, side*side)}
	for offset := range 8 {
		for y := range side {
			grid.Cells[y*side+side/2] = mission.Occupied
			if y >= 20+offset && y < 20+offset+gap {
				grid.Cells[y*side+side/2] = mission.Free
			}
		}
		m, err := NewMap(grid, Options{RobotRadius: DefaultRobotRadius})
		if err != nil {
			t.Fatal(err)
		}
		l := m.Lattice(DefaultRobotRadius)
		start := l.Cell(mission.Point{X: 0.5, Y: 0.5})
		reached, stack := map[Cell]bool{start: true}, []Cell{start}
		for ; len(stack) > 0; stack = stack[1:] {
			for i, d := range Neighbours {
				if next := stack[0].Plus(d); l.Node(stack[0]).Links&(1<<i) != 0 && !reached[next] {
					if !m.InSight(l.Node(stack[0]).At, l.Node(next).At) {
						t.Fatalf("the link from %v to %v leads through the wall", stack[0], next)
					}
					reached[next], stack = true, append(stack, next)
				}
			}
		}
		if !reached[l.Cell(mission.Point{X: 2.5, Y: 2.5})] {
			t.Errorf("no way through the gap at offset %d", offset)
		}
	}
}
