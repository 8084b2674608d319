package robot

import (
	"log/slog"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/robot/driver"
	"auction_routing/internal/team/auction"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/team/note"
	"auction_routing/internal/travel"
)

// homeKey is the key of the leg that leads home. Stops' keys are hashes.
const homeKey ledger.Key = 1

// homeRetry is how long a robot that needs its charger waits after it could not get there.
const homeRetry = 30 * time.Second

var noGoal auction.Goal

// legs turns the member's goal, or the way home, into the driver's leg.
type legs struct {
	goal    auction.Goal // that leg is for, or is being worked out for
	leg     *driver.Leg
	surveys int
	reached *mission.Point // the place of the last leg, if that was done
	away    bool           // it has reason to go home once it has nothing else to do
	homing  bool
	homeAt  time.Duration // when it tries again to get home; zero if it need not
	started bool          // the team has had work
}

// nextLeg returns the leg to drive. A new goal first needs a task, which finds
// the way there on the map.
func (r *Robot) nextLeg() (*driver.Leg, Task) {
	goal, ok := r.destination()
	if !ok {
		r.goal, r.leg = noGoal, nil
		return nil, nil
	}
	same := goal.Key == r.goal.Key && (goal.Key != homeKey || goal.At == r.goal.At) // the first undocking moves its home
	if same && goal.Terms == r.goal.Terms && goal.Spot == r.goal.Spot {
		r.goal.Opens = goal.Opens // it moves with the team's clock
		return r.leg, nil
	}
	if !same {
		r.leg = nil
	}
	r.goal, r.surveys = goal, r.surveys+1
	floor, body, from, number := r.floor, r.body(), travel.Pose{At: r.in.At, Yaw: r.in.Yaw}, r.surveys
	origin := r.origin()
	return r.leg, func() Result {
		leg := legTo(goal, floor, &body, from)
		if origin != from.At {
			leg.Metres = travel.Metres(wayTo(goal, floor, origin))
		}
		return Result{survey: &survey{number, leg}}
	}
}

// origin returns where a plan takes the next leg to begin: at the last stop, though Nav2 stops short of that.
func (r *Robot) origin() mission.Point {
	if r.reached != nil && travel.Apart(r.in.At, *r.reached) <= r.Driver.Tolerance {
		return *r.reached
	}
	return r.in.At
}

// survey is a leg that a task has worked out.
type survey struct {
	number int // counts the robot's surveys, of which only the last is wanted
	leg    driver.Leg
}

func (r *Robot) finishSurvey(s *survey) {
	if s.number != r.surveys || s.leg.Key != uint64(r.goal.Key) {
		return
	}
	if r.leg != nil {
		s.leg.Planned = r.leg.Planned // the driver counts from where the leg began
		s.leg.Metres = 0              // the way has changed, so the leg teaches nothing
	}
	r.leg = &s.leg
}

func (r *Robot) destination() (auction.Goal, bool) {
	goal, ok := r.Member.Agent().Goal()
	if r.Driver.Follows {
		goal, ok = r.Member.Agent().Next() // the other stack does not wait for an auction, and may arrive during one
	}
	if r.homeAt != 0 && r.in.Time >= r.homeAt {
		r.away, r.homeAt = true, 0
	}
	r.consider(&goal)
	ok = ok && !r.departure.early
	if ok || r.Member.Agent().HasWork() && !r.started {
		r.away, r.started = true, true
	}
	free := r.free()
	r.homing = free && !ok && r.away && r.base() != nil && r.floor != nil && !r.shutOut() && (r.homing || r.charging || r.departure.rests || r.Member.Agent().Idle())
	if !r.homing {
		return goal, ok && free
	}
	if r.goal.Key == homeKey && r.goal.At == *r.base() {
		return r.goal, true
	}
	spot, _ := r.floor.Locate(*r.base())
	goal = auction.Goal{Key: homeKey, Stop: mission.Stop{At: *r.base(), Yaw: r.HomeYaw}, Spot: spot}
	if r.Docks {
		goal.Yaw = new(r.homeYaw())
	}
	return goal, true
}

// free reports whether the robot is the team's to move.
func (r *Robot) free() bool {
	// A robot that stays at a stop stands still anyway, so a pause leaves it its leg.
	paused := r.Member.Paused() && !r.Driver.Staying()
	return !r.stopping && !paused && !r.Member.Listening() && !r.Member.Dismissed() && !r.Driver.Yielding() && r.in.Lost == ""
}

// base returns where the robot goes when it has nothing to do, if anywhere.
func (r *Robot) base() *mission.Point {
	if r.Home() == nil && r.charging {
		return r.start
	}
	return r.Home()
}

// Homing returns the place that the robot is going home to, or will after its route.
func (r *Robot) Homing() *mission.Point {
	if r.away && !r.shutOut() || r.PlansOnly && r.Member.Agent().HasWork() {
		return r.base()
	}
	return nil
}

// legTo works out where to stop, which way to face, and how long it should take.
func legTo(goal auction.Goal, floor travel.Floor, body *mission.Robot, from travel.Pose) driver.Leg {
	way := wayTo(goal, floor, from.At)
	leg := driver.Leg{
		Key: uint64(goal.Key), Visit: goal.Terms, At: way[len(way)-1], Yaw: travel.Heading(way, from.Yaw), Home: goal.Key == homeKey,
		Way: way, Metres: travel.Metres(way), Planned: body.Drive(mission.LengthOf(travel.Metres(way))).Duration(), Dwell: goal.Dwell.Duration(),
	}
	if goal.Yaw != nil {
		leg.Yaw = *goal.Yaw
	}
	return leg
}

func wayTo(goal auction.Goal, floor travel.Floor, from mission.Point) []mission.Point {
	if start, _ := floor.Locate(from); start != nil && goal.Spot != nil && floor.Joined(start, goal.Spot) {
		return floor.Path(start, goal.Spot)
	}
	return []mission.Point{from, goal.At}
}

// held reports whether a stay must start no work. A pickup first makes sure that the team will remember the load.
func (r *Robot) held() bool {
	if r.Member.Paused() {
		return true
	}
	if r.goal.Kind() != mission.Pickup {
		return false
	}
	begins := r.Driver.Staying() && r.opensIn(&r.goal) == 0
	if begins && r.Driver.Works && !r.in.WorkReady {
		return false // nothing can be loaded, and the stay is to time out
	}
	return !begins || !r.Member.Loads(r.goal.Key)
}

func (r *Robot) endLeg(end *driver.End, out *Output) {
	key := ledger.Key(end.Key)
	r.reached = nil
	if end.Verdict == driver.Done && r.leg != nil {
		r.reached = new(r.leg.At)
	}
	r.goal, r.leg = noGoal, nil
	switch {
	case key == asideKey:
	case key == homeKey:
		r.away, r.homing, r.staged = false, false, end.Verdict == driver.Done
		if end.Verdict != driver.Done && (r.charging || r.Docks) {
			r.homeAt = r.in.Time + homeRetry
		}
		if end.Verdict != driver.Done {
			out.Notes = append(out.Notes, note.Note{Level: slog.LevelError, Text: "could not get home: " + mission.Plain(end.Why)})
		}
	case end.Verdict == driver.Done:
		out.Late = r.Member.Visited(key, end.Stayed)
	case end.Verdict == driver.Rejected:
		r.Member.Rejected(key, end.Why)
	default:
		r.Member.Failed(key, end.Why)
	}
}
