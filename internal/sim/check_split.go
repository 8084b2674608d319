package sim

import (
	"time"

	"auction_routing/internal/robot"
	"auction_routing/internal/robot/driver"
	"auction_routing/internal/team"
	"auction_routing/internal/team/ledger"
)

// noJobLostToSplit checks that a robot which has lately lost a teammate does not end a job for want of robots to do it.
// Deliveries are left out, since one fails with its robot once the load may be aboard.
type noJobLostToSplit struct {
	idle
	doomed  map[string]bool // jobs that no robot could have saved: the work has failed
	failed  map[ledger.Dot]bool
	cleared map[string]bool
	met     map[*Host]map[*Host]time.Duration // when each robot, since it started, was last well connected to each other
}

func (c *noJobLostToSplit) started(h *Host) {
	if c.met == nil {
		c.doomed, c.failed, c.cleared = map[string]bool{}, map[ledger.Dot]bool{}, map[string]bool{}
		c.met = map[*Host]map[*Host]time.Duration{}
	}
	c.met[h] = map[*Host]time.Duration{}
}

func (c *noJobLostToSplit) ordered(_ *Host, o *order) {
	if o.Command == team.Clear {
		c.cleared[o.Robot] = true
	}
}

func (c *noJobLostToSplit) heard(to *Host, p *packet) {
	if w := to.world; p.direct && w.connected(to, p.author) > w.Member.PeerTimeout/2 {
		c.met[to][p.author] = w.Now
	}
}

func (c *noJobLostToSplit) stepped(h *Host, out *robot.Output) {
	w := h.world
	if end, job := out.Drive.End, &out.Ended.Job; end != nil && end.Verdict == driver.Rejected && !job.Delivery {
		c.doomed[job.ID] = true
	}
	if !out.Changed {
		return
	}
	for _, r := range h.Robot.Member.Ledger().Endings(team.StatusEndings) {
		if r.State != ledger.Failed || c.failed[r.Dot] {
			continue
		}
		c.failed[r.Dot] = true
		if lost := c.lostTeammate(h); lost != nil && !c.doomed[r.ID] && !r.Delivery {
			w.breaks(SplitCostsNoJob, "%s ended %s as failed, while it could not hear %s", h.Body.Name, r.ID, lost.Body.Name)
		}
	}
}

// lostTeammate returns a running robot that h has worked with in the last few minutes, and surely does not hear.
func (c *noJobLostToSplit) lostTeammate(h *Host) *Host {
	const lately = 5 * time.Minute
	w := h.world
	for _, other := range w.Hosts {
		met, silence := c.met[h][other], w.Now-w.links[other.index][h.index].last
		eligible := other.Robot != nil && !c.cleared[other.Body.Name] && w.namesake(other) == nil
		if eligible && met != 0 && w.Now-met < lately && silence > w.Member.PeerTimeout*6/5 && w.links[other.index][h.index].cut {
			return other
		}
	}
	return nil
}
