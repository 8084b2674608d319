package sim

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
	"auction_routing/internal/robot/obstacle"
	"auction_routing/internal/team"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/travel"
)

// calm ends the storm and has an operator tidy up. The team must then do all that it can, also without the robots that stay dead.
func (s *storm) calm() error {
	w := s.w
	s.heal()
	// The last requests may still be on their way.
	if err := w.RunUntil(time.Minute, func() bool { return s.pending == 0 }); err != nil {
		return err
	}
	s.takeAwayTheDead()
	if err := s.leaveDeadSpots(); err != nil {
		return err
	}
	limit := time.Hour
	if slices.ContainsFunc(w.Running(), func(h *Host) bool { return h.Body.HomeBy != 0 }) {
		limit += obstacle.Lapse // a robot whose shift is over does not go to look at a closure, and it may be the only one that is cut off
	}
	for _, step := range []func() bool{s.known, s.finished} {
		err := w.RunUntil(limit, everySecond(w, step))
		if errors.Is(err, ErrTimeout) {
			w.breaks(NoLeader, "the robots that are left do not finish")
			return w.broken
		}
		if err != nil {
			return err
		}
	}
	return s.leftovers()
}

// leaveDeadSpots checks that each robot that has driven into a dead spot comes out of it by itself. Then the Wi-Fi is mended there too.
func (s *storm) leaveDeadSpots() error {
	w := s.w
	for _, h := range w.Running() {
		out := func() bool { return !w.inDeadSpot(h) || !s.canLeaveDeadSpot(h) || s.stopsShort(h) }
		if err := w.RunUntil(10*time.Minute, out); errors.Is(err, ErrTimeout) {
			w.breaks(NoSilentStall, "%s stays in a dead spot, at %.2f", h.Body.Name, h.Base.At)
		}
		if w.broken != nil {
			return w.broken
		}
	}
	w.DeadSpots = nil
	return nil
}

// canLeaveDeadSpot reports whether a robot has driven in from where it heard its team, has a reason to go back, and nothing new is in its way.
// A robot that drives on by itself has no reason while it has work, or no teammate that drives.
func (s *storm) canLeaveDeadSpot(h *Host) bool {
	w, m := s.w, h.Robot.Member
	heard := slices.ContainsFunc(w.Hosts, func(other *Host) bool { return w.heardSince(h, other, h.Base.StrayedAt) })
	putInItsWay := slices.ContainsFunc(w.Hosts, func(other *Host) bool {
		return other != h && other.Base.StrayedAt > 0 && travel.Apart(other.Base.At, h.Base.At) < 1
	})
	missed := slices.ContainsFunc(w.Running(), func(other *Host) bool { return other != h && !other.Robot.Member.Dismissed() })
	content := m.Traffic().Standstill().Unheard == nil && (m.Agent().HasRoute() || !missed)
	return heard && !content && !m.Paused() && !m.Dismissed() && !putInItsWay && len(s.standing()) == 0 && len(m.Ledger().ClosedAreas()) == 0
}

// stopsShort reports whether a robot asks for help at the very edge of a dead spot. Nav2 may end its way back there,
// and a teammate's claim keep it from aiming further. That is a limit in docs/traffic.md.
func (s *storm) stopsShort(h *Host) bool {
	f := &s.w.Faults
	atTheEdge := s.w.DeadSpots[0].Outline().Distance(h.Base.At) < s.w.Traffic.Slack+2*f.Stray
	return atTheEdge && h.Robot.Stopped() && strings.Contains(hindrance(h), "cannot agree")
}

// everySecond returns a condition that is looked at only so often.
func everySecond(w *World, holds func() bool) func() bool {
	next := w.Now
	return func() bool {
		if w.Now < next {
			return false
		}
		next = w.Now + time.Second
		return holds()
	}
}

