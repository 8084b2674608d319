package sim

import (
	"slices"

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
		if off := travel.Apart(h.Base.At, leg.Spot.At); out.Drive.End.Verdict == driver.Done && off > driver.DefaultTolerance {
			h.world.violate("%s called %s done from %.2f m away", h.Body.Name, leg.Job.ID, off)
		}
		delete(c.legs, h)
	case driving && goal.Key != leg.Key:
		if c.unprovoked(h, leg) {
			h.world.violate("%s dropped its leg to %s", h.Body.Name, leg.Job.ID)
		}
		delete(c.legs, h)
	}
	if goal.Key != 0 && !slices.Contains(c.drivers[goal.Key.Job()], h) {
		c.drivers[goal.Key.Job()] = append(c.drivers[goal.Key.Job()], h)
	}
	if out.Drive.Send != nil && goal.Key != 0 && goal.Key == h.Robot.Goal().Key {
		c.legs[h] = goal
	}
}

func (c *keptLeg) unprovoked(h *Host, leg auction.Goal) bool {
	m := h.Robot.Member
	r, open := m.Ledger().Open(leg.Key)
	// Of two robots that come from different plans with the same leg, one must give way.
	contested := len(c.drivers[leg.Key.Job()]) > 1
	blocked := m.Traffic() != nil && m.Traffic().Blocked(leg.Spot.At)
	twin, urgent := false, false
	for key, other := range m.Ledger().AllOpen() {
		urgent = urgent || other.Priority > r.Priority
		spot, _ := h.Floor.Locate(other.At())
		twin = twin || m.Traffic() != nil && key != leg.Key && spot != nil && travel.Apart(spot.At, leg.Spot.At) < m.Traffic().Width()
	}
	changed := !open || r.Terms()+uint64(leg.Key.Index()) != leg.Terms || int(r.Made) != leg.Key.Index() || r.Robot != "" && r.Robot != h.Body.Name
	return !changed && !contested && !blocked && !twin && !urgent && !h.Robot.Charging() && !m.Paused() && m.Status().Waiting == ""
}
