package sim

import (
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/robot"
	"auction_routing/internal/team"
)

// oneOwner checks that an auction gives all its robots the same plan, and that
// in a settled team each open target has one owner or a reason for having none.
type oneOwner struct {
	idle
	plans   map[uint64][]mission.Route // by the name of their auction
	adopted map[*Host]uint64
}

func (c *oneOwner) stepped(h *Host, out *robot.Output) {
	if !out.Changed {
		return
	}
	if c.plans == nil {
		c.plans, c.adopted = map[uint64][]mission.Route{}, map[*Host]uint64{}
	}
	if m := h.Robot.Member; m.Agent().PlanName() != c.adopted[h] {
		c.adopted[h] = m.Agent().PlanName()
		c.compare(h, m.Agent().PlanName(), m.Status().Adopted.Routes)
	}
	twins := slices.ContainsFunc(h.world.Hosts, func(other *Host) bool { return other.Robot != nil && h.world.namesake(other) != nil })
	if !twins && h.world.Settled() {
		c.count(h)
	}
}

func (c *oneOwner) compare(h *Host, name uint64, routes []mission.Route) {
	first, seen := c.plans[name]
	if !seen {
		c.plans[name] = routes
	} else if !slices.EqualFunc(first, routes, sameRoute) {
		h.world.breaks(OneOwner, "one auction gave two plans: %v, and at %s %v", first, h.Body.Name, routes)
	}
}

// sameRoute allows for a robot that has not heard a target's id.
func sameRoute(a, b mission.Route) bool {
	return a.Robot == b.Robot && a.Cost == b.Cost && slices.EqualFunc(a.Stops, b.Stops, func(s, t mission.PlannedStop) bool {
		return s.Arrival == t.Arrival && (s.Job == t.Job || s.Job == "" || t.Job == "")
	})
}

func (c *oneOwner) count(h *Host) {
	w := h.world
	owners := map[string]string{}
	for _, other := range w.Running() {
		for _, goal := range other.Robot.Member.Agent().Route() {
			if owner, taken := owners[goal.Job.ID]; taken && owner != other.Body.Name {
				w.breaks(OneOwner, "%s and %s both own %s", owner, other.Body.Name, goal.Job.ID)
			}
			owners[goal.Job.ID] = other.Body.Name
		}
	}
	for _, t := range h.Robot.Member.Status().Jobs {
		// The plan may still count on a robot that has died, or restarted a moment ago.
		gone := t.Robot != "" && w.Host(t.Robot).Robot == nil
		if t.State == team.Pending || t.State == team.Assigned && owners[t.ID] != t.Robot && !gone {
			w.breaks(OneOwner, "the team has settled, but %s sees %s as %s %s while %q owns it", h.Body.Name, t.ID, t.State, t.Robot, owners[t.ID])
		}
	}
}
