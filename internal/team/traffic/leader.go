package traffic

import (
	"slices"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/membership"
	"auction_routing/internal/team/traffic/jam"
	"auction_routing/internal/team/traffic/routing"
	"auction_routing/internal/team/traffic/safety"
	"auction_routing/internal/travel"
)

// leader plans a manoeuvre when waiting will not help. It has a group halt, plans from where they will stand, and sends each its part.
// From then on it is one of them. If anything goes wrong, some robot finds itself in a jam again, and plans another.
type leader struct {
	*self
	wait     *wait
	part     *part
	blockage *blockage

	group     []*peer
	manoeuvre manoeuvre
	orders    []Order // nil unless the group is halting, or has yet to hear its parts
	orderedAt time.Duration
	worker    worker

	rounds   int // manoeuvres that it has led on this trip
	failures int // since it was elsewhere: one for each manoeuvre, and more if the search has found no way
	ledFrom  mission.Point
	leadAt   time.Duration
	ledAt    time.Duration // when it last had a part in its own manoeuvre
}

// patience is how long a robot waits for another to lead, or to answer.
const patience = 6 * time.Second

func (l *leader) step(pilot *pilot, own jam.Robot) {
	if l.part.active && l.part.manoeuvre == l.manoeuvre {
		l.ledAt = l.in.Time
	}
	switch {
	case l.orders == nil:
		if pilot.routed && l.in.Dock == safety.OffDock && !pilot.docks() && l.in.Time >= l.leadAt && l.jammed() {
			l.halt()
		}
	case l.part.manoeuvre != l.manoeuvre || !l.worker.running && l.since(l.orderedAt) > patience:
		l.stop()
	case l.worker.running || l.unheeded() != nil:
	case l.orders[0].Path == nil:
		l.solve(own)
	default:
		l.stop()
	}
}

func (l *leader) stop() {
	if l.part.manoeuvre == l.manoeuvre && l.part.halts() {
		l.part.leave()
	}
	l.group, l.orders = nil, nil
	l.worker.abandon()
}

// justLed reports whether the robot may still be on the way that its manoeuvre has cleared.
func (l *leader) justLed() bool { return l.rounds > 0 && l.since(l.ledAt) < patience }

// jammed reports whether waiting will not help, and it falls to this robot to clear the way.
func (l *leader) jammed() bool {
	chain, circle := l.wait.chain()
	if chain == nil {
		return false
	}
	first := !slices.ContainsFunc(chain, func(p *peer) bool { return !p.planted() && p.rank().before(l.rank) })
	switch last := chain[len(chain)-1]; {
	case circle && first:
		return l.wait.waited() > reviewPeriod // or a detour might yet do, or the circle be only in notices that are out of date
	case last.says.State == staying || !last.Stands() && !last.immobile():
		return false
	case last == chain[0] && last.resting() && !last.planted(): // it would have stepped aside by now, if it could
		return l.since(l.wait.blockedAt) > reviewPeriod
	}
	return l.wait.waited() > patience
}

// halt gathers the robots that are near, or already in a manoeuvre with one of those. It looks further each time.
func (l *leader) halt() {
	near := 8 * l.guard.Radius() * float64(1+min(l.rounds, 3))
	l.group, _ = l.wait.chain()
	l.group = slices.DeleteFunc(l.group, (*peer).planted)
	belongs := func(p *peer) bool {
		return l.part.includes(p) || travel.Apart(l.guard.End(), p.Claim().End()) < near || slices.ContainsFunc(l.group, func(o *peer) bool {
			together := p.says.Manoeuvre == o.says.Manoeuvre && max(p.says.Progress, o.says.Progress) < finished
			return together || p.says.WaitsFor == o.ID() || p.Stands() && travel.Apart(o.Claim().End(), p.Claim().End()) < near
		})
	}
	for size := -1; size < len(l.group); {
		size = len(l.group)
		for _, p := range l.peers.all {
			if !p.planted() && !slices.Contains(l.group, p) && belongs(p) {
				l.group = append(l.group, p)
			}
		}
	}
	l.rounds, l.leadAt = l.rounds+1, l.in.Time+2*reviewPeriod
	if travel.Apart(l.at(), l.ledFrom) > near {
		l.failures, l.ledFrom = 0, l.at()
	}
	if !l.givesUp(1) {
		l.order(make([]Order, 1+len(l.group)))
	}
}

