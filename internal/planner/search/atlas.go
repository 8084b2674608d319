package search

import (
	"cmp"
	"math"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

const (
	maxTableNodes = 1200                    // above this, distances are not kept
	maxNeighbours = 48                      // in a node's list
	apart         = mission.Length(1) << 50 // stands for NoWay, so that many add up without overflow
)

// atlas gives one thread distances and neighbours. It measures only what it is
// asked for, since paths on a map are dear and a search may be very short.
type atlas struct {
	*model
	ticks int64 // the work that the thread has done

	open   bool
	points []mission.Point
	table  []mission.Length // one more than each distance, or zero if that is not known
	stride int              // zero if there is no table
	lists  [][]neighbour
}

type neighbour struct {
	node     node
	distance mission.Length
}

func newAtlas(m *model) atlas {
	n := len(m.spots)
	a := atlas{model: m, points: make([]mission.Point, n), lists: make([][]neighbour, n)}
	_, a.open = m.problem.Floor.(travel.Open)
	if n <= maxTableNodes {
		a.table, a.stride = make([]mission.Length, n*n), n
	}
	for u, spot := range m.spots {
		a.points[u].X = math.Inf(1) // never a neighbour
		if _, wanted := slices.BinarySearch(m.wanted, node(u)); spot != nil && (wanted || node(u) >= m.targets) {
			a.points[u] = spot.At
		}
	}
	return a
}

func (a *atlas) distance(u, v node) mission.Length {
	if i := uint(int(u)*a.stride + int(v)); i < uint(len(a.table)) && a.table[i] != 0 {
		return a.table[i] - 1
	}
	return a.measure(u, v)
}

func (a *atlas) measure(u, v node) (l mission.Length) {
	switch from, to := a.spots[u], a.spots[v]; {
	case from == nil || to == nil:
	case a.open:
		a.ticks += 2
		l = travel.Straight(from, to)
	default:
		a.ticks += floorTicks
		l = min(a.problem.Floor.Distance(from, to), apart)
	}
	if a.table != nil {
		a.table[int(u)*a.stride+int(v)], a.table[int(v)*a.stride+int(u)] = l+1, l+1
	}
	return l
}

// neighbours returns the nodes around u, nearest first.
func (a *atlas) neighbours(u node) []neighbour {
	if a.lists[u] == nil {
		a.lists[u] = a.survey(u)
	}
	return a.lists[u]
}

// survey picks the neighbours of u by straight lines, and orders them by the floor.
func (a *atlas) survey(u node) []neighbour {
	type candidate struct {
		node   node
		square float64
	}
	nearest, radius := make([]candidate, 0, maxNeighbours+1), math.Inf(1)
	at := a.points[u]
	for k := range a.points {
		// Going out from u spreads ties among the nodes that share a place.
		v := int(u) + k
		if v >= len(a.points) {
			v -= len(a.points)
		}
		dx, dy := a.points[v].X-at.X, a.points[v].Y-at.Y
		if square := dx*dx + dy*dy; square < radius && k > 0 {
			i := len(nearest)
			for i > 0 && nearest[i-1].square > square {
				i--
			}
			nearest = slices.Insert(nearest, i, candidate{node(v), square})
			if len(nearest) > maxNeighbours {
				nearest, radius = nearest[:maxNeighbours], nearest[maxNeighbours-1].square
			}
		}
	}
	a.ticks += int64(len(a.points)/4 + 20*len(nearest))

	list := make([]neighbour, len(nearest))
	for i, c := range nearest {
		list[i] = neighbour{c.node, a.distance(u, c.node)}
	}
	slices.SortStableFunc(list, func(x, y neighbour) int { return cmp.Compare(x.distance, y.distance) })
	return list
}
