package robot

import (
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/robot/dock"
	"auction_routing/internal/team/auction"
)

// self returns the robot as it bids.
func (r *Robot) self() auction.Self {
	self := auction.Self{Robot: r.body(), Unfit: r.unfit(), NoMap: r.in.NoMap, Homing: r.homing(), Driven: r.odometer.driven}
	self.Staying = r.Driver.Staying() && r.legs.errand.purpose != toLook
	self.Robot.At, self.Robot.Home = r.in.At, r.Home()
	self.Stays = mission.Cost(r.stays().Microseconds())
	self.HomeBy = r.shift.end(r.Body.HomeBy, r.Member.Ledger().CountOpen() > 0, r.Member.Clock())
	self.Endurance, self.Full = r.battery.endurance(&r.Battery), r.finishing()
	self.Charging = self.Endurance != 0 && r.battery.level < nearlyFull
	if goal, ok := r.Member.Agent().Goal(); ok && !r.PlansOnly && !r.puttingOff(&goal) && r.Driver.SetsOff(uint64(goal.Key)) && !r.walledOff(&goal) {
		self.Driving = goal.Key
	}
	if t := r.Member.Traffic(); t != nil {
		self.Width = t.Width()
		self.Apart = self.Width + 2*r.Traffic.Margin
		const long = 30 * time.Second // a shorter wait is not worth an auction
		for at, stays := range t.Stays(long) {
			self.BusyStops = append(self.BusyStops, auction.BusyStop{At: at, For: mission.CostOf(stays.Seconds())})
		}
	}
	self.Closing = r.surroundings.upcoming
	self.Eager = !r.PlansOnly && !r.Driver.Follows && r.in.NavReady
	// Only a leg that it keeps makes it fall behind. Otherwise it would lose its jobs, win them back, and lose them again.
	self.Behind = !r.homing() && r.legs.errand.purpose != toLook && (r.Driver.Behind() || r.stalled() && self.Driving != 0)
	return self
}

// unfit says why the robot can take no jobs. It is empty if it can.
func (r *Robot) unfit() string {
	switch {
	case r.in.Lost != "" && r.docks() && r.Docker.Senses(dock.On):
		return "it has no pose on its dock, and undocks to find one once there is a job or a site"
	case r.in.Lost != "":
		return r.in.Lost
	case r.Driver.Yielding():
		return "a person has sent it a goal of their own"
	case r.docking.stuck:
		return "it cannot leave its dock, and will try again"
	case r.battery.charging() && !r.finishing():
		return "its battery is low; waiting for it to be charged"
	case r.Driver.Trouble() != "":
		return "it cannot drive, and will try again: " + r.Driver.Trouble()
	}
	return ""
}

// walledOff reports whether a new map has closed the way to goal. Nav2 finds
// that out for itself, but not on a path: there the robot would wait for ever.
func (r *Robot) walledOff(goal *auction.Goal) bool {
	if !r.Driver.Follows && r.course == nil || r.Driver.Staying() {
		return false
	}
	floor := r.surroundings.Team
	at := floor.Foothold(r.in.At)
	return goal.Spot == nil || r.stranded() && !r.barred() || at != nil && !floor.Joined(at, goal.Spot)
}

// barred reports whether the robot's lack of a way may be down to an obstacle that it has yet to judge.
func (r *Robot) barred() bool {
	barring, known := r.surroundings.Barring(r.legs.errand.place())
	return !known || barring != nil
}

// stays returns how much longer the robot will be at the stop that it has reached.
func (r *Robot) stays() time.Duration {
	if !r.Driver.Staying() {
		return 0
	}
	return r.opensIn(&r.legs.errand.Goal) + r.Driver.Stays()
}
