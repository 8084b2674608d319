package sim

import (
	"auction_routing/internal/robot"
	"auction_routing/internal/team"
)

// noSurprise checks that robots which have all restarted, with open jobs on their disks, wait to be told to resume.
type noSurprise struct {
	idle
	frozen bool
}

func (c *noSurprise) stopped(h *Host) { c.frozen = c.frozen || len(h.world.Running()) == 0 }

// started lets the team move once it has a robot with no work from an earlier run, which has no reason to wait.
func (c *noSurprise) started(h *Host) { c.frozen = c.frozen && h.disk.ledger().CountOpen() > 0 }

func (c *noSurprise) ordered(_ *Host, o *order) { c.frozen = c.frozen && o.Command != team.Resume }

func (c *noSurprise) stepped(h *Host, out *robot.Output) {
	if c.frozen && setsOff(out) {
		h.world.breaks(NoSurprise, "%s set off without being told to resume", h.Body.Name)
	}
}
