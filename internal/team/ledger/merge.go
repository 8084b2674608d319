package ledger

import (
	"maps"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/fingerprint"
)

// maxFacts bounds the acceptances, and the ranges, that are taken in. It leaves
// room for several sides of a split team that each took the limit of jobs.
const maxFacts = 10 * mission.MaxStops

// Change is what a merge did.
type Change struct {
	News Delta // the facts that the ledger lacked

	Opened   []Key // jobs that are new, or whose terms have changed
	Recurred []Key // the next rounds of patrols
	Advanced []Key // jobs that a robot has begun, or made a stop of
	Closed   []Key
	Visited  []Key    // those of Closed that are known to be done
	Dropped  []Record // the progress with sequences that has ended
	// Unexplained means that a job has ended, but the note of how is still to come.
	Unexplained bool
}

// merger is one merge under way.
type merger struct {
	*Ledger
	change      Change
	touched     []name
	before      map[name]*Record // per name of touched, its current acceptance
	siteTouched bool
}

// Merge takes valid facts in.
func (l *Ledger) Merge(d Delta) Change {
	m := merger{Ledger: l, before: map[name]*Record{}}
	for _, r := range d.Ended {
		if l.ended.ranges < maxFacts || len(l.accepted.within(r)) > 0 {
			m.end(r)
		}
	}
	for _, r := range d.Records {
		l.Moments.Follow(r.Moment)
		switch {
		case r.isAcceptance():
			m.accept(r)
		case r.Kind == Receipt:
			m.note(&l.receipts, r)
		case r.Kind == Mark:
			m.note(&l.marks, r)
		case r.Kind == Enrolment:
			m.note(&l.roster, r)
		default:
			m.end(r.Dot.endedAt(r.Stamp))
			m.note(&l.endings, r)
		}
	}
	for _, n := range m.touched {
		m.publish(n)
	}
	if m.siteTouched {
		l.publishSite()
	}
	if m.change.News.Len() > 0 {
		l.ended.forget(l.retention.Sources, func(s Source) bool { return l.accepted.byDot[s] == nil }, &l.index)
		m.change.News.Ended = compact(m.change.News.Ended)
	}
	return m.change
}

// end ends a range, and with each acceptance in it its aliases and all that it replaces.
func (m *merger) end(ranges ...Range) {
	for len(ranges) > 0 {
		r := ranges[0]
		ranges = ranges[1:]
		if !m.ended.add(r, &m.index) {
			continue
		}
		m.clock = max(m.clock, r.Stamp)
		m.change.News.Ended = append(m.change.News.Ended, r)
		for _, record := range m.accepted.within(r) {
			m.touch(record.name())
			m.accepted.remove(record, &m.index)
			if record.Kind == Progress && !record.Delivery {
				m.change.Dropped = append(m.change.Dropped, *record)
			}
			ranges = append(ranges, m.unended(record, r.Stamp)...)
		}
	}
}

// unended returns what is left to say of an acceptance that has ended.
func (m *merger) unended(r *Record, stamp Stamp) (ranges []Range) {
	for _, part := range r.ends(stamp) {
		if known, ok := m.ended.find(Dot{part.Source, part.First}); !ok || known.Last < part.Last {
			ranges = append(ranges, part)
		}
	}
	return ranges
}

func (m *merger) accept(r Record) {
	twin := m.accepted.twin(&r)
	if twin != nil {
		r = mergeAcceptances(*twin, r)
		if r.digest() == twin.digest() {
			return
		}
	}
	for _, dot := range r.names() {
		if known, ok := m.ended.find(dot); ok {
			m.end(m.unended(&r, known.Stamp)...)
			return
		}
	}
	if m.accepted.clashes(&r, twin) || twin == nil && m.accepted.count >= maxFacts {
		return
	}
	m.touch(r.name())
	if twin != nil {
		m.accepted.remove(twin, &m.index)
	}
	m.accepted.insert(&r, &m.index)
	m.change.News.Records = append(m.change.News.Records, r)
}

func (m *merger) note(h *history, r Record) {
	m.clock = max(m.clock, r.Stamp)
	if news := h.merge(r, &m.index); news != nil {
		m.change.News.Records = append(m.change.News.Records, *news)
	}
}

// touch remembers how a name stood before the merge.
func (m *merger) touch(n name) {
	if n.kind == Progress {
		n.kind = Job
	}
	if n.kind == OfSite {
		m.touchSite()
		return
	}
	if _, seen := m.before[n]; !seen {
		m.touched, m.before[n] = append(m.touched, n), m.standing(n)
	}
}

// touchSite touches the jobs whose stops a change of the site may move.
func (m *merger) touchSite() {
	if m.siteTouched {
		return
	}
	m.siteTouched = true
	for _, key := range slices.Sorted(maps.Keys(m.open)) {
		if job := m.open[key]; job.namesPlaces() {
			m.touch(job.name())
		}
	}
}

func (m *merger) standing(n name) *Record {
	if n.kind == Job {
		return m.accepted.view(n.id)
	}
	return m.accepted.current(n)
}

// count adds an open job to the ledger's totals, or with a sign of -1 takes it out.
func (m *merger) count(r *Record, sign int) {
	m.openDigest ^= r.standing()
	m.stops += sign * r.Stops()
	if r.Since != 0 {
		m.timed += sign
	}
	if r.Every != 0 {
		m.patrols += sign
	}
}

// publish brings the open jobs up to date with the acceptances of one name.
func (m *merger) publish(n name) {
	if n.kind == Closing {
		m.publishClosures()
		return
	}
	if n.kind == AreaClosing {
		m.publishClosedAreas()
		return
	}
	old, now := m.before[n], m.standing(n)
	if n.kind == Switch {
		if (old == nil) != (now == nil) {
			m.openDigest ^= fingerprint.Of(n.id).Sum()
		}
		return
	}
	c := &m.change
	if old != nil {
		delete(m.open, old.Key())
		m.count(old, -1)
	}
	if now != nil {
		m.open[now.Key()] = now
		m.count(now, 1)
	}
	if old != nil && now != nil && now.Dot == old.Dot && now.Round > old.Round {
		c.Closed, c.Visited, c.Recurred = append(c.Closed, old.Key()), append(c.Visited, old.Key()), append(c.Recurred, now.Key())
		return
	}
	if old != nil && (now == nil || now.Key() != old.Key()) {
		c.Closed = append(c.Closed, old.Key())
		ending := m.endings.byID[n.id]
		explained := ending != nil && ending.Version >= old.Version
		c.Unexplained = c.Unexplained || now == nil && !explained
		if explained && ending.State == Done {
			c.Visited = append(c.Visited, old.Key())
		}
	}
	switch {
	case now == nil || old != nil && now.standing() == old.standing() && now.Retimed == old.Retimed:
	case old != nil && now.Terms() == old.Terms() && now.Retimed == old.Retimed && now.Robot != "" && (old.Robot == "" || old.Robot == now.Robot):
		c.Advanced = append(c.Advanced, now.Key())
	default:
		c.Opened = append(c.Opened, now.Key())
	}
}
