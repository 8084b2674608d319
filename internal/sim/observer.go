package sim

import (
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team"
	"auction_routing/internal/travel"
)

// Observer follows a run, and has no effect on it.
type Observer interface {
	// Moved gives a robot's place at each step and each corner. Between two
	// calls it keeps a straight line and a steady speed.
	Moved(now time.Duration, robot string, at mission.Point)
	// Reported gives each new plan, and again until it has its lower bound.
	Reported(now time.Duration, robot string, status *team.Status)
	// Waits gives the teammate that a robot stands still for. It is empty once there is none.
	Waits(now time.Duration, robot, teammate string)
	// Closed gives the closures that a robot knows of, whenever they may have changed.
	Closed(now time.Duration, robot string, closures []travel.Area)
	Visited(now time.Duration, robot, job string, stop int, late bool)
	Crashed(now time.Duration, robot string)
}

func (w *World) moved(at time.Duration, h *Host) {
	if w.Observer != nil {
		w.Observer.Moved(at, h.Body.Name, h.Base.At)
	}
	if w.Moved != nil {
		w.Moved(at, h.Body.Name, h.Base.At)
	}
}

// report leaves out most changes, since a status lists every target.
func (h *Host) report() {
	w, m := h.world, h.Robot.Member
	if !w.reported[m.Agent().PlanName()] {
		status := m.Status()
		w.reported[m.Agent().PlanName()] = status.LowerBound > 0
		w.Observer.Reported(w.Now, h.Body.Name, &status)
	}
}
