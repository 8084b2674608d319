package sim

import (
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/robot"
	"auction_routing/internal/robot/driver"
	"auction_routing/internal/team/auction"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/travel"
)

// keptLeg checks that a robot drops the leg that it is driving only for a good
// reason or, once, at its very start, and calls a target done only where it lies.
type keptLeg struct {
	idle
	legs    map[*Host]auction.Goal
	drivers map[ledger.Key][]*Host // all that ever set off for a target
	starts  map[*Host]*legStart
}

// legStart is what a robot has done since its last stop.
type legStart struct {
	from    mission.Point // where its present leg began
	leg     ledger.Key
	auction uint64 // the last that it has entered within half a metre of there
	turned  bool   // it has given up such a leg
}

func (c *keptLeg) started(h *Host) {
	if c.legs == nil {
		c.legs, c.drivers = map[*Host]auction.Goal{}, map[ledger.Key][]*Host{}
		c.starts = map[*Host]*legStart{}
	}
	delete(c.legs, h)
	c.starts[h] = &legStart{}
}

func (c *keptLeg) stepped(h *Host, out *robot.Output) {
	m := h.Robot.Member
	leg, driving := c.legs[h]
	goal, _ := m.Agent().Goal()
	start := c.starts[h]
	switch {
	case driving && out.Drive.End != nil:
		if off := travel.Apart(h.Base.At, leg.Spot.At); out.Drive.End.Verdict == driver.Done && off > driver.DefaultTolerance {
			h.world.violate("%s called %s done from %.2f m away", h.Body.Name, leg.Job.ID, off)
		}
		delete(c.legs, h)
	case driving && goal.Key != leg.Key:
		if c.unprovoked(h, leg) {
			if start.turned || m.Status().Auction != start.auction {
				h.world.violate("%s dropped its leg to %s", h.Body.Name, leg.Job.ID)
			}
			start.turned = true
		}
		delete(c.legs, h)
	}
	start.follow(h, goal.Key, out.Drive.End != nil || len(m.Agent().Route()) == 0)
	if goal.Key != 0 && !slices.Contains(c.drivers[goal.Key.Job()], h) {
		c.drivers[goal.Key.Job()] = append(c.drivers[goal.Key.Job()], h)
	}
	if out.Drive.Send != nil && goal.Key != 0 && goal.Key == h.Robot.Goal().Key {
		c.legs[h] = goal
	}
}

func (s *legStart) follow(h *Host, leg ledger.Key, stopped bool) {
	const barely = 0.5 // metres
	agent := h.Robot.Member.Agent()
	if leg != s.leg {
		s.from, s.leg = agent.At(), leg
	}
	if travel.Apart(agent.At(), s.from) < barely {
		s.auction = agent.Progress().Auction
	}
	s.turned = s.turned && !stopped
}

func (c *keptLeg) unprovoked(h *Host, leg auction.Goal) bool {
	m := h.Robot.Member
	r, open := m.Ledger().Open(leg.Key)
	// Of two robots that come from different plans with the same leg, one must give way.
	contested := len(c.drivers[leg.Key.Job()]) > 1
	blocked := m.Traffic() != nil && m.Traffic().Blocked(leg.Spot.At)
	noRoom := leg.Kind() == mission.Pickup && m.Ledger().Aboard(h.Body.Name)+r.Load > h.Body.Capacity
	twin, urgent := false, false
	for key, other := range m.Ledger().AllOpen() {
		urgent = urgent || other.Priority > r.Priority
		spot, _ := h.Floor.Locate(other.At())
		twin = twin || m.Traffic() != nil && key != leg.Key && spot != nil && travel.Apart(spot.At, leg.Spot.At) < m.Traffic().Width()
	}
	changed := !open || r.Terms()+uint64(leg.Key.Index()) != leg.Terms || int(r.Made) != leg.Key.Index() || r.Robot != "" && r.Robot != h.Body.Name
	return !changed && !contested && !blocked && !noRoom && !twin && !urgent && !h.Robot.Charging() && !m.Paused() && m.Status().Waiting == ""
}
