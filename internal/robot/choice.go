package robot

import (
	"log/slog"

	"auction_routing/internal/mission"
	"auction_routing/internal/robot/base"
	"auction_routing/internal/robot/driver"
	"auction_routing/internal/robot/obstacle"
	"auction_routing/internal/team/auction"
	"auction_routing/internal/team/note"
	"auction_routing/internal/travel"
)

// chooseErrand returns where the robot is to go: to its next stop, or else to look at what blocks a job, or else to its base.
func (r *Robot) chooseErrand() errand {
	agent := r.Member.Agent()
	goal, hasStop := agent.Goal()
	if r.Driver.Follows {
		goal, hasStop = agent.Next() // the other stack does not wait for an auction, and may arrive during one
	}
	r.home.tick(r.in.Time)
	hasStop = !r.puttingOff(&goal) && hasStop
	if hasStop || agent.HasWork() && !r.hadWork {
		r.home.leave()
		r.hadWork = true
	}
	if !r.free() || r.surroundings.Map == nil {
		return errand{}
	}
	if look, due := r.chooseLook(&goal, hasStop); due {
		r.home.leave()
		return r.legs.locate(look, r.surroundings.Team)
	}
	if hasStop {
		if goal.Yaw == nil && goal.Place != "" {
			goal.Yaw = r.Member.Ledger().Places()[mission.PlaceKey(goal.Place)].Yaw
		}
		return errand{purpose: toStop, Goal: goal}
	}
	wanted := r.homing() || r.battery.charging() || r.departure.is == restsAtHome || agent.Idle()
	if !wanted || r.Homing() == nil {
		return errand{}
	}
	b := &r.bases.Base
	return r.legs.locate(errand{purpose: toBase, Goal: auction.Goal{Stop: mission.Stop{At: b.At, Yaw: b.Yaw}}, base: *b}, r.surroundings.Team)
}

// chooseLook sends an idle robot to look at a closure that work waits behind. If no robot is ever idle,
// one that has nothing urgent to do goes between two stops.
func (r *Robot) chooseLook(next *auction.Goal, hasStop bool) (errand, bool) {
	now, agent := &r.legs.errand, r.Member.Agent()
	pressed := hasStop && (next.Job.Priority > 0 || next.Latest != 0 || agent.Begun())
	switch {
	case r.surroundings.barriers == nil && now.purpose != toLook, pressed, r.Driver.Follows, r.shift.over(r.Member.Clock()):
	case r.battery.charging() && (r.Homing() != nil || r.home.is == staged): // charging comes first
	case now.purpose == toLook:
		_, stands := r.surroundings.closure(now.closure.Dot)
		return *now, stands && travel.Reaches(r.surroundings.Team, r.in.At, now.At)
	case agent.Idle():
		return r.surroundings.look(r.in.At, 0)
	case now.purpose != toStop:
		return r.surroundings.look(r.in.At, obstacle.LongestLook)
	}
	return errand{}, false
}

// endErrand acts on the end of the errand's leg.
func (r *Robot) endErrand(end *driver.End, out *Output) {
	done := end.Verdict == driver.Done
	e := r.legs.end(done)
	switch {
	case e.purpose == toLook:
	case e.purpose == toBase && done:
		r.home.arrive(travel.Apart(end.At, e.place()), r.Driver.Tolerance)
	case e.purpose == toBase:
		r.home.fail(r.in.Time, e.base.Kind == base.Charger || e.base.Kind == base.Outside)
		if e.base.Name != "" {
			r.bases.Failed(r.in.Time)
		}
		text := "could not get to " + words(&e.base) + ": "
		out.Notes = append(out.Notes, note.Note{Level: slog.LevelError, Text: text + mission.Plain(end.Why)})
	case done:
		out.Late = r.Member.Visited(e.Key, end.Stayed)
	case end.Verdict == driver.Rejected:
		r.Member.Rejected(e.Key, end.Why)
	default:
		r.Member.Failed(e.Key, end.Why)
	}
	if e.purpose == toStop {
		out.Ended = e.Goal
	}
}

// held reports whether a stay must start no work. A pickup first makes sure that the team will remember the load.
func (r *Robot) held() bool {
	e := &r.legs.errand
	if r.Member.Paused() {
		return true
	}
	if e.purpose != toStop || e.Kind() != mission.Pickup {
		return false
	}
	begins := r.Driver.Staying() && r.opensIn(&e.Goal) == 0
	if begins && r.Driver.Works && !r.in.WorkReady {
		return false // nothing can be loaded, and the stay is to time out
	}
	return !begins || !r.Member.Loads(e.Key)
}

// free reports whether the robot is the team's to move.
func (r *Robot) free() bool {
	// A robot that stays at a stop stands still anyway, so a pause leaves it its leg.
	paused := r.Member.Paused() && !r.Driver.Staying()
	return !r.stopping && !paused && !r.Member.Listening() && !r.Member.Dismissed() && !r.Driver.Yielding() && r.in.Lost == ""
}
