package robot

import (
	"fmt"
	"slices"
	"strings"

	"auction_routing/internal/robot/dock"
)

// account is the robot's state, in words.
type account struct{ activity, hindrance, noWay, stall, dockTrouble, battery string }

// report brings the account up to date, and warns of a new hindrance.
func (r *Robot) report(s *situation, out *Output) {
	now := account{activity: r.describe(s), hindrance: r.describeHindrance(), noWay: r.surroundings.problem(r.Body.Name), stall: r.describeStall(s)}
	now.battery = r.batteryTrouble()
	if r.docks() {
		now.dockTrouble = r.docking.trouble(r.battery.drains())
	}
	for _, texts := range [...][2]string{{now.hindrance, r.account.hindrance}, {now.noWay, r.account.noWay}, {now.battery, r.account.battery}} {
		if text, before := texts[0], texts[1]; text != "" && text != before {
			out.Notes.Warnf("%s", text)
		}
	}
	if now.stall != "" && r.account.stall == "" {
		out.Notes.Warnf("%s", now.stall)
	}
	r.account, out.Changed = now, out.Changed || now != r.account
}

// Activity says in words what the robot is doing.
func (r *Robot) Activity() string { return r.account.activity }

func (r *Robot) describe(s *situation) string {
	switch t := &r.standstill; {
	case r.Member.Paused():
		return "paused"
	case r.course == nil || r.step == Stay || r.Docker.Moving() != dock.None:
	case t.Unheard != nil && r.course.Aside && r.course.Way != nil:
		return "driving back to where it last heard its team"
	case t.Unheard != nil && r.course.Way == nil && (s.errand != "" || s.aside):
		return "waiting for word from " + strings.Join(t.Unheard, ", ")
	case t.Queue != nil && t.Queues:
		return "waiting for its turn at " + s.errand + ", after " + strings.Join(t.Queue, ", ")
	case t.MakesRoomFor != "":
		return "making room for " + t.MakesRoomFor
	case t.WaitsFor != "":
		return "waiting for " + t.WaitsFor + " to make way"
	case t.Queue != nil:
		return "driving to the queue for " + s.errand
	}
	return steps[r.step].activity(s)
}

// Hindrances says what about driving, traffic, docking or its battery needs a person.
func (r *Robot) Hindrances() []string {
	a := &r.account
	return slices.DeleteFunc([]string{a.hindrance, a.noWay, a.stall, a.dockTrouble, a.battery}, func(s string) bool { return s == "" })
}

func (r *Robot) describeHindrance() string {
	name := r.Body.Name
	switch t := &r.standstill; {
	case r.Driver.Wedged():
		return name + " does not move when Nav2 drives it; if it is close to an obstacle, move it clear"
	case r.floorFault != nil:
		return fmt.Sprintf("%s cannot plan round obstacles: %v", name, r.floorFault)
	case t.Unheard != nil && (r.legs.errand.purpose != noErrand || r.step == MakeRoom):
		return fmt.Sprintf("%s cannot agree with %s on who drives where, and waits until it can; if %s has broken down or is switched off, run `fleet withdraw %[3]s`",
			name, strings.Join(t.Unheard, ", "), t.Unheard[0])
	case t.BlockedBy != "" && (r.Member.Ledger().CountOpen() > 0 || r.wantedBase() != nil && r.Homing() == nil):
		return fmt.Sprintf("%s is blocked by %s", name, t.BlockedBy)
	case r.bases.noWayHome:
		return "the map shows " + name + " no way to its home, so it parks elsewhere; check the parameter home"
	case r.Member.Agent().HomeTooFar() && r.step == Idle && r.Member.Ledger().CountOpen() > 0:
		return name + " can take no job, as its home is beyond its max_distance; raise that, or bring it nearer"
	case r.Driver.TakesNoPaths():
		return "Nav2's controller refuses the paths of " + name + ", which drives from goal to goal instead; check controller_id and the ids of its checkers"
	}
	return ""
}

// describeStall is the problem of a robot whose step has failed, or empty.
func (r *Robot) describeStall(s *situation) string {
	if !r.stalled() {
		return ""
	}
	goal := words(&r.bases.Base)
	if next, ok := r.Member.Agent().Next(); ok {
		goal = fmt.Sprintf("%q", next.Job.Label(next.Key.Index()))
	} else if s.errand != "" {
		goal = s.errand
	}
	return fmt.Sprintf("%s has come no nearer to %s for over %v: %s", r.Body.Name, goal, r.Driver.StallTimeout, steps[r.step].failure(s))
}
