package search

import (
	"math"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
)

// Annealing leaves each plan of a field good in some parts and poor in others. Edge assembly, after Nagata and Kobayashi,
// lets a plan take a good part from another: it swaps the legs of one cycle that has legs of the two plans by turns.

// assembler improves the plans of a field by edge assembly.
type assembler struct {
	*searcher
	place    []node // per node; starts and ends at one place have the first of them, and count as one
	softness float64
	pivot    float64

	differs [2][][]arc // per plan and place, the legs there that the other plan lacks
	child   graph
	route   []int32 // per target of the child: its robot, or nobody if it is on a loop
	orders  planner.Routes
}

// graph holds the two neighbours of each target, in no order. A start or an end has one, and nobody.
type graph [][2]node

// arc is a leg, seen from one of its ends.
type arc struct{ from, to node }

// assemble improves a field until its plans have nothing to gain from each other, or a share of the budget is gone.
func (s *searcher) assemble(field []candidate, until float64) {
	limited := slices.ContainsFunc(s.robots, func(r robot) bool { return r.reach != mission.NoWay })
	if len(field) < 2 || s.ave || s.tiers > 1 || s.barred != nil || limited || s.top.loss != "" {
		return
	}
	a := newAssembler(s)
	graphs, energies := make([]graph, len(field)), make([]float64, len(field))
	for i := range field {
		graphs[i] = a.graphOf(field[i].routes)
		energies[i] = a.energyOf(field[i].routes)
	}
	for idle := 0; idle < 3*len(field) && s.budget.spent(s.ticks) < until; idle++ {
		i := s.below(len(field))
		if routes, energy := a.bestChild(graphs[i], graphs[(i+1+s.below(len(field)-1))%len(field)], energies[i]); routes != nil {
			field[i].routes, graphs[i], energies[i], idle = routes, a.graphOf(routes), energy, 0
		}
	}
	for i := range field {
		s.adopt(field[i].routes)
		field[i].score = s.score()
		if field[i].beats(s.top.score) && s.drivable() {
			s.top = candidate{s.export(nil), field[i].score}
			s.report(s.top.score)
		}
	}
}

func newAssembler(s *searcher) *assembler {
	n := len(s.spots)
	s.adopt(s.top.routes)
	a := &assembler{
		searcher: s, place: make([]node, n), softness: 1.5 * softLeg(s.typicalLeg(), s.top.value), pivot: s.top.value,
		differs: [2][][]arc{make([][]arc, n), make([][]arc, n)}, child: make(graph, n), route: make([]int32, n), orders: make(planner.Routes, len(s.routes)),
	}
	for u := range node(n) {
		a.place[u] = u
		for v := s.targets; v < u && a.place[u] == u; v++ {
			if first, own := s.spots[v], s.spots[u]; first == own || first != nil && own != nil && first.At == own.At {
				a.place[u] = v
			}
		}
	}
	return a
}

func (a *assembler) graphOf(routes planner.Routes) graph {
	g := slices.Repeat(graph{{nobody, nobody}}, len(a.spots))
	for r, order := range routes {
		u := a.startOf(int32(r))
		for _, t := range order {
			g.join(u, node(t))
			u = node(t)
		}
		g.join(u, a.endOf(int32(r)))
	}
	a.ticks += int64(len(g))
	return g
}

func (g graph) join(u, v node) {
	g.replace(u, nobody, v)
	g.replace(v, nobody, u)
}

func (g graph) cut(u, v node) {
	g.replace(u, v, nobody)
	g.replace(v, u, nobody)
}

func (g graph) replace(u, old, with node) {
	if g[u][0] == old {
		g[u][0] = with
	} else {
		g[u][1] = with
	}
}

// onward returns the neighbour of u that is not from.
func (g graph) onward(from, u node) node {
	if g[u][0] == from {
		return g[u][1]
	}
	return g[u][0]
}

func (a *assembler) energyOf(routes planner.Routes) (energy float64) {
	for r, order := range routes {
		var length mission.Length
		var dwell float64
		u := a.startOf(int32(r))
		for _, t := range order {
			length, dwell, u = length+a.distance(u, node(t)), dwell+a.dwell[t], node(t)
		}
		cost := a.robots[r].run(len(order), length+a.distance(u, a.endOf(int32(r))), dwell).Time
		if a.objective == mission.Max {
			cost = leastSlope*cost + a.softness*exp((cost-a.pivot)/a.softness)
		}
		energy += cost
	}
	a.ticks += int64(a.targets)
	return energy
}

// bestChild returns the best plan that one cycle makes of first, or nil if none has less than the given energy.
func (a *assembler) bestChild(first, second graph, least float64) (best planner.Routes, _ float64) {
	const mostChildren = 20
	seeds := a.compare(first, second)
	a.shuffle(seeds)
	children := 0
	for _, seed := range seeds {
		for cycle := a.cycleFrom(seed); cycle != nil && children < mostChildren; cycle = a.cycleFrom(seed) {
			children++
			copy(a.child, first)
			for _, leg := range cycle {
				a.child.cut(leg.from, leg.to)
			}
			for i, leg := range cycle {
				a.child.join(leg.to, cycle[(i+1)%len(cycle)].from)
			}
			if !a.mend() {
				continue
			}
			if energy := a.energyOf(a.orders); energy < least-1 {
				best, least = make(planner.Routes, len(a.orders)), energy
				for r, order := range a.orders {
					best[r] = slices.Clone(order)
				}
			}
		}
	}
	return best, least
}

