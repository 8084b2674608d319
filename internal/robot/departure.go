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
	is        timing
}

type timing int

const (
	due         timing = iota
	waitsHere          // it is too early
	restsAtHome        // and there is time to go home meanwhile
)

// puttingOff decides, about once a second, whether it is too early to set off for goal. Once it is not, that stands.
func (r *Robot) puttingOff(goal *auction.Goal) bool {
	const leastRest = time.Minute
	d := &r.departure
	if goal.Terms == d.terms && (d.is == due || r.in.Time-d.decidedAt < time.Second) {
		return d.is != due
	}
	*d = departure{terms: goal.Terms, decidedAt: r.in.Time}
	wait, home := max(r.opensIn(goal), r.reopensIn(goal)), r.bases.point()
	switch {
	case wait <= 0 || goal.Spot == nil || wait <= r.allowance(r.in.At, goal.At):
	case home != nil && !r.Driver.Follows && wait > r.allowance(r.in.At, *home)+leastRest+r.allowance(*home, goal.At):
		d.is = restsAtHome
	default:
		d.is = waitsHere
	}
	return d.is != due
}

func (r *Robot) opensIn(goal *auction.Goal) time.Duration {
	if goal.Opens == 0 {
		return 0
	}
	return max(goal.Opens.Sub(r.Member.Clock()), 0).Duration()
}

// reopensIn returns when a stop is open again, if its area closes before the robot could be done there. It is zero otherwise.
func (r *Robot) reopensIn(goal *auction.Goal) time.Duration {
	for _, c := range r.surroundings.upcoming {
		if c.Covers(goal.At) && c.From.Duration() < max(r.allowance(r.in.At, goal.At), r.opensIn(goal))+goal.Dwell.Duration() {
			return c.Until.Duration()
		}
	}
	return 0
}

// allowance returns ample time for a drive.
func (r *Robot) allowance(from, to mission.Point) time.Duration {
	const start, undock = 5 * time.Second, 30 * time.Second
	floor := r.surroundings.Team
	a := floor.Foothold(from)
	b, _ := floor.Locate(to)
	length := mission.LengthOf(travel.Apart(from, to)) // for a pose that has strayed into a wall
	if a != nil && b != nil && floor.Joined(a, b) {
		length = floor.Distance(a, b)
	}
	body := r.body()
	drive := min(body.Drive(length), mission.MaxLeg)
	if r.docks() {
		return undock + drive.Duration()*3/2
	}
	return start + drive.Duration()*3/2
}

// Resting reports whether the robot has a route, but waits until it is time to set off.
func (r *Robot) Resting() bool { return r.departure.is != due }