func (s *storm) heal() {
	w := s.w
	s.say("healing")
	s.healed = true
	bodily := Faults{Stray: w.Faults.Stray, Mislocation: w.Faults.Mislocation, Shortfall: w.Faults.Shortfall, TurnTime: w.Faults.TurnTime, StopTime: w.Faults.StopTime}
	w.Heal()
	w.Tap, w.Faults = nil, bodily
	for _, h := range w.Hosts {
		h.Base.Circles, h.Base.Lost, h.Base.Wedged = false, false, false
		if !w.Docks && w.Chargers == nil { // a person has charged it
			h.Base.Charge = 1
		}
	}
}

// takeAwayTheDead restarts most robots that are off. The others, and a namesake, are taken off the floor.
func (s *storm) takeAwayTheDead() {
	s.namesake.Crash()
	s.namesake.Carry(offTheFloor(s.namesake.index))
	for i, h := range s.team {
		switch {
		case h.Robot != nil:
		case i == 0 || s.oneIn(2):
			s.restart(h)
		default:
			s.say("%s is taken away", h.Body.Name)
			s.seen.noteIf(h.name != "", deadForGood)
			h.Carry(offTheFloor(h.index))
		}
	}
}

// known reports whether the running robots have the same ledger, and hear just each other.
func (s *storm) known() bool {
	running := s.w.Running()
	return !slices.ContainsFunc(running, func(h *Host) bool {
		m := h.Robot.Member
		wrong := func(r team.Enrolled) bool { return r.Heard != (s.w.Host(r.Name).Robot != nil) }
		return h.orders > 0 || m.Ledger().Digest() != running[0].Robot.Member.Ledger().Digest() || slices.ContainsFunc(m.Status().Roster, wrong)
	})
}

// resumed has the operator undo all that keeps robots from their work, and reports whether nothing was left to undo.
func (s *storm) resumed() bool {
	var orders []team.Order
	via := s.w.Running()[0]
	for _, h := range s.w.Running() {
		status := h.Robot.Member.Status()
		orders = s.siteOrders(&status)
		if status.Paused {
			orders = append(orders, team.Order{Command: team.Resume})
		}
		if status.Waiting == team.Withdrawn {
			orders = append(orders, team.Order{Command: team.Rejoin, Robot: h.Body.Name})
		}
		for _, r := range status.Roster {
			if !r.Heard && s.w.Host(r.Name).Robot == nil {
				orders = append(orders, team.Order{Command: team.Clear, Robot: r.Name})
			}
		}
		for _, job := range status.Jobs[:h.Robot.Member.Ledger().CountOpen()] {
			if job.Job != nil && job.Job.Every != 0 {
				orders = append(orders, team.Order{Command: team.Cancel, IDs: []string{job.ID}})
			}
		}
		if orders != nil {
			break
		}
	}
	for _, o := range orders {
		s.say("the operator gives %s", describeOrder(&o))
		via.Order(s.operators[0].Issue(o, s.w.Running()...), nil)
	}
	return orders == nil
}

// finished reports whether the team has done all that it can. Meanwhile the operator takes stranded loads back.
func (s *storm) finished() bool {
	const mostAuctions = 2000
	w := s.w
	if w.Running()[0].Robot.Member.Agent().Progress().Auction > mostAuctions {
		w.breaks(OneOwner, "the team holds one auction after another")
	}
	if slices.ContainsFunc(w.Running(), needsRoom) && s.tidy() || slices.ContainsFunc(w.Running(), s.lendAHand) {
		return false
	}
	comesBack := func(h *Host) bool { return h.Robot.Member.Agent().Unfit() != "" }
	if !s.resumed() || !w.Finished() || slices.ContainsFunc(w.Running(), comesBack) {
		return false
	}
	via := w.Running()[0]
	status := via.Robot.Member.Status()
	for _, load := range status.Loads {
		if load.Stranded != "" {
			o := team.Order{Command: team.Settle, IDs: []string{load.ID}, Settlement: ledger.LoadReturned}
			s.say("the operator gives %s", describeOrder(&o))
			s.seen.note(strandedLoad)
			via.Order(s.operators[0].Issue(o, w.Running()...), func(team.Answer) { w.Unload(load.ID) })
			return false
		}
	}
	waits := func(job team.JobStatus) bool {
		return job.State == team.Unassigned && (job.Reason == string(mission.Blocked) && s.hasAWay(&job) || job.Reason == string(mission.RobotsFailed))
	}
	// The jobs that have a way must be done with the obstacles in place, and the others once those are gone.
	return !slices.ContainsFunc(status.Jobs, waits) && !s.tidy()
}

