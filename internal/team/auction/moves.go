package auction

import (
	"errors"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/travel"
)

// move is this robot's next turn in a session or, at its end, the plan.
type move struct {
	session *session // only to tell whether the move is still wanted
	turn    Turn
	plan    *outcome
	err     error
}

// enter drops the current session, if there is one, for a new one.
func (a *Agent) enter(number uint64) {
	s := &session{number: number, team: a.in.Team, bidding: &bidding{snapshot: a.takeSnapshot(), awaiting: claimTurn}}
	a.lockstep.session, a.trigger.pending, a.trigger.wanted, a.trader.offer, a.out.Changed = s, false, 0, nil, true
	bidding := s.bidding
	a.out.Tasks = append(a.out.Tasks, func() Result { return Result{move: &move{session: s, turn: bidding.firstTurn()}} })
}

// advance has the next move worked out, once all turns of an exchange are here.
func (a *Agent) advance() {
	s := a.lockstep.session
	if !a.lockstep.complete() {
		return
	}
	bidding, turns := s.bidding, a.lockstep.collect()
	clear(a.watchdog.waits)
	a.out.Tasks = append(a.out.Tasks, func() Result {
		turn, plan, err := bidding.step(turns)
		return Result{move: &move{s, turn, plan, err}}
	})
}

func (a *Agent) finishMove(m *move) {
	s := a.lockstep.session
	if m.session != s {
		return
	}
	a.out.Recovered = a.watchdog.moved() || a.out.Recovered
	switch {
	case m.err != nil:
		if !errors.Is(m.err, errUnequal) {
			a.out.Notes.Problemf("an auction was called off: %v", m.err)
		}
		s.settled, s.void = true, true
		a.Replan()
	case m.plan != nil:
		s.settled, a.trigger.dueAt = true, 0
		a.adopt(m.plan)
	default:
		a.out.Pages = append(a.out.Pages, a.lockstep.speak(m.turn, a.in.Now)...)
	}
}

// takeSnapshot fixes what this robot bids from in a new auction.
func (a *Agent) takeSnapshot() snapshot {
	own, self := &a.allocation, &a.body.self
	a.partition.divide(a.in.Team.Names, own.owners, a.jobs, a.in.Clock)
	if self.Driving != own.leg {
		own.leg = 0 // not set off for yet, so it is for sale
	}
	if offer := a.trader.offer; offer != nil && offer.moved[own.leg] && !self.Staying && !a.resells() {
		own.leg = 0
	}
	a.body.bidFrom, a.body.stranded = a.body.at, a.jobs.Stranded(a.name())
	s := snapshot{
		team: a.in.Team.Names, me: a.in.Team.Me, objective: a.cfg.Objective, rule: a.cfg.Rule, roundsPerExchange: a.cfg.RoundsPerExchange,
		floor: a.body.ground(), body: self.Robot, self: *self, aboard: a.jobs.Aboard(a.name()), clock: a.in.Clock, eager: self.Eager && !a.in.Paused, dismissed: a.in.Dismissed != "",
		blocked: travel.Shuts(a.body.floor) || a.keptFromBegun(), underWay: own.leg != 0 && a.underWay(),
		jobs: a.lots(), route: slices.Clone(own.route), starved: a.starved(),
		claim: Claim{
			Targets: a.jobs.OpenDigest(), Previous: own.previous, Bidding: a.body.unfit == "", Behind: self.Behind,
			Insists: a.insists() || own.leg != 0, Resells: a.resells(),
			Visited: slices.DeleteFunc(slices.Clone(own.visited), func(key ledger.Key) bool { return isOpen(a.jobs, key) }),
		},
	}
	if a.searches() {
		s.width = self.Width
	}
	s.body.Name, s.body.At, s.body.Home = a.name(), a.body.at, a.body.home()
	s.body.HomeBy = a.homeBy()
	s.self.Staying, s.interrupted = self.Staying && own.leg != 0, own.leg != 0 && !self.Staying && (a.barelyBegun(own.leg) || a.interrupts(s.jobs))
	if own.leg != 0 && !s.interrupted {
		s.pins = []ledger.Key{own.leg}
	}
	if offer := a.trader.offer; offer != nil && !s.claim.Resells {
		s.offer, s.claim.Gain = offer, offer.gain
	}
	return s
}

// keptFromBegun reports whether closures keep the robot from going on with a job that it has begun.
func (a *Agent) keptFromBegun() bool {
	if !closed(a.body.floor) {
		return false
	}
	for _, r := range a.jobs.AllOpen() {
		if r.Robot == a.name() && a.body.keptFrom(&r) {
			return true
		}
	}
	return false
}

// lots returns the open jobs that are not left to lost robots, and forgets the places of all others.
func (a *Agent) lots() []lot {
	lots := make([]lot, 0, a.jobs.CountOpen())
	places := make(map[mission.Point]place, a.jobs.CountOpen())
	locate := func(at mission.Point) (*travel.Spot, mission.Reason) {
		spot, misplaced := a.body.spotAt(at)
		places[at] = place{spot, misplaced}
		return spot, misplaced
	}
	for key, r := range a.jobs.AllOpen() {
		job := a.timed(&r)
		a.body.self.postpone(&job)
		t := lot{key, planner.PlaceJob(job, int(r.Made), locate)}
		t.Barred, t.Recurs = a.barred(&r), r.Round > 0
		if r.Robot != "" {
			t.bind(r.Robot, int(r.Made))
		}
		if a.partition.held[key] == "" || r.Robot == a.name() || slices.Contains(a.allocation.route, key) {
			lots = append(lots, t)
		}
	}
	a.body.places = places
	return lots
}

// barred returns the robots that may not try a job. Once enough have failed at it, that is all of them.
func (a *Agent) barred(r *ledger.Record) []string {
	if len(r.FailedBy) >= ledger.MaxFailures {
		return a.in.Team.Names
	}
	return r.FailedBy
}

// interrupts reports whether the robot's leg should be for sale like the rest of its route:
// there is a more urgent job that no plan has answered, its battery allows no new job, the closures have changed,
// or the stop is busy.
// The robot drives on meanwhile, and keeps the leg unless the plan says otherwise.
func (a *Agent) interrupts(lots []lot) bool {
	own := &a.allocation
	leg, _ := a.jobs.Open(own.leg)
	planned, now := own.plan.snapshot.floor, a.body.floor
	rerouted := planned != now && (closed(planned) || closed(now))
	if (a.body.self.Full || rerouted) && leg.Robot == "" || a.legIsBusy() {
		return true
	}
	body := a.body.self.Robot
	body.Name = a.name()
	return slices.ContainsFunc(lots, func(t lot) bool {
		if t.Priority <= leg.Priority || t.Recurs || t.Misplaced != "" || !body.Can(&t.Job.Job) {
			return false
		}
		answered := slices.Contains(a.in.Team.Names, own.owners[t.key]) || own.review != nil && own.review.reasons[t.key] != ""
		return !answered
	})
}
