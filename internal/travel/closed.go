package travel

import "auction_routing/internal/mission"

// Closed is a floor with some areas that no robot drives into. The floor beneath keeps all that it has measured.
type Closed struct {
	Floor
	Beneath Floor
	shuts   func(mission.Point) bool // see Shut; may be nil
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
		return &Closed{Floor: newYard(areas, radius+pad), Beneath: floor}, nil
	}
	rebuilt, err := m.derive(m.raster.closing(areas, radius, pad))
	if err != nil {
		return nil, err
	}
	return &Closed{Floor: rebuilt, Beneath: floor}, nil
}

// Shut returns floor with the places closed for which shuts holds. Distances and spots stay as they are.
// That suits the places that teammates keep a robot from, since no fixed area tells which those are.
func Shut(floor Floor, shuts func(mission.Point) bool) Floor {
	if c, closed := floor.(*Closed); closed {
		return &Closed{c.Floor, c.Beneath, shuts}
	}
	return &Closed{floor, floor, shuts}
}

// Beneath returns floor with nothing closed.
func Beneath(floor Floor) Floor {
	if c, closed := floor.(*Closed); closed {
		return c.Beneath
	}
	return floor
}

// Shuts reports whether a floor is one that Shut has returned.
func Shuts(floor Floor) bool {
	c, closed := floor.(*Closed)
	return closed && c.shuts != nil
}

// Locate implements Floor. A place that is closed is Blocked.
func (c *Closed) Locate(p mission.Point) (*Spot, mission.Reason) {
	beneath, reason := c.Beneath.Locate(p)
	if beneath == nil {
		return nil, reason
	}
	spot := c.Foothold(beneath.At)
	if spot == nil || Apart(spot.At, beneath.At) > MostShift || c.shuts != nil && c.shuts(spot.At) {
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
