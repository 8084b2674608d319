package traffic

import (
	"math"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/membership"
	"auction_routing/internal/team/traffic/safety"
	"auction_routing/internal/travel"
)

// manoeuvre names a set of orders: a count in the high half, and the leader in the low one.
// A robot takes the orders of the highest that it hears of, so there is nothing to agree on.
type manoeuvre uint64

func (m manoeuvre) leader() membership.ID { return membership.ID(m) }

// next returns a manoeuvre that overrides m.
func (m manoeuvre) next(leader membership.ID) manoeuvre { return (m>>32+1)<<32 | manoeuvre(leader) }

// finished is the progress of a robot that has no part, or has played it.
const finished = mission.MaxCoordinate

// part is what the robot does in a manoeuvre. It drives its path in stretches, which end where it turns back or is at its goal.
type part struct {
	*self
	manoeuvre manoeuvre // the last that it has had an order in
	active    bool
	trip      uint64 // the key of the trip that ends where it arrives

	path      travel.Line // nil while it halts for the leader to plan
	yields    bool
	arrives   float64
	after     []Precedence
	from, to  float64 // the stretch
	played    bool    // it has been granted all of its path
	stretches int     // counts them
}

// adopt takes the newest order for this robot that a teammate gives. A halt lasts for as long as the leader is heard to order it.
func (p *part) adopt() {
	for _, o := range p.peers.all {
		if o.says.Manoeuvre > p.manoeuvre && o.Answers() {
			p.take(o.says.Manoeuvre, o.says.Orders)
		}
	}
	if p.halts() && p.manoeuvre.leader() != p.id {
		leader := p.peers.byID[p.manoeuvre.leader()]
		p.active = leader != nil && leader.Answers() && leader.says.Manoeuvre == p.manoeuvre && len(leader.says.Orders) > 0
	}
}

func (p *part) halts() bool { return p.active && p.path == nil }

// moves reports whether the robot has moves that are still to be granted, or is about to get them.
func (p *part) moves() bool { return p.active && !p.played }

func (p *part) take(m manoeuvre, orders []Order) {
	i := slices.IndexFunc(orders, func(o Order) bool { return o.Robot == p.id })
	if i < 0 {
		return
	}
	o := &orders[i]
	*p = part{self: p.self, manoeuvre: m, active: true, path: points(o.Path), arrives: float64(o.Arrives), yields: o.Yields, after: o.After, stretches: p.stretches}
	if t := p.in.Trip; t != nil && p.path != nil && p.arrives >= 0 && travel.Apart(p.path.At(p.arrives), t.To) <= p.cfg.Tolerance {
		p.trip = t.Key
	} else {
		p.arrives = -1 // its goal was a refuge, or its trip has changed
	}
	p.startStretch()
}

func (p *part) leave() { p.active = false }

// follow goes on to the next stretch, or leaves a manoeuvre that has ended for the robot.
// One that has nowhere to go, or has yielded, stays where its part has left it, for as long as others are busy with theirs.
func (p *part) follow(pilot *pilot, trip uint64, idle bool) {
	onStretch := pilot.destination.stretch == p.stretches
	switch {
	case !p.active:
	case p.in.Hold == Fixed || p.in.Dock != safety.OffDock || p.peers.team.Outvoted() || onStretch && pilot.stranded:
		p.leave()
	case p.arrives >= 0 && p.in.Trip != nil && p.in.Trip.Docks: // the docking server drives that, and by its own way
		p.leave()
	case p.path == nil || p.in.Hold == Staying:
	case p.arrives >= 0 && trip != p.trip: // it has been there, or has other work now
		arrived := p.endsTrip() && travel.Apart(p.at(), p.path.At(p.to)) <= p.cfg.Tolerance
		p.arrives = -1
		if arrived {
			p.nextStretch()
		}
	case !p.played && !p.endsTrip() && onStretch && (pilot.grantedToTheEnd() || pilot.asNearAsItGets()):
		p.nextStretch()
	}
	if p.active && p.played {
		p.active = (idle || p.yields && p.path.Length() > 0) && (p.guard.Granted() > 0 || slices.ContainsFunc(p.peers.all, p.includes) && !p.peers.waitFor(p.id))
	}
}

func (p *part) nextStretch() {
	p.played = p.to > p.path.Length()-travel.Stride
	if !p.played {
		p.from = p.to
		p.startStretch()
	}
}

// startStretch finds the end of the stretch that begins at from.
func (p *part) startStretch() {
	p.stretches++
	p.to = p.path.NextTurn(p.from + rounding)
	if p.arrives >= 0 {
		p.to = min(p.arrives, p.to)
	}
}

func (p *part) endsTrip() bool { return math.Abs(p.to-p.arrives) < travel.Stride }

// stretch returns where the robot is to drive now, and the way there.
func (p *part) stretch() (destination, travel.Line) {
	d := destination{kind: aside, stretch: p.stretches}
	if p.path == nil {
		return d, travel.Line{p.guard.End()}
	}
	if t := p.in.Trip; p.endsTrip() && t != nil {
		d.kind, d.trip = onTrip, *t
	}
	return d, p.path.Cut(p.from, p.to)
}

// progress returns how many metres of its path the robot has driven or been granted.
func (p *part) progress(pilot *pilot) float64 {
	switch {
	case p.in.Hold == Staying && p.endsTrip():
		return p.to
	case pilot.destination.stretch != p.stretches || !pilot.routed:
		return p.from
	}
	return p.to - (p.guard.Route().Length() - p.guard.Granted())
}

// announced is the progress that others go by. It includes what is too short to drive.
func (p *part) announced(pilot *pilot) float64 {
	switch {
	case !p.moves():
		return finished
	case p.path == nil:
		return 0
	}
	return max(p.progress(pilot)+pilot.shortestDrive(), 0)
}

// allows returns how many more metres the robot may claim before it must wait its turn, and for whom.
func (p *part) allows(pilot *pilot) (metres float64, awaited *peer) {
	for ; p.active && len(p.after) > 0; p.after = p.after[1:] {
		t := p.after[0]
		o := p.peers.byID[t.Robot]
		if o != nil && !o.immobile() && (o.says.Manoeuvre < p.manoeuvre || o.says.Manoeuvre == p.manoeuvre && o.says.Progress < t.Until) {
			return max(float64(t.At)-p.progress(pilot), 0), o
		}
	}
	return math.Inf(1), nil
}

// includes reports whether a teammate has a part in the same manoeuvre, which then settles who goes first.
func (p *part) includes(o *peer) bool {
	return p.active && o.says.Manoeuvre == p.manoeuvre && o.says.Progress < finished && !o.immobile()
}
