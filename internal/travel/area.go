package travel

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"auction_routing/internal/mission"
)

// Area is a convex piece of floor, as its corners in anticlockwise order. With one or two it is a point or a line.
type Area []mission.Point

// Box returns the upright rectangle that has a and b as opposite corners.
func Box(a, b mission.Point) Area {
	return Hull([]mission.Point{a, {X: a.X, Y: b.Y}, b, {X: b.X, Y: a.Y}})
}

// Hull returns the smallest area that holds all points, by Andrew's monotone chain. There must be at least one.
func Hull(points []mission.Point) Area {
	sorted := slices.Compact(slices.SortedFunc(slices.Values(points), func(a, b mission.Point) int {
		return cmp.Or(cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y))
	}))
	if len(sorted) < 3 {
		return sorted
	}
	lower := chain(sorted)
	slices.Reverse(sorted)
	return append(lower, chain(sorted)...)
}

// chain returns the corners of the hull's side that runs from the first point to the last, without that last.
func chain(points []mission.Point) (corners Area) {
	const straight = 1e-9 // square metres
	for _, p := range points {
		for n := len(corners); n >= 2 && leftOf(corners[n-2], corners[n-1], p) < straight; n-- {
			corners = corners[:n-1]
		}
		corners = append(corners, p)
	}
	return corners[:len(corners)-1]
}

// leftOf is positive if p lies to the left of the line from a through b.
func leftOf(a, b, p mission.Point) float64 { return r2.Cross(r2.Sub(b, a), r2.Sub(p, a)) }

// Outline returns the line that goes once round the area.
func (a Area) Outline() Line { return slices.Concat(Line(a), Line(a[:1])) }

// Bounds returns the lower left and the upper right corner of the box round the area.
func (a Area) Bounds() (low, high mission.Point) {
	low, high = a[0], a[0]
	for _, p := range a {
		low = mission.Point{X: min(low.X, p.X), Y: min(low.Y, p.Y)}
		high = mission.Point{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
	}
	return low, high
}

// Centre returns the middle of that box.
func (a Area) Centre() mission.Point {
	low, high := a.Bounds()
	return Between(low, high, 0.5)
}

// Distance returns how far p is from the area, which is zero inside it.
func (a Area) Distance(p mission.Point) float64 {
	inside, least := len(a) > 2, math.Inf(1)
	for i, from := range a {
		to := a[(i+1)%len(a)]
		foot, _ := Foot(from, to, p)
		inside = inside && leftOf(from, to, p) >= 0
		least = min(least, Apart(foot, p))
	}
	if inside {
		return 0
	}
	return least
}

// Gap returns how near a line comes to the area.
func (a Area) Gap(l Line) float64 { return min(a.Distance(l[0]), l.Gap(a.Outline())) }

// Covers reports whether all of another area lies within so many metres of this one.
func (a Area) Covers(other Area, within float64) bool {
	return !slices.ContainsFunc(other, func(p mission.Point) bool { return a.Distance(p) > within })
}

// Grown returns an area that holds all that is within so many metres of this one.
func (a Area) Grown(metres float64) Area {
	const sides = 8
	var points []mission.Point
	for i := range sides {
		y, x := math.Sincos(2 * math.Pi * (float64(i) + 0.5) / sides)
		shift := r2.Scale(metres/math.Cos(math.Pi/sides), mission.Point{X: x, Y: y})
		for _, p := range a {
			points = append(points, r2.Add(p, shift))
		}
	}
	return Hull(points)
}

// Cuts reports whether the straight line from one point to another passes through the area. To run along its edge does not count.
func (a Area) Cuts(from, to mission.Point) bool {
	const depth = 1e-6 // metres
	enters, leaves := 0.0, 1.0
	for i, corner := range a {
		next := a[(i+1)%len(a)]
		edge := Apart(corner, next)
		start, end := leftOf(corner, next, from)-depth*edge, leftOf(corner, next, to)-depth*edge
		switch {
		case start <= 0 && end <= 0:
			return false
		case start < 0:
			enters = max(enters, start/(start-end))
		case end < 0:
			leaves = min(leaves, start/(start-end))
		}
	}
	return enters < leaves
}
