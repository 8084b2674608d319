package sim

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"auction_routing/internal/mission"
	"auction_routing/internal/robot/driver"
	"auction_routing/internal/team/traffic"
	"auction_routing/internal/travel"
)

// pair is two robots, by their indices, the lower first.
type pair [2]int

func pairOf(a, b *Host) pair { return pair{min(a.index, b.index), max(a.index, b.index)} }

func (h *Host) speed() float64 { return cmp.Or(h.Body.Speed, 1) }

func (h *Host) traffic() traffic.Config {
	const leastSlack = 0.05 // metres
	cfg, f := *h.world.Traffic, &h.world.Faults
	cfg.Radius, cfg.Speed, cfg.Tolerance = h.Radius, h.speed(), driver.DefaultTolerance
	cfg.Slack, cfg.Berth = max(cfg.Slack, f.Shortfall+leastSlack), max(cfg.Berth, f.Stray+f.Mislocation)
	return cfg
}

// truth returns where a robot is that believes to be at p. Each errs in a direction of its own.
func (h *Host) truth(p mission.Point) mission.Point {
	const goldenAngle = 2.39996
	if h.world.Faults.Mislocation == 0 {
		return p
	}
	y, x := math.Sincos(goldenAngle * float64(h.index))
	return r2.Add(p, r2.Scale(h.world.Faults.Mislocation, mission.Point{X: x, Y: y}))
}

// tooClose reports whether two robots are nearer than traffic would have let them come.
func (w *World) tooClose(a, b *Host) bool {
	return travel.Apart(a.Base.At, b.Base.At) < a.Radius+b.Radius+2*w.Traffic.Margin
}

// entangle notes the robots that begin on one spot, as a mission file may have them.
func (w *World) entangle() {
	w.entangled = map[pair]bool{}
	for i, a := range w.Hosts {
		for _, b := range w.Hosts[:i] {
			if w.Traffic != nil && w.tooClose(a, b) {
				w.entangled[pairOf(a, b)] = true
			}
		}
	}
}

// obstacle returns the robot that h would run into on its way to p, or nil. One that is switched off counts too.
func (w *World) obstacle(h *Host, p mission.Point) *Host {
	if w.Traffic == nil {
		return nil
	}
	from, to := h.truth(h.Base.At), h.truth(p)
	for _, other := range w.Hosts {
		there := other.truth(other.Base.At)
		switch nearest, share := travel.Foot(from, to, there); {
		case other == h:
		case len(w.entangled) > 0 && w.entangled[pairOf(h, other)]:
			if !w.tooClose(h, other) {
				delete(w.entangled, pairOf(h, other))
			}
		case share > 0 && travel.Apart(nearest, there) < h.Radius+other.Radius:
			return other
		}
	}
	return nil
}

// touch notes a contact. Robots that have never heard of each other then slip past,
// so that a run with no network at all still shows what each does alone.
func (w *World) touch(mover, other *Host) {
	w.Contacts++
	if w.links[other.index][mover.index].last == 0 {
		w.entangled[pairOf(mover, other)] = true
	}
	for _, c := range w.checks {
		c.touched(mover, other)
	}
}
