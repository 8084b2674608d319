package auction

import (
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/travel"
)

// allocation is the adopted plan and this robot's progress along its part.
type allocation struct {
	plan      *outcome
	auctioned *outcome              // the newest that did not come from trading alone
	owners    map[ledger.Key]string // by job
	planName  uint64
	previous  uint64 // planName, if this robot bid in that auction
	review    *review
	reviewing bool
	adoptedAt ledger.Time
	backlog   backlog
	warned    bool // it has asked for an auction, as it is too slow for this plan

	route   []ledger.Key // the stops that are left of ours
	busyLeg ledger.Key   // the last leg for which it has asked for an auction; see avoidQueue
	leg     ledger.Key   // the head of route, once the robot may drive there; else zero
	visited []ledger.Key // the last few jobs, of which teammates may not have heard
}

// Goal is a stop on this robot's route.
type Goal struct {
	Key   ledger.Key
	Terms uint64 // changes with anything about the stop or its job
	Job   mission.Job
	mission.Stop
	Spot  *travel.Spot // nil if the newest map has no room there
	Opens ledger.Time  // zero if it is open from the start
}

func (a *Agent) goal(key ledger.Key) Goal {
	r, _ := a.jobs.Open(key)
	g := Goal{Key: key, Terms: r.Terms() + uint64(key.Index()), Job: r.Job(), Opens: r.Opens(key.Index())}
	g.Stop = g.Job.Stops[key.Index()]
	g.Spot, _ = a.body.spotAt(g.At)
	return g
}

// Kind returns what the robot does there.
func (g *Goal) Kind() mission.Kind { return g.Job.Kind(g.Key.Index()) }

// Goal returns the stop that the robot should be driving to.
func (a *Agent) Goal() (Goal, bool) {
	if a.allocation.leg == 0 {
		return Goal{}, false
	}
	return a.goal(a.allocation.leg), true
}

// Next returns the first stop of the route, even if the robot must not set off for it yet.
func (a *Agent) Next() (Goal, bool) {
	if !a.HasRoute() {
		return Goal{}, false
	}
	return a.goal(a.allocation.route[0]), true
}

// HasRoute reports whether the robot has stops still to make.
func (a *Agent) HasRoute() bool { return len(a.allocation.route) > 0 }

// Route returns the stops that the robot has still to make, in order.
func (a *Agent) Route() []Goal {
	goals := make([]Goal, len(a.allocation.route))
	for i, key := range a.allocation.route {
		goals[i] = a.goal(key)
	}
	return goals
}

// Holds reports whether a stop is on the robot's route.
func (a *Agent) Holds(key ledger.Key) bool { return slices.Contains(a.allocation.route, key) }

// Idle reports whether the robot has no jobs, and no auction may be about to give it some.
func (a *Agent) Idle() bool {
	s := a.lockstep.session
	return len(a.allocation.route) == 0 && (s == nil || s.settled)
}

// PlanName is equal at two robots when one auction gave both their plans. It is zero before the first.
func (a *Agent) PlanName() uint64 { return a.allocation.planName }

// HasWork reports whether the team has a plan with any job in it.
func (a *Agent) HasWork() bool { return len(a.allocation.owners) > 0 }

// Begun reports whether the route has a job that the robot has begun.
func (a *Agent) Begun() bool {
	return slices.ContainsFunc(a.allocation.route, func(key ledger.Key) bool {
		r, _ := a.jobs.Open(key)
		return r.Robot != ""
	})
}

// Visited takes a stop off the route, just before the ledger notes it.
func (a *Agent) Visited(key ledger.Key) {
	own := &a.allocation
	own.route = slices.DeleteFunc(own.route, func(k ledger.Key) bool { return k == key })
	a.setOff.waited, a.setOff.turned = false, false
	own.visited = append(own.visited[max(len(own.visited)+1-maxVisited, 0):], key.Job())
	if len(own.route) == 0 {
		a.Replan() // slower teammates may have work to spare
	}
}

