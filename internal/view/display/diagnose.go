package display

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"auction_routing/internal/mission"
	"auction_routing/internal/robot/driver"
	"auction_routing/internal/ros/msg"
	"auction_routing/internal/team"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/wire"
)

// Diagnose says what is wrong, and what to do about it.
func Diagnose(node string, s *wire.Status, jobs *wire.JobStatusArray) msg.DiagnosticStatus {
	var warnings []string
	if s.Waiting != "" && s.Waiting != team.WaitingForTargets {
		warnings = append(warnings, s.Waiting)
	}
	if s.Paused {
		warnings = append(warnings, "paused until `fleet resume`")
	}
	if strings.HasPrefix(s.Activity, driver.WaitingForNav2) {
		warnings = append(warnings, s.Activity+"; check that Nav2 is running and active in this namespace")
	}
	for _, mate := range s.Team {
		if mate.Unfit == team.OutOfContact {
			warnings = append(warnings, fmt.Sprintf("%q is out of contact; check its node and the network", mate.Name))
		}
	}
	counts, warned := map[string]int{}, false
	for _, t := range s.Targets {
		counts[t.State]++
		reason := mission.Reason(t.Reason)
		if warned || t.State != team.Unassigned || reason == mission.NextTrip || reason == mission.NotDue || reason == mission.LoadStranded {
			continue
		}
		warning := fmt.Sprintf("nobody can take %q: %s", t.ID, reason.Explain())
		if reason != mission.NoRobot && reason != mission.Blocked {
			warning += "; move or cancel it"
		}
		warnings, warned = append(warnings, warning), true
	}

	if i := slices.IndexFunc(jobs.Jobs, func(j wire.JobStatus) bool { return j.Overdue }); i >= 0 {
		warnings = append(warnings, fmt.Sprintf("the patrol %q is overdue; add robots, or lengthen its period", jobs.Jobs[i].ID))
	}

	d := msg.DiagnosticStatus{Name: node, HardwareID: s.Robot, Message: cmp.Or(s.Activity, "idle")}
	if len(s.Problems) > 0 {
		d.Level, d.Message = msg.DiagnosticError, strings.Join(slices.Concat(s.Problems, warnings), ". ")
	} else if len(warnings) > 0 {
		d.Level, d.Message = msg.DiagnosticWarn, strings.Join(warnings, ". ")
	}
	d.Values = []msg.KeyValue{{Key: "activity", Value: s.Activity}, {Key: "rule", Value: string(s.Rule)}, {Key: "robots", Value: strconv.Itoa(len(s.Team))}}
	for _, state := range []string{team.Pending, team.Assigned, team.Unassigned, ledger.Done.String(), ledger.Failed.String()} {
		d.Values = append(d.Values, msg.KeyValue{Key: state, Value: strconv.Itoa(counts[state])})
	}
	return d
}
