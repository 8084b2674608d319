package auction

import (
	"strings"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/travel"
)

// Self is what the host knows of the robot's body.
type Self struct {
	Robot   mission.Robot
	Unfit   string         // why the robot cannot take jobs; empty if it can
	NoMap   string         // why it has no map, if it has none
	Driving ledger.Key     // the Goal that it has set off for, if any
	Staying bool           // it has reached that Goal, and works or dwells there
	Eager   bool           // it sets off as soon as it has a Goal
	Homing  bool           // it is on its way home
	Behind  bool           // its leg is taking far longer than planned
	Width   float64        // metres of the widest robot, if robots keep out of each other's way; else zero
	Apart   float64        // metres that they then keep between their centres
	Driven  mission.Length // how much of its MaxDistance is used up

	BusyStops []BusyStop
	Closing   []Closing

	Stays     mission.Cost // how much longer, if Staying
	Endurance mission.Cost // until its battery is low; zero if that is not known
	Charging  bool         // its Endurance may yet grow
	Full      bool         // it takes no job, but finishes those that it has begun
	HomeBy    ledger.Time  // zero is no limit
}

// body is the robot on its floor.
type body struct {
	self   Self
	floor  travel.Floor // nil until it has a map
	places map[mission.Point]place

	at        mission.Point // the last position that was on free floor
	misplaced string        // what is wrong with the present one
	bidFrom   mission.Point // where it entered the last auction
	unfit     string        // why it does not bid, whatever the cause
	stranded  mission.Load  // the part of its capacity that no plan can free
}

// place is where a stop lies on the current floor.
type place struct {
	spot      *travel.Spot
	misplaced mission.Reason
}

func (b *body) setFloor(floor travel.Floor) {
	b.floor, b.places = floor, map[mission.Point]place{}
	b.locate()
}

func (b *body) setSelf(self Self) {
	old := b.self
	b.self = self
	if self.Robot.At != old.Robot.At || self.Unfit != old.Unfit {
		b.locate()
	}
}

func (b *body) locate() {
	if b.floor == nil || b.self.Unfit != "" {
		return
	}
	robot := &b.self.Robot
	start := b.floor.Foothold(robot.At)
	if start == nil {
		_, reason := b.floor.Locate(robot.At)
		b.misplaced = "waiting for a pose on free floor: " + reason.Explain()
		return
	}
	b.at, b.misplaced = robot.At, ""
	if located, _ := b.floor.Locate(robot.At); located == nil {
		b.at = start.At // it bids from where it will have left the area that it must not be in
	}
}

// home returns where the robot's route is to end. One that has no way to its home works on without it.
func (b *body) home() *mission.Point {
	if home := b.self.Robot.Home; home != nil && travel.Reaches(b.ground(), b.at, *home) {
		return home
	}
	return nil
}

// hindrance says what of the body keeps the robot from bidding, if anything.
func (b *body) hindrance() string {
	switch {
	case b.self.Unfit != "":
		return b.self.Unfit
	case b.floor == nil:
		return strings.TrimSuffix("waiting for a map: "+b.self.NoMap, ": ")
	case b.self.Driving != 0: // a pose often strays into a wall for a moment while a robot drives
		return ""
	}
	return b.misplaced
}

// displaced reports whether the robot is so far from where it last bid that it would bid otherwise.
func (b *body) displaced() bool {
	const far = 1.0 // metres
	return travel.Apart(b.at, b.bidFrom) > far
}

// ground returns the floor. Before it has a map a robot does not bid, but still follows the auction.
func (b *body) ground() travel.Floor {
	if b.floor == nil {
		return travel.Open{}
	}
	return b.floor
}

// spotAt keeps spots from one auction to the next, and with them all that was measured.
func (b *body) spotAt(at mission.Point) (*travel.Spot, mission.Reason) {
	p, known := b.places[at]
	if !known {
		p.spot, p.misplaced = b.ground().Locate(at)
		b.places[at] = p
	}
	return p.spot, p.misplaced
}

// keptFrom reports whether closed places keep the robot from a stop of r that is still to be made.
func (b *body) keptFrom(r *ledger.Record) bool {
	for i := int(r.Made); closed(b.floor) && i < r.Stops(); i++ {
		at := r.StopAt(i).At()
		if _, misplaced := b.spotAt(at); misplaced == mission.Blocked || travel.CutsOff(b.floor, b.at, at) {
			return true
		}
	}
	return false
}

func closed(floor travel.Floor) bool {
	_, is := floor.(*travel.Closed)
	return is
}
