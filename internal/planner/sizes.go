package planner

import (
	"cmp"
	"fmt"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// MaxSizes is how many sizes of robot a mission may have. Each needs a floor of its own.
const MaxSizes = 16

// For returns the problem as it is for robot r: on the floor that a robot of its size has. Stops and robots keep their indices.
func (p *Problem) For(r int) *Problem {
	if p.sizes == nil {
		return p
	}
	return p.sizes[r]
}

// OneSize reports whether all robots have the same floor. Otherwise the problem's own is that of the smallest.
func (p *Problem) OneSize() bool { return p.sizes == nil }

// bySize lays a mission out once for each size of robot. Those with no radius of their own have the given one.
func bySize(m *mission.Mission, radius float64, floorFor func(radius float64) (travel.Floor, error)) (*Problem, error) {
	radii, smallest := map[string]float64{}, radius
	for i, r := range m.Robots {
		radii[r.Name] = cmp.Or(r.Radius, radius)
		if i == 0 || radii[r.Name] < smallest {
			smallest = radii[r.Name]
		}
	}
	views := map[float64]*Problem{}
	viewFor := func(radius float64) (*Problem, error) {
		if views[radius] == nil && len(views) == MaxSizes {
			return nil, fmt.Errorf("the robots have more than the limit of %d different values of robot_radius", MaxSizes)
		}
		if views[radius] == nil {
			floor, err := floorFor(radius)
			if err != nil {
				return nil, err
			}
			views[radius] = New(m, floor)
		}
		return views[radius], nil
	}
	least, err := viewFor(smallest)
	if err != nil {
		return nil, err
	}
	p := *least
	for _, r := range p.Robots {
		view, err := viewFor(radii[r.Name])
		if err != nil {
			return nil, err
		}
		p.sizes = append(p.sizes, view)
	}
	if _, open := p.Floor.(travel.Open); open || len(views) == 1 {
		return least, nil
	}
	return &p, nil
}

// derive returns a copy of p that change has been applied to, for each size alike. Its robots are those of p that keep holds for.
func (p *Problem) derive(keep func(r int) bool, change func(*Problem)) *Problem {
	apply := func(view *Problem) *Problem {
		derived := &Problem{Floor: view.Floor, Stops: slices.Clone(view.Stops), Lenient: view.Lenient}
		for r := range view.Robots {
			if keep(r) {
				derived.Robots = append(derived.Robots, view.Robots[r])
			}
		}
		change(derived)
		return derived
	}
	derived, views := apply(p), map[*Problem]*Problem{}
	for r, view := range p.sizes {
		if !keep(r) {
			continue
		}
		if views[view] == nil {
			views[view] = apply(view)
		}
		derived.sizes = append(derived.sizes, views[view])
	}
	return derived
}

// leeway returns by how many seconds a bound that is measured on the smallest robot's floor may be too high.
// A larger robot stands further off a stop by a wall, and so may have less far to drive.
func (p *Problem) leeway() (seconds float64) {
	if p.sizes == nil {
		return 0
	}
	for n := range Node(len(p.Stops) + 2*len(p.Robots)) {
		var most float64
		for r, view := range p.sizes {
			if own, least := view.Spot(n), p.Spot(n); own != nil && least != nil {
				most = max(most, travel.Straight(own, least).Metres()/cmp.Or(p.Robots[r].Speed, 1))
			}
		}
		seconds += most + most // there, and back
	}
	return seconds
}
