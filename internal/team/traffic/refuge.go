package traffic

import (
	"slices"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/traffic/routing"
	"auction_routing/internal/team/traffic/safety"
	"auction_routing/internal/travel"
)

// refuge takes a robot that has nothing better to do out of the way: off the routes of others, and out of passages.
// It never asks others to move for that. If it finds no place, whoever it is in the way of plans a manoeuvre.
type refuge struct {
	*self
	spot         *mission.Point // nil unless it is to be there
	reached      bool
	chosenAt     time.Duration
	makesRoomFor *peer

	worker  worker
	seekAt  time.Duration // it does not search again before this
	parkAt  time.Duration // when it next looks whether it stands in a passage
	mayPark bool
}

// parkDelay lets an auction give the robot more work first.
const parkDelay = time.Second

func (r *refuge) forget() {
	r.spot, r.reached, r.makesRoomFor = nil, false, nil
	r.parkAt, r.mayPark = r.in.Time+parkDelay, false
	r.worker.abandon()
}

func (r *refuge) goTo(spot mission.Point) {
	r.worker.abandon()
	r.spot, r.reached, r.chosenAt = &spot, false, r.in.Time
	r.drawTicket()
}

// settled reports whether the robot stays where it is, unless something changes.
func (r *refuge) settled() bool {
	return r.spot == nil && !r.worker.running && (!r.mayPark || r.parkAt > r.in.Time+parkDelay)
}

// review looks whether the robot needs a refuge, or another one, or none any more. It must be clear of the given hazards.
func (r *refuge) review(trip Trip, pilot *pilot, queued bool, keepOff []routing.Hazard) {
	if r.spot != nil && pilot.destination == (destination{kind: aside, at: *r.spot}) {
		r.reached = pilot.asNearAsItGets()
		if r.reached {
			r.spot = new(r.at()) // which is only beside it, if a robot that cannot move is there
		}
		if pilot.hasNoWay() || !queued && pilot.wait.waited() > patience/2 {
			r.forget()
		}
	}
	if r.reached && travel.Apart(r.at(), *r.spot) > r.guard.Radius() {
		r.reached = false // a manoeuvre has moved it
	}
	if r.reached && !queued && !r.needed(trip) {
		r.forget()
	}
	idle := trip.Key == 0
	r.mayPark = idle && r.in.Parks && !r.in.AtHome
	if r.worker.running || r.in.Time < r.seekAt {
		return
	}
	switch p := r.inTheWayOf(idle, pilot); {
	case queued && !r.reached: // it is on its way, like any other
	case p != nil:
		r.makesRoomFor, r.seekAt = p, r.in.Time+reviewPeriod/2
		r.seek(keepOff, queued, false)
	case r.mayPark && r.spot == nil && r.in.Time >= r.parkAt:
		const again = 30 * time.Second // the map may change, and teammates move on
		r.parkAt = r.in.Time + again
		for _, p := range r.peers.all { // there is no hurry, so it crosses nobody's route
			keepOff = append(keepOff, routing.Along(p.Route(), routing.Hazard{Radius: r.apart(p), Toll: routing.Forbidden})...)
		}
		r.seek(keepOff, true, true)
	}
}

// needed reports whether the robot would be in the way again if it went on with its trip now.
func (r *refuge) needed(trip Trip) bool {
	const longest = 30 * time.Second
	p := r.makesRoomFor
	return trip.Key != 0 && p != nil && r.since(r.chosenAt) < longest && (r.passes(p, trip.To) || p.says.Dock != safety.OffDock && p.says.State == underWay)
}

// passes reports whether a teammate will soon drive through a place.
func (r *refuge) passes(p *peer, at mission.Point) bool {
	const notice = 12 // metres
	return p.says.State == underWay && p.Answers() && p.Route().Distance(at) < r.apart(p) && p.Route().Cut(0, notice).Distance(at) < r.apart(p)
}

// inTheWayOf returns a teammate that the robot should step aside for, or nil.
func (r *refuge) inTheWayOf(idle bool, pilot *pilot) *peer {
	i := slices.IndexFunc(r.peers.all, func(p *peer) bool {
		switch {
		case r.spot != nil && !r.reached: // of two that have picked one spot, only one picks anew
			return r.passes(p, *r.spot) && (p.rank().before(r.rank) || travel.Apart(p.Route().End(), *r.spot) > r.apart(p))
		case r.spot == nil && !idle: // a robot on a dock can take no part in a manoeuvre
			return p.planted() && p.says.WaitsFor == r.id && pilot.wait.waited() > reviewPeriod && !pilot.docks()
		case r.in.AtHome && p.says.Settles: // or two might turn each other out of their homes for ever
			return false
		}
		return r.passes(p, r.at())
	})
	if i < 0 {
		return nil
	}
	return r.peers.all[i]
}

// scene returns the floor on which no place is vacant that is on a teammate's route, at a charger, or one of the given hazards.
func (r *refuge) scene(hazards []routing.Hazard) *routing.Scene {
	hazards = slices.Clip(hazards)
	for _, approach := range r.in.Chargers {
		hazards = append(hazards, routing.Along(approach, routing.Hazard{Radius: 2 * (r.guard.Radius() + waitingPad)})...)
	}
	for _, p := range r.peers.all {
		hazards = append(hazards, routing.Along(p.Route(), routing.Hazard{Radius: r.apart(p) + 2*waitingPad})...)
	}
	return routing.NewScene(r.ground(), hazards)
}

// seek looks for the nearest refuge that the robot can drive to as things are.
func (r *refuge) seek(keepOff []routing.Hazard, noPassage, onlyFromPassage bool) {
	passageToll := 2.0 // metres
	if noPassage {
		passageToll = routing.Forbidden
	}
	blocks := func(p *peer) bool { return p.Stands() || p == r.makesRoomFor || p.immobile() }
	scene, from := r.scene(append(r.bodies(blocks, routing.Forbidden), keepOff...)), r.guard.End()
	apart, slack := 2*r.guard.Radius()+planningPad, r.cfg.Slack
	start(r.self, &r.worker, func() travel.Line {
		if onlyFromPassage && !scene.InPassage(from, apart) {
			return nil
		}
		return scene.Refuge(from, from, apart, slack, passageToll)
	}, func(path travel.Line) {
		if path != nil {
			r.goTo(path.End())
		} else if r.spot == nil {
			r.makesRoomFor = nil
		}
	})
}