// lendAHand does what a robot's problem asks of a person, and reports whether there was anything.
func (s *storm) lendAHand(h *Host) bool {
	inTheWay := slices.ContainsFunc(s.w.Running(), func(other *Host) bool { return strings.Contains(hindrance(other), h.Body.Name+" (it cannot move)") })
	switch problem := hindrance(h); {
	case s.w.Docks && h.Body.Home == nil && s.startedOffDock[h] && (inTheWay || strings.Contains(problem, "dock")) && s.vacant(h, h.Body.At):
		s.say("%s is put on its dock, and restarted", h.Body.Name)
		h.Crash()
		h.Carry(h.Body.At)
		h.Base.Yaw, h.Base.On = h.Body.Yaw, h.Base.OwnDock
		s.restart(h)
		return true
	case strings.Contains(h.Robot.Member.Status().Waiting, "restart the node"):
		s.say("%s has its load aboard, and is restarted", h.Body.Name)
		h.Crash()
		s.restart(h)
		return true
	case strings.Contains(problem, "move it clear") && (h.Robot.Activity() == "idle" || h.Robot.Driver.Trouble() != ""):
		s.carry(h)
		return true
	}
	return false
}

// vacant reports whether no other robot is at a place.
func (s *storm) vacant(h *Host, at mission.Point) bool {
	return !slices.ContainsFunc(s.w.Hosts, func(other *Host) bool { return other != h && travel.Apart(other.Base.At, at) < 2.5*h.Base.Radius })
}

// leftovers checks that no robot could still take any of the open jobs.
func (s *storm) leftovers() error {
	var m mission.Mission
	w := s.w
	for _, h := range w.Running() {
		body := h.Body
		body.At = h.Base.At
		// The day of one robot may be over, and the range of another used up by the way to its home.
		if body.HomeBy == 0 && body.MaxDistance == 0 {
			m.Robots = append(m.Robots, body)
		}
	}
	barred := map[string][]string{}
	for _, r := range w.Running()[0].Robot.Member.Ledger().AllOpen() {
		if r.Robot != "" {
			w.breaks(OneOwner, "%s has begun %s, and left it", r.Robot, r.ID)
		}
		m.Jobs, barred[r.ID] = append(m.Jobs, r.Job()), r.FailedBy
	}
	p := planner.New(&m, w.Floor)
	for _, lead := range p.Unsold(nil) {
		for r, robot := range p.Robots {
			if id := p.Stops[lead].ID; p.Faults(r, p.StopsOf(lead))&^planner.Late == 0 && !slices.Contains(barred[id], robot.Name) {
				w.breaks(OneOwner, "%s could still do %s", robot.Name, id)
			}
		}
	}
	return w.broken
}

func describe(w *World) string {
	var b strings.Builder
	for _, h := range w.Running() {
		s := h.Robot.Member.Status()
		fmt.Fprintf(&b, "%s is %s (%s) %q in %v after auction %d, settled %v:", h.Body.Name, h.Robot.Activity(), s.Waiting, h.Robot.Hindrances(), s.Team, s.Auction, s.Settled)
		for _, t := range s.Jobs[:h.Robot.Member.Ledger().CountOpen()] {
			fmt.Fprintf(&b, " %s %s %s%s;", t.ID, t.State, t.Robot, t.Reason)
		}
		b.WriteString("\n")
	}
	return b.String()
}
