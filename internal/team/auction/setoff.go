package auction

import (
	"slices"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner/search"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/travel"
)

// The auction's first targets are often the wrong ones, and they weigh most on short routes. So after an
// auction that sets some robot off, the first search is brief and may change them. A team at rest waits
// for it. Any other robot drives on, and the trade takes its leg only if that has barely begun.

const (
	// briefShare of the plan's duration is the longest that a brief search takes.
	briefShare = 0.005
	// barely is how many metres of a leg a robot may give up in a trade.
	barely = 0.5
)

// setOff is how a robot begins its legs. It waits once and turns once between two stops, at most.
type setOff struct {
	from       mission.Point // where its leg began
	waitsUntil time.Duration // for a trade, at the latest
	waited     bool
	turned     bool
}

// setsOff reports whether some robot starts on a new leg because of p.
func (p *outcome) setsOff() bool { return p.resold && !slices.Equal(p.fixed(true), p.fixed(false)) }

// brief returns options that are cut down to a small share of p's duration.
func (p *outcome) brief(options search.Options) search.Options {
	limit := max(mission.CostOf(briefShare*min(p.value(mission.Max), mission.MaxTime.Seconds())).Duration(), time.Millisecond)
	options.Time, options.Work = min(options.Time, limit), min(options.Work, limit.Microseconds())
	return options
}

// considerWaiting decides whether the robot waits for a trade before it sets off on p.
func (a *Agent) considerWaiting(p *outcome) {
	const trading = time.Second // for the auction in which the offer is made
	s := &a.setOff
	s.waitsUntil = 0
	driving := slices.ContainsFunc(p.routes, func(t Turn) bool { return t.Pinned > 0 })
	if a.trader.brief && a.trader.searching == p && !driving && !s.waited && !p.hurries() {
		s.waitsUntil, s.waited = a.in.Now+p.brief(a.cfg.Search).Time+trading, true
	}
}

// hurries reports whether this robot has urgent work in p, or any time to keep. If p makes a job late, a better plan is worth more than haste.
func (p *outcome) hurries() bool {
	if late, _ := p.lateness(); late != nil {
		return false
	}
	known, priorities := p.snapshot, p.priorities()
	jobs := known.byKey()
	return known.body.HomeBy != 0 || slices.ContainsFunc(p.routes[known.me].Stops, func(s Stop) bool {
		job := jobs[s.Key.Job()]
		return job == nil || s.Priority > min(priorities[len(priorities)-1], 0) ||
			slices.ContainsFunc(job.Stops, func(s mission.Stop) bool { return s.Latest != 0 })
	})
}

// waits reports whether the robot stays at rest, as a trade may be about to change its first leg.
func (a *Agent) waits() bool {
	t := &a.trader
	return a.in.Now < a.setOff.waitsUntil && (t.searching != nil && t.brief || t.offer != nil)
}

// underWay reports whether the robot is past the start of its leg, and so past most of its overhead.
func (a *Agent) underWay() bool {
	return a.body.self.Staying || travel.Apart(a.body.at, a.setOff.from) >= barely
}

// barelyBegun reports whether a trade may take the leg that the robot has set off on.
func (a *Agent) barelyBegun(leg ledger.Key) bool {
	r, _ := a.jobs.Open(leg)
	// A robot that is about to arrive might do the work while the stop is sold to another.
	left := travel.Apart(a.body.at, r.StopAt(leg.Index()).At())
	return !a.setOff.turned && !a.resells() && !a.underWay() && left > 2*barely
}
