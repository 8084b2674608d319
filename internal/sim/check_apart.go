package sim

import (
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/robot"
	"auction_routing/internal/team"
	"auction_routing/internal/travel"
)

// keptApart checks that robots that hear each other never touch, and that none
// runs into a robot that still stands where it was last heard of.
type keptApart struct {
	idle
	unsafeAt map[pair]time.Duration // when the two last could not be expected to keep apart
	crowded  map[[2]*Host]bool      // the first has no room, as the second has driven right up to it, or they have touched
	lastAt   map[*Host]mission.Point
	cleared  map[string]bool // names that an operator has said are off the floor
}

// reunion is how long robots that were out of hearing may need to stop for each other.
const reunion = 3 * time.Second

func (c *keptApart) started(*Host) {
	if c.unsafeAt == nil {
		c.unsafeAt, c.cleared = map[pair]time.Duration{}, map[string]bool{}
		c.crowded, c.lastAt = map[[2]*Host]bool{}, map[*Host]mission.Point{}
	}
}

func (c *keptApart) ordered(_ *Host, o *order) {
	if o.Command == team.Clear {
		c.cleared[o.Robot] = true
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
		// Robots that have come too close unheard must first part.
		parting := w.Now-c.unsafeAt[both] < reunion && w.tooClose(h, other)
		if parting || !w.heardSince(h, other, other.Base.StrayedAt) || !w.heardSince(other, h, h.Base.StrayedAt) {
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

// heardSince reports whether one robot hears another, and has had a heartbeat that was sent after the given time.
func (w *World) heardSince(listener, sender *Host, since time.Duration) bool {
	return w.hears(listener, sender) > 0 && (since == 0 || w.links[sender.index][listener.index].atTime > since)
}

func (c *keptApart) touched(mover, other *Host) {
	w, unsafeAt := mover.world, c.unsafeAt[pairOf(mover, other)]
	known := &w.links[other.index][mover.index].hearing
	standsThere := known.atFrom != 0 && known.at == other.Base.At && w.Now-max(known.atFrom, mover.Base.StrayedAt) > reunion
	switch {
	case mover.Robot == nil:
	case other.Robot != nil && w.Now-unsafeAt > reunion:
		w.breaks(KeepApart, "%s ran into %s at %.2f, though they hear each other", mover.Body.Name, other.Body.Name, mover.Base.At)
	case standsThere && !c.cleared[other.Body.Name] && w.namesake(other) == nil && !c.crowded[[2]*Host{mover, other}]:
		w.breaks(KeepApart, "%s ran into %s at %.2f, which was where it was last heard of", mover.Body.Name, other.Body.Name, mover.Base.At)
	}
	c.crowded[[2]*Host{mover, other}] = true
}
