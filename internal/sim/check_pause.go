package sim

import (
	"auction_routing/internal/robot"
	"auction_routing/internal/team"
)

// pauseHolds checks that a robot which has acknowledged a pause stays paused until
// a resume that may have known of it. A robot may know of a pause if any chain of
// messages has led from there to here. Pauses are the bits of a set.
type pauseHolds struct {
	idle
	given    int
	bits     map[*Host]map[uint64]uint64 // per ticket
	mayKnow  map[*Host]uint64
	promised map[*Host]uint64
	resuming map[*Host]int // orders without an answer
	released uint64
}

func (c *pauseHolds) started(h *Host) {
	if c.bits == nil {
		c.bits, c.mayKnow, c.promised, c.resuming = map[*Host]map[uint64]uint64{}, map[*Host]uint64{}, map[*Host]uint64{}, map[*Host]int{}
	}
	c.bits[h], c.resuming[h] = map[uint64]uint64{}, 0
	if !h.durable {
		c.wiped(h)
	}
}

func (c *pauseHolds) wiped(h *Host) { delete(c.promised, h) }

func (c *pauseHolds) heard(from, to *Host) {
	c.mayKnow[to] |= c.mayKnow[from]
	if c.resuming[to] > 0 {
		c.released |= c.mayKnow[to]
	}
}

func (c *pauseHolds) ordered(h *Host, o *team.Order) {
	switch o.Command {
	case team.Pause:
		c.bits[h][o.Ticket] = 1 << c.given // zero past the 64th, which goes unchecked
		c.mayKnow[h] |= c.bits[h][o.Ticket]
		c.given++
	case team.Resume:
		c.resuming[h]++
		c.released |= c.mayKnow[h]
	default:
	}
}

func (c *pauseHolds) answered(h *Host, o *team.Order, a *team.Answer) {
	if o.Command == team.Resume {
		c.resuming[h]--
	} else if o.Command == team.Pause && a.Err == nil {
		c.promised[h] |= c.bits[h][o.Ticket]
	}
}

func (c *pauseHolds) stepped(h *Host, _ *robot.Output) {
	if c.promised[h]&^c.released != 0 && !h.Robot.Member.Ledger().On(team.PauseSwitch) {
		h.world.violate("%s is no longer paused, and no resume knew of its pause", h.Body.Name)
	}
}
