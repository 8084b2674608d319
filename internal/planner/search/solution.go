package search

import (
	"math"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
)

const nobody = -1

// solution is the current state of a search, held twice. The stops of each route
// carry running totals, which price a splice in constant time. The slots, which chain
// the nodes, take a draft: removals and insertions, in constant time each, which are
// then either kept or undone from the stops.
type solution struct {
	atlas
	routes []route
	slots  []slot  // per node
	place  []int32 // per node, its index among the stops of its route
	unsold []node  // the wanted targets that are on no route
	loss   loss    // of those
	ave    bool
}

type route struct {
	robot
	load    load // as drafted
	kept    load
	stops   []stop  // from the start to the end
	slope   float64 // of its energy, at the drafted cost
	ceiling float64 // it may cost no more
	pivot   float64 // under Max, the cost at which the slope is about one
}

// load is what a route adds up to. Its arrivals are kept only under Ave.
type load = planner.Segment[float64]

func (r *robot) leg(length mission.Length) load { return planner.Leg(length, float64(length)*r.pace) }

// run returns the robot's departure, and then so many stops with the given totals.
// It leaves their arrivals out.
func (r *robot) run(stops int, length mission.Length, dwell float64) load {
	return load{Stops: stops, Length: length, Time: r.busy + float64(length)*r.pace + dwell + float64(stops)*r.overhead}
}

// detour returns what a stop adds that lies the length in from the one before, and makes the route so much longer.
func (r *robot) detour(in, further mission.Length, dwell float64) load {
	return planner.Detour(float64(in)*r.pace, dwell+r.overhead, further, float64(further)*r.pace)
}

// stop holds a route's totals up to and including one node.
type stop struct {
	node            node
	length          mission.Length
	dwell           float64
	lengths, dwells float64 // the sums of those two over the stops so far
}

type slot struct {
	route      int32 // or nobody
	prev, next node
	behind     int32          // under Ave, the number of targets after this node
	leg        mission.Length // to next
	leaves     float64        // under Ave, the time of departure
}

func newSolution(m *model) solution {
	p := solution{
		atlas:  newAtlas(m),
		routes: make([]route, len(m.robots)),
		slots:  make([]slot, len(m.spots)),
		place:  make([]int32, len(m.spots)),
		ave:    m.objective == mission.Ave,
	}
	for r := range p.routes {
		p.routes[r].robot, p.routes[r].ceiling = m.robots[r], math.Inf(1)
	}
	return p
}

// adopt replaces the whole plan.
func (p *solution) adopt(routes planner.Routes) {
	for t := range p.targets {
		p.slots[t].route = nobody
	}
	var order []node
	for r := range routes {
		order = order[:0]
		for _, t := range routes[r] {
			order = append(order, node(t))
		}
		p.assign(int32(r), order)
	}
	p.unsold = slices.DeleteFunc(append(p.unsold[:0], p.wanted...), func(t node) bool { return p.slots[t].route != nobody })
	p.loss = p.lossOf(p.unsold)
}

// export writes the plan over routes, which may be nil.
func (p *solution) export(routes planner.Routes) planner.Routes {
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
func (p *solution) assign(r int32, order []node) {
	u := p.startOf(r)
	p.slots[u].route = r
	for _, v := range order {
		p.join(u, v)
		p.slots[v].route, u = r, v
	}
	p.join(u, p.endOf(r))
	p.slots[p.endOf(r)].route = r
	p.ticks += int64(len(order))
	p.keep(r)
}

func (p *solution) join(u, v node) {
	p.slots[u].next, p.slots[u].leg, p.slots[v].prev = v, p.distance(u, v), u
}

// keep makes the stops of route r follow its slots.
func (p *solution) keep(r int32) {
	route, end := &p.routes[r], p.endOf(r)
	stops, s := route.stops[:0], stop{node: p.startOf(r)}
	for {
		p.place[s.node] = int32(len(stops))
		stops = append(stops, s)
		if s.node == end {
			break
		}
		l := &p.slots[s.node]
		s.node = l.next
		s.length += l.leg
		s.dwell += p.dwell[l.next]
		s.lengths += float64(s.length)
		s.dwells += s.dwell
	}
	route.stops, route.load = stops, route.run(len(stops)-2, s.length, s.dwell)
	if p.ave {
		p.schedule(r)
	}
	route.kept = route.load
	p.ticks += int64(len(stops))
}

// schedule works out the times along the slots of route r.
func (p *solution) schedule(r int32) {
	route := &p.routes[r]
	l, driven := &p.slots[p.startOf(r)], route.run(0, 0, 0)
	for behind := int32(route.load.Stops); ; behind-- {
		l.leaves, l.behind = driven.Time, behind
		if behind == 0 {
			break
		}
		driven, l = driven.Then(route.leg(l.leg).Then(planner.Stay(p.dwell[l.next]+route.overhead))), &p.slots[l.next]
	}
	route.load.Arrivals = driven.Arrivals
	p.ticks += int64(route.load.Stops / 2)
}

func (p *solution) score() score {
	var t tally
	for r := range p.routes {
		route := &p.routes[r]
		t.add(&route.load, 0)
	}
	p.ticks += int64(len(p.routes) / 2)
	return t.score(p.objective, p.loss)
}
