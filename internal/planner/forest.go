package planner

import (
	"gonum.org/v1/gonum/spatial/r2"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// forestEdges returns the edge lengths of a minimum spanning forest in which
// spots[i] can join a robot at the length roots[i].
//
// This is Prim's algorithm, in O(m²) time and O(m) memory. It asks the floor for
// a distance only when the straight line says that it could matter.
func forestEdges(floor travel.Floor, spots []*travel.Spot, roots []mission.Length) []mission.Length {
	outside := make([]outsider, len(spots))
	for i, s := range spots {
		outside[i] = outsider{at: s.At, spot: s}
		outside[i].offer(roots[i])
	}
	nearest := 0
	for i := range outside {
		if outside[i].edge < outside[nearest].edge {
			nearest = i
		}
	}

	edges := make([]mission.Length, 0, len(spots))
	for len(outside) > 0 {
		joined, last := outside[nearest], len(outside)-1
		outside[nearest], outside = outside[last], outside[:last]
		edges = append(edges, joined.edge)

		shortest := mission.NoWay + 1
		for i := range outside {
			o := &outside[i]
			if r2.Norm2(r2.Sub(o.at, joined.at)) < o.radius2 {
				if l := floor.Distance(joined.spot, o.spot); l < o.edge {
					o.offer(l)
				}
			}
			if o.edge < shortest {
				nearest, shortest = i, o.edge
			}
		}
	}
	return edges
}

// outsider is a spot that is not yet in the forest.
type outsider struct {
	at      mission.Point
	radius2 float64        // in square metres; nothing further away can shorten edge
	edge    mission.Length // its shortest way in
	spot    *travel.Spot
}

func (o *outsider) offer(edge mission.Length) {
	const rounding = 2 // spots are measured from the nearest micrometre
	radius := (edge + rounding).Metres()
	o.edge, o.radius2 = edge, radius*radius
}
