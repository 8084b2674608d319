package search

import (
	"math"
	"slices"
)

// piece is the stops of a route from one index up to, but not including, another.
type piece struct {
	route    int32
	from, to int32
	reversed bool
}

// splice is a move that swaps two pieces, each of which may be empty or turned
// round. That covers 2-opt, Or-opt, tail swaps, cross exchanges and the swap of
// whole routes. Within one route, a comes before b.
type splice struct{ a, b piece }

// walk is a route under construction.
type walk struct {
	load load
	at   node
}

// walkTo starts a walk with the stops of route r before index to.
func (p *solution) walkTo(r, to int32) walk {
	route := &p.routes[r]
	last := &route.stops[to-1]
	w := walk{route.run(int(to-1), last.length, last.dwell), last.node}
	if p.ave {
		w.load.Arrivals = float64(to-1)*route.busy + last.lengths*route.pace + last.dwells - last.dwell + route.overheads(to-1)
	}
	return w
}

// overheads returns by how much those of n stops in a row delay their arrivals, in all.
func (r *robot) overheads(n int32) float64 { return r.overhead * float64(n) * float64(n-1) / 2 }

// extend adds piece c to a walk of robot by.
func (p *solution) extend(w *walk, by *robot, c piece) {
	if c.from == c.to {
		return
	}
	stops := p.routes[c.route].stops
	before, first, last := &stops[c.from-1], &stops[c.from], &stops[c.to-1]
	in, out := first.node, last.node
	if c.reversed {
		in, out = out, in
	}
	length := last.length - first.length
	piece := load{Stops: int(c.to - c.from), Length: length, Time: by.leg(length).Time + last.dwell - before.dwell + float64(c.to-c.from)*by.overhead}
	if p.ave {
		n := float64(c.to - c.from)
		lengths, dwells := last.lengths-before.lengths, last.dwells-before.dwells
		if c.reversed {
			lengths, dwells = n*float64(last.length)-lengths, n*last.dwell-dwells
		} else {
			lengths, dwells = lengths-n*float64(first.length), dwells-last.dwell-(n-1)*before.dwell
		}
		piece.Arrivals = lengths*by.pace + dwells + by.overheads(c.to-c.from)
	}
	w.load, w.at = w.load.Then(by.leg(p.distance(w.at, in))).Then(piece), out
}

// tail returns the targets of route r from an index on.
func (p *solution) tail(r, from int32) piece {
	return piece{route: r, from: from, to: int32(len(p.routes[r].stops) - 1)}
}

// riseOf returns what it adds to the energy if the given pieces take the place of old.
func (s *searcher) riseOf(old piece, pieces ...piece) float64 {
	r := old.route
	route, w := &s.routes[r], s.walkTo(r, old.from)
	for _, c := range pieces {
		s.extend(&w, &route.robot, c)
	}
	s.extend(&w, &route.robot, s.tail(r, old.to))
	w.load = w.load.Then(route.leg(s.distance(w.at, s.endOf(r))))
	if !w.load.Fits(route.reach) || w.load.Time > route.ceiling {
		return math.Inf(1)
	}
	return s.term(r, &w.load) - s.term(r, &route.load)
}

// span returns, for a splice within one route, all that changes and what lies between its pieces.
func (m splice) span() (all, between piece) {
	return piece{route: m.a.route, from: m.a.from, to: m.b.to}, piece{route: m.a.route, from: m.a.to, to: m.b.from}
}

// priceSplice returns what m adds to the energy. It checks ranges, and leaves
// the slower checks to applySplice.
func (s *searcher) priceSplice(m splice) float64 {
	if m.a.route == m.b.route {
		all, between := m.span()
		return s.riseOf(all, m.b, between, m.a)
	}
	return s.riseOf(m.a, m.b) + s.riseOf(m.b, m.a)
}

// applySplice makes move m, unless that breaks the order of priorities, delays a higher one, or gives
// a robot a target that it does not serve.
func (s *searcher) applySplice(m splice) bool {
	first, second := &s.orders[0], &s.orders[1]
	if m.a.route == m.b.route {
		all, between := m.span()
		if !s.spell(first, all, m.b, between, m.a) {
			return false
		}
	} else {
		if !s.spell(first, m.a, m.b) || !s.spell(second, m.b, m.a) {
			return false
		}
		s.assign(m.b.route, *second)
		s.reweigh(m.b.route)
	}
	s.assign(m.a.route, *first)
	s.reweigh(m.a.route)
	return true
}

// spell lists the targets of a route in which the given pieces take the place
// of old, and reports whether its robot may visit them in that order.
func (s *searcher) spell(order *[]node, old piece, pieces ...piece) bool {
	list := s.appendPiece((*order)[:0], piece{route: old.route, from: 1, to: old.from})
	for _, c := range pieces {
		list = s.appendPiece(list, c)
	}
	list = s.appendPiece(list, s.tail(old.route, old.to))
	*order = list
	s.ticks += int64(len(list) / 2)
	if s.tiers > 1 || s.barred != nil {
		for i, t := range list {
			if !s.serves(old.route, t) || i > 0 && s.tier[t] < s.tier[list[i-1]] {
				return false
			}
		}
	}
	return s.due == nil || s.punctual(old.route, list)
}

func (p *solution) appendPiece(list []node, c piece) []node {
	n, stops := len(list), p.routes[c.route].stops
	for i := c.from; i < c.to; i++ {
		list = append(list, stops[i].node)
	}
	if c.reversed {
		slices.Reverse(list[n:])
	}
	return list
}