// compare fills in differs, and returns the places that have any such leg.
func (a *assembler) compare(first, second graph) (places []node) {
	for side, plans := range [2][2]graph{{first, second}, {second, first}} {
		differs := a.differs[side]
		for u := range differs {
			differs[u] = differs[u][:0]
		}
		for _, t := range a.wanted {
			others := plans[1][t]
			for _, v := range plans[0][t] {
				switch {
				case others[0] != nobody && a.place[others[0]] == a.place[v]:
					others[0] = nobody
				case others[1] != nobody && a.place[others[1]] == a.place[v]:
					others[1] = nobody
				case v >= a.targets:
					differs[a.place[v]] = append(differs[a.place[v]], arc{v, t})
					fallthrough
				default:
					differs[t] = append(differs[t], arc{t, v})
				}
			}
			if side == 0 && len(differs[t]) > 0 {
				places = append(places, t)
			}
		}
	}
	a.ticks += 4 * int64(a.targets)
	return places
}

// take removes a leg of one plan at a place, and reports whether there was any.
func (a *assembler) take(side int, place node) (arc, bool) {
	differs := a.differs[side]
	if len(differs[place]) == 0 {
		return arc{}, false
	}
	i := a.below(len(differs[place]))
	leg := differs[place][i]
	differs[place] = slices.Delete(differs[place], i, i+1)
	far := a.place[leg.to]
	k := slices.Index(differs[far], arc{leg.to, leg.from})
	differs[far] = slices.Delete(differs[far], k, k+1)
	return leg, true
}

// cycleFrom walks along legs of the two plans by turns, until it meets its own way. It returns the first plan's legs
// of that cycle, or nil. The legs that led up to the cycle go back.
func (a *assembler) cycleFrom(place node) []arc {
	var walk [2][]arc
	for {
		for side := range walk {
			leg, ok := a.take(side, place)
			if !ok { // the plans use different robots
				return nil
			}
			walk[side], place = append(walk[side], leg), a.place[leg.to]
		}
		a.ticks += int64(4 + len(walk[0])/4)
		if met := slices.IndexFunc(walk[0], func(leg arc) bool { return a.place[leg.from] == place }); met >= 0 {
			for side := range walk {
				for _, leg := range walk[side][:met] {
					differs := a.differs[side]
					differs[a.place[leg.from]] = append(differs[a.place[leg.from]], leg)
					differs[a.place[leg.to]] = append(differs[a.place[leg.to]], arc{leg.to, leg.from})
				}
			}
			return walk[0][met:]
		}
	}
}

// mend turns the child into orders, and reports whether it can. Each loop of targets alone joins the nearest other part.
func (a *assembler) mend() bool {
	for a.trace() {
		i := slices.IndexFunc(a.wanted, func(t node) bool { return a.route[t] == nobody })
		if i < 0 {
			return true
		}
		for _, t := range a.wanted[i:] {
			if a.route[t] == nobody && !a.joinLoop(t) {
				return false
			}
		}
	}
	return false
}

// trace fills in orders and route. It returns false if some way leads from one robot's start to another's end.
func (a *assembler) trace() bool {
	for u := range a.route {
		a.route[u] = nobody
	}
	a.ticks += int64(a.targets)
	for r := range int32(len(a.orders)) {
		traced := false
		for u := a.targets; u < node(len(a.spots)) && !traced; u++ {
			if a.place[u] != a.place[a.startOf(r)] || a.route[u] != nobody {
				continue
			}
			order, from, at := a.orders[r][:0], u, max(a.child[u][0], a.child[u][1])
			for at < a.targets {
				order, from, at = append(order, int(at)), at, a.child.onward(from, at)
			}
			a.orders[r], traced = order, a.place[at] == a.place[a.endOf(r)]
			if traced {
				a.route[u], a.route[at] = r, r
			}
		}
		if !traced {
			return false
		}
		for _, t := range a.orders[r] {
			a.route[t] = r
		}
	}
	return true
}

// joinLoop swaps a leg of the loop through t, and one nearby, for the two cheapest legs between them.
func (a *assembler) joinLoop(t node) bool {
	const nearest = 8
	mark := nobody - 1 - t
	var loop []node
	for from, at := a.child[t][0], t; a.route[at] != mark; from, at = at, a.child.onward(from, at) {
		loop, a.route[at] = append(loop, at), mark
	}
	least := mission.Length(math.MaxInt64)
	var own, other arc
	for _, u := range loop {
		list := a.neighbours(u)
		for _, near := range list[:min(len(list), nearest)] {
			if a.route[near.node] == mark {
				continue
			}
			for _, v := range a.child[u] {
				for _, w := range a.child[near.node] {
					if w == nobody {
						continue
					}
					if more := near.distance + a.distance(v, w) - a.distance(u, v) - a.distance(near.node, w); more < least {
						least, own, other = more, arc{u, v}, arc{near.node, w}
					}
				}
			}
			a.ticks += 8
		}
	}
	a.ticks += 4 * int64(len(loop))
	if least == math.MaxInt64 {
		return false
	}
	a.child.cut(own.from, own.to)
	a.child.cut(other.from, other.to)
	a.child.join(own.from, other.from)
	a.child.join(own.to, other.to)
	return true
}
