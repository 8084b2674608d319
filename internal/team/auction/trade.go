package auction

import (
	"cmp"
	"context"
	"slices"

	"auction_routing/internal/bidder"
	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
	"auction_routing/internal/planner/search"
	"auction_routing/internal/team/ledger"
)

// trader is this robot's search for a better plan than the auction's. What it
// finds it offers in a new auction, where the best offer is one more stage: each
// robot measures its own new route, and the plan is adopted only if it wins.
type trader struct {
	searching *outcome // nil unless a search is running
	brief     bool     // that search is; see setoff.go
	stop      context.CancelFunc
	offer     *offer
	misses    int // auctions in a row in which trading did not pay
}

// searchResult is what a search has made of a plan.
type searchResult struct {
	plan  *outcome
	offer *offer // nil if it found nothing better
}

// offer is a whole plan that one robot has found.
type offer struct {
	gain   float64             // as a share of the current plan's cost
	routes [][]ledger.Key      // per robot of the team
	moved  map[ledger.Key]bool // twins that it takes from their robots, even if those have just set off
}

const (
	// A gain below leastGain is not worth an auction, and one below worthwhile not another search.
	leastGain  = 1e-5
	worthwhile = 0.002
	// An offer may fail just because a robot has driven on, so it gets a second try.
	maxMisses = 2
)

func (a *Agent) searches() bool { return a.cfg.Search.Time != 0 || a.cfg.Search.Work != 0 }

// startSearch searches the adopted plan, if that may pay and no other is on its way.
func (a *Agent) startSearch(brief bool) {
	options, t := a.cfg.Search, &a.trader
	if !a.searches() || t.searching != nil || t.misses >= maxMisses || a.body.unfit != "" || !a.atRest() || !a.HasWork() {
		return
	}
	ctx, stop := context.WithCancel(context.Background())
	p := a.allocation.plan
	options.Seed ^= a.allocation.planName
	t.searching, t.brief, t.stop = p, brief, stop
	fixed := p.fixed(!brief)
	if brief {
		options = p.brief(options)
	}
	a.out.Tasks = append(a.out.Tasks, func() Result {
		defer stop()
		return Result{search: &searchResult{p, p.improve(ctx, fixed, options)}}
	})
}

func (a *Agent) finishSearch(r *searchResult) {
	a.trader.searching, a.out.Changed = nil, true
	switch {
	case r.plan != a.allocation.plan:
		a.startSearch(a.allocation.plan.setsOff())
	case !a.lockstep.session.settled:
	case r.offer == nil && a.trader.brief:
		a.startSearch(false)
	default:
		a.trader.offer = r.offer
	}
}

// interrupt cuts the search short, if one is running. Its result still comes.
func (t *trader) interrupt() {
	if t.searching != nil {
		t.stop()
	}
}

// score decides, from the plan just adopted, whether to search again.
func (t *trader) score(p *outcome) {
	afterBrief := t.brief
	t.brief = t.brief && t.searching != nil
	switch {
	case p.gain == gathering && !p.resold: // a robot may have kept its twin, so this must not go on for ever
		t.misses++
	case p.resold || p.gain >= worthwhile || afterBrief:
		t.misses = 0
	case p.gain > 0:
		t.misses = maxMisses
	default:
		t.misses++
	}
}

// improve returns a better plan than p, as measured on this robot's map, or nil. It keeps the fixed stops.
func (p *outcome) improve(ctx context.Context, fixed []int, options search.Options) *offer {
	b := p.bundle(fixed)
	l, routes := b.layOut(b.fixed)
	objective := p.snapshot.objective
	// The search takes late jobs for unsold, and so looks for room for them. Those that it finds none for are sold again.
	punctual, late := withoutLate(l.problem, routes)
	better := search.Improve(ctx, l.problem, objective, punctual, options)
	if len(late) > 0 {
		better = bidder.Resume(l.problem, p.snapshot.rule, better).Routes
	}
	before, after := l.problem.Plan(routes), l.problem.Plan(better)
	found := &offer{gain: gain(&before, &after, objective), moved: b.moved}
	_, stillLate := withoutLate(l.problem, better)
	switch worse := cmp.Or(slices.Compare(l.problem.LeftOut(better), l.problem.LeftOut(routes)), slices.Compare(stillLate, late)); {
	case worse > 0:
		found.gain = 0
	case worse < 0:
		found.gain = 1
	}
	if len(b.moved) > 0 {
		found.gain = gathering
	}
	if found.gain < leastGain {
		return nil
	}
	for robot, order := range better {
		var keys []ledger.Key
		for _, s := range b.routes[robot].Stops[:b.fixed[robot]] {
			keys = append(keys, s.Key)
		}
		for _, t := range order {
			keys = append(keys, l.keys[t])
		}
		found.routes = append(found.routes, b.unbundle(keys))
	}
	return found
}

// withoutLate returns routes without the jobs that are late and not yet begun, and the priorities of those, highest first.
func withoutLate(p *planner.Problem, routes planner.Routes) (planner.Routes, []int32) {
	punctual, late := make(planner.Routes, len(routes)), map[int]bool{}
	var priorities []int32
	for r, order := range routes {
		for i, stop := range p.Route(r, order).Stops {
			if s := &p.Stops[order[i]]; !s.Begun && lateness(s, stop.Arrival) > 0 && !late[p.Lead(order[i])] {
				late[p.Lead(order[i])] = true
				priorities = append(priorities, s.Priority)
			}
		}
		punctual[r] = p.Fit(r, slices.DeleteFunc(slices.Clone(order), func(t int) bool { return late[p.Lead(t)] }))
	}
	return punctual, highestFirst(priorities)
}

// gain returns the share by which after costs less than before. Under Max that is the most by which
// one of the longest routes is shorter, down to the first that is longer.
func gain(before, after *mission.Plan, o mission.Objective) (share float64) {
	if o != mission.Max {
		return (before.Value(o) - after.Value(o)) / max(before.Value(o), mission.Cost(1).Seconds())
	}
	was := before.Costs()
	for i, is := range after.Costs() {
		if is > was[i] {
			break
		}
		share = max(share, float64(was[i]-is)/float64(max(was[i], 1)))
	}
	return share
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

// shareOf returns one robot's route in an offer. A job that is offered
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
