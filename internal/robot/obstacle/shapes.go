package obstacle

import (
	"cmp"
	"maps"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/travel"
)

// shapes returns the convex areas that marks make, in an order that depends on the marks alone.
func shapes(marks map[travel.Cell]mark) (obstacles []Obstacle) {
	for _, group := range groups(slices.SortedFunc(maps.Values(marks), byX)) {
		obstacles = append(obstacles, pieces(group)...)
	}
	return obstacles
}

func byX(a, b mark) int { return cmp.Or(cmp.Compare(a.at.X, b.at.X), cmp.Compare(a.at.Y, b.at.Y)) }
func byY(a, b mark) int { return cmp.Or(cmp.Compare(a.at.Y, b.at.Y), cmp.Compare(a.at.X, b.at.X)) }

// groups joins the marks that lie in neighbouring squares. No robot fits between those.
func groups(marks []mark) (groups [][]mark) {
	const side = 0.1 // metres
	squares := map[travel.Cell][]mark{}
	for _, m := range marks {
		squares[cellOf(m.at, side)] = append(squares[cellOf(m.at, side)], m)
	}
	for _, m := range marks {
		var group []mark
		for open := []travel.Cell{cellOf(m.at, side)}; len(open) > 0; open = open[1:] {
			if inside, left := squares[open[0]]; left {
				group = append(group, inside...)
				delete(squares, open[0])
				for _, d := range travel.Neighbours {
					open = append(open, open[0].Plus(d))
				}
			}
		}
		if group != nil {
			groups = append(groups, group)
		}
	}
	return groups
}

// pieces halves a group until each part fills its hull. The hull of a bent row of carts would cover the free floor in front of them.
func pieces(group []mark) []Obstacle {
	const longest = 2.5 // metres, so that a robot can see all of a piece from one place
	points, lasting := make([]mission.Point, len(group)), 0
	for i, m := range group {
		points[i] = m.at
		if m.age >= Lasting {
			lasting++
		}
	}
	hull := travel.Hull(points)
	low, high := hull.Bounds()
	if travel.Apart(low, high) <= longest && len(hull) <= ledger.MaxClosureCorners && !hollow(hull, points) {
		return []Obstacle{{Area: hull, Lasting: 2*lasting >= len(group)}}
	}
	if high.X-low.X > high.Y-low.Y {
		slices.SortFunc(group, byX)
	} else {
		slices.SortFunc(group, byY)
	}
	half := len(group) / 2
	return append(pieces(group[:half]), pieces(group[half:])...)
}

// hollow reports whether some of a hull's outline is so far from all points that it would be seen to be clear.
func hollow(hull travel.Area, points []mission.Point) bool {
	const most = clearing * 2 / 3
	return slices.ContainsFunc(travel.Sample(hull.Outline(), most/2), func(edge travel.Pose) bool {
		return !slices.ContainsFunc(points, func(p mission.Point) bool { return travel.Apart(p, edge.At) <= most })
	})
}