// order gives out orders, the first for this robot and the others for its group in turn.
func (l *leader) order(orders []Order) {
	newest := l.part.manoeuvre
	for i := range orders {
		orders[i].Robot = l.member(i)
	}
	for _, p := range l.group {
		newest = max(newest, p.says.Manoeuvre)
	}
	l.manoeuvre, l.orders, l.orderedAt = newest.next(l.id), orders, l.in.Time
	l.part.take(l.manoeuvre, orders)
}

func (l *leader) member(i int) membership.ID {
	if i == 0 {
		return l.id
	}
	return l.group[i-1].ID()
}

// unheeded returns the robots that have yet to hear their orders.
func (l *leader) unheeded() (ids []membership.ID) {
	for _, p := range l.group {
		if p.says.Manoeuvre < l.manoeuvre && p.Answers() {
			ids = append(ids, p.ID())
		}
	}
	return ids
}

// outstanding returns the orders for the robot's notice. Those to halt stay there, since robots halt for as long as they hear them.
func (l *leader) outstanding() []Order {
	unheeded := l.unheeded()
	return slices.DeleteFunc(slices.Clone(l.orders), func(o Order) bool { return o.Path != nil && !slices.Contains(unheeded, o.Robot) })
}

func (l *leader) solve(own jam.Robot) {
	if slices.ContainsFunc(l.group, func(p *peer) bool { return p.says.Manoeuvre > l.manoeuvre }) {
		l.stop() // another leader has taken over
		return
	}
	l.group = slices.DeleteFunc(l.group, (*peer).planted)
	j := &jam.Jam{
		Ground: l.ground(), Walls: l.bodies((*peer).planted, routing.Forbidden), Robots: []jam.Robot{own},
		Slack: l.cfg.Slack, Seed: uint64(l.manoeuvre),
	}
	widest := l.guard.Radius()
	for _, p := range l.group {
		j.Robots = append(j.Robots, jam.Robot{At: p.Granted().End(), Goal: point(p.says.Goal), Settle: p.says.Settles, Dwells: p.says.Dwells && len(p.says.Refuge) == 0})
		widest = max(widest, p.Radius())
	}
	j.Apart = 2*widest + planningPad
	start(l.self, &l.worker, j.Solve, l.finish)
}

func (l *leader) finish(parts []jam.Part) {
	l.leadAt = l.in.Time + 2*reviewPeriod
	if parts == nil {
		l.givesUp(3)
		l.stop()
		return
	}
	orders := make([]Order, len(parts))
	for i, p := range parts {
		orders[i] = Order{Path: coordinates(p.Path...), Arrives: float32(p.Arrives), Yields: p.Yields}
		for _, w := range p.After {
			orders[i].After = append(orders[i].After, Precedence{float32(w.At), l.member(w.Robot), float32(w.Until)})
		}
	}
	l.order(orders)
}

// givesUp counts failures, and reports whether they are so many that the robot gives its trip up.
// They do not count near a robot that is at a stop, since that may yet make room.
func (l *leader) givesUp(failures int) bool {
	const most = 12
	stays := func(p *peer) bool {
		return p.says.State == staying && travel.Apart(l.at(), p.Route()[0]) < routing.LeastSpan
	}
	if !slices.ContainsFunc(l.peers.all, stays) {
		l.failures += failures
	}
	if l.failures < most || len(l.group) == 0 {
		return false
	}
	l.failures = 0
	l.blockage.noRoom(l.group)
	l.stop()
	return true
}
