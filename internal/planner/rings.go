package planner

import (
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// rings bounds Max for robots that return to one dock. The shortest plan has one long route and many tiny ones, so to share its length
// out among the robots says little. But if no route may be longer than some limit, many must go far out:
// one that crosses a ring at the distance ρ from the docks has only the limit less 2ρ left for all that lies beyond.
//
// So each ring has a least number of routes that cross it, twice each. Like dual, this rewards each leg for the rings
// that it crosses, and takes back what every plan earns at least. All docks and homes count as one root. All is in integers.
type rings struct {
	*relaxation
	order   []int            // of the visits, the furthest out first; all else is by that order
	radius  []mission.Length // from the root
	lengths []mission.Length // between each two; a straight line, until a forest has used it
	exact   []bool

	width    mission.Length // between two rings
	crossers [ringCount + 1]mission.Length
	rewards  [ringCount]mission.Length // for the way from each ring to the next; at most width
	heights  []mission.Length          // the reward for the way from the root

	penalties []mission.Length // see dual
	toll      mission.Length   // the root's penalty
	parents   []int
	weights   []mission.Length
	outside   []int
}

const ringCount = 24

// farOut raises a known bound on Max.
func (b *relaxation) farOut(known mission.Cost) mission.Cost {
	const stages, steps = 8, 25
	if len(b.workers) < 2 || known > mission.MaxLeg || !b.sharesADock() {
		return known
	}
	r, crew := newRings(b), b.crew()
	forest, dwell := b.work()
	if r.width == 0 || r.radius[0] > maxPenalty>>10 {
		return known
	}
	// A bound for the plans within a limit holds for any lower limit too. All other plans take longer than that.
	limit, drift := known+known/3, make([]mission.Length, len(r.order)+1+ringCount)
	for stage := range stages {
		r.countCrossers(mission.Length(float64(limit-crew.ready)*crew.fastest) + mission.Length(len(r.order)))
		for step := range steps {
			left := mission.Length((stages-stage)*steps - step)
			driven := r.improve(drift, 2*forest/mission.Length(len(r.order))*left/(stages*steps)*left/(stages*steps))
			known = max(known, min(limit, crew.finish(max(driven, 0), dwell)))
		}
		limit -= (limit - known) / 4
	}
	return known
}

// sharesADock reports whether all workers start and end close together. Otherwise rings gain nothing.
func (b *relaxation) sharesADock() bool {
	const parts = 4 // of the way to the furthest visit
	dock, reach := b.workers[0].start, mission.Length(0)
	for _, spot := range b.spots {
		reach = max(reach, travel.Straight(dock, spot))
	}
	return !slices.ContainsFunc(b.workers, func(w worker) bool {
		return w.end == nil || max(travel.Straight(dock, w.start), travel.Straight(dock, w.end)) > reach/parts
	})
}

func newRings(b *relaxation) *rings {
	n := len(b.spots)
	r := &rings{relaxation: b, lengths: make([]mission.Length, n*n), exact: make([]bool, n*n), parents: make([]int, n)}
	r.heights, r.penalties, r.weights = make([]mission.Length, n), make([]mission.Length, n), make([]mission.Length, n)
	var roots []*travel.Spot
	for _, w := range b.workers {
		for _, spot := range []*travel.Spot{w.start, w.end} {
			if !slices.ContainsFunc(roots, func(known *travel.Spot) bool { return samePlace(known, spot) }) {
				roots = append(roots, spot)
			}
		}
	}
	radius := slices.Repeat([]mission.Length{mission.NoWay}, n)
	for t, spot := range b.spots {
		r.order = append(r.order, t)
		for _, root := range roots {
			if travel.Straight(root, spot) < radius[t] {
				radius[t] = min(radius[t], b.floor.Distance(root, spot))
			}
		}
	}
	slices.SortStableFunc(r.order, func(s, t int) int { return int(min(max(radius[t]-radius[s], -1), 1)) })
	for i, s := range r.order {
		r.radius = append(r.radius, radius[s])
		for j, t := range r.order {
			r.lengths[i*n+j] = max(travel.Straight(b.spots[s], b.spots[t]), radius[s]-radius[t], radius[t]-radius[s]) - 2*Rounding
		}
	}
	r.width = r.radius[0] / ringCount
	return r
}

// height returns the reward for the way from the root out to a radius.
func (r *rings) height(radius mission.Length) (reward mission.Length) {
	const unit = 1024
	for ring, full := range r.rewards {
		reward += full * (min(max(radius-r.width*mission.Length(ring), 0), r.width) * unit / r.width) / unit
	}
	return reward
}

// earned returns the reward that any plan within the limit earns beyond a ring.
func (r *rings) earned(ring int) (reward mission.Length) {
	for ; ring < ringCount; ring++ {
		reward += 2 * r.crossers[ring+1] * r.rewards[ring]
	}
	return reward
}

// span returns the weight of the lightest forest on the n outermost visits, less their penalties.
// An edge to the root weighs offset more than its leg does. It sets parents.
func (r *rings) span(n int, offset mission.Length) (total mission.Length) {
	r.outside = r.outside[:0]
	for i := range n {
		r.outside = append(r.outside, i)
		r.parents[i], r.weights[i] = Root, r.toRoot(i)+offset
	}
	for joined := Root; len(r.outside) > 0; {
		nearest, lightest := 0, mission.NoWay
		row := r.lengths[max(joined, 0)*len(r.order):]
		height, penalty := r.heights[max(joined, 0)], r.penalties[max(joined, 0)]
		for k, i := range r.outside {
			if w := row[i] - max(r.heights[i]-height, height-r.heights[i]) + r.penalties[i] + penalty; w < r.weights[i] && joined != Root {
				r.parents[i], r.weights[i] = joined, w
			}
			if r.weights[i] < lightest {
				nearest, lightest = k, r.weights[i]
			}
		}
		joined, r.outside[nearest] = r.outside[nearest], r.outside[len(r.outside)-1]
		r.outside = r.outside[:len(r.outside)-1]
		total += lightest - 2*r.penalties[joined]
	}
	return total
}

func (r *rings) toRoot(i int) mission.Length { return r.radius[i] - r.heights[i] + r.penalties[i] }

// countCrossers works out from the outside in how many routes of at most some length must cross each ring.
func (r *rings) countCrossers(longest mission.Length) {
	workers := mission.Length(len(r.workers))
	for ring := ringCount; ring >= 0; ring-- {
		radius := r.width * mission.Length(ring)
		n, _ := slices.BinarySearchFunc(r.radius, radius-1, func(a, b mission.Length) int { return int(min(max(b-a, -1), 1)) })
		offset := r.height(radius) - radius
		beyond := r.span(n, offset) + r.earned(ring)
		for i := range n {
			beyond += min(r.toRoot(i)+offset, 0)
		}
		room := max(longest-2*radius, 1)
		r.crossers[ring] = max(r.crossers[ring], r.crossers[min(ring+1, ringCount)], min((beyond+room-1)/room, workers), 1)
	}
}

// improve returns a length that no plan within the limit beats, and then takes a subgradient step of the given size.
func (r *rings) improve(drift []mission.Length, size mission.Length) mission.Length {
	const unit, memory = 256, 8
	n := len(r.order)
	total := r.span(n, r.toll) + r.earned(0)
	excess, crossed := make([]mission.Length, n+1), make([]mission.Length, ringCount) // the root comes last
	leg := func(i int, to mission.Length) {
		for ring := range crossed {
			within := func(radius mission.Length) mission.Length {
				return min(max(radius-r.width*mission.Length(ring), 0), r.width)
			}
			crossed[ring] += max(within(r.radius[i])-within(to), within(to)-within(r.radius[i]))
		}
	}
	var ends []edge
	for i, parent := range r.parents {
		excess[i]--
		if parent == Root {
			excess[n]++
			leg(i, 0)
		} else {
			excess[parent]++
			leg(i, r.radius[parent])
			r.measure(i, parent)
		}
		ends = keepShortest(ends, edge{i, r.toRoot(i) - r.toll}, len(r.workers))
	}
	for k, e := range ends {
		if e.length < 0 || mission.Length(k) < r.crossers[0] {
			total += e.length
			excess[e.to]++
			excess[n]--
			leg(e.to, 0)
		}
	}

	for i, more := range excess {
		drift[i] += (unit*min(max(more, -2), 2) - drift[i]) / memory
	}
	for i := range r.penalties {
		r.penalties[i] += size * drift[i] / unit
	}
	r.toll += size * drift[n] / unit
	for ring := range r.rewards {
		d := &drift[n+1+ring]
		*d += (min(max(2*unit*r.crossers[ring+1]-unit*crossed[ring]/r.width, -8*unit), 8*unit) - *d) / memory
		r.rewards[ring] = min(max(r.rewards[ring]+min(size, r.width)**d/unit/4, 0), r.width)
	}
	for i, radius := range r.radius {
		r.heights[i] = r.height(radius)
	}
	return total
}

func (r *rings) measure(i, j int) {
	if n := len(r.order); !r.exact[i*n+j] {
		length := min(r.floor.Distance(r.spots[r.order[i]], r.spots[r.order[j]]), maxPenalty) - 2*Rounding
		r.lengths[i*n+j], r.lengths[j*n+i], r.exact[i*n+j], r.exact[j*n+i] = length, length, true, true
	}
}
