package sim

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"auction_routing/internal/mission"
	"auction_routing/internal/robot/dock"
	"auction_routing/internal/standin"
	"auction_routing/internal/travel"
)

// Nav2's docking server, by its defaults.
const (
	stagingOffset   = 0.7 // metres
	dockSight       = 1.5 // metres from which it sees the dock
	failedToDetect  = 904
	failedToControl = 905
)

// obeyDocker does what Nav2's docking server would. Each robot's dock is where it started.
func (b *base) obeyDocker(out dock.Output) {
	if out.Cancel != nil && b.move != nil && b.move.ID == out.Cancel.ID {
		b.finishMove(dock.Result{})
	}
	g := out.Send
	if g == nil {
		return
	}
	h, w := b.host, b.host.world
	if b.goal != nil {
		w.violate("%s began to %v while Nav2 was driving it", h.Body.Name, g.Move)
	}
	h.after(navDelay, func() { h.Robot.Docker.Answered(*g, true) })
	y, x := math.Sincos(h.Body.Yaw)
	to := h.Body.At
	if g.Move == dock.Undock {
		to = r2.Sub(to, mission.Point{X: stagingOffset * x, Y: stagingOffset * y})
	}
	b.move = g
	b.Go(standin.Goal{Pose: travel.Pose{At: to, Yaw: h.Body.Yaw}, Path: travel.Line{b.At, to}, Docks: true})
	switch {
	case g.Move == dock.Undock && !b.docked: // it aborts, and gives no code
		b.finishMove(dock.Result{})
	case travel.Apart(b.At, h.Body.At) > dockSight:
		b.finishMove(dock.Result{Code: failedToDetect})
	case w.chance(w.Faults.DockFailures):
		b.finishMove(dock.Result{Code: failedToControl})
	}
}

// followMove notes how far a move has come. It has ended unless end is nil.
func (b *base) followMove(end *standin.End) {
	const contact = 0.03 // metres
	b.docked = b.docked && travel.Apart(b.At, b.host.Body.At) <= contact
	switch {
	case end == nil:
	case end.Failed:
		b.finishMove(dock.Result{Code: failedToControl})
	default:
		b.docked = b.move.Move == dock.Dock
		b.finishMove(dock.Result{Succeeded: true})
	}
}

func (b *base) finishMove(result dock.Result) {
	h, id := b.host, b.move.ID
	b.halt()
	h.after(2*navDelay, func() { h.Robot.Docker.Ended(id, result) })
}

// drain runs the battery down, or charges it, for the time since the last call.
func (h *Host) drain() {
	w := h.world
	if w.ChargeTime == 0 {
		return
	}
	passed := float64(w.Now - h.drainedAt)
	h.drainedAt = w.Now
	if h.Base.docked {
		h.Charge = min(h.Charge+passed/float64(w.ChargeTime), 1)
	} else {
		h.Charge -= passed / float64(cmp.Or(w.Runtime, w.Battery.Runtime))
	}
	if h.Charge <= 0 {
		w.violate("the battery of %s is flat; it is %s", h.Body.Name, h.Robot.Activity())
	}
	h.Robot.SetCharge(h.Charge)
}
