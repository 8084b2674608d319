package traffic

import (
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/traffic/routing"
	"auction_routing/internal/travel"
)

func (c *Controller) mayPark() bool {
	return c.in.Parks && c.in.Hold == NotHeld && !c.in.AtHome && !c.roaming()
}

// plannedParking is a place out of a passage, if the robot needs one and there is one.
type plannedParking struct{ berth *mission.Point }

// park takes an idle robot out of a passage. It never asks others to move for that.
func (c *Controller) park() {
	const patience = 3 * time.Second
	it := &c.itinerary
	if it.berth != nil {
		if it.noWayAt != 0 || it.stranded || c.waited() > patience || it.routed && c.guard.Asked() == 0 && c.guard.Route().Length() <= c.shortestDrive() {
			it.berth, it.parkAt = nil, c.in.Time+patience
		}
		return
	}
	if c.in.Time < it.parkAt {
		return
	}
	ground, from, apart, slack := c.ground(), c.guard.Route()[0], 2*c.guard.Radius()+planningPad, c.cfg.Slack
	var hazards []routing.Hazard
	for _, p := range c.peers.all {
		keepOff := routing.Hazard{Radius: c.apart(p) + waitingPad + slack}
		hazards = append(hazards, routing.Along(p.Route(), keepOff)...)
	}
	hazards = append(hazards, c.bodies((*peer).Stands, routing.Forbidden)...)
	c.start(func(result *Result) {
		result.parking = &plannedParking{}
		if berth, ok := routing.NewScene(ground, hazards).Park(from, apart, slack); ok {
			result.parking.berth = &berth
		}
	})
}

// parkDelay lets an auction give the robot more work first.
const parkDelay = time.Second

func (c *Controller) finishParking(p *plannedParking) {
	const again = 30 * time.Second // the map may change, and teammates move on
	c.itinerary.berth, c.itinerary.parkAt = p.berth, c.in.Time+again
	c.drawTicket()
}

// shortestDrive is the least way that moves the robot at all.
func (c *Controller) shortestDrive() float64 {
	return max(c.cfg.Slack, c.itinerary.short+travel.Stride)
}

// Parked reports whether the robot is going nowhere of traffic's accord, and is not about to.
func (c *Controller) Parked() bool {
	it := &c.itinerary
	unchecked := c.mayPark() && it.parkAt <= c.in.Time+parkDelay
	return len(c.peers.all) == 0 || it.destination.kind == nowhere && it.leader == 0 && it.berth == nil && !it.planning && !unchecked
}
