package missiontest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"auction_routing/internal/mission"
)

// Pressed returns a mission of two robots and eight targets on an open floor, with priorities, dwells and more deadlines than can be kept.
// In one of four, all lie on a line, where a target can be on the way to another.
func Pressed(seed uint64) *mission.Mission {
	rng := rand.New(rand.NewPCG(seed, 7))
	point := func() mission.Point {
		p := mission.Point{X: float64(rng.IntN(40)), Y: float64(rng.IntN(40))}
		if seed%4 == 0 {
			p.Y = 0
		}
		return p
	}
	m := &mission.Mission{Robots: []mission.Robot{{Name: "r0", At: point()}, {Name: "r1", At: point()}}}
	for i := range 8 {
		job := mission.Target(fmt.Sprint("t", i), point())
		job.Priority = int32(rng.IntN(2 + int(seed%2)))
		job.Stops[0].Dwell = mission.Cost(rng.IntN(4)*rng.IntN(15)) * mission.Second
		if rng.IntN(5) > 0 {
			job.Stops[0].Latest = mission.Cost(10+rng.IntN(90)) * mission.Second
		}
		m.Jobs = append(m.Jobs, job)
	}
	return m
}

// arrivals returns when a robot of such a mission comes to each target of its route, in seconds.
func arrivals(m *mission.Mission, robot int, order []int) (all []float64) {
	at, now := m.Robots[robot].At, 0.0
	for _, t := range order {
		s := &m.Jobs[t].Stops[0]
		now += math.Hypot(s.At.X-at.X, s.At.Y-at.Y)
		all = append(all, now)
		at, now = s.At, now+s.Dwell.Seconds()
	}
	return all
}

// KeepsPrecedence is the manual's rule, written out naively: all is on time, and only a job with a deadline
// goes before a more urgent one, which has a deadline too or is reached no later.
func KeepsPrecedence(m *mission.Mission, robot int, order []int) bool {
	const rounding = 1e-5
	for i, comes := range arrivals(m, robot, order) {
		job := &m.Jobs[order[i]]
		lesser := func(t int) bool { return m.Jobs[t].Priority < job.Priority }
		if slices.ContainsFunc(order[:i], func(t int) bool { return lesser(t) && m.Jobs[t].Stops[0].Latest == 0 }) {
			return false
		}
		limit := job.Stops[0].Latest.Seconds()
		if limit == 0 {
			without := arrivals(m, robot, slices.DeleteFunc(slices.Clone(order[:i+1]), lesser))
			limit = without[len(without)-1]
		}
		if comes > limit+rounding {
			return false
		}
	}
	return true
}

// OvertakesNeedlessly reports whether a job comes before a more urgent one, though it would be on time behind all of those.
func OvertakesNeedlessly(m *mission.Mission, robot int, order []int) bool {
	for i, t := range order {
		last := i
		for k := i; k < len(order); k++ {
			if m.Jobs[order[k]].Priority > m.Jobs[t].Priority {
				last = k
			}
		}
		if last > i && KeepsPrecedence(m, robot, slices.Concat(order[:i], order[i+1:last+1], []int{t}, order[last+1:])) {
			return true
		}
	}
	return false
}

// LeastLeftOut returns, by brute force, the priorities of the jobs that the best plan for such a mission leaves out, highest first.
func LeastLeftOut(m *mission.Mission) (least []int32) {
	var sets [2]map[int]bool // that each robot can serve
	var extend func(robot, set int, order []int)
	extend = func(robot, set int, order []int) {
		sets[robot][set] = true
		for t := range m.Jobs {
			if longer := append(slices.Clip(order), t); set&(1<<t) == 0 && KeepsPrecedence(m, robot, longer) {
				extend(robot, set|1<<t, longer)
			}
		}
	}
	for robot := range sets {
		sets[robot] = map[int]bool{}
		extend(robot, 0, nil)
	}
	least = []int32{math.MaxInt32}
	for first := range sets[0] {
		for second := range sets[1] {
			var left []int32
			for t := range m.Jobs {
				if (first|second)&(1<<t) == 0 {
					left = append(left, m.Jobs[t].Priority)
				}
			}
			slices.Sort(left)
			slices.Reverse(left)
			if first&second == 0 && slices.Compare(left, least) < 0 {
				least = left
			}
		}
	}
	return least
}
