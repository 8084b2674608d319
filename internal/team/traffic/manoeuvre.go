package traffic

import (
	"math"
	"slices"
	"time"

	"auction_routing/internal/team/membership"
	"auction_routing/internal/travel"
)

// manoeuvre is a clearing under way. Only its leader knows it, and orders each
// move once the earlier ones are out of its way. So there is nothing to agree on:
// if anything goes wrong, the leader drops it and plans another.
type manoeuvre struct {
	trip     Trip
	moves    []move // that are still to be made, in order
	through  move   // what they clear the way for
	complete bool   // that leads all the way to the leader's destination

	robots     []membership.ID // all that must stand when they have no move
	orders     []Order
	unheeded   []membership.ID // robots that have yet to act on theirs
	mover      *peer           // one that the others wait for
	cleared    float64         // metres of through, past which nobody stood
	progressAt time.Duration
	stuck      bool // a robot that is to move waits for one that stands
}

// move is one robot's drive. Its path shrinks as it is driven.
type move struct {
	robot membership.ID
	path  travel.Line
}

func (m *manoeuvre) involves(id membership.ID) bool {
	return slices.ContainsFunc(m.moves, func(mv move) bool { return mv.robot == id })
}

func (c *Controller) orders() []Order {
	if c.manoeuvre == nil {
		return nil
	}
	return c.manoeuvre.orders
}

// commands reports whether p can be expected to obey this robot.
func (c *Controller) commands(p *peer) bool {
	return p != nil && !p.planted() && (p.says.Obeys == 0 || p.says.Obeys == c.id || rank{c.itinerary.ticket, c.id}.compare(p.rank()) < 0)
}

// conduct works out the orders of the manoeuvre that this robot leads.
func (c *Controller) conduct() {
	const patience = 4 * time.Second
	m := c.manoeuvre
	if m == nil {
		return
	}
	deserted := slices.ContainsFunc(m.moves, func(mv move) bool { return mv.robot != c.id && !c.commands(c.peers.byID[mv.robot]) })
	if deserted || c.in.Trip == nil || *c.in.Trip != m.trip || c.in.Hold != NotHeld {
		c.manoeuvre = nil
		return
	}
	c.observe(m)
	c.command(m)
	switch {
	case len(m.moves) == 0:
		c.manoeuvre = nil
		if m.through.robot == c.id {
			c.itinerary.insists = m.cleared
		}
	case c.since(m.progressAt) > patience || m.stuck && c.since(m.progressAt) > patience/4:
		c.manoeuvre = nil
		c.failedToClear()
	}
}

// mover is what a leader sees of a robot that it orders about.
type mover struct {
	claim  travel.Line
	radius float64
	busy   bool // it drives, or soon will
}

func (c *Controller) mover(id membership.ID) mover {
	if p := c.peers.byID[id]; p != nil {
		return mover{p.Claim(), p.Radius(), !p.Stands() || p.says.State == staying}
	}
	return mover{c.guard.Route().Cut(0, c.guard.Asked()), c.guard.Radius(), c.guard.Asked() > 0}
}

// observe shortens the moves that are under way, and drops those that have been made.
func (c *Controller) observe(m *manoeuvre) {
	for _, o := range m.orders {
		i := slices.IndexFunc(m.moves, func(mv move) bool { return mv.robot == o.Robot })
		if !o.Moves || i < 0 {
			continue
		}
		r, mv := c.mover(o.Robot), &m.moves[i]
		passed, _ := mv.path.Nearest(r.claim[0])
		mv.path = mv.path.From(passed)
		if r.busy {
			m.progressAt = c.in.Time
		}
		if r.claim.Length() < travel.Stride && travel.Apart(r.claim[0], mv.path.End()) <= c.cfg.Slack+travel.Stride {
			m.moves, m.progressAt = slices.Delete(m.moves, i, i+1), c.in.Time
		}
	}
}

// command has each robot make its next move, or else stand.
func (c *Controller) command(m *manoeuvre) {
	m.orders, m.unheeded, m.mover, m.stuck = nil, nil, nil, false
	ordered := func(id membership.ID) bool {
		return slices.ContainsFunc(m.orders, func(o Order) bool { return o.Robot == id })
	}
	for i, mv := range m.moves {
		if ordered(mv.robot) {
			continue
		}
		r := c.mover(mv.robot)
		if !slices.Contains(m.robots, mv.robot) {
			place, _ := m.through.path.Nearest(r.claim[0])
			m.robots, m.cleared = append(m.robots, mv.robot), max(m.cleared, place+2*r.radius)
		}
		waits := slices.ContainsFunc(m.moves[:i], func(earlier move) bool {
			return earlier.path.Gap(mv.path) < r.radius+c.mover(earlier.robot).radius && !c.parts(earlier, mv)
		})
		if waits {
			m.orders = append(m.orders, Order{Robot: mv.robot})
			continue
		}
		m.orders = append(m.orders, Order{mv.robot, true, mv.path.End().X, mv.path.End().Y})
		if p := c.peers.byID[mv.robot]; p != nil {
			m.mover = p
			m.stuck = m.stuck || p.says.Obeys == c.id && p.Stands() && p.says.WaitsFor != 0 && p.says.WaitsFor != c.id
			if p.says.Obeys != c.id {
				m.unheeded = append(m.unheeded, p.ID())
			}
		}
	}
	// Those that have moved stay put, and so does a teammate that is to be let through.
	for _, id := range append(slices.Clip(m.robots), m.through.robot) {
		if !ordered(id) && (id != c.id || m.through.robot != c.id) {
			m.orders = append(m.orders, Order{Robot: id})
		}
	}
}

// parts reports whether two moves only lead away from each other.
func (c *Controller) parts(a, b move) bool {
	apart := c.mover(a.robot).radius + c.mover(b.robot).radius
	return math.IsInf(a.path.Clear(b.path, apart), 1) && math.IsInf(b.path.Clear(a.path, apart), 1)
}

// keepClear returns how far a leader may drive on before it is in the way of its own manoeuvre.
func (c *Controller) keepClear(ahead travel.Line) (limit float64, by *peer) {
	limit = math.Inf(1)
	if c.manoeuvre == nil || c.itinerary.destination.kind != onTrip {
		return limit, nil
	}
	for _, mv := range c.manoeuvre.moves {
		if p := c.peers.byID[mv.robot]; p != nil {
			if s := ahead.Clear(mv.path, c.apart(p)+waitingPad); s < limit {
				limit, by = s, p
			}
		}
	}
	return limit, by
}

// resumeCleared gives a leader that has stepped aside the route that its manoeuvre is clearing.
func (c *Controller) resumeCleared() bool {
	m := c.manoeuvre
	if m == nil || m.through.robot != c.id || c.itinerary.destination.kind != onTrip {
		return false
	}
	from, path := c.guard.End(), m.through.path
	if len(path) > 1 && c.floor.InSight(from, path[1]) {
		path = path[1:]
	}
	if !c.floor.InSight(from, path[0]) {
		return false
	}
	c.setRoute(travel.Line{from}.Then(path...), m.complete)
	return true
}
