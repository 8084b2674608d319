package fleet

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/view/report"
	"auction_routing/internal/wire"
)

// What else can become of a target that was sent.
const (
	refused = string(ledger.Refused)
	unknown = "unknown"
)

// missingTime is how long to wait for word of targets that no robot lists as open.
const missingTime = 6 * time.Second

// gapTime is how long to wait for a robot that is out of contact, if a target is left over. It may be crossing a dead spot.
const gapTime = 3 * time.Minute

// Progress follows the targets of one request to their ends. It listens to all
// robots, so that it can do without any.
type Progress struct {
	verdicts Verdicts
	judge    string            // the robot that gave them
	awaited  map[string]uint64 // the version that was sent; an earlier one is an earlier visit
	results  map[string]result
	views    map[string]*view
	lastBusy time.Duration
	backBy   time.Duration // when a robot that has been absent has had time to bid again
}

type result struct{ state, reason string }

// A view is what one robot has said of the awaited targets.
type view struct {
	status *Status
	open   []wire.TargetStatus
	// stale holds the targets that the robot has listed as ended since it was first heard.
	// It may have them from yesterday's journal, and not yet know that the id is in use again.
	stale map[string]bool
}

// NewProgress starts from the verdicts on the request, and the robot that gave them.
func NewProgress(verdicts Verdicts, judge string) *Progress {
	p := &Progress{verdicts: verdicts, judge: judge, awaited: map[string]uint64{}, results: map[string]result{}, views: map[string]*view{}}
	for _, v := range verdicts {
		switch v.Outcome {
		case ledger.Refused:
			p.results[v.ID] = result{refused, Printable(v.Message)}
		case ledger.AlreadyEnded:
			p.results[v.ID] = result{Printable(v.State), "before it was sent"}
		default:
			p.awaited[v.ID] = v.Version
		}
	}
	return p
}

func ended(state string) bool { return state == done || state == cancelled || state == failed }

func underWay(t wire.TargetStatus) bool {
	return t.State == team.Pending || t.State == team.Assigned || t.Reason == string(mission.NextTrip) || t.Reason == string(mission.NotDue)
}

// Update takes in the team's statuses, now after the answer to the request,
// and reports whether there is nothing left to wait for.
func (p *Progress) Update(team Team, now time.Duration) (over bool) {
	for _, s := range team {
		if v := p.views[s.Robot]; v == nil || v.status != s {
			p.views[s.Robot] = p.read(s)
		}
	}
	if len(team) == 0 || slices.ContainsFunc(team, p.busy) {
		p.lastBusy = now
	}
	if len(team) > 0 {
		view, idle := p.views[team.View().Robot], now-p.lastBusy
		if p.needsAbsentRobot(view) {
			p.backBy = now + missingTime
		}
		if idle >= gapTime || now >= p.backBy {
			p.giveUp(view, idle >= missingTime)
		}
	}
	return len(p.awaited) == 0
}

// needsAbsentRobot reports whether a robot has lately fallen silent that might take one of the awaited targets.
func (p *Progress) needsAbsentRobot(v *view) bool {
	absent := func(r wire.Enrolled) bool {
		return !r.Heard && v.status.Header.Stamp.Time().Sub(r.LastHeard.Time()) < gapTime
	}
	misplaced := []mission.Reason{mission.OffMap, mission.InObstacle, mission.InUnknownSpace}
	return slices.ContainsFunc(v.status.Roster, absent) && slices.ContainsFunc(v.open, func(t wire.TargetStatus) bool {
		return p.awaits(t) && !slices.Contains(misplaced, mission.Reason(t.Reason))
	})
}

// busy reports whether, by s, the team may yet get to one of the awaited targets.
func (p *Progress) busy(s *Status) bool {
	working, resting := !atRest(s), resting(s)
	return slices.ContainsFunc(p.views[s.Robot].open, func(t wire.TargetStatus) bool {
		return p.awaits(t) && (working || resting && t.Reason == string(mission.NoRobot))
	})
}

