package planner

import (
	"cmp"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// The work of tuning depends on the size of the problem alone, never on a clock.
const (
	maxTunedTargets = 4000
	maxSteps        = 300
	minSteps        = 30
	stepBudget      = 20_000_000 // in looks at one target from one dock or home
	forestLooks     = 64         // what a target costs in a sketch's forest, in the same unit
	proofs          = 6          // steps that take in all edges
	maxPenalty      = 1 << 46    // keeps every total inside an int64
)

// dual bounds the length that the workers drive, after Held and Karp.
//
// A plan is a spanning forest, plus an end for each robot that sets out: the leg
// home from its last target, of length zero on an open route. Counting ends, each
// target has two legs, and as many robots end as leave each dock. So a penalty on
// each leg at a target or dock adds the same known amount to every plan, and the
// lightest forest and ends, less that amount, bound all plans. That holds for any
// penalties; good ones make the lightest forest look like routes.
type dual struct {
	docks []dock
	homes []home
	idle  mission.Length // what the workers drive if none takes a target

	// By target, then by dock.
	penalties []mission.Length
	excess    []mission.Length // legs more than a plan has, in the last forest

	// By target: its lightest edge to a dock.
	roots  []mission.Length
	rootAt []int

	ends []edge // scratch
}

// dock is a place where robots start.
type dock struct {
	spot *travel.Spot
	out  []mission.Length // by target
}

// home is a place where robots end, or all open ends together.
type home struct {
	spot   *travel.Spot
	back   []mission.Length // by target
	robots []starter
}

type starter struct {
	dock int            // as an index of penalties
	idle mission.Length // its way home if it takes no target
}

// driven returns a length that the routes of the workers cannot beat together.
// It is zero if the problem is too large to tune penalties for.
func (b *relaxation) driven() mission.Length {
	m := len(b.visits)
	if m == 0 || m > maxTunedTargets {
		return 0
	}
	d := newDual(b.workers, m)
	steps := min(maxSteps, 2*minSteps+4*m, stepBudget/(m*(forestLooks+len(d.docks)+len(d.homes))))
	if steps < minSteps {
		return 0
	}
	d.measure(b)
	forest, _ := b.work()
	return d.ascend(b, steps/proofs*proofs, 2*forest/mission.Length(m))
}

func newDual(workers []worker, targets int) *dual {
	d := &dual{roots: make([]mission.Length, targets), rootAt: make([]int, targets)}
	for _, w := range workers {
		k := slices.IndexFunc(d.docks, func(k dock) bool { return samePlace(k.spot, w.start) })
		if k < 0 {
			k, d.docks = len(d.docks), append(d.docks, dock{spot: w.start})
		}
		h := slices.IndexFunc(d.homes, func(h home) bool { return samePlace(h.spot, w.end) })
		if h < 0 {
			h, d.homes = len(d.homes), append(d.homes, home{spot: w.end})
		}
		d.homes[h].robots = append(d.homes[h].robots, starter{targets + k, w.idleWay})
		d.idle += w.idleWay
	}
	d.penalties, d.excess = make([]mission.Length, targets+len(d.docks)), make([]mission.Length, targets+len(d.docks))
	return d
}

func samePlace(a, b *travel.Spot) bool { return a == b || a != nil && b != nil && a.At == b.At }

// measure finds the ways between the targets and the docks and homes.
func (d *dual) measure(b *relaxation) {
	for k := range d.docks {
		dock := &d.docks[k]
		dock.out = make([]mission.Length, len(b.spots))
		for t, spot := range b.spots {
			// No robot that may take the target is nearer than its root.
			dock.out[t] = max(b.floor.Distance(dock.spot, spot), b.visits[t].root)
		}
	}
	for h := range d.homes {
		home := &d.homes[h]
		home.back = make([]mission.Length, len(b.spots))
		if home.spot != nil {
			for t, spot := range b.spots {
				home.back[t] = b.floor.Distance(home.spot, spot)
			}
		}
	}
}

// ascend tunes the penalties by subgradient steps with momentum, which shrink
// from the given size to nothing. Most steps see only a sketch of the
// edges. The few that see them all give the bound, and fill in the sketch.
// All is in integers, so that every processor takes the same steps.
func (d *dual) ascend(b *relaxation, steps int, size mission.Length) mission.Length {
	const unit, memory = 256, 8 // drift is the mean excess of about the last 8 steps, in 256ths
	sketch := newSketch(b.floor, b.spots)
	sketch.learn(b.forest)
	drift := make([]mission.Length, len(d.penalties))
	var best mission.Length
	for left := steps - 1; left >= 0; left-- {
		d.findRoots()
		if left%(steps/proofs) == 0 {
			forest := spanningForest(b.floor, b.spots, d.roots, d.penalties)
			best = max(best, d.weigh(forest))
			sketch.learn(forest)
		} else {
			d.weigh(sketch.forest(d.roots, d.penalties))
		}
		step := size * mission.Length(left) / mission.Length(steps) * mission.Length(left) / mission.Length(steps)
		for i, excess := range d.excess {
			drift[i] += (unit*min(excess, 2) - drift[i]) / memory
			d.penalties[i] = min(max(d.penalties[i]+step*drift[i]/unit, -maxPenalty), maxPenalty)
		}
	}
	return best
}

func (d *dual) findRoots() {
	m := len(d.roots)
	for k, dock := range d.docks {
		for t, out := range dock.out {
			if w := out + d.penalties[m+k] + d.penalties[t]; k == 0 || w < d.roots[t] {
				d.roots[t], d.rootAt[t] = w, m+k
			}
		}
	}
}

// weigh returns the weight of forest and the lightest ends, less the penalties
// that every plan pays. It sets excess.
func (d *dual) weigh(forest []attachment) mission.Length {
	clear(d.excess)
	total := d.idle
	for t, l := range forest {
		total += l.weight - 2*d.penalties[t]
		d.excess[t]-- // it has this leg, and should have two
		if l.parent == Root {
			d.excess[d.rootAt[t]]++
		} else {
			d.excess[l.parent]++
		}
	}
	for _, h := range d.homes {
		total += d.end(h)
	}
	return total
}

// end lets the robots of h end at different targets, and returns how much lighter
// that is than staying idle, as a negative length. A robot that sets out saves
// its idle way and gets its dock's penalty back, whichever its last target, so
// the best choice pairs the greatest savings with the lightest ends.
func (d *dual) end(h home) mission.Length {
	saving := func(r starter) mission.Length { return r.idle + d.penalties[r.dock] }
	slices.SortStableFunc(h.robots, func(a, b starter) int { return cmp.Compare(saving(b), saving(a)) })
	d.ends = d.ends[:0]
	most := saving(h.robots[0])
	for t, back := range h.back {
		if w := back + d.penalties[t]; w < most {
			d.ends = keepShortest(d.ends, edge{t, w}, len(h.robots))
		}
	}
	var total mission.Length
	for i, e := range d.ends {
		if r := h.robots[i]; e.length < saving(r) {
			total += e.length - saving(r)
			d.excess[e.to]++
			d.excess[r.dock]--
		}
	}
	return total
}
