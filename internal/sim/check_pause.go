package sim

import (
	"errors"
	"slices"
	"time"

	"auction_routing/internal/robot"
	"auction_routing/internal/team"
	"auction_routing/internal/team/ledger"
)

// pauseHolds checks that a robot stands still from when it is given a pause until there is a resume that may be later.
// So does a robot that has heard a heartbeat of one that has acknowledged the pause.
type pauseHolds struct {
	idle
	bonds   map[*Host][]bond
	resumes []*order // that have reached a robot
}

// bond is a pause that one robot must obey.
type bond struct {
	pause     *order
	since     time.Duration
	saved     bool // the robot has said so, and is bound after a restart too
	overheard bool // it was given to another robot
}

func (c *pauseHolds) started(h *Host) {
	if c.bonds == nil {
		c.bonds = map[*Host][]bond{}
	}
	c.bonds[h] = slices.DeleteFunc(c.bonds[h], func(b bond) bool { return !b.saved || !h.durable })
}

func (c *pauseHolds) wiped(h *Host) { delete(c.bonds, h) }

func (c *pauseHolds) ordered(h *Host, o *order) {
	switch o.Command {
	case team.Pause:
		c.bonds[h] = append(c.bonds[h], bond{pause: o, since: h.world.Now})
	case team.Resume:
		c.resumes = append(c.resumes, o)
	default:
	}
}

func (c *pauseHolds) answered(h *Host, o *order, a *team.Answer) {
	for i := range c.bonds[h] {
		if b := &c.bonds[h][i]; b.pause == o && a.Err == nil {
			b.saved, b.overheard = true, false
			b.since = h.world.Now
		}
	}
	if o.Command == team.Pause && errors.Is(a.Err, ledger.ErrOvertaken) && !c.released(h.world, o) {
		h.world.breaks(OrdersInOrder, "%s refused a pause, though no resume was given after it", h.Body.Name)
	}
}

func (c *pauseHolds) heard(to *Host, p *packet) {
	if !p.direct || !p.isHeartbeat() {
		return
	}
	for _, b := range c.bonds[p.author] {
		known := slices.ContainsFunc(c.bonds[to], func(own bond) bool { return own.pause == b.pause })
		if b.saved && b.since < p.sent && !known {
			c.bonds[to] = append(c.bonds[to], bond{pause: b.pause, since: to.world.Now, overheard: true})
		}
	}
}

// released reports whether any resume may have been given after a pause.
func (c *pauseHolds) released(w *World, pause *order) bool {
	return slices.ContainsFunc(c.resumes, func(resume *order) bool { return !w.before(resume, pause) && w.mayUndo(resume, pause) })
}

func (c *pauseHolds) stepped(h *Host, out *robot.Output) {
	const braking = time.Second
	w := h.world
	for _, b := range c.bonds[h] {
		drivesOn := h.Base.Driven() && w.Now-b.since > braking
		switch {
		case !drivesOn && !setsOff(out) || c.released(w, b.pause):
		case b.overheard:
			w.breaks(OrdersInOrder, "%s drives, though it has heard a robot that is paused", h.Body.Name)
		case slices.ContainsFunc(c.resumes, func(resume *order) bool { return resume.lastAnswer >= b.pause.given }):
			w.breaks(OrdersInOrder, "%s drives after its pause, on a resume that was given before", h.Body.Name)
		default:
			w.breaks(PauseHolds, "%s drives, though it is paused", h.Body.Name)
		}
	}
}