// resting reports whether the robots that do not bid may do so again by themselves,
// as after a person's goal or a charge. One that is withdrawn needs the operator.
func resting(s *Status) bool {
	withdrawn := false
	for _, mate := range s.Team {
		switch mate.Unfit {
		case "", team.OutOfContact:
		case team.Withdrawn:
			withdrawn = true
		default:
			return true
		}
	}
	return !withdrawn
}

// atRest reports whether the plan is settled and no work is left, whose end might change it.
// A job behind a closure is such work, since the team does it as soon as the way opens.
func atRest(s *Status) bool {
	waitsForWay := func(t wire.TargetStatus) bool {
		return len(s.Closures) > 0 && (t.Reason == string(mission.Blocked) || t.Reason == string(mission.Closed))
	}
	return s.Settled && !slices.ContainsFunc(s.Targets, underWay) && !slices.ContainsFunc(s.Targets, waitsForWay)
}

func (p *Progress) read(s *Status) *view {
	v, last := &view{status: s, stale: map[string]bool{}}, p.views[s.Robot]
	jobs := s.Detail.ByID()
	for _, t := range s.Targets {
		switch {
		case !p.awaits(t):
		case ended(t.State) && s.Robot != p.judge && (last == nil || last.stale[t.ID]):
			v.stale[t.ID] = true
		case ended(t.State):
			r := result{t.State, t.Reason}
			if j := jobs[t.ID]; j != nil && j.Late && t.State == done {
				r.reason = "late"
			}
			p.end(t.ID, r)
		default:
			v.open = append(v.open, t)
		}
	}
	return v
}

// giveUp ends the wait if all awaited targets are unassigned in a plan at rest.
// A view that lacks some may not have caught up, so they get time to turn up.
// So does a target that waits for a robot: the plan lags behind one that is back.
func (p *Progress) giveUp(v *view, overdue bool) {
	var unassigned []wire.TargetStatus
	if atRest(v.status) {
		unassigned = slices.DeleteFunc(slices.Clone(v.open), func(t wire.TargetStatus) bool { return !p.awaits(t) })
	}
	lacksRobot := slices.ContainsFunc(unassigned, func(t wire.TargetStatus) bool { return t.Reason == string(mission.NoRobot) })
	if (len(unassigned) < len(p.awaited) || lacksRobot) && !overdue {
		return
	}
	for _, t := range unassigned {
		p.end(t.ID, result{team.Unassigned, mission.Reason(t.Reason).Explain()})
	}
	for id := range p.awaited {
		p.end(id, result{unknown, "it ended unseen, or was lost with the robot that took it"})
	}
}

func (p *Progress) awaits(t wire.TargetStatus) bool {
	version, awaited := p.awaited[t.ID]
	return awaited && t.Version >= version
}

func (p *Progress) end(id string, r result) {
	delete(p.awaited, id)
	p.results[id] = r
}

// Counts returns how many targets are done, how many are no longer waited for, and how many were sent.
func (p *Progress) Counts() (visited, over, total int) {
	return p.states()[done], len(p.results), len(p.results) + len(p.awaited)
}

func (p *Progress) states() map[string]int {
	counts := map[string]int{}
	for _, r := range p.results {
		counts[r.state]++
	}
	return counts
}

// String returns the counts in words, as in "3 of 8 done, 1 failed".
func (p *Progress) String() string {
	visited, over, total := p.Counts()
	line := fmt.Sprintf("%d of %d done", visited, total)
	if over > visited {
		line += ", " + tally(p.states(), cancelled, failed, team.Unassigned, refused, unknown)
	}
	return line
}

// WriteText prints the counts, and each target that is over but not done in time, with the reason.
func (p *Progress) WriteText(w io.Writer) error {
	var b strings.Builder
	fmt.Fprintln(&b, p)
	for _, v := range p.verdicts {
		if r, over := p.results[v.ID]; over && (r.state != done || r.reason == "late") {
			fmt.Fprintf(&b, "  %s\t%s\n", Printable(v.ID), strings.TrimSuffix(r.state+": "+r.reason, ": "))
		}
	}
	return report.WriteColumns(w, b.String())
}
