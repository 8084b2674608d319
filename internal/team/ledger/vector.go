package ledger

import (
	"cmp"
	"slices"
	"sort"
)

// vector says which dots have ended: a version vector with gaps.
type vector struct {
	sources map[Source]*entry
	ranges  int
}

type entry struct {
	ranges []Range // in order; none touches the next
	stamp  Stamp   // the latest of theirs
}

// find returns the range that holds dot.
func (v *vector) find(dot Dot) (Range, bool) {
	e := v.sources[dot.Source]
	if e == nil {
		return Range{}, false
	}
	i := sort.Search(len(e.ranges), func(i int) bool { return e.ranges[i].Last >= dot.Counter })
	if i == len(e.ranges) || e.ranges[i].First > dot.Counter {
		return Range{}, false
	}
	return e.ranges[i], true
}

// add takes r in, and reports whether it was news.
func (v *vector) add(r Range, x *index) bool {
	e := v.sources[r.Source]
	if e == nil {
		e = &entry{}
		v.sources[r.Source] = e
	}
	from := sort.Search(len(e.ranges), func(i int) bool { return e.ranges[i].Last+1 >= r.First })
	to := sort.Search(len(e.ranges), func(i int) bool { return e.ranges[i].First > r.Last+1 })
	touched := e.ranges[from:to]
	for _, old := range touched {
		r.First, r.Last, r.Stamp = min(r.First, old.First), max(r.Last, old.Last), max(r.Stamp, old.Stamp)
	}
	if len(touched) == 1 && touched[0] == r {
		return false
	}
	for _, old := range touched {
		x.toggleRange(old)
	}
	x.toggleRange(r)
	v.ranges += 1 - len(touched)
	e.ranges, e.stamp = slices.Replace(e.ranges, from, to, r), max(e.stamp, r.Stamp)
	return true
}

// forget keeps the limit of spent sources of each kind, those that were used last.
// Runs and messages count apart, so that a busy topic pushes out no run.
func (v *vector) forget(limit int, spent func(Source) bool, x *index) {
	if len(v.sources) <= limit {
		return
	}
	var kinds [2][]Source
	for source := range v.sources {
		if spent(source) {
			kinds[source&1] = append(kinds[source&1], source)
		}
	}
	byAge := func(a, b Source) int {
		return cmp.Or(cmp.Compare(v.sources[a].stamp, v.sources[b].stamp), cmp.Compare(a, b))
	}
	for _, sources := range kinds {
		switch excess := len(sources) - limit; {
		case excess == 1: // the usual case needs no sorting
			v.drop(slices.MinFunc(sources, byAge), x)
		case excess > 1:
			slices.SortFunc(sources, byAge)
			for _, source := range sources[:excess] {
				v.drop(source, x)
			}
		}
	}
}

func (v *vector) drop(source Source, x *index) {
	for _, r := range v.sources[source].ranges {
		x.toggleRange(r)
		v.ranges--
	}
	delete(v.sources, source)
}