// prune drops from the route what is no longer ours to visit, and reports whether there was any.
func (a *Agent) prune() bool {
	own := &a.allocation
	if len(own.route) == 0 {
		own.leg = 0
		return false
	}
	before, listed, aboard := len(own.route), map[ledger.Key]int{}, a.jobs.Aboard(a.name())
	own.route = slices.DeleteFunc(own.route, func(key ledger.Key) bool {
		r, open := a.jobs.Open(key)
		ours := r.Robot == a.name() || r.Robot == "" && !slices.Contains(r.FailedBy, a.name())
		if !open || !ours || a.body.keptFrom(&r) || key.Index() != int(r.Made)+listed[key.Job()] {
			return true
		}
		switch {
		case !r.Delivery:
		case key.Index() > 0:
			aboard -= r.Load
		case r.Robot != "": // it has begun this pickup, so the load counts already
		case r.Load > 0 && aboard+r.Load > a.body.self.Robot.Capacity:
			return true // the plan counted on a dropoff that will not be made
		default:
			aboard += r.Load
		}
		if r.Stops() > 1 {
			listed[key.Job()]++
		}
		return false
	})
	a.keepUnbroken()
	if len(own.route) == 0 || own.route[0] != own.leg {
		own.leg = 0
	}
	return len(own.route) < before
}

// keepUnbroken puts the rest of an unbroken job first, if the robot has begun that while a plan was made that has it later.
func (a *Agent) keepUnbroken() {
	own := &a.allocation
	i := slices.IndexFunc(own.route, func(key ledger.Key) bool {
		r, _ := a.jobs.Open(key)
		return r.Unbroken && r.Made > 0
	})
	if i <= 0 {
		return
	}
	job := own.route[i].Job()
	isOwn := func(key ledger.Key) bool { return key.Job() == job }
	first := slices.DeleteFunc(slices.Clone(own.route), func(key ledger.Key) bool { return !isOwn(key) })
	own.route = slices.Concat(first, slices.DeleteFunc(own.route, isOwn))
	a.Replan()
}

// chooseLeg starts no leg while an auction is undecided, or about to open, since
// the job may go to another robot. Right after an auction it does, or
// a stream of them could keep the robot from ever setting off.
func (a *Agent) chooseLeg(justAdopted bool) {
	own := &a.allocation
	switch {
	case a.in.Paused && !a.body.self.Staying || len(own.route) == 0:
		own.leg = 0
	case own.leg == 0 && a.lockstep.session.settled && (justAdopted || !a.trigger.imminent(a.in.Now)) && !a.waits():
		own.leg, a.setOff.from = own.route[0], a.body.at
	}
}

// adopt takes the plan that the current session has settled on.
func (a *Agent) adopt(p *outcome) {
	s, own := a.lockstep.session, &a.allocation
	p.snapshot, p.digest, p.auction, p.exchanges = &s.bidding.snapshot, s.team.Digest, s.number, s.exchange
	mine := &p.routes[s.team.Me]
	own.plan, own.owners, own.review, own.planName, own.previous = p, p.owners(), nil, s.name(), 0
	own.adoptedAt, own.warned = a.in.Clock, false
	if mine.Finish[0].Bidding {
		own.previous = own.planName
	}
	a.partition.adopt(p.team, own.owners)
	own.backlog.update(p, a.jobs)
	a.out.Changed = true

	own.route = nil
	if a.body.unfit == "" {
		for _, stop := range mine.Stops {
			own.route = append(own.route, stop.Key)
		}
		a.keepStay()
	}
	leg := own.leg
	pruned := a.prune()
	a.setOff.turned = len(own.route) > 0 && (a.setOff.turned || own.leg != leg)
	a.setOff.waited = len(own.route) > 0 && a.setOff.waited
	if a.outdatedOnAdoption(mine.Stops, pruned) {
		a.Replan()
	}
	switch {
	case p.resold || own.auctioned == nil:
		own.auctioned = p
		a.out.Notes.Infof("auction %d gave this robot %d of %d jobs", s.number, p.count(s.team.Me), len(own.owners))
	case p.gain == gathering:
		a.out.Notes.Infof("a trade gave targets at one place to one robot, and this robot has %d", len(own.route))
	case p.gain > 0:
		a.out.Notes.Infof("a trade made the plan %.1f%% better, and gave this robot %d jobs", 100*p.gain, p.count(s.team.Me))
	}
	a.startReview()
	a.trader.score(p)
	a.startSearch(p.setsOff())
	a.considerWaiting(p)
	a.chooseLeg(true)
}

// keepStay lets the robot finish at a stop that it has reached while its leg was for sale.
func (a *Agent) keepStay() {
	own, self := &a.allocation, &a.body.self
	unpinned := own.plan.snapshot.interrupted
	if unpinned && self.Staying && own.leg != 0 && self.Driving == own.leg && slices.Index(own.route, own.leg) != 0 {
		own.route = append([]ledger.Key{own.leg}, slices.DeleteFunc(own.route, func(key ledger.Key) bool { return key == own.leg })...)
		a.Replan()
	}
}
