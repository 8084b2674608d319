package sim

import (
	"slices"
	"time"

	"auction_routing/internal/robot"
	"auction_routing/internal/standin"
	"auction_routing/internal/team"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/travel"
)

// charged checks that no robot runs flat, and that no two are on one dock.
type charged struct {
	idle
	on map[*Host]*standin.Dock
}

func (c *charged) stepped(h *Host, _ *robot.Output) {
	w := h.world
	arrives := h.Base.On != nil && h.Base.On != c.on[h]
	c.on[h] = h.Base.On
	if h.Base.Flat() {
		w.breaks(StaysCharged, "the battery of %s is flat; it is %s", h.Body.Name, h.Robot.Activity())
	}
	for _, other := range w.Hosts {
		// Two that have never heard each other cannot take turns. A real dock would not let the second on.
		if arrives && other != h && other.Base.On == h.Base.On && w.heardSince(h, other, 0) && w.heardSince(other, h, 0) {
			w.breaks(StaysCharged, "%s and %s are on one charger", h.Body.Name, other.Body.Name)
		}
	}
}

// keptOutside checks that no robot drives into an area that an operator has closed, once the order is on that robot's disk.
// A robot may be inside when it closes, or be carried there.
type keptOutside struct {
	idle
	closed  map[*Host][]closedSince
	outside map[*Host]time.Duration // when each was last seen outside all of its areas
}

// closedSince is an area, and from when to when a robot has had to keep out of it, by the world's time.
type closedSince struct {
	id          string
	pieces      []travel.Area
	from, until time.Duration
}

// toTurnAway is how long a robot may take to stop, once it knows of an area.
const toTurnAway = 3 * time.Second

func (c *keptOutside) stepped(h *Host, out *robot.Output) {
	if c.closed == nil {
		c.closed, c.outside = map[*Host][]closedSince{}, map[*Host]time.Duration{}
	}
	w := h.world
	if out.Changed {
		c.learn(h, h.Robot.Member.Ledger().ClosedAreas())
	}
	inside := func(a closedSince) bool {
		return slices.ContainsFunc(a.pieces, func(p travel.Area) bool { return p.Distance(h.Base.At) == 0 })
	}
	i := slices.IndexFunc(c.closed[h], inside)
	if i < 0 {
		c.outside[h] = w.Now
		return
	}
	a, left := c.closed[h][i], c.outside[h]
	// The way out of an area that has closed round the robot may lead through another.
	if slices.ContainsFunc(c.closed[h], func(other closedSince) bool { return inside(other) && other.from >= left }) {
		c.outside[h] = 0
	} else if left > a.from && w.Now < a.until && h.Base.StrayedAt < left {
		w.breaks(KeepsOut, "%s has driven into the closed area %q, at %.2f", h.Body.Name, a.id, h.Base.At)
	}
}

// learn notes the areas that a robot has come to know of. Their shapes and times are taken from the order, and not from the robot.
func (c *keptOutside) learn(h *Host, known []ledger.ClosedArea) {
	const never = time.Duration(1 << 62)
	w := h.world
	c.closed[h] = slices.DeleteFunc(c.closed[h], func(a closedSince) bool {
		return !slices.ContainsFunc(known, func(k ledger.ClosedArea) bool { return k.ID == a.id })
	})
	for _, o := range w.orders {
		for _, ordered := range o.Closures {
			isKnown := slices.ContainsFunc(known, func(k ledger.ClosedArea) bool { return k.ID == ordered.ID })
			if o.Command != team.Add || !isKnown || slices.ContainsFunc(c.closed[h], func(a closedSince) bool { return a.id == ordered.ID }) {
				continue
			}
			// Its times count from when a robot took the order, which was by now. Clocks may run a little fast or slow.
			a := closedSince{ordered.ID, travel.Pieces(ordered.Area), w.Now + ordered.Earliest.Duration()*11/10 + toTurnAway, never}
			if ordered.Latest != 0 {
				a.until = o.given + ordered.Latest.Duration()*9/10
			}
			c.closed[h] = append(c.closed[h], a)
		}
	}
}

func (c *keptOutside) stopped(h *Host) { delete(c.closed, h) }
