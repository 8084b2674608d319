package sim

import (
	"slices"
	"time"

	"auction_routing/internal/team"
	"auction_routing/internal/team/ledger"
)

// order is the truth about one order, however many copies of it there are.
type order struct {
	team.Order
	given    time.Duration
	operator *Operator // nil if it came by a plain service or a topic

	copies, answers int // the first have reached a robot
	lastAnswer      time.Duration
}

func (o *order) adds(id string) bool {
	for i := range o.Jobs {
		if o.Jobs[i].ID == id {
			return true
		}
	}
	return false
}

// before reports whether a team must know that one order was given before another. It must if one program gave both.
// Otherwise the team must have been whole, and the two further apart than its messages take.
func (w *World) before(a, b *order) bool {
	const apart = 3 * time.Second
	if a.operator != nil && a.operator == b.operator {
		return a.given < b.given
	}
	return b.given-a.given > apart && w.whole()
}

// copyOf returns the order that o is a copy of. A new one is noted as given now.
func (w *World) copyOf(o *team.Order) *order {
	for _, known := range slices.Backward(w.orders) {
		if o.ID != 0 && o.ID == known.ID || o.Origin != (ledger.Origin{}) && o.Origin == known.Origin {
			return known
		}
	}
	w.orders = append(w.orders, &order{Order: *o, given: w.Now})
	return w.orders[len(w.orders)-1]
}

// Operator gives orders as `fleet` does, so that they can be repeated.
type Operator struct {
	World *World
	last  ledger.Moment
}

// Issue returns o with an id, and with the latest moment that the operator has from the given robots.
func (op *Operator) Issue(o team.Order, heard ...*Host) team.Order {
	w := op.World
	op.last++
	for _, h := range heard {
		if h.Robot != nil {
			op.last = max(op.last, h.Robot.Member.TeamMoment())
		}
	}
	o.ID, o.Given = w.rng.Uint64()|1, op.last
	if w.checks != nil {
		w.copyOf(&o).operator = op
	}
	return o
}

// Order gives the robot an order, as through one of its services. reply may be nil.
func (h *Host) Order(o team.Order, reply func(team.Answer)) {
	if h.Robot == nil {
		return
	}
	h.tickets, h.orders = h.tickets+1, h.orders+1
	o.Ticket = h.tickets
	truth := h.take(o)
	h.replies[o.Ticket] = func(a team.Answer) {
		if truth != nil {
			truth.answers, truth.lastAnswer = truth.answers+1, h.world.Now
		}
		for _, c := range h.world.checks {
			c.answered(h, truth, &a)
		}
		if reply != nil {
			reply(a)
		}
	}
}

// Hear gives the robot an order, as through a topic. Unless it has an origin,
// robots that hear it at one moment take it for one message.
func (h *Host) Hear(o team.Order) {
	if o.Origin == (ledger.Origin{}) {
		o.Origin = h.world.Message(o.Jobs)
	}
	if h.Robot != nil {
		h.take(o)
	}
}

func (h *Host) take(o team.Order) (truth *order) {
	if w := h.world; w.checks != nil {
		truth = w.copyOf(&o)
		truth.copies++
		for _, c := range w.checks {
			c.ordered(h, truth)
		}
	}
	h.Robot.Member.Order(o)
	h.wake()
	return truth
}

// mayUndo reports whether a robot may have carried out one order after another was given.
func (w *World) mayUndo(a, b *order) bool { return a.copies > a.answers || a.lastAnswer >= b.given }

func (w *World) ordersThatAdd(id string) []*order {
	return slices.DeleteFunc(slices.Clone(w.orders), func(o *order) bool { return !o.adds(id) })
}
