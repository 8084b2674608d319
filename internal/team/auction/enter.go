package auction

import (
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/travel"
)

// place is where a target lies on the current floor.
type place struct {
	spot      *travel.Spot
	misplaced mission.Reason
}

// placeOf keeps spots from one auction to the next, and with them all that was measured.
func (m *Member) placeOf(key ledger.Key, r *ledger.Record) place {
	p, known := m.places[key]
	if !known {
		p.spot, p.misplaced = m.ground().Locate(r.At())
		m.places[key] = p
	}
	return p
}

// ground returns the floor. Before it has a map a robot does not bid, but still follows the auction.
func (m *Member) ground() travel.Floor {
	if m.floor == nil {
		return travel.Open{}
	}
	return m.floor
}

// enter takes the snapshot from which this robot bids in a new auction.
func (m *Member) enter() entry {
	m.split.divide(m.team, m.owners, m.ledger)
	if m.self.Driving != m.leg {
		m.leg = 0 // not set off for yet, so it is for sale
	}
	m.enteredAt = m.at
	e := entry{
		team: m.team, me: slices.Index(m.mates, nil), objective: m.cfg.Objective, rule: m.cfg.Rule, roundsPerExchange: m.cfg.RoundsPerExchange,
		floor: m.ground(), body: m.self.Robot, driven: m.self.Driven, eager: m.self.Eager && !m.Paused(), dismissed: m.Dismissed(),
		claim: Claim{
			Targets: m.ledger.OpenDigest(), Previous: m.previous, Bidding: m.unfit == "", Behind: m.self.Behind,
			Insists: m.insists() || m.leg != 0, Resells: m.resells(),
			Visited: slices.DeleteFunc(slices.Clone(m.visited), func(key ledger.Key) bool { return isOpen(m.ledger, key) }),
		},
	}
	e.body.Name, e.body.At = m.cfg.Name, m.at
	if m.offer != nil && !e.claim.Resells {
		e.offer, e.claim.Gain = m.offer, m.offer.gain
	}
	m.offer = nil

	places := make(map[ledger.Key]place, m.ledger.CountOpen())
	for key, r := range m.ledger.AllOpen() {
		p := m.placeOf(key, &r)
		if places[key] = p; m.split.held[key] == "" || slices.Contains(m.route, key) {
			target := planner.Target{Target: r.Target(), Spot: p.spot, Misplaced: p.misplaced, Barred: r.FailedBy}
			e.targets = append(e.targets, lot{key, target})
		}
	}
	m.places = places

	for _, key := range [maxPinned]ledger.Key{m.leg, m.overdue()} {
		if key != 0 {
			e.pins = append(e.pins, key)
		}
	}
	e.route = slices.Clone(m.route)
	return e
}

// overdue returns the oldest target of the route if so many newer ones have
// been visited that it might wait for ever. It is then pinned, to come next.
func (m *Member) overdue() ledger.Key {
	if m.self.Robot.MaxDistance > 0 || m.self.Behind {
		return 0 // the detour might not fit, or would hold the target up further
	}
	var oldest ledger.Record
	for _, key := range m.route {
		r, _ := m.ledger.Open(key)
		if key != m.leg && (oldest.ID == "" || r.Priority >= oldest.Priority && r.Accepted < oldest.Accepted) {
			oldest = r
		}
	}
	const few = 10
	limit := min(few+2*m.ledger.CountOpen(), ledger.MaxEndings/2)
	if oldest.ID == "" || m.ledger.Clock()-oldest.Accepted <= ledger.Stamp(limit) {
		return 0
	}
	newer := m.ledger.Select(func(r *ledger.Record) bool {
		return r.Kind == ledger.Target && r.State == ledger.Done && r.Accepted > oldest.Accepted
	})
	if len(newer) <= limit {
		return 0
	}
	return oldest.Key()
}
