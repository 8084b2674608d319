// Package wire mirrors the messages and services that users see. The messages
// between robots are in package team.
package wire

import (
	"fmt"
	"strings"

	"auction_routing/internal/mission"
	"auction_routing/internal/ros/msg"
	"auction_routing/internal/team"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/view/report"
)

// DefaultFleet is the prefix of a team's topics.
const DefaultFleet = "/auction"

// ValidateFleet refuses a bad prefix; what is the parameter or flag that gave it.
func ValidateFleet(what, prefix string) error {
	if !strings.HasPrefix(prefix, "/") || strings.HasSuffix(prefix, "/") {
		return fmt.Errorf("%s is %q, but must be an absolute name such as %s", what, prefix, DefaultFleet)
	}
	return nil
}

// The package's interface types.
const (
	TargetArrayType    = "auction_routing/msg/TargetArray"
	StatusType         = "auction_routing/msg/Status"
	HeartbeatType      = "auction_routing/msg/Heartbeat"
	BidType            = "auction_routing/msg/Bid"
	PageType           = "auction_routing/msg/Page"
	AddTargetsType     = "auction_routing/srv/AddTargets"
	JobArrayType       = "auction_routing/msg/JobArray"
	JobStatusArrayType = "auction_routing/msg/JobStatusArray"
	PaceType           = "auction_routing/msg/Pace"
	RobotStateType     = "auction_routing/msg/RobotState"
	AddJobsType        = "auction_routing/srv/AddJobs"
	SettleType         = "auction_routing/srv/Settle"
	CancelTargetsType  = "auction_routing/srv/CancelTargets"
	RobotCommandType   = "auction_routing/srv/RobotCommand"
	GiveOrderType      = "auction_routing/srv/GiveOrder"
	DoWorkType         = "auction_routing/srv/DoWork"
)

// Pace is msg/Pace.
type Pace struct {
	Speed    float64 `json:"speed"`
	Overhead float64 `json:"overhead"`
	Legs     uint32  `json:"legs"`
}

// CancelRequest is the request of srv/CancelTargets.
type CancelRequest struct {
	IDs []string
	All bool
}

// Verdicts is the response of srv/AddTargets, srv/AddJobs, srv/CancelTargets and srv/GiveOrder.
type Verdicts struct {
	Success  bool
	Message  string
	Verdicts []ledger.Verdict
}

// RobotRequest is the request of srv/RobotCommand.
type RobotRequest struct{ Robot string }

// SettleRequest is the request of srv/Settle.
type SettleRequest struct {
	ID      string
	Outcome ledger.Settlement
}

// WorkRequest is the request of srv/DoWork.
type WorkRequest struct {
	Robot  string
	Target Target
	Place  string
}

// Status is msg/Status.
type Status struct {
	Header    msg.Header
	Fleet     string
	Robot     string
	Objective mission.Objective
	Rule      mission.Rule
	Waiting   string
	Activity  string
	Problems  []string
	Paused    bool
	Settled   bool
	Team      []team.Teammate
	Targets   []TargetStatus

	Auction       uint64
	Exchanges     uint32
	Adopted       msg.Time
	Routes        []report.Route
	Sum, Max, Ave float64
	LowerBound    float64

	Roster   []Enrolled
	Moment   ledger.Moment
	Closures []Closure
}

// TargetStatus is msg/TargetStatus.
type TargetStatus struct {
	ID       string
	Position msg.Point
	Version  uint64
	State    string
	Robot    string
	Arrival  float64
	Round    uint32
	Buyer    string
	Bid      float64
	Reason   string
}

// NewStatus returns s as a message, without what only the node knows.
func NewStatus(s *team.Status, objective mission.Objective, rule mission.Rule) Status {
	r := report.New(s.Plan, objective, rule, s.LowerBound)
	w := Status{
		Objective: objective, Rule: rule, Waiting: s.Waiting, Problems: s.Problems, Paused: s.Paused, Settled: s.Settled,
		Team: s.Team, Auction: s.Auction, Exchanges: uint32(s.Exchanges), Routes: r.Routes,
		Sum: r.Sum, Max: r.Max, Ave: r.Ave, LowerBound: r.LowerBound,
	}
	for _, t := range s.Jobs {
		position := msg.Point{X: t.At.X, Y: t.At.Y}
		w.Targets = append(w.Targets, TargetStatus{
			ID: t.ID, Position: position, Version: t.Version, State: t.State, Robot: t.Robot, Arrival: t.Arrival.Seconds(),
			Round: t.Sale.Round, Buyer: t.Sale.Buyer, Bid: t.Sale.Bid.Seconds(), Reason: t.Reason,
		})
	}
	return w
}

// NodesTopic follows a fleet's prefix. It is where each node latches its full name.
const NodesTopic = "/nodes"
