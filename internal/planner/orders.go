package planner

import (
	"fmt"
	"math/bits"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// maxTails bounds the memory of Exact. Only a robot with a range can reach it.
const maxTails = 8 << 20

// orders holds one robot's best order for every subset of a few targets, by the
// dynamic program of Held and Karp. It builds routes from their end, because
// under Ave a leg counts once for each target that is still to come.
type orders struct {
	problem *Problem
	index   int
	robot   *Robot
	ave     bool // the objective counts arrivals, and not time
	targets []int
	legs    [][]Measured // between targets; the last row leaves the start, the last column goes home

	tails  []tail
	bounds []int32 // the tails of a state run from its bound to the next
}

// tail is the end of a route, from the arrival at its first target. A state, a
// set and its first target, keeps each tail that none beats in value and length.
type tail struct {
	value  mission.Cost   // under the objective
	length mission.Length // zero if the robot's range has no limit
	first  int32          // index into targets
	rest   int32          // index into tails
}

const noTail = -1

func newOrders(p *Problem, r int, o mission.Objective, targets []int) (*orders, error) {
	p = p.For(r)
	m := len(targets)
	s := &orders{problem: p, index: r, robot: &p.Robots[r], ave: o == mission.Ave, targets: targets}
	s.measure()
	s.tails, s.bounds = make([]tail, 0, m<<m/2), make([]int32, 1, m<<m+1)
	var front []tail
	for set := range subset(1) << m {
		for first := range m {
			if set&(1<<first) != 0 && s.legs[m][first].Time < mission.Never {
				front = s.extend(front[:0], first, set&^(1<<first))
				s.tails = append(s.tails, front...)
			}
			s.bounds = append(s.bounds, int32(len(s.tails)))
		}
		if len(s.tails) > maxTails {
			return nil, fmt.Errorf("the max_distance of robot %q takes the exact solver past its limit of %d partial routes",
				s.robot.Name, maxTails)
		}
	}
	return s, nil
}

// measure fills in legs. One that the robot may not drive costs Never.
func (s *orders) measure() {
	p, m := s.problem, len(s.targets)
	between := func(a, b *travel.Spot) Measured {
		if b == nil {
			return Measured{}
		}
		leg := s.robot.Leg(p.Floor.Distance(a, b))
		if s.robot.Range == mission.NoWay {
			leg.Length = 0
		}
		return leg
	}
	s.legs = make([][]Measured, m+1)
	for i := range s.legs {
		s.legs[i] = slices.Repeat([]Measured{{Time: mission.Never}}, m+1)
	}
	for i, t := range s.targets {
		if !p.Serves(s.index, t) {
			continue
		}
		from := &p.Stops[t]
		s.legs[m][i], s.legs[i][m] = between(s.robot.Start, from.Spot), between(from.Spot, s.robot.End)
		// Too far for one leg is not too far for several, so the target stays in play.
		s.legs[m][i].Time = min(s.legs[m][i].Time, mission.MaxLeg+1)
		for j, u := range s.targets {
			if p.Serves(s.index, u) && p.Stops[u].Priority <= from.Priority {
				s.legs[i][j] = between(from.Spot, p.Stops[u].Spot)
			}
		}
	}
}

// headValue returns what the start of a route adds to the value of any tail with so many stops.
func (s *orders) headValue(head Measured, stops int) mission.Cost {
	return head.Then(Measured{Stops: stops}).Value(s.ave)
}

func (s *orders) state(set subset, first int) (from, to int32) {
	i := int(set)*len(s.targets) + first
	return s.bounds[i], s.bounds[i+1]
}

// extend adds to front the tails that visit first and then all of rest.
func (s *orders) extend(front []tail, first int, rest subset) []tail {
	m, stops := len(s.targets), bits.OnesCount(rest)
	stay := Stay(s.problem.Stops[s.targets[first]].Dwell)
	room := s.robot.Range - s.legs[m][first].Length
	if home := s.legs[first][m]; rest == 0 && home.Time < mission.Never {
		if last := stay.Then(home); last.Fits(room) {
			return append(front, tail{last.Value(s.ave), last.Length, int32(first), noTail})
		}
	}
	for left := rest; left != 0; left &= left - 1 {
		next := bits.TrailingZeros(left)
		if s.legs[first][next].Time == mission.Never {
			continue
		}
		head := stay.Then(s.legs[first][next])
		value := s.headValue(head, stops)
		for i, end := s.state(rest, next); i < end; i++ {
			if whole := head.Then(Measured{Length: s.tails[i].length}); whole.Fits(room) {
				front = keepUnbeaten(front, tail{value + s.tails[i].value, whole.Length, int32(first), i})
			}
		}
	}
	return front
}

func keepUnbeaten(front []tail, t tail) []tail {
	for _, o := range front {
		if o.value <= t.value && o.length <= t.length {
			return front
		}
	}
	return append(slices.DeleteFunc(front, func(o tail) bool { return t.value <= o.value && t.length <= o.length }), t)
}

// cheapest returns what the best route through set adds to the objective, or
// Never, and the tail that is all of that route.
func (s *orders) cheapest(set subset) (price mission.Cost, whole int32) {
	if set == 0 {
		idle, _ := s.problem.walk(s.index, nil, nil)
		return idle.Value(s.ave), noTail
	}
	price, whole = mission.Never, noTail
	for first := range s.targets {
		start := s.legs[len(s.targets)][first]
		head := s.headValue(s.robot.Departure().Then(start), bits.OnesCount(set))
		for i, end := s.state(set, first); i < end && start.Time <= mission.MaxLeg; i++ {
			if value := head + s.tails[i].value; value < price {
				price, whole = value, i
			}
		}
	}
	return price, whole
}

// prices returns the price of every subset.
func (s *orders) prices() []mission.Cost {
	prices := make([]mission.Cost, 1<<len(s.targets))
	for set := range prices {
		prices[set], _ = s.cheapest(subset(set))
	}
	return prices
}

// best returns the best order of all the targets.
func (s *orders) best() []int {
	order := make([]int, 0, len(s.targets))
	for _, i := s.cheapest(1<<len(s.targets) - 1); i != noTail; i = s.tails[i].rest {
		order = append(order, s.targets[s.tails[i].first])
	}
	return order
}
