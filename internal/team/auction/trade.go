package auction

import (
	"context"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner/search"
	"auction_routing/internal/team/ledger"
)

// trading is this robot's search for a better plan than the auction's. What it
// finds it offers in a new auction, where the best offer is one more sale: each
// robot measures its own new route, and the plan is adopted only if it wins.
type trading struct {
	stopSearch context.CancelFunc // nil unless a search is running
	searching  *plan
	offer      *offer
	misses     int // auctions in a row in which trading did not pay
}

// offer is a whole plan that one robot has found.
type offer struct {
	gain   float64        // as a share of the current plan's cost
	routes [][]ledger.Key // per robot of the team
}

const (
	// A gain below leastGain is not worth an auction, and one below worthwhile not another search.
	leastGain  = 1e-5
	worthwhile = 0.002
	// An offer may fail just because a robot has driven on, so it gets a second try.
	maxMisses = 2
)

// startSearch searches the adopted plan, if that may pay and no other is on its way.
func (m *Member) startSearch() {
	options := m.cfg.Search
	if options.Time == 0 && options.Work == 0 || m.stopSearch != nil || m.misses >= maxMisses || m.unfit != "" || !m.atRest() || len(m.owners) == 0 {
		return
	}
	ctx, stop := context.WithCancel(context.Background())
	p := m.plan
	options.Seed = m.cfg.Incarnation ^ m.planName
	m.stopSearch, m.searching = stop, p
	m.out.Jobs = append(m.out.Jobs, func() Result {
		defer stop()
		found := p.improve(ctx, options)
		return func(m *Member) {
			m.stopSearch, m.out.Changed = nil, true
			if m.plan != p {
				m.startSearch()
			} else if m.session.settled {
				m.offer = found
			}
		}
	})
}

// endSearch cuts the search short, as an auction is due. It reports whether to
// wait for the result, which is of use only if nothing but trading is at stake.
func (m *Member) endSearch() (wait bool) {
	if m.stopSearch == nil {
		return false
	}
	m.stopSearch()
	return m.searching == m.plan && !m.resells()
}

// resells reports whether this robot has a reason to sell all targets anew.
func (m *Member) resells() bool {
	return m.wish.pending || m.plan == nil || m.plan.digest != m.digest || m.session.number != m.plan.auction
}

// scoreTrade decides, from the plan just adopted, whether to search again.
func (m *Member) scoreTrade(p *plan) {
	switch {
	case p.resold || p.gain >= worthwhile:
		m.misses = 0
	case p.gain > 0:
		m.misses = maxMisses
	default:
		m.misses++
	}
}

// improve returns a better plan than p, as measured on this robot's map, or nil.
func (p *plan) improve(ctx context.Context, options search.Options) *offer {
	l, routes := p.layOut(true)
	objective := p.entry.objective
	better := search.Improve(ctx, l.problem, objective, routes, options)
	before, after := l.problem.Plan(routes), l.problem.Plan(better)
	found := &offer{gain: gain(&before, &after, objective)}
	if found.gain < leastGain {
		return nil
	}
	for robot, order := range better {
		var keys []ledger.Key
		for _, s := range p.routes[robot].Stops[:p.fixed(robot, true)] {
			keys = append(keys, s.Key)
		}
		for _, t := range order {
			keys = append(keys, l.keys[t])
		}
		found.routes = append(found.routes, keys)
	}
	return found
}

// gain returns the share by which after is better than before, at most 1.
func gain(before, after *mission.Plan, o mission.Objective) float64 {
	if len(after.Unassigned) < len(before.Unassigned) {
		return 1
	}
	share := func(o mission.Objective) float64 {
		if was := before.Value(o); was > 0 {
			return 1 - after.Value(o)/was
		}
		return 0
	}
	// Less driving off the longest route counts too, but for much less.
	const tieBreak = 100
	if o == mission.Max && share(o) >= 0 {
		return max(share(o), share(mission.Sum)/tieBreak)
	}
	return share(o)
}

func (o *offer) turn() Turn {
	turn := Turn{Kind: tradeTurn}
	for _, keys := range o.routes {
		turn.Shares = append(turn.Shares, uint16(len(keys)))
		for _, key := range keys {
			turn.Stops = append(turn.Stops, Stop{Key: key})
		}
	}
	return turn
}

// shareOf returns one robot's route in an offer. A target that is offered
// twice goes to the first, so that no offer can give it two owners.
func shareOf(offered *Turn, robot int) []ledger.Key {
	seen := map[ledger.Key]bool{}
	rest := offered.Stops
	var keys []ledger.Key
	for _, share := range offered.Shares[:min(robot+1, len(offered.Shares))] {
		n := min(int(share), len(rest))
		keys = slices.Grow(keys[:0], n)
		for _, s := range rest[:n] {
			if !seen[s.Key] {
				seen[s.Key], keys = true, append(keys, s.Key)
			}
		}
		rest = rest[n:]
	}
	if robot >= len(offered.Shares) {
		return nil
	}
	return keys
}
