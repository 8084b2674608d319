package auction

import (
	"cmp"
	"maps"
	"slices"

	"auction_routing/internal/bidder"
	"auction_routing/internal/mission"
	"auction_routing/internal/team/ledger"
)

// Report is the adopted plan, for people.
type Report struct {
	Auction    uint64 // that gave the plan; zero before the first
	Exchanges  int
	Adopted    mission.Plan // as all robots have agreed on it, without the unassigned jobs
	Plan       mission.Plan // the same, with the waits at shared stops that this robot foresees
	LowerBound float64
	Jobs       map[ledger.Key]Assignment
	backlog    backlog
}

// Keeps returns the period that the team can keep for a patrol, or zero if that is its own.
func (r *Report) Keeps(every mission.Cost) mission.Cost { return r.backlog.keeps(every) }

// Assignment is what the plan makes of one job.
type Assignment struct {
	Robot  string // empty if it has no owner
	Stops  []Stop // whose arrivals count from when the plan was adopted
	Sale   Sale
	Reason mission.Reason // why it has no owner, once that is known
}

// Sale is the round in which a job was sold, counted from 1.
type Sale struct {
	Round uint32
	Buyer string
	Bid   mission.Cost
}

// Report describes the adopted plan.
func (a *Agent) Report() Report {
	own := &a.allocation
	if own.plan == nil {
		return Report{}
	}
	r := Report{
		Auction: own.plan.auction, Exchanges: int(own.auctioned.exchanges),
		Jobs: make(map[ledger.Key]Assignment, len(own.owners)), backlog: own.backlog,
	}
	r.Adopted, r.Plan = own.plan.named(a.body.self.Apart)
	if own.review != nil {
		r.LowerBound = own.review.lowerBound
		for key, reason := range own.review.reasons {
			r.Jobs[key] = Assignment{Reason: reason}
		}
	}
	for key, robot := range a.partition.held {
		r.Jobs[key] = Assignment{Robot: robot}
	}
	for robot, t := range own.plan.routes {
		for i, stop := range t.Stops {
			queued := r.Plan.Routes[robot].Stops[i]
			stop.Arrival = queued.Arrival
			if queued.Late {
				stop.Late = max(stop.Late, 1)
			}
			t := r.Jobs[stop.Key.Job()]
			t.Robot, t.Reason, t.Stops = own.plan.team[robot], "", append(t.Stops, stop)
			r.Jobs[stop.Key.Job()] = t
		}
	}
	for i, round := range own.auctioned.rounds {
		t := r.Jobs[round.key]
		t.Sale = Sale{uint32(i + 1), own.auctioned.team[round.winner], bidder.Price(round.bid)}
		r.Jobs[round.key] = t
	}
	return r
}

// Blocked returns the remaining stops of the open jobs that no robot has, since their way is blocked. They are by id.
func (a *Agent) Blocked() (goals []Goal) {
	if a.allocation.review == nil {
		return nil
	}
	for key, reason := range a.allocation.review.reasons {
		r, open := a.jobs.Open(key)
		for i := int(r.Made); reason == mission.Blocked && open && i < r.Stops(); i++ {
			goals = append(goals, a.goal(key.Stop(i)))
		}
	}
	slices.SortFunc(goals, func(a, b Goal) int { return cmp.Or(cmp.Compare(a.Job.ID, b.Job.ID), cmp.Compare(a.Key, b.Key)) })
	return goals
}

// HomeTooFar reports whether the robot has no job, and could take none, since its home is beyond its max_distance.
func (a *Agent) HomeTooFar() bool {
	return a.allocation.review != nil && a.allocation.review.homeTooFar
}

// Roster returns the robots that the plan counts on, lost ones included.
func (a *Agent) Roster() []string { return slices.Sorted(maps.Keys(a.partition.roster)) }

// Settled reports whether this robot has a plan and no reason for another.
func (a *Agent) Settled() bool {
	return a.atRest() && a.allocation.review != nil && a.trader.searching == nil && a.trader.offer == nil
}

func (a *Agent) atRest() bool {
	s := a.lockstep.session
	return s != nil && s.settled && s.team.Digest == a.in.Team.Digest && !a.trigger.pending
}
