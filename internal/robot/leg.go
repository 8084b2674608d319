package robot

import (
	"auction_routing/internal/mission"
	"auction_routing/internal/robot/driver"
	"auction_routing/internal/travel"
)

// legs turns the robot's errand into the driver's leg. To find the way on the map is slow, and so is a task.
type legs struct {
	errand    errand
	words     string         // its place, as people read it
	locatedOn travel.Floor   // the floor of its spot, unless that is a stop's
	leg       *driver.Leg    // nil until the way is known
	asked     int            // counts the tasks, of which only the last is wanted
	reached   *mission.Point // the place of the last leg, if that was done
}

// plannedLeg is a leg that a task has worked out.
type plannedLeg struct {
	number int
	leg    driver.Leg
}

// locate gives an errand that is no stop its spot. That stays the same for as long as the floor does.
func (l *legs) locate(e errand, floor travel.Floor) errand {
	if e.key() == l.errand.key() && l.locatedOn == floor {
		e.Spot = l.errand.Spot
		return e
	}
	l.locatedOn = floor
	e.Spot, _ = floor.Locate(e.At)
	return e
}

// follow makes e the robot's errand. It returns a task if the leg must be worked out anew.
func (l *legs) follow(e errand, floor travel.Floor, body mission.Robot, from travel.Pose, tolerance float64) Task {
	old := l.errand
	l.errand = e
	if e.key() != old.key() {
		l.leg = nil
	}
	if e.key() != old.key() || e.Terms != old.Terms {
		l.words = e.String()
	}
	if e.purpose == noErrand || e.key() == old.key() && e.Terms == old.Terms && e.Spot == old.Spot {
		return nil
	}
	l.asked++
	// A plan takes the leg to begin at the last stop, though Nav2 stops short of that.
	number, origin := l.asked, from.At
	if l.reached != nil && travel.Apart(from.At, *l.reached) <= tolerance {
		origin = *l.reached
	}
	return func() Result {
		leg := e.leg(floor, &body, from)
		if origin != from.At {
			leg.Metres = travel.Metres(e.way(floor, origin))
		}
		return Result{leg: &plannedLeg{number, leg}}
	}
}

func (l *legs) finish(p *plannedLeg) {
	if p.number != l.asked || p.leg.Key != l.errand.key() {
		return
	}
	if old := l.leg; old != nil {
		// The driver counts from where the leg began. The way has changed, so the leg teaches nothing of the robot's pace.
		passed, _ := old.Way.Nearest(p.leg.Way[0])
		if longer := p.leg.Way.Length() > old.Way.Length()-passed+travel.Stride; longer {
			p.leg.Planned += old.Planned
		} else {
			p.leg.Planned = old.Planned
		}
		p.leg.Metres = 0
	}
	l.leg = &p.leg
}

// disturb keeps the leg from teaching the robot's pace.
func (l *legs) disturb() {
	if l.leg != nil {
		l.leg.Metres = 0
	}
}

// end ends the errand, and returns it.
func (l *legs) end(done bool) errand {
	e := l.errand
	l.reached = nil
	if done && l.leg != nil {
		l.reached = new(l.leg.At)
	}
	l.drop()
	return e
}

func (l *legs) drop() { l.errand, l.words, l.leg = errand{}, "", nil }
