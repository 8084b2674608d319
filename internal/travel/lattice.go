package travel

import (
	"math"
	"sync/atomic"

	"auction_routing/internal/mission"
)

// Lattice is a square grid of places where a robot fits, for finding paths around
// things that the map does not show. It is safe for several goroutines, and
// works out each part of a map on first use.
type Lattice struct {
	Step float64 // metres between nodes

	floor         Floor // nil if it is all open
	origin        mission.Point
	columns, rows int                    // of tiles
	tiles         []atomic.Pointer[tile] // nil if the floor has no edges
}

// Cell names a node of a Lattice.
type Cell struct{ X, Y int }

// Node is the place that stands for a cell: its centre, unless only another part of it is free.
type Node struct {
	At    mission.Point
	Room  float32 // see Floor.Room
	Free  bool
	Links uint8 // a bit for each of Neighbours that is in plain sight
}

// Neighbours holds the ways from a cell to those around it.
var Neighbours = [8]Cell{{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}, {1, -1}}

// Plus returns the cell that lies d away.
func (c Cell) Plus(d Cell) Cell { return Cell{c.X + d.X, c.Y + d.Y} }

// MostRoom is the most that Floor.Room tells, in metres.
const MostRoom = 0.4

const tileSide = 16

type tile [tileSide][tileSide]Node

func latticeStep(radius float64) float64 { return max(0.9*radius, 0.1) }

// Lattice implements Floor.
func (Open) Lattice(radius float64) *Lattice { return &Lattice{Step: latticeStep(radius)} }

// Room implements Floor.
func (Open) Room(mission.Point) float64 { return MostRoom }

// InSight implements Floor.
func (Open) InSight(_, _ mission.Point) bool { return true }

// Lattice implements Floor. A map has one, for the radius that it was built for.
func (m *Map) Lattice(float64) *Lattice { return m.lattice() }

func newLattice(m *Map) *Lattice {
	r := m.raster
	l := &Lattice{Step: latticeStep(m.radius), floor: m, origin: r.point(vec{})}
	far := l.Cell(r.point(r.centre(r.width, r.height)))
	l.columns, l.rows = far.X/tileSide+1, far.Y/tileSide+1
	l.tiles = make([]atomic.Pointer[tile], l.columns*l.rows)
	return l
}

// Endless reports whether the floor has no edges.
func (l *Lattice) Endless() bool { return l.tiles == nil }

// Cell returns the cell that holds p.
func (l *Lattice) Cell(p mission.Point) Cell {
	return Cell{int(math.Floor((p.X - l.origin.X) / l.Step)), int(math.Floor((p.Y - l.origin.Y) / l.Step))}
}

func (l *Lattice) point(c Cell, x, y float64) mission.Point {
	return mission.Point{X: l.origin.X + (float64(c.X)+x)*l.Step, Y: l.origin.Y + (float64(c.Y)+y)*l.Step}
}

// Node returns the node of a cell.
func (l *Lattice) Node(c Cell) Node {
	if l.floor == nil {
		return Node{l.point(c, 0.5, 0.5), MostRoom, true, math.MaxUint8}
	}
	if l.Endless() {
		return l.linked(l.place(c), func(d Cell) Node { return l.place(c.Plus(d)) })
	}
	column, row := c.X/tileSide, c.Y/tileSide
	if c.X < 0 || c.Y < 0 || column >= l.columns || row >= l.rows {
		return Node{}
	}
	slot := &l.tiles[row*l.columns+column]
	if slot.Load() == nil {
		slot.CompareAndSwap(nil, l.newTile(Cell{column * tileSide, row * tileSide}))
	}
	return slot.Load()[c.Y%tileSide][c.X%tileSide]
}

func (l *Lattice) newTile(corner Cell) *tile {
	var around [tileSide + 2][tileSide + 2]Node
	for y := range around {
		for x := range around[y] {
			around[y][x] = l.place(corner.Plus(Cell{x - 1, y - 1}))
		}
	}
	var t tile
	for y := range t {
		for x := range t[y] {
			t[y][x] = l.linked(around[y+1][x+1], func(d Cell) Node { return around[y+1+d.Y][x+1+d.X] })
		}
	}
	return &t
}

// linked returns a with its links to the nodes around it.
func (l *Lattice) linked(a Node, neighbour func(Cell) Node) Node {
	for i, d := range Neighbours {
		b := neighbour(d)
		if a.Free && b.Free && (float64(a.Room+b.Room) > Apart(a.At, b.At) || l.floor.InSight(a.At, b.At)) {
			a.Links |= 1 << i
		}
	}
	return a
}

// place finds a cell's node, so that a gap narrower than a cell has some too.
func (l *Lattice) place(c Cell) (best Node) {
	try := func(x, y float64) {
		p := l.point(c, x, y)
		if room := float32(l.floor.Room(p)); room > best.Room {
			best = Node{At: p, Room: room, Free: true}
		}
	}
	try(0.5, 0.5)
	if best.Free {
		return best
	}
	const samples = 4
	for i := range samples * samples {
		try((float64(i%samples)+0.5)/samples, (float64(i/samples)+0.5)/samples)
	}
	return best
}

// InSight implements Floor.
func (m *Map) InSight(a, b mission.Point) bool {
	var ends [2]Spot
	for i, p := range [...]mission.Point{a, b} {
		pos, free := m.raster.freeNear(p)
		if !free {
			return false
		}
		_, row := m.raster.cellAt(pos)
		ends[i].pos, ends[i].box = pos, m.graph.boxAt(row, pos.x)
	}
	return m.graph.inSight(&ends[0], &ends[1])
}

// Room implements Floor. It looks ring by ring, and on a very fine map skips some cells.
func (m *Map) Room(p mission.Point) float64 {
	const finest = int64(mission.Metre / 40)
	r := m.raster
	v := micrometres(p).minus(r.origin)
	if !r.contains(v) || r.at(v) != free {
		return 0
	}
	cx, cy := r.cellAt(v)
	skip := int(max(finest/r.cell, 1))
	least := int64(MostRoom * float64(mission.Metre))
	least *= least
	for ring := skip; ; ring += skip {
		if nearest := int64(ring-1) * r.cell; nearest*nearest >= least {
			return math.Sqrt(float64(least)) / float64(mission.Metre)
		}
		for y := cy - ring; y <= cy+ring; y += skip {
			step := 2 * ring
			if y == cy-ring || y == cy+ring {
				step = skip
			}
			for x := cx - ring; x <= cx+ring; x += step {
				if x < 0 || y < 0 || x >= r.width || y >= r.height || r.cells[y*r.width+x] != free {
					d := r.centre(x, y).minus(v)
					dx, dy := max(abs(d.x)-r.cell/2, 0), max(abs(d.y)-r.cell/2, 0)
					least = min(least, dx*dx+dy*dy)
				}
			}
		}
	}
}
