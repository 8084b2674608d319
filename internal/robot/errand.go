package robot

import (
	"fmt"

	"auction_routing/internal/mission"
	"auction_routing/internal/robot/base"
	"auction_routing/internal/robot/driver"
	"auction_routing/internal/team"
	"auction_routing/internal/team/auction"
	"auction_routing/internal/team/fingerprint"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/travel"
)

// purpose is why a robot goes to a place.
type purpose int

const (
	noErrand purpose = iota
	toStop
	toBase
	toLook // at a closure that work waits behind
)

// errand is the one place that a robot is going to.
type errand struct {
	purpose purpose
	// Goal is the place. Unless it is a stop, it has no job and no key.
	auction.Goal
	closure ledger.Closure // that it is to look at
	base    base.Base      // that it goes to
}

// key tells errands apart for the driver and for traffic.
func (e *errand) key() uint64 {
	if e.purpose == toStop || e.purpose == noErrand {
		return uint64(e.Key)
	}
	return fingerprint.Of().Number(uint64(e.purpose)).Float(e.At.X).Float(e.At.Y).Sum()
}

// place returns where the robot is to stand.
func (e *errand) place() mission.Point {
	if e.Spot != nil {
		return e.Spot.At
	}
	return e.At
}

// String names the place, as in "driving to ...". It is empty if there is no errand.
func (e *errand) String() string {
	switch {
	case e.purpose == noErrand:
		return ""
	case e.purpose == toBase:
		return words(&e.base)
	case e.purpose == toLook:
		return "a view of the blocked way at " + team.Spot(e.closure.Area)
	case e.Place != "":
		return fmt.Sprintf("%s for %s", e.Place, e.stop())
	}
	return e.stop()
}

// stop says which stop of which job the place is.
func (e *errand) stop() string {
	switch {
	case e.Kind() != mission.Visit:
		return fmt.Sprintf("the %s of %q", e.Kind(), e.Job.ID)
	case len(e.Job.Stops) > 1:
		return fmt.Sprintf("stop %d of %q", e.Key.Index()+1, e.Job.ID)
	}
	return fmt.Sprintf("%q", e.Job.ID)
}

// way returns the shortest way to the place, or else a straight line.
func (e *errand) way(floor travel.Floor, from mission.Point) []mission.Point {
	if start := floor.Foothold(from); start != nil && e.Spot != nil && floor.Joined(start, e.Spot) {
		return floor.Path(start, e.Spot)
	}
	return []mission.Point{from, e.At}
}

// leg works out where to stop, which way to face, and how long it should take.
func (e *errand) leg(floor travel.Floor, body *mission.Robot, from travel.Pose) driver.Leg {
	way := e.way(floor, from.At)
	leg := driver.Leg{
		Key: e.key(), Visit: e.Terms, At: way[len(way)-1], Yaw: travel.Heading(way, from.Yaw), NoWork: e.purpose != toStop,
		Way: way, Metres: travel.Metres(way), Planned: body.Drive(mission.LengthOf(travel.Metres(way))).Duration(), Dwell: e.Dwell.Duration(),
	}
	if e.Yaw != nil {
		leg.Yaw = *e.Yaw
	}
	return leg
}
