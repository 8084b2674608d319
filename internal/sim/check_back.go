package sim

import (
	"cmp"

	"auction_routing/internal/robot"
	"auction_routing/internal/team"
	"auction_routing/internal/team/ledger"
)

// neverBack checks that an acceptance which a robot has seen end does not come
// back there, and that a cancel which it has acknowledged outlasts its restart.
// Both hold only as far as the ledger remembers sources.
type neverBack struct {
	idle
	open      map[*Host]map[ledger.Dot]string
	over      map[*Host]map[ledger.Dot]bool
	cancelled map[*Host][]ledger.Dot
}

func (c *neverBack) started(h *Host) {
	if c.open == nil {
		c.open, c.over, c.cancelled = map[*Host]map[ledger.Dot]string{}, map[*Host]map[ledger.Dot]bool{}, map[*Host][]ledger.Dot{}
	}
	c.open[h], c.over[h] = map[ledger.Dot]string{}, map[ledger.Dot]bool{}
	for _, dot := range c.cancelled[h] {
		c.over[h][dot] = true
	}
}

func (c *neverBack) wiped(h *Host) { delete(c.cancelled, h) }

func (c *neverBack) answered(h *Host, _ *order, a *team.Answer) {
	for _, v := range a.Verdicts {
		r, known := h.Robot.Member.Ledger().Find(v.ID)
		if known && h.durable && a.Err == nil && v.Outcome == ledger.Removed && r.State == ledger.Cancelled && r.Version == v.Version {
			c.cancelled[h] = append(c.cancelled[h], r.Dot)
		}
	}
}

func (c *neverBack) stepped(h *Host, out *robot.Output) {
	const enough = 100 // sources; no run has more
	if !out.Changed || cmp.Or(h.world.Member.Retention, ledger.DefaultRetention).Sources < enough {
		return
	}
	l := h.Robot.Member.Ledger()
	for dot, id := range c.open[h] {
		if r, known := l.Find(id); !known || r.State != ledger.Open {
			c.over[h][dot] = true
			delete(c.open[h], dot)
		}
	}
	for _, r := range l.AllOpen() {
		c.open[h][r.Dot] = r.ID
		if c.over[h][r.Dot] {
			h.world.breaks(NothingLost, "%s came back at %s", r.ID, h.Body.Name)
		}
	}
}
