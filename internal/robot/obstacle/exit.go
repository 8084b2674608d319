package obstacle

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// Exit returns the nearest point that is well outside the closed areas in which a robot stands.
// It is nil if the robot stands in none, or there is no way out.
func (f *Floors) Exit(ordered []travel.Area, at mission.Point, radius float64) *mission.Point {
	const shortfall = 0.3 // metres by which Nav2 may stop before a goal
	if !slices.ContainsFunc(ordered, func(a travel.Area) bool { return a.Distance(at) < radius/2 }) {
		return nil
	}
	edge := f.Team.Foothold(at)
	if edge == nil {
		return f.exitRoundCorners(ordered, at, radius+shortfall)
	}
	if edge.At == at { // the floor does not have the area yet
		return nil
	}
	beyond := r2.Add(edge.At, r2.Scale(shortfall, r2.Unit(r2.Sub(edge.At, at))))
	if travel.Reaches(f.Team, edge.At, beyond) {
		return &beyond
	}
	return &edge.At
}

// exitRoundCorners tries points all round the areas, so many metres off them.
func (f *Floors) exitRoundCorners(ordered []travel.Area, at mission.Point, metres float64) (exit *mission.Point) {
	const spacing, mostPoints = 0.3, 1000 // so that no door is missed
	from, least := f.Map.Foothold(at), mission.NoWay
	for _, area := range f.ShutIn(ordered, at) {
		ring := area.Grown(metres).Outline()
		for _, p := range travel.Sample(ring, max(spacing, ring.Length()/mostPoints)) {
			to, _ := f.Map.Locate(p.At)
			if to == nil || slices.ContainsFunc(ordered, func(a travel.Area) bool { return a.Distance(to.At) < metres/2 }) {
				continue
			}
			if way := f.Map.Distance(to, from); way < least {
				least, exit = way, &to.At
			}
		}
	}
	return exit
}
