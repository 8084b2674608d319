package replay

import (
	"reflect"
	"slices"
	"sort"
	"time"
)

// span is how much of a live run is kept at least, unless too much happens in it.
const span = time.Hour

// Trim keeps a run that has no end within the limits, by forgetting its oldest part.
func (r *Recorder) Trim(now time.Duration) {
	r.stamp(now)
	conditions := len(r.notices)
	for _, robot := range r.robots {
		conditions += len(robot.conditions)
	}
	switch {
	case r.end-r.start > 2*span.Seconds():
		r.forget(r.end - span.Seconds())
	case len(r.changes) > r.inherited+r.limits.changes:
		r.forget(r.changes[len(r.changes)-r.limits.changes/2].time)
	case conditions > r.limits.conditions:
		r.forget((r.start + r.end) / 2)
	case r.entries() > r.limits.entries && len(r.plans) > 2:
		r.forgetPlans(len(r.plans) / 2)
	}
}

// forget drops all that was no longer so at a time.
func (r *Recorder) forget(before float64) {
	r.start = max(r.start, before)
	r.notices = since(r.notices, before, func(n timed[Notice]) float64 { return n.Time })
	for _, robot := range r.robots {
		robot.conditions = since(robot.conditions, before, func(c timed[Condition]) float64 { return c.Time })
		samples := since(robot.track.samples, before, func(s sample) float64 { return s.time })
		robot.track = track{samples: samples, thinned: max(len(samples)-1, 0), tolerance: finest}
	}
	r.forgetChanges(before)
	r.forgetPlans(len(r.plans) - len(since(r.plans, before, func(p *adoption) float64 { return p.time })))
}

func (r *Recorder) forgetPlans(count int) {
	r.plans, r.dropped = slices.Clone(r.plans[count:]), r.dropped+count
	clear(r.ways.byEnds)
	r.ways.pending = nil
	for _, p := range r.plans {
		r.ways.want(p)
	}
	r.revision++
}

// since returns a copy of the items from the last one that is not after a time.
func since[T any](items []T, time float64, timeOf func(T) float64) []T {
	later := sort.Search(len(items), func(i int) bool { return timeOf(items[i]) > time })
	return slices.Clone(items[max(later-1, 0):])
}

// noted appends a value to a series, unless that ends in the same.
func noted[T any](series []timed[T], time float64, value T) []timed[T] {
	if n := len(series); n > 0 && reflect.DeepEqual(series[n-1].Value, value) {
		return series
	}
	return append(series, timed[T]{time, value})
}
