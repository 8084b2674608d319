package sim

import (
	"maps"
	"slices"

	"auction_routing/internal/robot"
	"auction_routing/internal/robot/driver"
	"auction_routing/internal/team/auction"
	"auction_routing/internal/team/ledger"
)

// nothingLost checks that an accepted target stays known until it ends for a
// true cause, and that an ended one does not come back.
type nothingLost struct {
	idle
	acknowledged map[*Host]map[string]ledger.Record // as each robot had them when it said so
	endings      map[*Host]map[uint64]uint64        // the versions that it has seen end in this run
	cancelled    map[string]bool
	failed       map[string]bool
}

func (c *nothingLost) started(h *Host) {
	if c.endings == nil {
		c.acknowledged, c.endings = map[*Host]map[string]ledger.Record{}, map[*Host]map[uint64]uint64{}
		c.cancelled, c.failed = map[string]bool{}, map[string]bool{}
	}
	c.endings[h] = map[uint64]uint64{}
	if c.acknowledged[h] == nil || !h.world.Member.Durable {
		c.acknowledged[h] = map[string]ledger.Record{}
	}
	c.verify(h)
}

func (c *nothingLost) ordered(o *auction.Order) {
	for _, id := range o.IDs {
		c.cancelled[id] = true
	}
}

func (c *nothingLost) answered(h *Host, _ *auction.Order, a *auction.Answer) {
	for _, v := range a.Verdicts {
		if a.Err != nil || v.Outcome == ledger.Refused {
			continue
		}
		r, known := h.Robot.Member.Ledger().Find(ledger.Target, v.ID)
		if !known {
			h.world.violate("%s answered %s for %s, but does not know it", h.Body.Name, v.Outcome, v.ID)
		}
		// What teammates have added since the order was judged is not promised to be on disk.
		if v.Outcome != ledger.Removed {
			r.State = ledger.Open
		}
		r.Version = min(r.Version, c.acknowledged[h][v.ID].Version+1)
		c.acknowledged[h][v.ID], c.cancelled[v.ID] = r, c.cancelled[v.ID] || v.Outcome == ledger.Removed
	}
}

// verify checks that h still stands by all that it has acknowledged.
func (c *nothingLost) verify(h *Host) {
	l := h.Robot.Member.Ledger()
	for _, id := range slices.Sorted(maps.Keys(c.acknowledged[h])) {
		was := c.acknowledged[h][id]
		r, known := l.Find(ledger.Target, id)
		if !known && l.Horizon() == 0 || known && r.Version < was.Version {
			h.world.violate("%s has lost %s, which it acknowledged", h.Body.Name, id)
		} else if known && was.State != ledger.Open && r.State == ledger.Open && r.Key() == was.Key() && r.Version == 1 {
			h.world.violate("%s has forgotten that it cancelled %s", h.Body.Name, id)
		}
	}
}

func (c *nothingLost) stepped(h *Host, out *robot.Output) {
	if end := out.Drive.End; end != nil && end.Verdict != driver.Done {
		c.failed[out.Ended] = true
	}
	if !out.Changed {
		return
	}
	l := h.Robot.Member.Ledger()
	for _, r := range l.AllOpen() {
		// Robots that cannot hear each other may give one version to two places.
		if version, ended := c.endings[h][r.Content()]; ended && r.Version <= version {
			h.world.violate("%s came back at %s", r.ID, h.Body.Name)
		}
	}
	for _, r := range l.Endings() {
		c.endings[h][r.Content()] = r.Version
	}
}

func (c *nothingLost) ended(w *World) {
	for _, h := range w.Running() {
		c.verify(h)
		for _, r := range h.Robot.Member.Ledger().Endings() {
			visited := slices.ContainsFunc(w.Visits, func(v Visit) bool { return v.Target == r.ID })
			if r.State == ledger.Done && !visited || r.State == ledger.Cancelled && !c.cancelled[r.ID] || r.State == ledger.Failed && !c.failed[r.ID] {
				w.violate("%s is %s, and nothing gave cause", r.ID, r.State)
			}
		}
	}
}
