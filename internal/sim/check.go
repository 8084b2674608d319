package sim

import (
	"auction_routing/internal/robot"
	"auction_routing/internal/team"
)

// checker watches over one guarantee, and calls World.violate if it is broken.
type checker interface {
	started(*Host)
	stopped(*Host)
	wiped(*Host)
	heard(from, to *Host)
	ordered(*Host, *team.Order)
	answered(*Host, *team.Order, *team.Answer)
	stepped(*Host, *robot.Output)
	touched(mover, other *Host)
	ended(*World)
}

// idle is embedded by a checker for the events that it ignores.
type idle struct{}

func (idle) started(*Host)                             {}
func (idle) stopped(*Host)                             {}
func (idle) wiped(*Host)                               {}
func (idle) heard(_, _ *Host)                          {}
func (idle) ordered(*Host, *team.Order)                {}
func (idle) answered(*Host, *team.Order, *team.Answer) {}
func (idle) touched(_, _ *Host)                        {}
func (idle) ended(*World)                              {}

// Audit makes the checks that need a mission to have Finished.
func (w *World) Audit() error {
	for _, c := range w.checks {
		c.ended(w)
	}
	return w.broken
}

// Trust switches the checks off, for a run that is measured: they remember every target.
func (w *World) Trust() { w.checks = nil }
