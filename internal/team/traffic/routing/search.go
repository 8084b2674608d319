package routing

import (
	"container/heap"
	"math"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// quest is what a search looks for.
type quest struct {
	from  mission.Point
	after float64 // metres that the robot drives before it is there
	// to is the point to reach. If it is nil, the path ends at the node where it
	// costs least, with what ending adds. That is Forbidden for most.
	to     *mission.Point
	ending func(cell travel.Cell, at, short mission.Point) float64
	slack  float64 // short lies this many metres back along the path
	bound  float64 // no path that costs as much is wanted
	effort int     // the most nodes to visit
}

// label is the best way known to a node.
type label struct {
	cell         travel.Cell
	at           mission.Point
	cost, metres float64
	before       int32
	closed       bool
}

// search is A* on the lattice.
type search struct {
	*Scene
	quest
	labels  []label
	indices map[travel.Cell]int32
	open    queue
	greed   float64 // above zero it hurries towards its goal, and may miss the cheapest path
	spent   bool    // it has run out of effort, so there may be a path that it did not find
}

const noLabel = -1

// find returns the cheapest path or, if that is too much effort, a good one. It is nil if there is neither.
func (s *Scene) find(q quest) travel.Line {
	first := s.newSearch(q)
	if path := first.run(); path != nil || !first.spent || q.to == nil {
		return path
	}
	second := s.newSearch(q)
	second.greed = 1
	return second.run()
}

func (s *Scene) newSearch(q quest) *search {
	return &search{Scene: s, quest: q, indices: map[travel.Cell]int32{}}
}

func (s *search) run() travel.Line {
	start := s.board()
	last := int32(noLabel)
	for visited := 0; len(s.open) > 0; visited++ {
		top := heap.Pop(&s.open).(entry)
		s.spent = visited >= s.effort
		if top.estimate >= s.bound*(1+s.greed) || s.spent || s.greed > 0 && last != noLabel {
			break
		}
		if l := &s.labels[top.label]; !l.closed {
			l.closed = true
			if cost := l.cost + s.finish(l); cost < s.bound {
				last, s.bound = top.label, cost
			}
			s.expand(top.label)
		}
	}
	if last == noLabel {
		return nil
	}
	var corners []mission.Point
	for i := last; i != noLabel; i = s.labels[i].before {
		corners = append(corners, s.labels[i].at)
	}
	slices.Reverse(corners)
	path := travel.Line{start}.Then(corners...)
	if s.to != nil {
		path = path.Then(*s.to)
	}
	return travel.Line{s.from}.Then(s.smooth(path, s.after)...)
}

// board opens the nodes around the start, and returns the free point that they are reached from.
func (s *search) board() mission.Point {
	start := s.foothold(s.from)
	for _, cell := range s.Boarding(s.from) {
		at := s.lattice.Node(cell).At
		s.offer(label{cell: cell, at: at, cost: s.straight(start, at, s.after), metres: travel.Apart(start, at), before: noLabel})
	}
	return start
}

func (s *Scene) foothold(p mission.Point) mission.Point {
	if spot := s.Floor.Foothold(p); spot != nil {
		return spot.At
	}
	return p
}

// Boarding returns the nodes that a robot at p can drive straight to.
func (s *Scene) Boarding(p mission.Point) (cells []travel.Cell) {
	const reach = 2 // cells; a robot that is hemmed in has few directions to leave by
	start := s.foothold(p)
	home := s.lattice.Cell(start)
	for y := -reach; y <= reach; y++ {
		for x := -reach; x <= reach; x++ {
			cell := home.Plus(travel.Cell{X: x, Y: y})
			if node := s.lattice.Node(cell); node.Free && s.Floor.InSight(start, node.At) {
				cells = append(cells, cell)
			}
		}
	}
	return cells
}

// finish returns what it costs to end the path from a node.
func (s *search) finish(l *label) float64 {
	const reach = 2.5 // cells
	switch {
	case s.to == nil:
		return s.ending(l.cell, l.at, s.back(l))
	case travel.Apart(l.at, *s.to) > reach*s.lattice.Step || !s.Floor.InSight(l.at, *s.to):
		return Forbidden
	}
	return s.straight(l.at, *s.to, s.after+l.metres)
}

// back returns the point that lies the slack before a node.
func (s *search) back(l *label) mission.Point {
	want, at, metres := l.metres-s.slack, l.at, l.metres
	for metres > want {
		before, then := s.from, 0.0
		if l.before != noLabel {
			before, then = s.labels[l.before].at, s.labels[l.before].metres
		}
		if then <= want {
			return travel.Between(at, before, (metres-want)/(metres-then))
		}
		if l.before == noLabel {
			return before
		}
		l, at, metres = &s.labels[l.before], before, then
	}
	return at
}

func (s *search) expand(index int32) {
	l := s.labels[index]
	links, near := s.lattice.Node(l.cell).Links, s.around(l.at)
	for i, d := range travel.Neighbours {
		if links&(1<<i) == 0 {
			continue
		}
		cell := l.cell.Plus(d)
		node := s.lattice.Node(cell)
		if known, ok := s.indices[cell]; ok && s.labels[known].closed {
			continue
		}
		step := travel.Apart(l.at, node.At)
		cost := l.cost + step*(1+s.hugging(float64(node.Room))) + s.toll(near, l.at, node.At, s.after+l.metres)
		s.offer(label{cell: cell, at: node.At, cost: cost, metres: l.metres + step, before: index})
	}
}

func (s *search) offer(l label) {
	index, known := s.indices[l.cell]
	switch {
	case l.cost == Forbidden || known && s.labels[index].cost <= l.cost:
		return
	case known:
		s.labels[index] = l
	default:
		index = int32(len(s.labels))
		s.indices[l.cell], s.labels = index, append(s.labels, l)
	}
	estimate := l.cost
	if s.to != nil {
		across, along := math.Abs(l.at.X-s.to.X), math.Abs(l.at.Y-s.to.Y)
		estimate += (1 + s.greed) * (max(across, along) + (math.Sqrt2-1)*min(across, along))
	}
	heap.Push(&s.open, entry{estimate, index})
}

type entry struct {
	estimate float64
	label    int32
}

// queue is a heap, the lowest estimate first.
type queue []entry

func (q queue) Len() int           { return len(q) }
func (q queue) Less(i, j int) bool { return q[i].estimate < q[j].estimate }
func (q queue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(e any)        { *q = append(*q, e.(entry)) }
func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
