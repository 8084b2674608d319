package sim

import (
	"auction_routing/internal/robot/dock"
	"auction_routing/internal/standin"
)

// obeyDocker passes a robot's goals on to the stand-in for the docking server.
func (b *base) obeyDocker(out dock.Output) {
	if out.Cancel != nil && b.move != nil && b.move.ID == out.Cancel.ID {
		b.finishMove(&standin.End{Failed: true})
	}
	g := out.Send
	if g == nil {
		return
	}
	h := b.host
	if b.goal != nil {
		h.world.violate("%s began to %v while Nav2 was driving it", h.Body.Name, g.Move)
	}
	h.after(navDelay, func() { h.Robot.Docker.Answered(*g, true) })
	b.move = g
	switch {
	case g.Drive != 0:
		b.finishMove(b.DriveOnHeading(g.Drive))
	case g.Move == dock.Undock:
		b.finishMove(b.Undock())
	default:
		b.finishMove(b.Dock(h.Robot.DockID()))
	}
}

// finishMove reports the end of a move, unless that is nil.
func (b *base) finishMove(end *standin.End) {
	if end == nil {
		return
	}
	h, id := b.host, b.move.ID
	b.halt()
	h.after(2*navDelay, func() { h.Robot.Docker.Ended(id, dock.Result{Succeeded: !end.Failed, Code: end.Code}) })
}

// sense gives the robot what its battery and its base report, and returns why it has no pose, if it has none.
func (b *base) sense() (lost string) {
	r := b.host.Robot
	if b.Battery != nil {
		r.SetCharge(b.Charge)
	}
	if b.TurtleBot4 {
		r.Docker.Sense(b.On != nil)
	}
	if !b.SeesMap() {
		return "waiting for a pose: its lidar is off"
	}
	return ""
}
