package search

import (
	"cmp"
	"math"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
	"auction_routing/internal/travel"
)

type node = planner.Node

// model is a problem in the form that the search reads. Threads share it.
type model struct {
	problem   *planner.Problem
	objective mission.Objective
	start     planner.Routes
	targets   node   // how many stops there are
	wanted    []node // the stops that some robot serves
	robots    []robot

	spots  []*travel.Spot // per node; nil is at no distance from anything, like the end of an open route
	dwell  []float64      // per node
	tier   []int32        // per node, the rank of its priority; it never falls along a route
	tiers  int
	lowest int32          // the first tier that is not due
	due    []mission.Cost // see holdUrgent; nil if no stop is
	barred []bool         // per target and robot; nil if every robot serves every wanted target
}

type robot struct {
	pace     float64 // time per length
	busy     float64
	overhead float64 // counted after each stop, like a dwell
	reach    mission.Length
}

// newModel returns nil if there is nothing to search, or as soon as over says so.
func newModel(p *planner.Problem, o mission.Objective, start planner.Routes, over func() bool) *model {
	m := &model{problem: p, objective: o, start: start, targets: node(len(p.Stops))}
	if !m.findWanted(over) {
		return nil
	}
	tolerated := planner.Faults(0)
	if !p.OnlyTargets() { // a job that has been begun stays on its route, whatever that breaks
		tolerated = ^planner.Forbidden
	}
	for r, order := range start {
		if over() || p.Faults(r, order)&^tolerated != 0 {
			return nil
		}
	}
	var priorities []int32
	for t := range p.Stops {
		priorities = append(priorities, p.Stops[t].Priority)
	}
	slices.Sort(priorities)
	priorities = slices.Compact(priorities)
	m.tiers = len(priorities)
	for t := range p.Stops {
		target := &p.Stops[t]
		below, _ := slices.BinarySearch(priorities, target.Priority)
		m.addNode(target.Spot, target.Dwell, int32(m.tiers-1-below))
	}
	for r := range p.Robots {
		it := &p.Robots[r]
		busy := it.Busy
		if o == mission.Ave || it.End != nil { // each arrival, or the way home, comes after one leg more than there are stops before it
			busy += it.Overhead
		}
		m.robots = append(m.robots, robot{1 / cmp.Or(it.Speed, 1), float64(busy), float64(it.Overhead), it.Range})
		m.addNode(it.Start, 0, -1)
		m.addNode(it.End, 0, math.MaxInt32)
	}
	return m
}

func (m *model) findWanted(over func() bool) bool {
	robots := len(m.problem.Robots)
	barred := make([]bool, int(m.targets)*robots)
	for t := range int(m.targets) {
		if t%64 == 0 && over() {
			return false
		}
		row := barred[t*robots:][:robots]
		for r := range row {
			row[r] = !m.problem.Serves(r, t)
		}
		if slices.Contains(row, false) {
			m.wanted = append(m.wanted, node(t))
			if slices.Contains(row, true) {
				m.barred = barred
			}
		}
	}
	return len(m.wanted) > 0
}

func (m *model) addNode(spot *travel.Spot, dwell mission.Cost, tier int32) {
	m.spots, m.dwell, m.tier = append(m.spots, spot), append(m.dwell, float64(dwell)), append(m.tier, tier)
}

func (m *model) startOf(r int32) node { return m.targets + 2*r }
func (m *model) endOf(r int32) node   { return m.targets + 2*r + 1 }

func (m *model) serves(r int32, t node) bool {
	return m.barred == nil || !m.barred[int(t)*len(m.robots)+int(r)]
}
