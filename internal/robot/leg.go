package robot

import (
	"log/slog"

	"auction_routing/internal/mission"
	"auction_routing/internal/robot/driver"
	"auction_routing/internal/team/auction"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/team/note"
	"auction_routing/internal/travel"
)

// homeKey is the key of the leg that leads home. Targets' keys are hashes.
const homeKey ledger.Key = 1

// legs turns the member's goal, or the way home, into the driver's leg.
type legs struct {
	goal    auction.Goal // that leg is for, or is being worked out for
	leg     *driver.Leg
	surveys int
	away    bool // it has reason to go home once it has nothing else to do
	homing  bool
	started bool // the team has had work
}

// nextLeg returns the leg to drive. A new goal first needs a job, which finds
// the way there on the map.
func (r *Robot) nextLeg() (*driver.Leg, Job) {
	goal, ok := r.destination()
	if !ok {
		r.goal, r.leg = auction.Goal{}, nil
		return nil, nil
	}
	if goal.Key == r.goal.Key && goal.Terms == r.goal.Terms && goal.Spot == r.goal.Spot {
		return r.leg, nil
	}
	if goal.Key != r.goal.Key {
		r.leg = nil
	}
	r.goal, r.surveys = goal, r.surveys+1
	floor, body, from, number := r.floor, r.Body, travel.Pose{At: r.in.At, Yaw: r.in.Yaw}, r.surveys
	return r.leg, func() Result { return Result{survey: &survey{number, legTo(goal, floor, &body, from)}} }
}

// survey is a leg that a job has worked out.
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
	}
	r.leg = &s.leg
}

func (r *Robot) destination() (auction.Goal, bool) {
	goal, ok := r.Member.Agent().Goal()
	if r.Driver.Follows {
		goal, ok = r.Member.Agent().Next() // the other stack does not wait for an auction, and may arrive during one
	}
	if ok || r.Member.Agent().HasWork() && !r.started {
		r.away, r.started = true, true
	}
	// A robot that stays at a target stands still anyway, so a pause leaves it its leg.
	paused := r.Member.Paused() && !r.Driver.Staying()
	free := !r.stopping && !paused && !r.Member.Dismissed() && !r.Driver.Yielding() && r.in.Lost == ""
	r.homing = free && !ok && r.away && r.dock() != nil && r.floor != nil && !r.shutOut() && (r.homing || r.low || r.Member.Agent().Idle())
	if !r.homing {
		return goal, ok && free
	}
	if r.goal.Key == homeKey {
		return r.goal, true
	}
	spot, _ := r.floor.Locate(*r.dock())
	return auction.Goal{Key: homeKey, Target: mission.Target{At: *r.dock()}, Spot: spot}, true
}

// dock returns where the robot goes when it has nothing to do, if anywhere.
func (r *Robot) dock() *mission.Point {
	if r.Home() == nil && r.low {
		return r.start
	}
	return r.Home()
}

// Homing returns the place that the robot is going home to, or will after its route.
func (r *Robot) Homing() *mission.Point {
	if r.away && !r.shutOut() || r.PlansOnly && r.Member.Agent().HasWork() {
		return r.dock()
	}
	return nil
}

// legTo works out where to stop, which way to face, and how long it should take.
func legTo(goal auction.Goal, floor travel.Floor, body *mission.Robot, from travel.Pose) driver.Leg {
	way := []mission.Point{from.At, goal.Target.At}
	if start, _ := floor.Locate(from.At); start != nil && goal.Spot != nil && floor.Joined(start, goal.Spot) {
		way = floor.Path(start, goal.Spot)
	}
	leg := driver.Leg{
		Key: uint64(goal.Key), Visit: goal.Terms, At: way[len(way)-1], Yaw: travel.Heading(way, from.Yaw), Home: goal.Key == homeKey,
		Planned: body.Drive(mission.LengthOf(travel.Metres(way))).Duration(), Dwell: goal.Target.Dwell.Duration(),
	}
	if goal.Target.Yaw != nil {
		leg.Yaw = *goal.Target.Yaw
	}
	return leg
}

func (r *Robot) endLeg(end *driver.End) []note.Note {
	key := ledger.Key(end.Key)
	r.goal, r.leg = auction.Goal{}, nil
	switch {
	case key == asideKey:
	case key == homeKey:
		r.away, r.homing = false, false
		if end.Verdict != driver.Done {
			return []note.Note{{Level: slog.LevelError, Text: "could not get home: " + mission.Plain(end.Why)}}
		}
	case end.Verdict == driver.Done:
		r.Member.Visited(key)
	case end.Verdict == driver.Rejected:
		r.Member.Rejected(key, end.Why)
	default:
		r.Member.Failed(key, end.Why)
	}
	return nil
}
