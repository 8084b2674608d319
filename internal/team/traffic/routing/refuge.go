package routing

import (
	"math"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// passages tells where a robot that stands would cut the floor in two, at least nearby.
type passages struct {
	lattice *travel.Lattice
	apart   float64 // metres that others must keep from it
	known   map[travel.Cell]bool
}

func newPassages(g *Ground, apart float64) *passages {
	return &passages{g.Floor.Lattice(g.Radius), apart, map[travel.Cell]bool{}}
}

func (p *passages) at(cell travel.Cell) bool {
	passage, known := p.known[cell]
	if !known {
		passage = p.cuts(cell)
		p.known[cell] = passage
	}
	return passage
}

// cuts looks at a window around a node. The node is in a passage if two ways out
// of the window are joined only by what the robot covers.
func (p *passages) cuts(centre travel.Cell) bool {
	const surroundings, widest = 4, 24 // cells
	half := min(int(math.Ceil(p.apart/p.lattice.Step)), widest) + surroundings
	side, robot := 2*half+1, p.lattice.Node(centre).At
	seen := make([]bool, side*side)
	index := func(c travel.Cell) int { return (c.Y+half)*side + c.X + half }
	covered := func(c travel.Cell) bool { return travel.Apart(p.lattice.Node(centre.Plus(c)).At, robot) < p.apart }

	// flood spreads over nodes of one kind, and returns those of the other that it has met.
	flood := func(start travel.Cell) (met []travel.Cell, leadsOut bool) {
		kind, stack := covered(start), []travel.Cell{start}
		seen[index(start)] = true
		for len(stack) > 0 {
			c := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			links := p.lattice.Node(centre.Plus(c)).Links
			for i, d := range travel.Neighbours {
				switch next := c.Plus(d); {
				case links&(1<<i) == 0:
				case max(next.X, -next.X, next.Y, -next.Y) > half:
					leadsOut = true
				case seen[index(next)]:
				case covered(next) == kind:
					seen[index(next)], stack = true, append(stack, next)
				default:
					met = append(met, next)
				}
			}
		}
		return met, leadsOut
	}

	rim, _ := flood(travel.Cell{})
	ways := 0
	for _, c := range rim {
		if seen[index(c)] {
			continue
		}
		if _, leadsOut := flood(c); leadsOut {
			ways++
		}
	}
	return ways > 1
}

// InPassage reports whether a robot at p cuts the floor in two, at least nearby. Others keep apart metres from it.
func (s *Scene) InPassage(p mission.Point, apart float64) bool {
	cell := s.lattice.Cell(p)
	return s.lattice.Node(cell).Free && newPassages(&s.Ground, apart).at(cell)
}

// Refuge returns the path to the nearest vacant place, or nil. Of places that are about as near, it is one towards side.
// A place in a passage costs a toll, which may be Forbidden.
// Others keep apart metres from the robot, and it may stop slack metres short.
func (s *Scene) Refuge(from, side mission.Point, apart, slack, passageToll float64) travel.Line {
	const farthest, near, leaning = 30, 2, 0.8 // metres, and metres per metre from side
	narrow := newPassages(&s.Ground, apart)
	return s.find(quest{from: from, bound: farthest, effort: someEffort, slack: slack, ending: func(cell travel.Cell, p, short mission.Point) float64 {
		if travel.Apart(from, p) <= slack+s.lattice.Step || !s.Vacant(p) || !s.Vacant(short) {
			return Forbidden
		}
		cost := leaning * max(travel.Apart(side, p)-max(travel.Apart(side, from)-near, 0), 0)
		if narrow.at(cell) || narrow.at(s.lattice.Cell(short)) {
			cost += passageToll
		}
		return cost
	}})
}
