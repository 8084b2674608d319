package sim

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"auction_routing/internal/robot"
	"auction_routing/internal/robot/driver"
	"auction_routing/internal/team/auction"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/travel"
)

// keptLeg checks that a robot drops the leg that it is driving only for a good
// reason, and calls a target done only where it lies.
type keptLeg struct {
	idle
	legs    map[*Host]auction.Goal
	drivers map[ledger.Key][]*Host // all that ever set off for a target
}

func (c *keptLeg) started(h *Host) {
	if c.legs == nil {
		c.legs, c.drivers = map[*Host]auction.Goal{}, map[ledger.Key][]*Host{}
	}
	delete(c.legs, h)
}

func (c *keptLeg) stepped(h *Host, out *robot.Output) {
	m := h.Robot.Member
	leg, driving := c.legs[h]
	goal, _ := m.Agent().Goal()
	switch {
	case driving && out.Drive.End != nil:
		if off := r2.Norm(r2.Sub(h.Base.At, leg.Spot.At)); out.Drive.End.Verdict == driver.Done && off > driver.DefaultTolerance {
			h.world.violate("%s called %s done from %.2f m away", h.Body.Name, leg.Target.ID, off)
		}
		delete(c.legs, h)
	case driving && goal.Key != leg.Key:
		if c.unprovoked(h, leg) {
			h.world.violate("%s dropped its leg to %s", h.Body.Name, leg.Target.ID)
		}
		delete(c.legs, h)
	}
	if goal.Key != 0 && !slices.Contains(c.drivers[goal.Key], h) {
		c.drivers[goal.Key] = append(c.drivers[goal.Key], h)
	}
	if out.Drive.Send != nil && goal.Key != 0 {
		c.legs[h] = goal
	}
}

func (c *keptLeg) unprovoked(h *Host, leg auction.Goal) bool {
	m := h.Robot.Member
	r, open := m.Ledger().Open(leg.Key)
	// Of two robots that come from different plans with the same leg, one must give way.
	contested := len(c.drivers[leg.Key]) > 1
	blocked := m.Traffic() != nil && m.Traffic().Blocked(leg.Spot.At)
	twin := false
	for key, other := range m.Ledger().AllOpen() {
		spot, _ := h.Floor.Locate(other.At())
		twin = twin || m.Traffic() != nil && key != leg.Key && spot != nil && travel.Apart(spot.At, leg.Spot.At) < m.Traffic().Width()
	}
	return open && r.Terms() == leg.Terms && !contested && !blocked && !twin && !m.Paused() && m.Status().Waiting == ""
}
