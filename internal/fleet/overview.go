package fleet

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"auction_routing/internal/mission"
	"auction_routing/internal/team"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/view/report"
	"auction_routing/internal/wire"
)

// The states of a target that has ended.
var (
	done      = ledger.Done.String()
	cancelled = ledger.Cancelled.String()
	failed    = ledger.Failed.String()
)

// Overview is what `fleet status` prints. No list in it is nil.
type Overview struct {
	report.Report
	Team     []Robot    `json:"team"`
	Roster   []Enrolled `json:"roster"`
	Targets  []Target   `json:"targets"` // the open ones by id, then the last to end, in order
	Done     []string   `json:"done"`    // those of Targets that are done
	Loads    []Load     `json:"loads"`
	Closures []Closure  `json:"closures"`
	Site     Site       `json:"site"`
	Paused   bool       `json:"paused"`
	Settled  bool       `json:"settled"`
}

// Robot is one member of the team. Of one that is not heard, only Name and Unfit are known.
type Robot struct {
	Name     string     `json:"name"`
	Unfit    string     `json:"unfit"`   // why it does not bid
	Waiting  string     `json:"waiting"` // for what, before it can bid
	Activity string     `json:"activity"`
	Problems []string   `json:"problems"`
	Pace     *wire.Pace `json:"pace,omitempty"`   // once it has learnt one
	Charge   *int       `json:"charge,omitempty"` // percent, if it is measured
}

// Doing says what the robot does and what it waits for, unless Unfit says that.
func (r *Robot) Doing() string {
	if r.Waiting == "" || r.Waiting == r.Unfit {
		return r.Activity
	}
	return strings.TrimPrefix(r.Activity+", "+r.Waiting, ", ")
}

// Target is where one target stands; see msg/TargetStatus.
type Target struct {
	ID      string  `json:"id"`
	X       float64 `json:"x"`
	Y       float64 `json:"y"`
	State   string  `json:"state"`
	Robot   string  `json:"robot"`
	Arrival float64 `json:"arrival"`
	Reason  string  `json:"reason"`
	Why     string  `json:"why,omitempty"`   // the reason in words, if it is a code
	Round   uint32  `json:"round,omitempty"` // in which the newest auction sold it
	Buyer   string  `json:"buyer,omitempty"`
	Bid     float64 `json:"bid,omitempty"`
	*Job            // unless it is a plain target
}

// notInTeam describes a robot that is heard here, but not by the robot whose view is shown.
const notInTeam = "not in this team"

// Overview joins the most credible view with what each robot says of itself.
func (t Team) Overview() *Overview {
	view := t.View()
	o := &Overview{
		Report: report.Report{
			Objective: view.Objective, Rule: view.Rule, Routes: []report.Route{}, Unassigned: []report.Unassigned{},
			Sum: view.Sum, Max: view.Max, Ave: view.Ave, LowerBound: view.LowerBound,
		},
		Team: t.Robots(), Roster: rosterOf(view), Targets: []Target{}, Done: []string{}, Loads: loadsOf(&view.Detail),
		Closures: closuresOf(view), Site: siteOf(&view.Detail.Site), Paused: view.Paused, Settled: view.Settled,
	}
	jobs := view.Detail.ByID()
	for _, r := range view.Routes {
		r.Targets, r.Arrivals = append([]string{}, r.Targets...), append([]float64{}, r.Arrivals...)
		r.Stops = stopsOf(&r, jobs)
		o.Routes = append(o.Routes, r)
	}
	for _, s := range view.Targets {
		why := ""
		if s.State == team.Unassigned {
			why = mission.Reason(s.Reason).Explain()
		}
		o.Targets = append(o.Targets, Target{s.ID, s.Position.X, s.Position.Y, s.State, s.Robot, s.Arrival, s.Reason, why, s.Round, s.Buyer, s.Bid, jobOf(jobs[s.ID])})
		switch s.State {
		case done:
			o.Done = append(o.Done, s.ID)
		case team.Unassigned:
			if reason := mission.Reason(s.Reason); reason != mission.NotDue {
				o.Unassigned = append(o.Unassigned, report.Unassigned{Target: s.ID, Reason: reason})
			}
		}
	}
	return o
}

