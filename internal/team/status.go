package team

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/auction"
	"auction_routing/internal/team/ledger"
)

// Status is one robot's view of the team and its jobs.
type Status struct {
	Waiting     string // what keeps this robot from bidding
	Problems    []string
	Paused      bool
	Settled     bool // the plan answers all that this robot knows of
	Team        []Teammate
	Jobs        []JobStatus // the open ones by id, then the newest endings in order
	Loads       []Load
	Roster      []Enrolled
	Closures    []ledger.Closure
	ClosedAreas []ledger.ClosedArea
	Site        *mission.Site
	Clock       ledger.Time

	Auction    uint64 // that gave the plan; zero before the first
	Exchanges  int
	Adopted    mission.Plan // as all robots have agreed on it
	Plan       mission.Plan // the same, with the waits at shared stops and the unassigned jobs
	LowerBound float64
}

// Teammate is a robot of the team.
type Teammate struct {
	Name  string
	Unfit string
}

// JobStatus is where one job stands.
type JobStatus struct {
	ID      string
	At      mission.Point // of its next stop, or else its last
	Version uint64
	State   string       // one of the constants below, or a ledger.State that is an ending
	Robot   string       // its owner, or who visited it
	Arrival mission.Cost // there, after the plan was adopted
	Sale    auction.Sale
	Reason  string // a mission.Reason if unassigned; else why a robot failed there

	Job     *mission.Job // nil for a target that names no place
	Made    int          // stops
	Rounds  uint64
	Due     mission.Cost // from now, of the next stop that has a deadline; zero if none has
	Late    bool         // a stop has missed its deadline, or will
	Overdue bool
	Keeps   mission.Cost // the period that the team can keep for a patrol, if that is longer than its own
}

// The states of an open job.
const (
	Pending    = "pending"
	Assigned   = "assigned"
	Unassigned = "unassigned"
)

// Texts of Status.Waiting and Teammate.Unfit that callers tell from the rest.
const (
	WaitingForTargets = "waiting for targets"
	OutOfContact      = "out of contact"
	Withdrawn         = "withdrawn until `fleet rejoin`"
)

// StatusEndings is how many ended jobs a Status lists.
const StatusEndings = 1000

// Status returns this robot's view.
func (m *Member) Status() Status {
	l, report := m.Ledger(), m.agent.Report()
	s := Status{
		Waiting: m.waiting, Problems: m.problems.texts(), Paused: m.Paused(), Settled: m.agent.Settled(), Team: m.teammates(),
		Roster: m.roster.list(m.Clock()), Closures: l.Closures(), ClosedAreas: l.ClosedAreas(), Site: l.Site(), Clock: m.Clock(),
		Auction: report.Auction, Exchanges: report.Exchanges, Adopted: report.Adopted, Plan: report.Plan, LowerBound: report.LowerBound,
	}
	nobodyBids := !m.agent.AtWork() && m.readyRobots() == 0
	for key, r := range l.AllOpen() {
		t, planned := statusOf(&r), report.Jobs[key]
		t.Version, t.Robot, t.Sale = l.Version(r.ID), planned.Robot, planned.Sale
		m.foresee(&t, &r, planned.Stops)
		t.Keeps = report.Keeps(r.Every)
		switch {
		case r.Robot != "" && planned.Robot != "" && planned.Robot != r.Robot:
			t.State, t.Robot = Pending, ""
		case planned.Robot != "":
			t.State = Assigned
		case planned.Reason == mission.Blocked && m.closedOff(&r):
			t.State, t.Reason = Unassigned, string(mission.Closed)
		case planned.Reason != "":
			t.State, t.Reason = Unassigned, string(planned.Reason)
		case r.Round > 0 && r.Opens(0) > m.Clock():
			t.State, t.Reason = Unassigned, string(mission.NotDue)
		case nobodyBids:
			t.State, t.Reason = Unassigned, string(mission.NoRobot)
		default:
			t.State = Pending
		}
		s.Jobs = append(s.Jobs, t)
	}
	slices.SortFunc(s.Jobs, func(a, b JobStatus) int { return strings.Compare(a.ID, b.ID) })
	for _, t := range s.Jobs {
		if t.State == Unassigned {
			s.Plan.Unassigned = append(s.Plan.Unassigned, mission.Unassigned{Job: t.ID, Reason: mission.Reason(t.Reason)})
		}
	}
	for _, r := range l.Endings(StatusEndings) {
		t := statusOf(&r)
		t.Sale = report.Jobs[r.Key()].Sale
		s.Jobs = append(s.Jobs, t)
	}
	if problem := overwork(s.Jobs); problem != "" {
		s.Problems = append(s.Problems, problem)
	}
	s.Loads = m.loads(s.Team, report.Jobs)
	for _, load := range s.Loads {
		if load.Stranded != "" {
			s.Problems = append(s.Problems, load.problem())
		}
	}
	return s
}

func statusOf(r *ledger.Record) JobStatus {
	t := JobStatus{ID: r.ID, Version: r.Version, State: r.State.String(), Robot: r.Robot, Reason: r.Note, Made: int(r.Made), Rounds: r.Round, Late: r.Late}
	if r.State == ledger.Done {
		t.Made = r.Stops()
	}
	t.At = r.StopAt(min(t.Made, r.Stops()-1)).At()
	if !r.IsTarget() || r.Place != "" {
		t.Job = new(r.Job())
	}
	return t
}

// teammates lists the team, and then the robots that its plan has counted on.
func (m *Member) teammates() (mates []Teammate) {
	team := m.membership.Team()
	for i, name := range team.Names {
		if i == team.Me {
			mates = append(mates, Teammate{name, m.agent.Unfit()})
		} else {
			mates = append(mates, Teammate{name, m.heartbeats.heard[team.IDs[i]].Unfit})
		}
	}
	absent := map[string]string{}
	for _, name := range m.agent.Roster() {
		absent[name] = OutOfContact
	}
	for p := range m.membership.Peers() {
		if p.Mutual && p.Unfit() != "" && (p.Excluded() || absent[p.Name] != "") {
			absent[p.Name] = p.Unfit()
		}
	}
	for _, name := range slices.Sorted(maps.Keys(absent)) {
		if !slices.Contains(team.Names, name) {
			mates = append(mates, Teammate{name, absent[name]})
		}
	}
	return mates
}

func (m *Member) readyRobots() int {
	if m.agent.Unfit() != "" {
		return m.countMates(isReady)
	}
	return 1 + m.countMates(isReady)
}

// noteWaiting keeps track of what keeps this robot from bidding.
func (m *Member) noteWaiting() {
	waiting := m.agent.Unfit()
	switch {
	case waiting != "" || m.agent.AtWork():
	case m.readyRobots() < m.cfg.TeamSize:
		waiting = fmt.Sprintf("waiting for teammates: %d of %d robots are ready", m.readyRobots(), m.cfg.TeamSize)
	case m.Ledger().CountOpen() == 0:
		waiting = WaitingForTargets
	}
	if waiting == m.waiting {
		return
	}
	m.waiting, m.out.Changed = waiting, true
	if waiting != "" {
		m.out.Notes.Infof("%s", waiting)
	}
}
