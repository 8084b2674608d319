package search

import (
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
)

const nobody = -1

// plan is the current state of a search, held twice. The stops of each route
// carry running totals, which price a splice in constant time. The links between
// nodes take a draft: removals and insertions, in constant time each, which are
// then either kept or undone from the stops.
type plan struct {
	atlas
	routes []route
	links  []link  // per node
	place  []int32 // per node, its index among the stops of its route
	unsold []node  // the wanted targets that are on no route
	ave    bool
}

type route struct {
	robot
	load  // as drafted
	kept  load
	stops []stop  // from the start to the end
	slope float64 // of its energy, at the drafted cost
	pivot float64 // under Max, the cost at which the slope is about one
}

// load is what a route adds up to.
type load struct {
	targets  int
	length   mission.Length
	dwell    float64
	arrivals float64 // under Ave
}

func (r *robot) cost(l *load) float64 { return r.busy + float64(l.length)*r.pace + l.dwell }

// stop holds a route's totals up to and including one node.
type stop struct {
	node            node
	length          mission.Length
	dwell           float64
	lengths, dwells float64 // the sums of those two over the stops so far
}

type link struct {
	route      int32 // or nobody
	prev, next node
	behind     int32          // under Ave, the number of targets after this node
	leg        mission.Length // to next
	leaves     float64        // under Ave, the time of departure
}

func newPlan(m *model) plan {
	p := plan{
		atlas:  newAtlas(m),
		routes: make([]route, len(m.robots)),
		links:  make([]link, len(m.spots)),
		place:  make([]int32, len(m.spots)),
		ave:    m.objective == mission.Ave,
	}
	for r := range p.routes {
		p.routes[r].robot = m.robots[r]
	}
	return p
}

// adopt replaces the whole plan.
func (p *plan) adopt(routes planner.Routes) {
	for t := range p.targets {
		p.links[t].route = nobody
	}
	var order []node
	for r := range routes {
		order = order[:0]
		for _, t := range routes[r] {
			order = append(order, node(t))
		}
		p.assign(int32(r), order)
	}
	p.unsold = slices.DeleteFunc(append(p.unsold[:0], p.wanted...), func(t node) bool { return p.links[t].route != nobody })
}

// export writes the plan over routes, which may be nil.
func (p *plan) export(routes planner.Routes) planner.Routes {
	if routes == nil {
		routes = make(planner.Routes, len(p.routes))
	}
	for r := range routes {
		stops := p.routes[r].stops
		routes[r] = routes[r][:0]
		for i := 1; i < len(stops)-1; i++ {
			routes[r] = append(routes[r], int(stops[i].node))
		}
	}
	p.ticks += int64(p.targets / 4)
	return routes
}

// assign gives robot r the targets in order.
func (p *plan) assign(r int32, order []node) {
	u := p.startOf(r)
	p.links[u].route = r
	for _, v := range order {
		p.join(u, v)
		p.links[v].route, u = r, v
	}
	p.join(u, p.endOf(r))
	p.links[p.endOf(r)].route = r
	p.ticks += int64(len(order))
	p.keep(r)
}

func (p *plan) join(u, v node) {
	p.links[u].next, p.links[u].leg, p.links[v].prev = v, p.distance(u, v), u
}

// keep makes the stops of route r follow its links.
func (p *plan) keep(r int32) {
	route, end := &p.routes[r], p.endOf(r)
	stops, s := route.stops[:0], stop{node: p.startOf(r)}
	for {
		p.place[s.node] = int32(len(stops))
		stops = append(stops, s)
		if s.node == end {
			break
		}
		l := &p.links[s.node]
		s.node = l.next
		s.length += l.leg
		s.dwell += p.dwell[l.next]
		s.lengths += float64(s.length)
		s.dwells += s.dwell
	}
	route.stops, route.load = stops, load{targets: len(stops) - 2, length: s.length, dwell: s.dwell}
	if p.ave {
		p.schedule(r)
	}
	route.kept = route.load
	p.ticks += int64(len(stops))
}

// schedule works out the times along the links of route r.
func (p *plan) schedule(r int32) {
	route := &p.routes[r]
	l, now, arrivals := &p.links[p.startOf(r)], route.busy, 0.0
	for behind := int32(route.targets); ; behind-- {
		l.leaves, l.behind = now, behind
		if behind == 0 {
			break
		}
		arrival := now + float64(l.leg)*route.pace
		arrivals += arrival
		now, l = arrival+p.dwell[l.next], &p.links[l.next]
	}
	route.arrivals = arrivals
	p.ticks += int64(route.targets / 2)
}

func (p *plan) score() score {
	var t tally
	for r := range p.routes {
		route := &p.routes[r]
		t.add(route.targets, route.cost(&route.load), route.arrivals)
	}
	p.ticks += int64(len(p.routes) / 2)
	return t.score(p.objective)
}
