package auction

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/ledger"
)

// Status is one robot's view of the team and its targets.
type Status struct {
	Waiting  string // what keeps this robot from bidding
	Problems []string
	Paused   bool
	Settled  bool // the plan answers all that this robot knows of
	Team     []Teammate
	Targets  []TargetStatus // the open ones by id, then the newest endings in order

	Auction    uint64 // that gave the plan; zero before the first
	Exchanges  int
	Plan       mission.Plan // as adopted
	LowerBound float64
}

// Teammate is a robot of the team.
type Teammate struct {
	Name  string
	Unfit string
}

// TargetStatus is where one target stands.
type TargetStatus struct {
	ID      string
	At      mission.Point
	Version uint64
	State   string       // one of the constants below, or a ledger.State that is an ending
	Robot   string       // its owner, or who visited it
	Arrival mission.Cost // after the plan was adopted
	Sale    Sale
	Reason  string // a mission.Reason if unassigned; else why a robot failed there
}

// Sale is the round in which a target was sold, counted from 1.
type Sale struct {
	Round uint32
	Buyer string
	Bid   mission.Cost
}

// The states of an open target.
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

// StatusEndings is how many ended targets a Status lists.
const StatusEndings = 1000

// Status returns this robot's view.
func (m *Member) Status() Status {
	s := Status{Waiting: m.waiting, Paused: m.Paused(), Settled: m.Settled()}
	for _, c := range m.complaints {
		s.Problems = append(s.Problems, c.text)
	}
	for i, name := range m.team {
		s.Team = append(s.Team, Teammate{name, m.unfitness(m.mates[i])})
	}
	for _, name := range slices.Sorted(maps.Keys(m.split.roster)) {
		if !slices.Contains(m.team, name) {
			s.Team = append(s.Team, Teammate{name, OutOfContact})
		}
	}

	arrivals := map[ledger.Key]mission.Cost{}
	if m.plan != nil {
		s.Auction, s.Exchanges, s.Plan = m.plan.auction, int(m.auctioned.exchanges), m.plan.named()
		for _, t := range m.plan.routes {
			for _, stop := range t.Stops {
				arrivals[stop.Key] = stop.Arrival
			}
		}
	}
	sales := map[ledger.Key]Sale{}
	if m.auctioned != nil {
		for i, r := range m.auctioned.rounds {
			sales[r.key] = Sale{uint32(i + 1), m.auctioned.team[r.winner], r.bid}
		}
	}
	var reasons map[ledger.Key]mission.Reason
	if m.review != nil {
		s.LowerBound, reasons = m.review.lowerBound, m.review.reasons
	}
	for key, r := range m.ledger.AllOpen() {
		t := statusOf(&r)
		t.State, t.Robot, t.Arrival = Assigned, cmp.Or(m.owners[key], m.split.held[key]), arrivals[key]
		if t.Sale = sales[key]; t.Robot == "" {
			if t.State = Pending; reasons[key] != "" {
				t.State, t.Reason = Unassigned, string(reasons[key])
			} else if m.session == nil && m.fitRobots() == 0 {
				t.State, t.Reason = Unassigned, string(mission.NoRobot)
			}
		}
		s.Targets = append(s.Targets, t)
	}
	slices.SortFunc(s.Targets, func(a, b TargetStatus) int { return strings.Compare(a.ID, b.ID) })
	for _, t := range s.Targets {
		if t.State == Unassigned {
			s.Plan.Unassigned = append(s.Plan.Unassigned, mission.Unassigned{Target: t.ID, Reason: mission.Reason(t.Reason)})
		}
	}
	endings := m.ledger.Endings()
	for _, r := range endings[max(len(endings)-StatusEndings, 0):] {
		s.Targets = append(s.Targets, statusOf(&r))
	}
	return s
}

func statusOf(r *ledger.Record) TargetStatus {
	return TargetStatus{ID: r.ID, At: r.At(), Version: r.Version, State: r.State.String(), Robot: r.Robot, Reason: r.Note}
}

// Settled reports whether this robot has a plan and no reason for another.
func (m *Member) Settled() bool {
	return m.atRest() && m.review != nil && m.stopSearch == nil && m.offer == nil
}

func (m *Member) atRest() bool {
	s := m.session
	return s != nil && s.settled && s.digest == m.digest && !m.wish.pending
}

// Ledger returns the robot's ledger, for reading.
func (m *Member) Ledger() *ledger.Ledger { return m.ledger }
