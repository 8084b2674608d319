package travel

import (
	"slices"

	"auction_routing/internal/mission"
)

// Pieces returns convex areas that together cover an outline, and no more. The hull of an L-shaped corridor
// would take in the rooms beside it. The outline's sides must not cross.
//
// It cuts off one triangle after another ("ear clipping"), until what is left is convex.
func Pieces(outline []mission.Point) (pieces []Area) {
	corners := slices.Compact(slices.Clone(outline))
	if n := len(corners); n > 1 && corners[0] == corners[n-1] {
		corners = corners[:n-1]
	}
	var twiceTheArea float64
	for i := 2; i < len(corners); i++ {
		twiceTheArea += leftOf(corners[0], corners[i-1], corners[i])
	}
	if twiceTheArea < 0 {
		slices.Reverse(corners)
	}
	for !convex(corners) {
		i := ear(corners)
		if i < 0 { // the outline touches itself
			break
		}
		pieces = append(pieces, Hull(cornerAt(corners, i)))
		corners = slices.Delete(corners, i, i+1)
	}
	return append(pieces, Hull(corners))
}

// cornerAt returns corner i between its two neighbours.
func cornerAt(corners []mission.Point, i int) Area {
	n := len(corners)
	return Area{corners[(i+n-1)%n], corners[i], corners[(i+1)%n]}
}

func convex(corners []mission.Point) bool {
	for i := range corners {
		if c := cornerAt(corners, i); leftOf(c[0], c[1], c[2]) < 0 {
			return false
		}
	}
	return true
}

// ear returns a corner that can be cut off without touching any other, or -1.
func ear(corners []mission.Point) int {
	for i := range corners {
		c := cornerAt(corners, i)
		within := func(p mission.Point) bool { return !slices.Contains(c, p) && c.Distance(p) == 0 }
		if leftOf(c[0], c[1], c[2]) > 0 && !slices.ContainsFunc(corners, within) {
			return i
		}
	}
	return -1
}
