package sim

import (
	"slices"
	"time"

	"auction_routing/internal/robot"
	"auction_routing/internal/team/traffic"
)

// keptApart checks that robots that hear each other never touch, and that none
// runs into a silent robot that is where it was last heard of.
type keptApart struct {
	idle
	deafAt    map[[2]int]time.Duration // by listener and sender: when the one last did not hear the other
	checkedAt map[int]time.Duration
}

// reunion is how long robots that were out of hearing may need to stop for each other.
const reunion = 3 * time.Second

func (c *keptApart) deaf(listener, sender *Host) {
	if c.deafAt == nil {
		c.deafAt, c.checkedAt = map[[2]int]time.Duration{}, map[int]time.Duration{}
	}
	c.deafAt[[2]int{listener.index, sender.index}] = listener.world.Now
}

func (c *keptApart) started(h *Host) {
	for _, other := range h.world.Hosts {
		c.deaf(h, other)
	}
}

func bodyOf(other *Host, bodies []traffic.Body) *traffic.Body {
	if i := slices.IndexFunc(bodies, func(b traffic.Body) bool { return b.Name == other.Body.Name }); i >= 0 {
		return &bodies[i]
	}
	return nil
}

func (c *keptApart) stepped(h *Host, _ *robot.Output) {
	w := h.world
	if w.Traffic == nil || w.Now-c.checkedAt[h.index] < reunion/10 {
		return
	}
	c.checkedAt[h.index] = w.Now
	bodies := h.Robot.Member.Traffic().Bodies()
	for _, other := range w.Hosts {
		// Robots that have come too close unheard must first part.
		parting := w.Now-c.deafAt[[2]int{h.index, other.index}] < reunion && w.tooClose(h, other)
		if b := bodyOf(other, bodies); b == nil || b.Silent || parting {
			c.deaf(h, other)
		}
	}
}

func (c *keptApart) touched(mover, other *Host) {
	w := mover.world
	if mover.Robot == nil {
		return
	}
	deafAt := max(c.deafAt[[2]int{mover.index, other.index}], c.deafAt[[2]int{other.index, mover.index}])
	known := bodyOf(other, mover.Robot.Member.Traffic().Bodies())
	switch {
	case other.Robot != nil && w.Now-deafAt > reunion:
		w.violate("%s ran into %s at %.2f, though they hear each other", mover.Body.Name, other.Body.Name, mover.Base.At)
	case other.Robot == nil && known != nil && known.Claim.Distance(other.truth(other.Base.At)) <= w.Traffic.Margin:
		w.violate("%s ran into %s at %.2f, which was where it was last heard of", mover.Body.Name, other.Body.Name, mover.Base.At)
	}
}