// Robots lists by name those that are heard, and the teammates of the most credible.
func (t Team) Robots() []Robot {
	if len(t) == 0 {
		return nil
	}
	mates := slices.Clone(t.View().Team)
	for _, s := range t {
		if !slices.ContainsFunc(mates, func(mate team.Teammate) bool { return mate.Name == s.Robot }) {
			mates = append(mates, team.Teammate{Name: s.Robot, Unfit: notInTeam})
		}
	}
	robots := make([]Robot, len(mates))
	for i, mate := range mates {
		robots[i] = Robot{Name: mate.Name, Unfit: mate.Unfit, Problems: []string{}}
		// The last words of a robot that is out of contact are no news.
		if s := t.find(mate.Name); s != nil && mate.Unfit != team.OutOfContact {
			robots[i].Waiting, robots[i].Activity, robots[i].Charge = s.Waiting, s.Activity, s.Charge
			robots[i].Problems = append(robots[i].Problems, s.Problems...)
			if s.Pace.Legs > 0 {
				robots[i].Pace = &s.Pace
			}
		}
	}
	slices.SortFunc(robots, func(a, b Robot) int { return strings.Compare(a.Name, b.Name) })
	return robots
}

// PausedNotice tells the operator why nothing moves.
const PausedNotice = "The team is paused: nothing moves until `fleet resume`."

// WriteText prints the team, its problems, the targets and the plan.
func (o *Overview) WriteText(w io.Writer) error {
	var team, problems, failures strings.Builder
	for _, r := range o.Team {
		bids := "yes"
		if r.Unfit != "" {
			bids = "no: " + r.Unfit
		}
		activity := cmp.Or(r.Doing(), "-")
		if r.Charge != nil {
			activity += fmt.Sprintf(" (battery %d%%)", *r.Charge)
		}
		fmt.Fprintf(&team, "%s\t%s\t%s\n", r.Name, bids, activity)
		for _, p := range r.Problems {
			fmt.Fprintf(&problems, "%s\t%s\n", r.Name, p)
		}
	}
	for _, t := range o.Targets {
		if t.State == failed {
			fmt.Fprintf(&failures, "%s\t%s\n", t.ID, t.Reason)
		}
	}

	text := "ROBOT\tBIDS\tACTIVITY\n" + team.String() + o.describeMissing() + o.describeSite() + o.describeClosures() + o.describePaces()
	if problems.Len() > 0 {
		text += "\nROBOT\tPROBLEM\n" + problems.String()
	}
	if o.Paused {
		text += "\n" + PausedNotice + "\n"
	}
	text += "\n" + o.countTargets() + "\n"
	if failures.Len() > 0 {
		text += "\nFAILED\tREASON\n" + failures.String()
	}
	text += o.describeJobs()
	if len(o.Routes) == 0 && len(o.Unassigned) == 0 {
		return report.WriteColumns(w, text+"There is no plan yet.\n")
	}
	if !o.Settled {
		text += "The plan is not settled.\n"
	}
	text += "\n"
	if !slices.ContainsFunc(o.Targets, func(t Target) bool { return !ended(t.State) }) {
		text += "No job is open. The last auction sold only what was left then:\n"
	}
	if err := report.WriteColumns(w, text); err != nil {
		return err
	}
	return o.WriteTable(w)
}

func (o *Overview) describePaces() string {
	var rows strings.Builder
	for _, r := range o.Team {
		if p := r.Pace; p != nil {
			fmt.Fprintf(&rows, "%s\t%.2f m/s\t%.1f s\t%d\n", r.Name, p.Speed, p.Overhead, p.Legs)
		}
	}
	if rows.Len() == 0 {
		return ""
	}
	return "\nROBOT\tSPEED\tOVERHEAD\tLEGS TIMED\n" + rows.String()
}

func (o *Overview) countTargets() string {
	counts := map[string]int{}
	for _, t := range o.Targets {
		if t.Reason == string(mission.NotDue) {
			t.State = t.Reason
		}
		counts[t.State]++
	}
	line := o.noun() + ": " + tally(counts, team.Pending, team.Assigned, string(mission.NotDue), team.Unassigned, done, cancelled, failed)
	if counts[done]+counts[cancelled]+counts[failed] >= team.StatusEndings {
		line += fmt.Sprintf(" (only the last %d to end are counted)", team.StatusEndings)
	}
	return line
}

// tally lists the counts that are not zero, as in "2 done, 1 failed".
func tally[T ~string](counts map[T]int, order ...T) string {
	var parts []string
	for _, name := range order {
		if counts[name] > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", counts[name], words(name)))
		}
	}
	return cmp.Or(strings.Join(parts, ", "), "none")
}

func words[T ~string](code T) string { return strings.ReplaceAll(string(code), "_", " ") }
