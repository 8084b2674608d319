package bidder

import (
	"cmp"
	"math"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
	"auction_routing/internal/travel"
)

// Market is the set of unsold jobs, each at its lead. It keeps one k-d tree per priority, so
// that a bidder need not look at far targets. (gonum's k-d tree can neither
// delete a point nor search by a price.)
type Market struct {
	tiers  []tier // highest priority first
	boxes  []box
	leaf   []int32 // per target, the box that holds it
	stock  []int32 // per box, how many unsold targets it holds
	unsold []bool  // per target
}

type tier struct {
	priority int32
	root     int32
	jobs     []int
}

// box is a node of a k-d tree. A leaf has targets, any other has two halves.
type box struct {
	low, high mission.Point
	dwell     mission.Cost // the shortest of its targets
	parent    int32
	halves    [2]int32
	targets   []int
}

const (
	leafSize = 8
	noBox    = -1
)

// NewMarket puts the given jobs of p up for sale.
func NewMarket(p *planner.Problem, targets []int) *Market {
	m := &Market{leaf: make([]int32, len(p.Stops)), unsold: make([]bool, len(p.Stops))}
	rest := slices.DeleteFunc(slices.Clone(targets), func(t int) bool { return p.Stops[t].Misplaced != "" })
	slices.SortFunc(rest, func(a, b int) int { return cmp.Compare(p.Stops[b].Priority, p.Stops[a].Priority) })
	for len(rest) > 0 {
		priority, n := p.Stops[rest[0]].Priority, 1
		for n < len(rest) && p.Stops[rest[n]].Priority == priority {
			n++
		}
		m.tiers = append(m.tiers, tier{priority, m.build(p, rest[:n], noBox), rest[:n]})
		rest = rest[n:]
	}
	return m
}

func (m *Market) build(p *planner.Problem, targets []int, parent int32) int32 {
	first := p.Stops[targets[0]].Spot.At
	b := box{low: first, high: first, dwell: mission.MaxDwell, parent: parent}
	for _, t := range targets {
		at := p.Stops[t].Spot.At
		b.dwell = min(b.dwell, p.Stops[t].Dwell)
		b.low = mission.Point{X: min(b.low.X, at.X), Y: min(b.low.Y, at.Y)}
		b.high = mission.Point{X: max(b.high.X, at.X), Y: max(b.high.Y, at.Y)}
	}
	id := int32(len(m.boxes))
	m.boxes = append(m.boxes, b)
	m.stock = append(m.stock, int32(len(targets)))

	if len(targets) <= leafSize {
		m.boxes[id].targets = targets
		for _, t := range targets {
			m.leaf[t], m.unsold[t] = id, true
		}
		return id
	}
	wide := b.high.X-b.low.X > b.high.Y-b.low.Y
	slices.SortFunc(targets, func(s, t int) int {
		if wide {
			return cmp.Compare(p.Stops[s].Spot.At.X, p.Stops[t].Spot.At.X)
		}
		return cmp.Compare(p.Stops[s].Spot.At.Y, p.Stops[t].Spot.At.Y)
	})
	half := len(targets) / 2
	halves := [2]int32{m.build(p, targets[:half], id), m.build(p, targets[half:], id)}
	m.boxes[id].halves = halves
	return id
}

// sell takes target t off the market, if it is on it.
func (m *Market) sell(t int) {
	if !m.unsold[t] {
		return
	}
	m.unsold[t] = false
	for id := m.leaf[t]; id != noBox; id = m.boxes[id].parent {
		m.stock[id]--
	}
}

func (m *Market) clone() *Market {
	c := *m
	c.stock, c.unsold = slices.Clone(m.stock), slices.Clone(m.unsold)
	return &c
}

// atLeast returns a length that no path from s into the box can beat.
func (b *box) atLeast(s *travel.Spot) mission.Length {
	const rounding = 2 // spots are measured from the nearest micrometre
	dx, dy := outside(s.At.X, b.low.X, b.high.X), outside(s.At.Y, b.low.Y, b.high.Y)
	return max(mission.Length(math.Sqrt(dx*dx+dy*dy)*float64(mission.Metre))-rounding, 0)
}

func outside(v, low, high float64) float64 {
	switch {
	case v < low:
		return low - v
	case v > high:
		return v - high
	}
	return 0
}
