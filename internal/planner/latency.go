package planner

import (
	"cmp"
	"math"
	"slices"

	"auction_routing/internal/mission"
)

// walks bounds the total of all arrivals by pricing the targets, after Christofides, Mingozzi and Toth.
//
// A leg delays every stop after it, so it costs its time once for each. Let every target pay a prize,
// and let each robot take the walk that is best for itself. A walk may come to a target again, though
// not straight back, and only the number of all stops must be right. Any plan is such a set of walks
// and collects each prize once, so the best walks plus all prizes bound every plan. Good prizes make
// the walks cover the targets evenly. All is in integers, so that every processor finds the same.
type walks struct {
	hops   [][]hop // by target, to all others, the shortest first
	dwells []mission.Cost
	firsts [][]mission.Cost // by robot, its arrival at each target
	prizes []mission.Cost
	excess []mission.Cost // by target, how much too often the last walks came there

	forks  [][]fork // by the number of stops less one, and the first of them
	starts [][]way  // by robot and the number of stops, the best walk
	shares [][]way  // by the last robot so far and the number of stops, the best total; to is that robot's stops
	work   int
}

type hop struct {
	to   int32
	time mission.Cost
}

// way is the cost of going on to a target.
type way struct {
	cost mission.Cost
	to   int32
}

// fork is the best walk from a target, and the best that goes on to another target than that does.
type fork struct{ best, second way }

// after returns the best way on for a robot that comes from the given target.
func (f *fork) after(from int32) way {
	if f.best.to == from {
		return f.second
	}
	return f.best
}

const (
	longestHop = mission.Cost(1) << 38 // times are cut to this, and prizes to
	mostPrize  = longestHop << 10      // this, which keeps every total inside an int64
	noWalk     = mission.Cost(1) << 61

	walkSteps  = 400
	walkBudget = 40_000_000 // looks at a hop
)

// latency returns a bound on the mean arrival, in microseconds.
func (b *relaxation) latency() float64 {
	w, n := newWalks(b), len(b.visits)
	size := mission.Cost(min(b.ave(), float64(longestHop)))
	for t := range w.prizes {
		w.prizes[t] = size + min(b.visits[t].arrival, longestHop)
	}
	// Tuning looks at short walks only, which is quick and proves nothing.
	longest := min(n, 2*n/len(b.workers)+2)
	best, prizes := -noWalk, slices.Clone(w.prizes)
	drift := make([]mission.Cost, n)
	steps := min(walkSteps, 20+8*n)
	for step := 0; step < steps; step++ {
		total, used := w.weigh(longest)
		if used == longest && longest < n {
			longest, best = min(n, longest+longest/8+1), -noWalk
		} else if total > best {
			best = total
			copy(prizes, w.prizes)
		}
		steps = min(steps, int(int64(step+1)*walkBudget/int64(w.work)))
		const unit, memory = 256, 10
		left := mission.Cost(max(steps-step, 0))
		stride := size / 4 * left / mission.Cost(steps+1) * left / mission.Cost(steps+1)
		for t, excess := range w.excess {
			drift[t] += (unit*min(excess, 4) - drift[t]) / memory
			w.prizes[t] = min(max(w.prizes[t]-stride*drift[t]/unit, -mostPrize), mostPrize)
		}
	}
	w.prizes = prizes
	total, _ := w.weigh(n)
	return math.Floor(float64(roundDown(float64(max(total, 0)))) / float64(n))
}

