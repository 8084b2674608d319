package planner

import (
	"gonum.org/v1/gonum/spatial/r2"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// attachment is the edge by which a spot joins a forest.
type attachment struct {
	parent int // another spot, or Root
	weight mission.Length
}

// spanningForest returns the attachment of each spot in a minimum spanning forest. An
// edge between two spots weighs its length plus the penalties of both, and the
// edge from spots[i] to a robot weighs roots[i].
//
// This is Prim's algorithm, in O(m²) time and O(m) memory. It asks the floor for
// a distance only when the straight line says that it could matter.
func spanningForest(floor travel.Floor, spots []*travel.Spot, roots, penalties []mission.Length) []attachment {
	attachments := make([]attachment, len(spots))
	outside := make([]outsider, len(spots))
	nearest := 0
	for i, s := range spots {
		attachments[i], outside[i] = attachment{Root, roots[i]}, outsider{at: s.At, index: i}
		outside[i].offer(roots[i], penalties[i])
		if roots[i] < roots[nearest] {
			nearest = i
		}
	}

	for len(outside) > 0 {
		joined, last := outside[nearest], len(outside)-1
		outside[nearest], outside = outside[last], outside[:last]
		j, toll := joined.index, penalties[joined.index].Metres()

		lightest := mission.NoWay + 1
		for k := range outside {
			o := &outside[k]
			if radius := o.reach - toll; r2.Norm2(r2.Sub(o.at, joined.at)) < radius*radius && radius > 0 {
				i := o.index
				if w := floor.Distance(spots[j], spots[i]) + penalties[j] + penalties[i]; w < o.weight {
					attachments[i] = attachment{j, w}
					o.offer(w, penalties[i])
				}
			}
			if o.weight < lightest {
				nearest, lightest = k, o.weight
			}
		}
	}
	return attachments
}

// outsider is a spot that is not yet in the forest.
type outsider struct {
	at     mission.Point
	reach  float64        // in metres; no spot without a penalty can lower weight from further away
	weight mission.Length // of its lightest way in
	index  int
}

func (o *outsider) offer(weight, penalty mission.Length) {
	// Spots are measured from the nearest micrometre. The margin also covers the
	// errors of floating point, which therefore never change the forest.
	const rounding = 2
	o.weight, o.reach = weight, (weight - penalty + rounding).Metres()
}
