package planner

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"auction_routing/internal/mission"
)

// Limits of Exact. Targets that no robot serves do not count.
const (
	MaxExactTargets = 16
	MaxExactRobots  = 16
)

// Exact returns routes that serve as many targets of the highest priority as possible, then of the next,
// and so on; and of those, that are optimal under o. Under Max, it does the same for the Rest.
//
// It prices every subset of the m targets for each of the n robots, and then
// finds the best partition, in O(n (m² 2^m + 3^m)) time.
func Exact(p *Problem, o mission.Objective) (Routes, error) {
	targets := slices.DeleteFunc(p.Unsold(nil), func(t int) bool { return !p.Served(t) })
	switch {
	case !p.OnlyTargets():
		return nil, errors.New("the exact solver takes only targets: no deliveries, sequences, time windows or home_by")
	case len(targets) > MaxExactTargets:
		return nil, fmt.Errorf("%d targets are more than the exact solver's limit of %d", len(targets), MaxExactTargets)
	case len(p.Robots) > MaxExactRobots:
		return nil, fmt.Errorf("%d robots are more than the exact solver's limit of %d", len(p.Robots), MaxExactRobots)
	}

	prices := make([][]mission.Cost, len(p.Robots))
	for r := range p.Robots {
		table, err := newOrders(p, r, o, targets)
		if err != nil {
			return nil, err
		}
		prices[r] = table.prices()
	}
	shares := partition(prices, worths(p, targets), o == mission.Max)

	// A table per robot would be too much to keep, and that of a share is small.
	routes := make(Routes, len(p.Robots))
	for r, share := range shares {
		table, err := newOrders(p, r, o, pick(targets, share))
		if err != nil {
			return nil, err
		}
		routes[r] = table.best()
	}
	if _, cost := p.Longest(routes); o != mission.Max || len(routes) < 2 || cost == 0 {
		return routes, nil
	}
	rest := p.Rest(routes)
	others, err := Exact(rest.Problem, o)
	if err != nil {
		return nil, err
	}
	return rest.Whole(others), nil
}

// worths returns what each target counts for: more than all of lower priorities together.
func worths(p *Problem, targets []int) []int {
	worth := make([]int, len(targets))
	for i, t := range targets {
		lower := slices.DeleteFunc(slices.Clone(targets), func(u int) bool { return p.Stops[u].Priority >= p.Stops[t].Priority })
		worth[i] = 1 << (2 * len(lower))
	}
	return worth
}

// subset has bit i set if it holds the i-th target of a list.
type subset = uint

func pick(targets []int, set subset) []int {
	var picked []int
	for i, t := range targets {
		if set&(1<<i) != 0 {
			picked = append(picked, t)
		}
	}
	return picked
}

// partition gives the robots disjoint shares of the most worth, at the lowest total of their prices, or the lowest maximum.
func partition(prices [][]mission.Cost, worths []int, byMax bool) []subset {
	m := len(worths)
	best := slices.Repeat([]mission.Cost{mission.Never}, 1<<m) // for the robots so far to serve a set
	best[0] = 0
	choices := make([][]subset, len(prices))
	for r, row := range prices {
		best, choices[r] = addRobot(best, row, byMax)
	}

	var served subset
	worth := make([]int, len(best))
	for set := subset(1); set < subset(len(best)); set++ {
		worth[set] = worth[set&(set-1)] + worths[bits.TrailingZeros(set)]
		more := worth[set] - worth[served]
		if best[set] < mission.Never && (more > 0 || more == 0 && best[set] < best[served]) {
			served = set
		}
	}
	shares := make([]subset, len(prices))
	for r, choice := range slices.Backward(choices) {
		shares[r] = choice[served]
		served &^= shares[r]
	}
	return shares
}

// addRobot returns the best value of each set once one more robot helps, and
// that robot's share. On a tie the work stays with the earlier robots.
func addRobot(before, prices []mission.Cost, byMax bool) (after []mission.Cost, shares []subset) {
	after, shares = make([]mission.Cost, len(before)), make([]subset, len(before))
	for set := range subset(len(before)) {
		lowest := mission.Never
		for others := set; ; others = (others - 1) & set {
			value := before[others] + prices[set^others]
			if byMax {
				value = max(before[others], prices[set^others])
			}
			if value < lowest {
				lowest, shares[set] = value, set^others
			}
			if others == 0 {
				break
			}
		}
		after[set] = lowest
	}
	return after, shares
}
