package sim

import (
	"time"

	"auction_routing/internal/robot"
	"auction_routing/internal/team"
)

// keptApart checks that robots that hear each other never touch, and that none
// runs into a robot that still stands where it was last heard of.
type keptApart struct {
	idle
	unsafeAt map[pair]time.Duration // when the two last could not be expected to keep apart
	cleared  map[string]bool        // names that an operator has said are off the floor
}

// reunion is how long robots that were out of hearing may need to stop for each other.
const reunion = 3 * time.Second

func (c *keptApart) started(*Host) {
	if c.unsafeAt == nil {
		c.unsafeAt, c.cleared = map[pair]time.Duration{}, map[string]bool{}
	}
}

func (c *keptApart) ordered(_ *Host, o *order) {
	if o.Command == team.Clear {
		c.cleared[o.Robot] = true
	}
}

func (c *keptApart) stepped(h *Host, _ *robot.Output) {
	w := h.world
	for _, other := range w.Hosts {
		if other == h || w.Traffic == nil {
			continue
		}
		both := pairOf(h, other)
		// Robots that have come too close unheard must first part.
		parting := w.Now-c.unsafeAt[both] < reunion && w.tooClose(h, other)
		if parting || !w.heardSince(h, other, other.Base.strayedAt) || !w.heardSince(other, h, h.Base.strayedAt) {
			c.unsafeAt[both] = w.Now
		}
	}
}

// heardSince reports whether one robot hears another, and has had a heartbeat that was sent after the given time.
func (w *World) heardSince(listener, sender *Host, since time.Duration) bool {
	return w.hears(listener, sender) > 0 && (since == 0 || w.links[sender.index][listener.index].atTime > since)
}

func (c *keptApart) touched(mover, other *Host) {
	w, unsafeAt := mover.world, c.unsafeAt[pairOf(mover, other)]
	known := &w.links[other.index][mover.index].hearing
	standsThere := known.atFrom != 0 && known.at == other.Base.At && w.Now-max(known.atFrom, mover.Base.strayedAt) > reunion
	switch {
	case mover.Robot == nil:
	case other.Robot != nil && w.Now-unsafeAt > reunion:
		w.breaks(KeepApart, "%s ran into %s at %.2f, though they hear each other", mover.Body.Name, other.Body.Name, mover.Base.At)
	case standsThere && !c.cleared[other.Body.Name] && w.namesake(other) == nil:
		w.breaks(KeepApart, "%s ran into %s at %.2f, which was where it was last heard of", mover.Body.Name, other.Body.Name, mover.Base.At)
	}
}
