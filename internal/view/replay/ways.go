package replay

import (
	"cmp"
	"reflect"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// way is the shortest path between two stops. Finding it takes time, so that is done later.
type way struct {
	ends     [2]mission.Point
	closed   *closed // as they were when it was planned; nil if there were none, or once it is surveyed
	surveyed bool
	line     []float64 // x, y, x, y and so on; empty if there is no path
}

// closed is the closures of some time, and the floor that they leave.
type closed struct {
	outlines       [][][2]float64
	beneath, floor travel.Floor
}

// over returns the floor. It serves only for drawing, so the usual radius will do.
func (c *closed) over(beneath travel.Floor) travel.Floor {
	if c == nil {
		return beneath
	}
	if c.beneath != beneath {
		var areas []travel.Area
		for _, outline := range c.outlines {
			var corners []mission.Point
			for _, corner := range outline {
				corners = append(corners, mission.Point{X: corner[0], Y: corner[1]})
			}
			areas = append(areas, travel.Hull(corners))
		}
		floor, _ := travel.Close(beneath, areas, travel.DefaultRobotRadius)
		c.beneath, c.floor = beneath, cmp.Or(floor, beneath)
	}
	return c.floor
}

// ways holds each planned way once, since successive plans share most of theirs.
type ways struct {
	ground  travel.Floor // nil until there is one
	closed  *closed
	byEnds  map[[2]mission.Point]*way
	pending []*way // the most wanted last
}

// close has the ways of later plans lead round other closures.
func (w *ways) close(outlines [][][2]float64) {
	if w.closed == nil && outlines == nil || w.closed != nil && reflect.DeepEqual(w.closed.outlines, outlines) {
		return
	}
	w.closed = nil
	if outlines != nil {
		w.closed = &closed{outlines: outlines}
	}
	clear(w.byEnds)
}

// between takes a robot that has not been seen for being at the way's end.
func (w *ways) between(from *mission.Point, to mission.Point) *way {
	ends := [2]mission.Point{to, to}
	if from != nil {
		ends[0] = *from
	}
	if w.byEnds == nil {
		w.byEnds = map[[2]mission.Point]*way{}
	}
	if w.byEnds[ends] == nil {
		w.byEnds[ends] = &way{ends: ends, closed: w.closed}
	}
	return w.byEnds[ends]
}

// want has the ways of p surveyed before all others, and each route's first ones first.
func (w *ways) want(p *adoption) {
	longest := 0
	for _, route := range p.routes {
		longest = max(longest, len(route.ways))
	}
	for i := longest - 1; i >= 0; i-- {
		for _, route := range p.routes {
			if i < len(route.ways) && !route.ways[i].surveyed {
				w.pending = append(w.pending, route.ways[i])
			}
		}
	}
}

// Survey finds one more of the planned ways, and reports whether there was one to find.
func (r *Recorder) Survey() bool {
	w := &r.ways
	if w.ground == nil || len(w.pending) == 0 {
		return false
	}
	last := len(w.pending) - 1
	w.pending[last].survey(w.ground)
	w.pending[last], w.pending = nil, w.pending[:last]
	return true
}

func (w *way) survey(floor travel.Floor) {
	if w.surveyed {
		return
	}
	floor = w.closed.over(floor)
	w.surveyed, w.closed, w.line = true, nil, []float64{}
	if mission.ValidatePoint(w.ends[0]) != nil || mission.ValidatePoint(w.ends[1]) != nil {
		return
	}
	from := floor.Foothold(w.ends[0])
	to, _ := floor.Locate(w.ends[1])
	if from == nil || to == nil {
		return
	}
	for _, corner := range floor.Path(from, to) {
		w.line = append(w.line, rounded(corner.X), rounded(corner.Y))
	}
}
