package sim

import (
	"slices"
	"time"

	"auction_routing/internal/bidder"
	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
	"auction_routing/internal/robot"
	"auction_routing/internal/team"
)

// faithful checks that the first plan is that of the paper's auction, held in one place with the robots' true positions.
// It applies if the first jobs came together to a whole team, which agreed before anything else happened.
type faithful struct {
	idle
	over    bool
	checked bool
}

func (c *faithful) stepped(h *Host, out *robot.Output) {
	const fresh = 4 * time.Second // later on, the team counts how long jobs with windows have waited
	w := h.world
	c.over = c.over || w.First == nil && h.Robot.Charging() // it may be full again by the time of the plan
	if c.over || w.First == nil || !out.Changed {
		return
	}
	c.over = true
	routes := w.First.Adopted.Routes
	untouched := len(w.orders) == 1 && w.orders[0].Command == team.Add && w.Now-w.orders[0].given < fresh && w.whole()
	if !untouched || len(routes) != len(w.Running()) || w.Battery.Runtime != 0 || slices.ContainsFunc(w.Running(), (*Host).altered) {
		return
	}
	m := mission.Mission{Jobs: w.orders[0].Jobs}
	for _, h := range w.Running() {
		body := h.Body
		if body.Home == nil && w.Docks {
			body.Home = &body.At
		}
		m.Robots = append(m.Robots, body)
	}
	p := planner.New(&m, w.Floor)
	p.Lenient = true // a running team does late jobs too
	p.Hurry()
	want := p.Plan(bidder.Auction(p, w.Member.Rule).Routes)
	c.checked = true
	if !slices.EqualFunc(want.Routes, routes, sameRoute) {
		w.breaks(Faithful, "the first plan is %v, but the paper's is %v", routes, want.Routes)
	}
}

// altered reports whether the robot is no longer as its Body describes it.
func (h *Host) altered() bool {
	return h.Base.At != h.Body.At || h.Floor != h.world.Floor || h.Tune != nil || h.Base.Charge < h.world.Battery.Low || h.Robot.Charging()
}
