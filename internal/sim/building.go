package sim

import (
	"slices"
	"time"

	"auction_routing/internal/standin"
)

// pair is two robots, by their indices, the lower first.
type pair [2]int

func pairOf(a, b *Host) pair { return pair{min(a.index, b.index), max(a.index, b.index)} }

func (w *World) newBuilding() *standin.World {
	return &standin.World{
		Floor: w.Floor, Rand: w.rng, Solid: w.Traffic != nil, Backwards: w.Backwards,
		Touched: func(mover, other *standin.Robot) { w.touch(w.hostOf(mover), w.hostOf(other)) },
		Moved:   func(at time.Duration, r *standin.Robot) { w.moved(at, w.hostOf(r)) },
	}
}

func (w *World) hostOf(r *standin.Robot) *Host {
	return w.Hosts[slices.IndexFunc(w.Hosts, func(h *Host) bool { return h.Base.Robot == r })]
}

// tooClose reports whether two robots are nearer than traffic would have let them come.
func (w *World) tooClose(a, b *Host) bool {
	return standin.Gap(a.Base.Robot, b.Base.Robot) < 2*w.Traffic.Margin
}

// entangle notes the robots that begin on one spot, as a mission file may have them.
func (w *World) entangle() {
	for i, a := range w.Hosts {
		for _, b := range w.Hosts[:i] {
			if w.Traffic != nil && w.tooClose(a, b) {
				w.building.Entangle(a.Base.Robot, b.Base.Robot)
			}
		}
	}
}

// touch notes a contact. Robots that have never heard of each other then slip past,
// so that a run with no network at all still shows what each does alone.
func (w *World) touch(mover, other *Host) {
	w.Contacts++
	if w.links[other.index][mover.index].last == 0 {
		w.building.Entangle(mover.Base.Robot, other.Base.Robot)
	}
	for _, c := range w.checks {
		c.touched(mover, other)
	}
}
