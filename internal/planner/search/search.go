// Package search improves a plan for as long as it is given. It anneals over the
// removal and reinsertion of nearby jobs and, where all are targets, over splices,
// which exchange pieces of routes. docs/architecture.md describes the method.
package search

import (
	"context"
	"slices"
	"sync"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
)

// Options say how long to search. The search ends with Time or Work, whichever
// runs out first, and sooner on a small mission. With neither it does nothing.
type Options struct {
	Seed uint64
	Time time.Duration
	// Work is a limit for each thread that needs no clock. A unit is the pricing
	// of 200 insertions or the like: about a microsecond on a desktop processor.
	// Without Time, the same Seed, Work and Threads give the same plan.
	Work int64
	// Threads is the number of searches that run side by side. With one, or
	// zero, Improve starts no goroutine.
	Threads int
	// Progress, if not nil, is told the value in seconds of each better plan.
	// Calls do not overlap, and must be quick.
	Progress func(best float64)
}

// Bound returns a lower bound whose work suits the length of the search.
func (opts Options) Bound(p *planner.Problem, o mission.Objective, routes planner.Routes) float64 {
	const long = 20 * time.Millisecond
	if opts.Time >= long || opts.Work >= long.Microseconds() {
		return planner.TightBound(p, o, routes)
	}
	return planner.LowerBound(p, o, routes)
}

// Improve returns the best plan under o that it finds from start, at once if ctx ends.
//
// Of two plans, the better serves more jobs of the highest priority, or else of the next, and only then costs less.
// Under Max, it has the shorter longest route, or else the shorter next longest, and so on.
// No stop of a priority above the lowest begins later than in start, unless more is served for that.
//
// If it finds nothing better, or if p does not allow start, it returns a copy of start.
func Improve(ctx context.Context, p *planner.Problem, o mission.Objective, start planner.Routes, opts Options) planner.Routes {
	best := make(planner.Routes, len(p.Robots))
	for r, order := range start {
		best[r] = slices.Clone(order)
	}
	if opts.Time <= 0 && opts.Work <= 0 {
		return best
	}
	c := campaign{objective: o, seed: opts.Seed, threads: max(opts.Threads, 1), budget: newBudget(ctx, opts), routine: lowestPriority(p)}
	if opts.Progress != nil {
		plan := measure(p, best)
		c.report = reporter(opts.Progress, plan.Value(o))
	}
	return c.shorten(p, c.serveMore(p, best))
}

// reporter returns a function that tells progress of each plan that serves more than all before it, or has a lower value.
func reporter(progress func(float64), start float64) func(score) {
	var mu sync.Mutex
	var record *score
	return func(s score) {
		mu.Lock()
		defer mu.Unlock()
		if record == nil {
			record = &score{loss: s.loss, value: start * float64(mission.Second)}
		}
		if s.beats(*record) {
			*record = s
			progress(s.value / float64(mission.Second))
		}
	}
}
