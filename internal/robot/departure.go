package robot

import (
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/auction"
	"auction_routing/internal/travel"
)

// departure is the decision not to set off yet for a stop that opens much later. A robot
// that waited at the stop would be in others' way, and could be given nothing else to do.
type departure struct {
	terms     uint64 // of the goal
	decidedAt time.Duration
	early     bool
	rests     bool // there is time to go home meanwhile
}

// consider decides, about once a second, whether it is too early to set off for goal. Once it is not, that stands.
func (r *Robot) consider(goal *auction.Goal) {
	const leastRest = time.Minute
	d := &r.departure
	if goal.Terms == d.terms && (!d.early || r.in.Time-d.decidedAt < time.Second) {
		return
	}
	*d = departure{terms: goal.Terms, decidedAt: r.in.Time}
	wait := r.opensIn(goal)
	if wait <= 0 || goal.Spot == nil {
		return
	}
	d.early = wait > r.allowance(r.in.At, goal.At)
	if home := r.base(); home != nil && d.early && !r.Driver.Follows {
		d.rests = wait > r.allowance(r.in.At, *home)+leastRest+r.allowance(*home, goal.At)
	}
}

func (r *Robot) opensIn(goal *auction.Goal) time.Duration {
	if goal.Opens == 0 {
		return 0
	}
	return max(goal.Opens.Sub(r.Member.Clock()), 0).Duration()
}

// allowance returns ample time for a drive.
func (r *Robot) allowance(from, to mission.Point) time.Duration {
	const start, undock = 5 * time.Second, 30 * time.Second
	a, _ := r.floor.Locate(from)
	b, _ := r.floor.Locate(to)
	length := mission.LengthOf(travel.Apart(from, to)) // for a pose that has strayed into a wall
	if a != nil && b != nil && r.floor.Joined(a, b) {
		length = r.floor.Distance(a, b)
	}
	body := r.body()
	drive := min(body.Drive(length), mission.MaxLeg)
	if r.Docks {
		return undock + drive.Duration()*3/2
	}
	return start + drive.Duration()*3/2
}

// puttingOff reports whether the robot does not set off for goal yet.
func (r *Robot) puttingOff(goal *auction.Goal) bool {
	r.consider(goal)
	return r.departure.early
}

// Resting reports whether the robot has a route, but waits until it is time to set off.
func (r *Robot) Resting() bool { return r.departure.early }
