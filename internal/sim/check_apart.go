package sim

import (
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/robot"
	"auction_routing/internal/team"
	"auction_routing/internal/travel"
)

// keptApart checks that robots never touch, whoever hears whom. It excuses only what no protocol could prevent: a robot has not
// heard of the other since it started, or has been moved off its path, or an operator may have misled the team.
// The excuse lasts until each has heard the other after that.
type keptApart struct {
	idle
	strangeAt map[pair]time.Duration // when the two were last such strangers
	unsafeAt  map[pair]time.Duration // when they last could not be expected to keep apart
	crowded   map[[2]*Host]bool      // the first has no room, as the second has driven right up to it, or they have touched
	lastAt    map[*Host]mission.Point
	misledAt  time.Duration // when an operator has last said that a robot is gone, or that one out of hearing does not drive
}

// reunion is how long strangers may need to stop for each other.
const reunion = 3 * time.Second

func (c *keptApart) started(*Host) {
	if c.unsafeAt == nil {
		c.strangeAt, c.unsafeAt = map[pair]time.Duration{}, map[pair]time.Duration{}
		c.crowded, c.lastAt = map[[2]*Host]bool{}, map[*Host]mission.Point{}
	}
}

func (c *keptApart) ordered(h *Host, o *order) {
	w := h.world
	if named := w.Host(o.Robot); named != nil && (o.Command == team.Clear || o.Command == team.Withdraw && w.connected(h, named) == 0 && named != h) {
		c.misledAt = w.Now
	}
}

func (c *keptApart) stepped(h *Host, _ *robot.Output) {
	w, from := h.world, c.lastAt[h]
	c.lastAt[h] = h.Base.At
	for _, other := range w.Hosts {
		if other == h || w.Traffic == nil {
			continue
		}
		both := pairOf(h, other)
		if !w.heardSince(h, other, 0) {
			c.strangeAt[both] = w.Now
		}
		since := max(c.strangeAt[both], h.Base.StrayedAt, other.Base.StrayedAt, c.misledAt)
		// Robots that have come too close unheard must first part.
		parting := w.Now-c.unsafeAt[both] < reunion && w.tooClose(h, other)
		if parting || !w.heardSince(h, other, since) || other.Robot != nil && !w.heardSince(other, h, since) {
			c.unsafeAt[both] = w.Now
		}
		// A robot that is left no room at all may brush the other as it sets off.
		const hair = 0.05 // metres
		gap := travel.Apart(h.Base.At, other.Base.At)
		if gap > h.Base.Radius+other.Base.Radius+hair+2*w.Faults.Mislocation {
			delete(c.crowded, [2]*Host{other, h})
		} else if gap < travel.Apart(from, other.Base.At) {
			c.crowded[[2]*Host{other, h}] = true
		}
	}
}

// heardSince reports whether one robot has had a heartbeat of another that was sent after the given time.
func (w *World) heardSince(listener, sender *Host, since time.Duration) bool {
	return w.links[sender.index][listener.index].sent > since
}

func (c *keptApart) touched(mover, other *Host) {
	w := mover.world
	// The team takes a silent robot for one that has restarted elsewhere when it hears its name.
	mistaken := w.hears(mover, other) == 0 && (w.namesake(other) != nil || w.namesake(mover) != nil)
	if mover.Robot != nil && w.Now-c.unsafeAt[pairOf(mover, other)] > reunion && !mistaken && !c.crowded[[2]*Host{mover, other}] {
		w.breaks(KeepApart, "%s ran into %s at %.2f", mover.Body.Name, other.Body.Name, mover.Base.At)
	}
	c.crowded[[2]*Host{mover, other}] = true
}
