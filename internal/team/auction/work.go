package auction

import (
	"log/slog"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/travel"
)

// work is the adopted plan and this robot's progress along its part.
type work struct {
	plan      *plan
	auctioned *plan // the newest that did not come from trading alone
	owners    map[ledger.Key]string
	planName  uint64
	previous  uint64 // planName, if this robot bid in that auction
	review    *review
	reviewing bool

	route   []ledger.Key // what is left of ours
	leg     ledger.Key   // the head of route, once the robot may drive there; else zero
	visited []ledger.Key // the last few, of which teammates may not have heard
	places  map[ledger.Key]place
}

// Goal is a target on this robot's route.
type Goal struct {
	Key    ledger.Key
	Terms  uint64 // changes with anything about the target
	Target mission.Target
	Spot   *travel.Spot // nil if the newest map has no room there
}

func (m *Member) goal(key ledger.Key) Goal {
	r, _ := m.ledger.Open(key)
	return Goal{key, r.Terms(), r.Target(), m.placeOf(key, &r).spot}
}

// Goal returns the target that the robot should be driving to.
func (m *Member) Goal() (Goal, bool) {
	if m.leg == 0 {
		return Goal{}, false
	}
	return m.goal(m.leg), true
}

// Next returns the first target of the route, even if the robot must not set off for it yet.
func (m *Member) Next() (Goal, bool) {
	if len(m.route) == 0 {
		return Goal{}, false
	}
	return m.goal(m.route[0]), true
}

// Route returns the targets that the robot has still to visit, in order.
func (m *Member) Route() []Goal {
	goals := make([]Goal, len(m.route))
	for i, key := range m.route {
		goals[i] = m.goal(key)
	}
	return goals
}

// Idle reports whether the robot has no targets, and no auction may be about to give it some.
func (m *Member) Idle() bool {
	return len(m.route) == 0 && (m.session == nil || m.session.settled)
}

// HasPlan reports whether any auction has given this robot a plan.
func (m *Member) HasPlan() bool { return m.plan != nil }

// PlanName is equal at two robots when one auction gave both their plans.
func (m *Member) PlanName() uint64 { return m.planName }

// HasWork reports whether the team has a plan with any target in it.
func (m *Member) HasWork() bool { return len(m.owners) > 0 }

// Visited ends a target as done.
func (m *Member) Visited(key ledger.Key) {
	r, open := m.ledger.Open(key)
	if !open {
		return
	}
	m.note(slog.LevelInfo, "visited %q", r.ID)
	m.route = slices.DeleteFunc(m.route, func(k ledger.Key) bool { return k == key })
	m.visited = append(m.visited[max(len(m.visited)+1-maxVisited, 0):], key)
	m.announce(m.ledger.Visit(r, m.cfg.Name))
	if len(m.route) == 0 && m.ledger.CountOpen() > 0 {
		m.Replan() // slower teammates may have work to spare
	}
}

// Failed gives a target back, for other robots to try.
func (m *Member) Failed(key ledger.Key, why string) {
	if r, open := m.ledger.Open(key); open {
		m.note(slog.LevelWarn, "could not visit %q: %s", r.ID, mission.Plain(why))
		m.announce(m.ledger.Blame(r, m.cfg.Name, why))
	}
}

// Rejected ends a target as failed: the robot got there, but the work could not be done.
func (m *Member) Rejected(key ledger.Key, why string) {
	if r, open := m.ledger.Open(key); open {
		m.note(slog.LevelWarn, "target %q has failed: %s", r.ID, mission.Plain(why))
		m.announce(m.ledger.GiveUp(m.ledger.Blame(r, m.cfg.Name, why)))
	}
}

// tidy reacts to records that have changed.
func (m *Member) tidy(changed []ledger.Record) {
	m.out.Changed = true
	m.paused, m.withdrawn = m.ledger.On(pauseSwitch), m.ledger.On(withdrawSwitch(m.cfg.Name))
	news := slices.ContainsFunc(changed, func(r ledger.Record) bool { return r.Kind == ledger.Target && r.State == ledger.Open })
	if m.prune() || news || m.ledger.CountOpen() == 0 || m.split.finished(m.ledger) {
		m.Replan()
	}
}

// prune drops from the route what is no longer ours to visit, and reports whether there was any.
func (m *Member) prune() bool {
	before := len(m.route)
	m.route = slices.DeleteFunc(m.route, func(key ledger.Key) bool {
		r, open := m.ledger.Open(key)
		return !open || slices.Contains(r.FailedBy, m.cfg.Name)
	})
	if len(m.route) == 0 || m.route[0] != m.leg {
		m.leg = 0
	}
	return len(m.route) < before
}

// chooseLeg starts no leg while an auction is undecided, or about to open, since
// the target may go to another robot. Right after an auction it always does, or
// a stream of them could keep the robot from ever setting off.
func (m *Member) chooseLeg(justAdopted bool) {
	imminent := m.wish.pending && m.now-m.wish.first < burstTime
	switch {
	case m.Paused() && !m.self.Staying || len(m.route) == 0:
		m.leg = 0
	case m.leg == 0 && m.session.settled && (justAdopted || !imminent):
		m.leg = m.route[0]
	}
}

// adopt takes the plan that the current session has settled on.
func (m *Member) adopt(p *plan) {
	s := m.session
	p.entry, p.digest, p.auction, p.exchanges = &s.seat.entry, s.digest, s.number, s.exchange
	mine := &p.routes[p.entry.me]
	m.plan, m.owners, m.review, m.out.Changed = p, p.owners(), nil, true
	if m.planName, m.previous = s.name(), 0; mine.Finish[0].Bidding {
		m.previous = m.planName
	}
	m.split.adopt(p.team, m.owners)
	if m.motion == fresh && m.HasWork() {
		m.setMotion(running)
	}

	m.route = nil
	if m.unfit == "" {
		for _, stop := range mine.Stops {
			m.route = append(m.route, stop.Key)
		}
	}
	if m.prune(); m.split.finished(m.ledger) {
		m.Replan()
	}
	if p.resold || m.auctioned == nil {
		m.auctioned = p
		m.note(slog.LevelInfo, "auction %d gave this robot %d of %d targets", s.number, len(m.route), len(m.owners))
	} else if p.gain > 0 {
		m.note(slog.LevelInfo, "a trade made the plan %.1f%% better, and gave this robot %d targets", 100*p.gain, len(m.route))
	}
	m.chooseLeg(true)
	m.startReview()
	m.scoreTrade(p)
	m.startSearch()
}

// giveUp ends the targets that some robots have failed at and no other will take.
func (m *Member) giveUp(p *plan, hopeless []lot) {
	for _, t := range hopeless {
		r, open := m.ledger.Open(t.key)
		switch {
		case !open || !slices.Equal(r.FailedBy, t.Barred):
		case p.sameTargets:
			m.note(slog.LevelWarn, "target %q has failed: %s", r.ID, r.Note)
			m.announce(m.ledger.GiveUp(r))
		default:
			m.Replan()
		}
	}
}
