package travel

import "auction_routing/internal/mission"

// Closed is a floor with some areas that no robot drives into. The floor beneath keeps all that it has measured.
type Closed struct {
	Floor
	Beneath Floor
}

// MostShift is how many metres a stop may move to get clear of a closed area. With the 0.3 m by
// which Nav2 may stop short, the robot then still arrives within the default tolerance.
const MostShift = 0.2

// Close returns floor with some areas closed to a robot of the given radius. With no areas, that is floor itself.
// The result is valid only with spots of its own.
func Close(floor Floor, areas []Area, radius float64) (Floor, error) {
	if len(areas) == 0 {
		return floor, nil
	}
	// An area is drawn through the centres of a costmap's cells, and what was seen may reach to their edges.
	const pad = 0.05 // metres
	m, mapped := floor.(*Map)
	if !mapped {
		return &Closed{newYard(areas, radius+pad), floor}, nil
	}
	rebuilt, err := m.derive(m.raster.closing(areas, radius, pad))
	if err != nil {
		return nil, err
	}
	return &Closed{rebuilt, floor}, nil
}

// Locate implements Floor. A place that a closed area covers is Blocked.
func (c *Closed) Locate(p mission.Point) (*Spot, mission.Reason) {
	beneath, reason := c.Beneath.Locate(p)
	if beneath == nil {
		return nil, reason
	}
	spot := c.Foothold(beneath.At)
	if spot == nil || Apart(spot.At, beneath.At) > MostShift {
		return nil, mission.Blocked
	}
	return spot, ""
}

// Way returns the shortest path from where a robot is to a place, or nil if there is none.
func Way(floor Floor, from, to mission.Point) Line {
	start := floor.Foothold(from)
	end, _ := floor.Locate(to)
	if start == nil || end == nil || !floor.Joined(start, end) {
		return nil
	}
	return Line{from}.Then(floor.Path(start, end)...)
}

// Reaches reports, cheaply, whether there is such a path.
func Reaches(floor Floor, from, to mission.Point) bool {
	start := floor.Foothold(from)
	end, _ := floor.Locate(to)
	return start != nil && end != nil && floor.Joined(start, end)
}

// CutsOff reports whether closed areas, and nothing else, keep a robot from a place.
func CutsOff(floor Floor, from, to mission.Point) bool {
	c, closed := floor.(*Closed)
	return closed && !Reaches(c, from, to) && Reaches(c.Beneath, from, to)
}
