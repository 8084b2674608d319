package ledger

import (
	"cmp"
	"slices"
)

// acceptances holds those that have not ended. An id has several if it was changed
// a moment ago, or if robots that could not hear each other both accepted it.
type acceptances struct {
	byName map[name][]*Record
	byDot  map[Source]map[uint64]*Record // aliases included
	loads  map[*Record]bool              // the progress of deliveries
	count  int
}

type name struct {
	kind Kind
	id   string
}

func (r *Record) name() name { return name{r.Kind, r.ID} }

func (a *acceptances) insert(r *Record, x *index) {
	a.byName[r.name()] = append(a.byName[r.name()], r)
	for _, dot := range r.names() {
		if a.byDot[dot.Source] == nil {
			a.byDot[dot.Source] = map[uint64]*Record{}
		}
		a.byDot[dot.Source][dot.Counter] = r
	}
	if r.Kind == Progress && r.Delivery {
		a.loads[r] = true
	}
	a.count++
	x.toggleRecord(r)
}

func (a *acceptances) remove(r *Record, x *index) {
	rest := slices.DeleteFunc(a.byName[r.name()], func(other *Record) bool { return other == r })
	a.byName[r.name()] = rest
	if len(rest) == 0 {
		delete(a.byName, r.name())
	}
	for _, dot := range r.names() {
		delete(a.byDot[dot.Source], dot.Counter)
		if len(a.byDot[dot.Source]) == 0 {
			delete(a.byDot, dot.Source)
		}
	}
	delete(a.loads, r)
	a.count--
	x.toggleRecord(r)
}

// twin returns the record that is another account of r, if there is one.
func (a *acceptances) twin(r *Record) *Record {
	for _, other := range a.byName[r.name()] {
		if other.Dot == r.Dot || r.Kind == Switch && other.Dot.Source == r.Dot.Source {
			return other
		}
	}
	return nil
}

// clashes reports whether a dot of r names another acceptance, which no robot would say.
func (a *acceptances) clashes(r, twin *Record) bool {
	return slices.ContainsFunc(r.names(), func(dot Dot) bool {
		other := a.byDot[dot.Source][dot.Counter]
		return other != nil && other != twin
	})
}

// within returns the acceptances that a range ends, in the order of their dots.
func (a *acceptances) within(r Range) []*Record {
	var found []*Record
	counters := a.byDot[r.Source]
	if r.Last-r.First < uint64(len(counters)) {
		for c := r.First; c <= r.Last; c++ {
			if counters[c] != nil {
				found = append(found, counters[c])
			}
		}
	} else {
		for c, record := range counters {
			if r.First <= c && c <= r.Last {
				found = append(found, record)
			}
		}
	}
	slices.SortFunc(found, func(a, b *Record) int { return a.Dot.compare(b.Dot) })
	return slices.Compact(found)
}

// replaced reports whether another open acceptance has taken the place of r.
func (a *acceptances) replaced(r *Record) bool {
	return slices.ContainsFunc(a.byName[r.name()], func(other *Record) bool { return slices.Contains(other.Replaces, r.Dot) })
}

// current returns the acceptance to visit next, or nil. Any others wait their turn.
func (a *acceptances) current(n name) (first *Record) {
	for _, r := range a.byName[n] {
		if !a.replaced(r) && (first == nil || byVersion(r, first) > 0) {
			first = r
		}
	}
	return first
}

func byVersion(a, b *Record) int {
	return cmp.Or(cmp.Compare(a.Version, b.Version), a.Dot.compare(b.Dot))
}
