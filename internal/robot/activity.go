package robot

import (
	"fmt"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/robot/dock"
)

// account is the robot's state, in words.
type account struct{ activity, hindrance, stall, dockTrouble string }

// report brings the account up to date, and warns of a new hindrance.
func (r *Robot) report(out *Output) {
	now := account{r.describe(), r.describeHindrance(), r.describeStall(), r.dockingTrouble()}
	if now.hindrance != "" && now.hindrance != r.account.hindrance {
		out.Notes.Warnf("%s", now.hindrance)
	}
	if now.stall != "" && r.account.stall == "" {
		out.Notes.Warnf("%s", now.stall)
	}
	r.account, out.Changed = now, out.Changed || now != r.account
}

// Activity says in words what the robot is doing.
func (r *Robot) Activity() string { return r.account.activity }

func (r *Robot) describe() string {
	switch doing, inTraffic := r.Driver.Activity(), r.describeTraffic(); {
	case r.Member.Paused():
		return "paused"
	case r.Docker.Moving() != dock.None:
		return r.Docker.Moving().String() + "ing"
	case inTraffic != "":
		return inTraffic
	case r.move != dock.None:
		return "waiting to " + r.move.String()
	case doing == "":
		return r.describeRest()
	case r.homing:
		return doing + " its home"
	case r.goal.Kind() != mission.Visit:
		return fmt.Sprintf("%s the %s of %q", doing, r.goal.Kind(), r.goal.Job.ID)
	case len(r.goal.Job.Stops) > 1:
		return fmt.Sprintf("%s stop %d of %q", doing, r.goal.Key.Index()+1, r.goal.Job.ID)
	default:
		return fmt.Sprintf("%s %q", doing, r.goal.Job.ID)
	}
}

func (r *Robot) describeRest() string {
	rest := "idle"
	if r.Docker.Place() == dock.On {
		rest = "docked"
	}
	if next, ok := r.Member.Agent().Next(); ok && r.departure.early {
		return fmt.Sprintf("%s until %q is due", rest, next.Job.ID)
	}
	return rest
}

// Hindrances says what about driving, traffic or docking needs a person.
func (r *Robot) Hindrances() []string {
	return slices.DeleteFunc([]string{r.account.hindrance, r.account.stall, r.account.dockTrouble}, func(s string) bool { return s == "" })
}

func (r *Robot) describeHindrance() string {
	switch t := r.Member.Traffic(); {
	case r.Driver.Wedged():
		return r.Body.Name + " does not move when Nav2 drives it; if it is close to an obstacle, move it clear"
	case t == nil:
		return ""
	case t.BlockedBy() != "" && (r.Member.Ledger().CountOpen() > 0 || r.away && r.shutOut()):
		return fmt.Sprintf("%s is blocked by %s", r.Body.Name, t.BlockedBy())
	case !t.CutOff() || r.goal.Key == 0:
		return ""
	case r.Traffic.StopsAlone:
		return r.Body.Name + " hears no teammate, and stands still until it does, or until they are cleared"
	}
	return r.Body.Name + " hears no teammate, and drives on unprotected: it avoids only where they were last heard of"
}

// describeTraffic says what traffic has the robot do, if that is not simply to drive.
func (r *Robot) describeTraffic() string {
	t := r.Member.Traffic()
	switch {
	case t == nil || r.course == nil || r.Driver.Staying():
		return ""
	case t.MakesRoomFor() != "":
		return "making room for " + t.MakesRoomFor()
	case t.WaitsFor() != "":
		return "waiting for " + t.WaitsFor() + " to make way"
	case r.course.Aside && r.goal.Key == 0:
		return "leaving a passage"
	case r.course.Aside:
		return "making room"
	}
	return ""
}
