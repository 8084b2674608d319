package auction

import (
	"errors"
	"slices"

	"auction_routing/internal/planner"
	"auction_routing/internal/team/ledger"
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
	a.lockstep.session, a.trigger.pending, a.trader.offer, a.out.Changed = s, false, nil, true
	bidding := s.bidding
	a.out.Jobs = append(a.out.Jobs, func() Result { return Result{move: &move{session: s, turn: bidding.firstTurn()}} })
}

// advance has the next move worked out, once all turns of an exchange are here.
func (a *Agent) advance() {
	s := a.lockstep.session
	if !a.lockstep.complete() {
		return
	}
	bidding, turns := s.bidding, a.lockstep.collect()
	clear(a.watchdog.waits)
	a.out.Jobs = append(a.out.Jobs, func() Result {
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
	a.partition.divide(a.in.Team.Names, own.owners, a.targets)
	if self.Driving != own.leg {
		own.leg = 0 // not set off for yet, so it is for sale
	}
	if offer := a.trader.offer; offer != nil && offer.moved[own.leg] && !self.Staying && !a.resells() {
		own.leg = 0
	}
	a.body.bidFrom = a.body.at
	s := snapshot{
		team: a.in.Team.Names, me: a.in.Team.Me, objective: a.cfg.Objective, rule: a.cfg.Rule, roundsPerExchange: a.cfg.RoundsPerExchange,
		floor: a.body.ground(), body: self.Robot, driven: self.Driven, eager: self.Eager && !a.in.Paused, dismissed: a.in.Dismissed != "",
		blocked: a.body.blocked != nil,
		targets: a.lots(), route: slices.Clone(own.route), starved: a.starved(),
		claim: Claim{
			Targets: a.targets.OpenDigest(), Previous: own.previous, Bidding: a.body.unfit == "", Behind: self.Behind,
			Insists: a.insists() || own.leg != 0, Resells: a.resells(),
			Visited: slices.DeleteFunc(slices.Clone(own.visited), func(key ledger.Key) bool { return isOpen(a.targets, key) }),
		},
	}
	if a.searches() {
		s.width = self.Width
	}
	s.body.Name, s.body.At = a.name(), a.body.at
	if own.leg != 0 {
		s.pins = []ledger.Key{own.leg}
	}
	if offer := a.trader.offer; offer != nil && !s.claim.Resells {
		s.offer, s.claim.Gain = offer, offer.gain
	}
	return s
}

// lots returns the open targets that are not left to lost robots, and forgets the places of all others.
func (a *Agent) lots() []lot {
	lots := make([]lot, 0, a.targets.CountOpen())
	places := make(map[ledger.Key]place, a.targets.CountOpen())
	for key, r := range a.targets.AllOpen() {
		p := a.body.placeOf(key, &r)
		places[key] = p
		if a.partition.held[key] == "" || slices.Contains(a.allocation.route, key) {
			lots = append(lots, lot{key, planner.Target{Target: r.Target(), Spot: p.spot, Misplaced: p.misplaced, Barred: r.FailedBy}})
		}
	}
	a.body.places = places
	return lots
}
