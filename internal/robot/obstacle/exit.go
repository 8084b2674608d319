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
	inside := enclosing(ordered, at, radius/2)
	if len(inside) == 0 {
		return nil
	}
	edge := f.Team.Foothold(at)
	if edge == nil || f.shutIn(ordered, at) != nil {
		return f.exitRoundCorners(inside, at, radius+shortfall)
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
func (f *Floors) exitRoundCorners(areas []travel.Area, at mission.Point, metres float64) (exit *mission.Point) {
	const spacing, mostPoints = 0.3, 1000 // so that no door is missed
	from, least := f.Own.Foothold(at), mission.NoWay
	if from == nil {
		return nil
	}
	for _, area := range areas {
		ring := area.Grown(metres).Outline()
		for _, p := range travel.Sample(ring, max(spacing, ring.Length()/mostPoints)) {
			to, _ := f.Own.Locate(p.At)
			if to == nil || len(enclosing(areas, to.At, metres/2)) > 0 {
				continue
			}
			if way := f.Own.Distance(to, from); way < least {
				least, exit = way, &to.At
			}
		}
	}
	return exit
}

// shutIn returns the closed areas in which a robot stands, if no straight line leads out of them, as from a side room, or that crosses another.
// Its own floor leaves them open until then.
func (f *Floors) shutIn(ordered []travel.Area, at mission.Point) []travel.Area {
	inside := enclosing(ordered, at, 0)
	if len(inside) == 0 {
		return nil
	}
	edge := f.Allowed.Foothold(at)
	crosses := func(a travel.Area) bool {
		return a.Gap(travel.Line{at, edge.At}) == 0 && !slices.ContainsFunc(inside, func(b travel.Area) bool { return slices.Equal(a, b) })
	}
	if edge != nil && !slices.ContainsFunc(ordered, crosses) {
		return nil
	}
	return inside
}

// enclosing returns the areas that lie within so many metres of a point, and all other pieces of the same outline. Those have corners in common.
func enclosing(areas []travel.Area, at mission.Point, within float64) (inside []travel.Area) {
	var others []travel.Area
	for _, a := range areas {
		if a.Distance(at) <= within {
			inside = append(inside, a)
		} else {
			others = append(others, a)
		}
	}
	for i := 0; i < len(inside); i++ {
		others = slices.DeleteFunc(others, func(a travel.Area) bool {
			joined := slices.ContainsFunc(a, func(corner mission.Point) bool { return slices.Contains(inside[i], corner) })
			if joined {
				inside = append(inside, a)
			}
			return joined
		})
	}
	return inside
}