func newWalks(b *relaxation) *walks {
	n, fastest := len(b.visits), b.crew().fastest
	w := &walks{prizes: make([]mission.Cost, n), excess: make([]mission.Cost, n), hops: make([][]hop, n), forks: make([][]fork, n)}
	overhead := slices.MinFunc(b.workers, func(x, y worker) int { return cmp.Compare(x.overhead, y.overhead) }).overhead
	drive := func(l mission.Length, speed float64) mission.Cost {
		if l == 0 {
			return 0
		}
		return min(driveAtLeast(l, speed)+overhead, longestHop)
	}
	for t, from := range b.spots {
		w.dwells = append(w.dwells, min(b.visits[t].dwell, longestHop))
		for u, to := range b.spots[:t] {
			time := drive(b.floor.Distance(from, to), fastest)
			w.hops[t], w.hops[u] = append(w.hops[t], hop{int32(u), time}), append(w.hops[u], hop{int32(t), time})
		}
	}
	for _, hops := range w.hops {
		slices.SortFunc(hops, func(x, y hop) int { return cmp.Or(cmp.Compare(x.time, y.time), cmp.Compare(x.to, y.to)) })
	}
	for _, r := range b.workers {
		firsts := make([]mission.Cost, n)
		for t, spot := range b.spots {
			firsts[t] = min(r.busy, longestHop) + drive(b.floor.Distance(r.start, spot), r.speed)
		}
		w.firsts, w.starts, w.shares = append(w.firsts, firsts), append(w.starts, make([]way, n+1)), append(w.shares, make([]way, n+1))
	}
	return w
}

// weigh returns the total of the best walks with at most so many stops each, and the most stops that one has. It sets excess.
func (w *walks) weigh(longest int) (total mission.Cost, used int) {
	for stops := 1; stops <= longest; stops++ {
		w.extend(stops)
		w.start(stops)
	}
	w.share(longest)
	left := len(w.prizes)
	total = w.shares[len(w.shares)-1][left].cost
	for t, prize := range w.prizes {
		total, w.excess[t] = total+prize, -1
	}
	for r, shares := range slices.Backward(w.shares) {
		stops := int(shares[left].to)
		left, used = left-stops, max(used, stops)
		for from, at := int32(-1), w.starts[r][stops].to; stops > 0; stops-- {
			w.excess[at]++
			from, at = at, w.forks[stops-1][at].after(from).to
		}
	}
	return total, used
}

// extend finds the forks with so many stops, from those with one fewer.
func (w *walks) extend(stops int) {
	if w.forks[stops-1] == nil {
		w.forks[stops-1] = make([]fork, len(w.prizes))
	}
	forks, delayed := w.forks[stops-1], mission.Cost(stops-1)
	if stops == 1 {
		for t, prize := range w.prizes {
			forks[t] = fork{way{-prize, -2}, way{-prize, -2}}
		}
		return
	}
	shorter, least := w.forks[stops-2], noWalk
	for i := range shorter {
		least = min(least, shorter[i].best.cost)
	}
	for t, hops := range w.hops {
		best, second := way{noWalk, -2}, way{noWalk, -2}
		for _, h := range hops {
			w.work++
			leg := delayed * h.time
			if leg+least >= second.cost {
				break
			}
			if on := (way{leg + shorter[h.to].after(int32(t)).cost, h.to}); on.cost < best.cost {
				best, second = on, best
			} else if on.cost < second.cost {
				second = on
			}
		}
		own := delayed*w.dwells[t] - w.prizes[t]
		best.cost, second.cost = best.cost+own, second.cost+own
		forks[t] = fork{best, second}
	}
}

// start finds each robot's best walk with so many stops.
func (w *walks) start(stops int) {
	for r, firsts := range w.firsts {
		best := way{cost: noWalk}
		for t, arrival := range firsts {
			if cost := mission.Cost(stops)*arrival + w.forks[stops-1][t].best.cost; cost < best.cost {
				best = way{cost, int32(t)}
			}
		}
		w.starts[r][stops], w.work = best, w.work+len(firsts)
	}
}

// share divides each number of stops among the robots.
func (w *walks) share(longest int) {
	before := slices.Repeat([]way{{cost: noWalk}}, len(w.prizes)+1)
	before[0].cost = 0
	for r, shares := range w.shares {
		for all := range shares {
			best := way{cost: before[all].cost}
			for own := 1; own <= min(all, longest); own++ {
				if others := before[all-own].cost; others < noWalk && others+w.starts[r][own].cost < best.cost {
					best = way{others + w.starts[r][own].cost, int32(own)}
				}
			}
			shares[all], w.work = best, w.work+longest/2
		}
		before = shares
	}
}
