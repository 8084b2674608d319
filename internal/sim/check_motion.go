package sim

import (
	"slices"

	"auction_routing/internal/files/journal"
	"auction_routing/internal/robot"
	"auction_routing/internal/team"
	"auction_routing/internal/team/ledger"
)

// noSurprise checks that a team that has restarted from disk waits to be told
// to resume, and that a paused robot sends no goal.
type noSurprise struct {
	idle
	frozen bool
}

func (c *noSurprise) stopped(h *Host) {
	w := h.world
	c.frozen = c.frozen || len(w.Running()) == 0 && !slices.ContainsFunc(w.Hosts, func(h *Host) bool {
		saved, _ := journal.Read(&h.disk)
		return !slices.ContainsFunc(saved, func(b ledger.Batch) bool { return b.Len() > 0 })
	})
}

// wiped lets the team move: a robot with nothing from an earlier run has no reason to wait.
func (c *noSurprise) wiped(*Host) { c.frozen = false }

func (c *noSurprise) ordered(_ *Host, o *team.Order) { c.frozen = c.frozen && o.Command != team.Resume }

func (c *noSurprise) stepped(h *Host, out *robot.Output) {
	if (out.Drive.Send != nil || out.Dock.Send != nil) && (c.frozen || h.Robot.Member.Paused()) {
		h.world.violate("%s set off without being told to resume", h.Body.Name)
	}
}
