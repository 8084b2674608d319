package jam

import (
	"cmp"
	"math"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/traffic/routing"
	"auction_routing/internal/travel"
)

// region is the part of the floor's lattice that lies around a group of robots.
type region struct {
	scene   *routing.Scene
	lattice *travel.Lattice
	nodes   []*node // the nearest to a robot first
	byCell  map[travel.Cell]*node
}

type node struct {
	travel.Node
	cell       travel.Cell
	neighbours []*node

	vertex int     // the nearest, by the way there
	back   *node   // the next node on that way; nil at the vertex
	cost   float64 // of that way
}

// flood returns so many nodes around the robots. It reaches far along a corridor, and only a few metres in a hall.
func flood(scene *routing.Scene, robots []Robot, nodes int) *region {
	r := &region{scene: scene, lattice: scene.Floor.Lattice(scene.Radius), byCell: map[travel.Cell]*node{}}
	for _, robot := range robots {
		for _, cell := range scene.Boarding(robot.At) {
			r.add(cell)
		}
	}
	for done := 0; done != len(r.nodes); done++ { // the list grows meanwhile
		n := r.nodes[done]
		for k, d := range travel.Neighbours {
			cell := n.cell.Plus(d)
			if n.Links&(1<<k) == 0 {
				continue
			}
			if len(r.nodes) < nodes {
				r.add(cell)
			}
			if next := r.byCell[cell]; next != nil {
				n.neighbours = append(n.neighbours, next)
			}
		}
	}
	return r
}

func (r *region) add(cell travel.Cell) {
	if n := r.lattice.Node(cell); r.byCell[cell] == nil && r.scene.Vacant(n.At) {
		r.byCell[cell] = &node{Node: n, cell: cell, cost: math.Inf(1)}
		r.nodes = append(r.nodes, r.byCell[cell])
	}
}

// scatter picks the places of vertices, so many metres apart. The roomiest come first, which puts one in the middle of each
// junction. Where there is room everywhere they form a square grid through origin, whose edges keep clear of other vertices.
func (r *region) scatter(spacing float64, origin travel.Cell) (places []mission.Point) {
	pitch := int(math.Ceil(spacing / r.lattice.Step))
	rank := func(n *node) int {
		const levels = 100 // per metre of room
		rank := 2 * int(n.Room*levels)
		if (n.cell.X-origin.X)%pitch == 0 && (n.cell.Y-origin.Y)%pitch == 0 {
			rank++
		}
		return rank
	}
	candidates := slices.DeleteFunc(slices.Clone(r.nodes), func(n *node) bool {
		return float64(n.Room) < r.scene.Berth && slices.ContainsFunc(n.neighbours, func(o *node) bool { return o.Room > n.Room+travel.Stride })
	})
	slices.SortFunc(candidates, func(a, b *node) int { return cmp.Or(rank(b)-rank(a), a.cell.Y-b.cell.Y, a.cell.X-b.cell.X) })
	var reached []*node
	for _, n := range candidates {
		if !slices.ContainsFunc(places, func(p mission.Point) bool { return travel.Apart(p, n.At) < spacing }) {
			n.vertex, n.cost = len(places), 0
			places = append(places, n.At)
			reached = append(reached, n)
		}
	}
	for i := 0; i < len(reached); i++ {
		n := reached[i]
		for _, next := range n.neighbours {
			if cost := n.cost + travel.Apart(n.At, next.At); cost < next.cost {
				next.vertex, next.back, next.cost = n.vertex, n, cost
				reached = append(reached, next)
			}
		}
	}
	return places
}

// border is where the floor that is nearest to one vertex meets that of another.
type border struct {
	a, b *node
	cost float64
}

// borders returns the shortest crossing between each two neighbouring vertices, the shortest first.
func (r *region) borders() []border {
	var all []border
	for _, a := range r.nodes {
		for _, b := range a.neighbours {
			if a.vertex < b.vertex {
				all = append(all, border{a, b, a.cost + travel.Apart(a.At, b.At) + b.cost})
			}
		}
	}
	slices.SortStableFunc(all, func(x, y border) int { return cmp.Compare(x.cost, y.cost) })
	seen := map[[2]int]bool{}
	return slices.DeleteFunc(all, func(b border) bool {
		pair := [2]int{b.a.vertex, b.b.vertex}
		known := seen[pair]
		seen[pair] = true
		return known
	})
}

// path returns the way across a border, from node to node.
func (b border) path() (path travel.Line) {
	for n := b.a; n != nil; n = n.back {
		path = append(path, n.At)
	}
	slices.Reverse(path)
	for n := b.b; n != nil; n = n.back {
		path = append(path, n.At)
	}
	return path
}

// nodeNear returns the node at p or beside it, or nil if p is outside the region.
func (r *region) nodeNear(p mission.Point) *node {
	cell := r.lattice.Cell(p)
	n := r.byCell[cell]
	for _, d := range travel.Neighbours {
		n = cmp.Or(n, r.byCell[cell.Plus(d)])
	}
	return n
}

// exit returns the last node before a way leaves the region, and whether it does.
func (r *region) exit(way travel.Line) (last *node, leaves bool) {
	for s := 0.0; s < way.Length()+r.lattice.Step; s += r.lattice.Step {
		n := r.nodeNear(way.At(s))
		if n == nil && last != nil {
			return last, true
		}
		last = n
	}
	return last, false
}
