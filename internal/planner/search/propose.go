package search

// propose draws a splice that brings target v next to one of its neighbours, or
// next to the start or the end of any route.
func (s *searcher) propose(v node) (m splice, ok bool) {
	u := s.near(v)
	if s.chance(0.05) {
		u = s.targets + node(s.below(2*len(s.routes)))
	}
	ru, rv := s.slots[u].route, s.slots[v].route
	if ru == nobody || rv == nobody {
		return m, false
	}
	// One piece starts at v and runs either way. The other starts beside u, and makes room for it.
	coins := s.bits()
	du, dv := int32(coins&2)-1, int32(coins&4)/2-1
	if u >= s.targets {
		du = 1 - 2*(u-s.startOf(ru))
	}
	i, j := s.place[u]+du, s.place[v]
	if ru == rv && coins&8 == 0 {
		return s.reversal(ru, s.place[u], j, du)
	}
	roomU, roomV := s.room(ru, i, du), s.room(rv, j, dv)
	var nu, nv int32
	switch kind := s.below(8); {
	case kind < 2:
		nu, nv = roomU, roomV
	case kind < 3:
		nv = roomV
	case kind < 4:
		nu, nv = min(int32(s.below(4)), roomU), min(1+int32(s.below(3)), roomV)
	default:
		// The far ends of the pieces are neighbours too.
		if kind >= 6 {
			nu = int32(s.low(int(roomU) + 1))
		}
		nv = roomV
		if x := s.routes[ru].stops[i+du*nu].node; s.spots[x] != nil {
			w := s.near(x)
			nv = (s.place[w]-j)*dv + 1
			if s.slots[w].route != rv || nv < 1 || nv > roomV {
				return m, false
			}
		}
	}
	m = splice{run(ru, i, du, nu), run(rv, j, dv, nv)}
	m.b.reversed = du != dv
	m.a.reversed = nu > 1 && s.fitsReversed(m.a, m.b)
	if ru == rv {
		if m.b.from < m.a.from || m.b.to < m.a.to {
			m.a, m.b = m.b, m.a
		}
		return m, m.a.to <= m.b.from
	}
	return m, true
}

// near draws a neighbour of u, more often a close one, or u itself if it has none.
func (s *searcher) near(u node) node {
	list := s.neighbours(u)
	if len(list) == 0 {
		return u
	}
	return list[s.low(len(list))].node
}

// room returns how many targets route r has from index i on, in direction step.
func (p *solution) room(r, i, step int32) int32 {
	if step < 0 {
		return i
	}
	return int32(len(p.routes[r].stops)) - 1 - i
}

// run returns the n stops of route r from index i on, in direction step.
func run(r, i, step, n int32) piece {
	if step < 0 {
		return piece{route: r, from: i + 1 - n, to: i + 1}
	}
	return piece{route: r, from: i, to: i + n}
}

// reversal returns the 2-opt move that joins the stops at i and j, and those a step on from each.
func (p *solution) reversal(r, i, j, step int32) (splice, bool) {
	from, to := min(i, j), max(i, j)
	if step > 0 {
		from, to = from+1, to+1
	}
	return splice{piece{r, from, to, true}, piece{r, to, to, false}}, to-from > 1
}

// fitsReversed reports whether c makes the shorter way through the place of old when turned round.
func (p *solution) fitsReversed(c, old piece) bool {
	stops, around := p.routes[c.route].stops, p.routes[old.route].stops
	first, last, before, after := stops[c.from].node, stops[c.to-1].node, around[old.from-1].node, around[old.to].node
	return p.distance(before, last)+p.distance(first, after) < p.distance(before, first)+p.distance(last, after)
}
