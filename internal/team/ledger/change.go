package ledger

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/fingerprint"
)

// The methods in this file return the facts that make a change, and merge none.
// The caller can thus save them first.

// Origin is a message on a topic, as every robot that hears it sees it.
type Origin struct {
	Sent    int64  // nanoseconds, by its publisher's clock
	Content uint64 // a fingerprint
}

func (o *Origin) source() Source {
	return MessageSource(fingerprint.Of().Number(uint64(o.Sent)).Number(o.Content).Sum())
}

// Request is what a user sends, and where it comes from.
type Request struct {
	Jobs     []mission.Job
	Site     mission.Site
	Closures []mission.Closure
	Again    bool
	Order    Order   // of a service call
	Topic    *Origin // in place of that, for a message on a topic
}

// Add adds jobs, or replaces them by id. A job that has ended is opened again only
// if it differs in more than its windows, or Again is set. A bad job is refused alone.
func (l *Ledger) Add(q Request, now Time) (d Delta, verdicts []Verdict) {
	verdicts = make([]Verdict, len(q.Jobs))
	seen := make(map[string]bool, len(q.Jobs))
	room := mission.MaxStops - l.stops
	places := l.places
	if q.Site.Places != nil {
		places = mission.NewDirectory(q.Site.Places)
	}
	for i, t := range q.Jobs {
		if err := l.admit(&t, places); err != nil {
			verdicts[i] = Verdict{ID: mission.Plain(t.ID), Outcome: Refused, Message: err.Error()}
			continue
		}
		r := q.record(t, i, now)
		v := l.judge(&r, &q)
		opens, grows := v.Outcome == Added || v.Outcome == Reopened, 0
		if opens {
			grows = r.Stops()
		} else if v.Outcome == Changed {
			grows = r.Stops() - l.accepted.view(r.ID).Stops()
		}
		switch {
		case seen[t.ID]:
			v = Verdict{ID: t.ID, Outcome: Refused, Message: "an earlier job of the same message has this id"}
		case grows > max(room, 0) || (opens || v.Outcome == Changed) && l.accepted.count+len(d.Records) >= maxFacts:
			v = Verdict{ID: t.ID, Outcome: Refused, Message: fmt.Sprintf("the team has its limit of %d open targets and stops", mission.MaxStops)}
		case opens || v.Outcome == Changed:
			r.Version = v.Version
			l.accept(&d, r, q.Topic != nil)
			room -= grows
		case v.Outcome == Unchanged && q.Order.ID != 0:
			l.confirm(&d, &r)
		}
		seen[t.ID], verdicts[i] = true, v
	}
	return d, verdicts
}

// record returns the request's ith job, as accepted now.
func (q *Request) record(job mission.Job, i int, now Time) Record {
	r := recordOf(job, now)
	r.Dot = q.dot(i)
	if q.Topic != nil {
		r.Sent = q.Topic.Sent
	} else {
		r.Moment = q.Order.Given
	}
	return r
}

// dot returns the name of the nth thing in the request. Its jobs come first, then its closures, and then its site.
func (q *Request) dot(n int) Dot {
	if q.Topic != nil {
		return Dot{q.Topic.source(), uint64(n + 1)}
	}
	return q.Order.dot(n)
}

// confirm gives an open job the moment of r, which asks for the same. An earlier cancel then cannot end it.
func (l *Ledger) confirm(d *Delta, r *Record) {
	if open := l.accepted.current(r.name()); open != nil && open.sameWork(r) && open.Moment < r.Moment {
		confirmed := *open
		confirmed.Moment = r.Moment
		d.Records = append(d.Records, confirmed)
	}
}

// admit checks a job, and fills in where its places are.
func (l *Ledger) admit(j *mission.Job, places mission.Directory) (err error) {
	if err := j.Validate(); err != nil {
		return err
	}
	*j, err = places.Resolve(*j)
	if err != nil {
		return err
	}
	return l.rule.Admits(j)
}

func (l *Ledger) judge(r *Record, q *Request) Verdict {
	old, known := l.Find(r.ID)
	version := l.Version(r.ID)
	open, load := known && old.State == Open, l.carrier(r.ID)
	same := known && old.sameWork(r) && (!open || old.Round > 0 || old.Same(r))
	v := Verdict{ID: r.ID, Outcome: Added, Version: min(version+1, MaxCounter)}
	switch {
	case same && open || l.knows(r):
		v.Outcome, v.Version = Unchanged, version
	case q.Topic == nil && l.cancelledOrSentAfter(r.ID, q.Order):
		v = overtaken(r.ID)
	case q.Topic == nil && known && !open && old.Moment > q.Order.Given:
		v = overtaken(r.ID)
		if same && old.State != Cancelled { // it was open when the order was given, so that asked for nothing new
			v = Verdict{ID: r.ID, Outcome: Unchanged, Version: version}
		}
	case load != nil && !load.sameWork(r):
		v = Verdict{ID: r.ID, Outcome: Refused, Message: fmt.Sprintf("a load of this id is aboard %s; let it be delivered, or settle it", load.Robot)}
	case same && !q.Again:
		v = alreadyEnded(&old)
		v.Message += "; set again for another visit"
	case open:
		v.Outcome = Changed
	case known:
		v.Outcome = Reopened
	}
	return v
}

func (l *Ledger) cancelledOrSentAfter(id string, o Order) bool {
	return l.marked(allJobs) > o.Given || l.acceptedAfter(name{Job, id}, o)
}

// knows reports whether r has been accepted already, from the same message or order.
func (l *Ledger) knows(r *Record) bool {
	_, ended := l.ended.find(r.Dot)
	return ended || l.accepted.twin(r) != nil || l.accepted.replaced(r)
}

// accept adds r to d, in place of the open acceptances of its id. Those stay until
// Compact: a teammate that heard of their end before r would have neither.
func (l *Ledger) accept(d *Delta, r Record, fromTopic bool) {
	earlier := slices.SortedFunc(slices.Values(l.accepted.byName[r.name()]), byVersion)
	// Another robot may get this order before a message that we had first. With the order's own dot,
	// each would then replace the other.
	replacesMessage := slices.ContainsFunc(earlier, func(old *Record) bool { return old.Sent != 0 })
	if r.Dot == (Dot{}) || !fromTopic && replacesMessage {
		r.Dot = l.nextDot()
	}
	for _, old := range slices.Backward(earlier) {
		switch {
		case fromTopic && old.Sent >= r.Sent:
			// Robots may hear two messages in either order. If each could replace
			// the other, both would end unvisited.
			continue
		case len(r.Replaces) < maxDots:
			r.Replaces = union(r.Replaces, []Dot{old.Dot})
		default:
			d.Ended = append(d.Ended, old.ends(l.clock)...)
		}
		r.Sent = max(r.Sent, old.Sent)
	}
	d.Records = append(d.Records, r)
}

func (l *Ledger) nextDot() Dot {
	l.counter++
	return l.unused(l.counter, func(s Source) Source { return s })
}

// unused returns a dot of this run, or of a source derived from it, that has not
// ended. If somebody has declared it ended beforehand, the run takes another source.
func (l *Ledger) unused(counter uint64, derive func(Source) Source) Dot {
	for {
		dot := Dot{derive(l.source), counter}
		if _, ended := l.ended.find(dot); !ended {
			return dot
		}
		l.source = RunSource("", uint64(l.source))
	}
}

func (l *Ledger) tick() Stamp {
	l.clock = min(l.clock+1, MaxCounter)
	return l.clock
}

// allJobs is the subject of an order to cancel them all.
const allJobs = "all jobs"

// CancelAll ends the open jobs, but for those that were sent after the order was given.
func (l *Ledger) CancelAll(o Order) (Delta, []Verdict) {
	var ids []string
	for _, job := range l.open {
		if !l.acceptedAfter(job.name(), o) {
			ids = append(ids, job.ID)
		}
	}
	slices.Sort(ids)
	d, verdicts := l.Cancel(ids, o)
	d.Records = append(d.Records, l.mark(allJobs, o))
	return d, verdicts
}

// Cancel ends the jobs with the given ids.
func (l *Ledger) Cancel(ids []string, o Order) (d Delta, verdicts []Verdict) {
	verdicts = make([]Verdict, len(ids))
	for i, id := range ids {
		switch r, known := l.Find(id); {
		case !known:
			verdicts[i] = Verdict{ID: mission.Plain(id), Outcome: Refused, Message: "no job has this id"}
		case r.State != Open:
			verdicts[i] = alreadyEnded(&r)
		case l.acceptedAfter(r.name(), o):
			verdicts[i] = overtaken(id)
		default:
			verdicts[i] = Verdict{ID: id, Outcome: Removed, Version: l.Version(id)}
			if load := l.carrier(id); load != nil {
				verdicts[i].Message = fmt.Sprintf("its load stays aboard %s until it is settled", load.Robot)
			}
			d.Append(l.end(l.base(&r), Cancelled, o.Given))
		}
	}
	d.Ended = compact(d.Ended)
	return d, verdicts
}

// end ends the acceptance r. Other places of its id stay open, unless it is cancelled.
func (l *Ledger) end(r Record, how State, at Moment) (d Delta) {
	stamp := l.tick()
	for _, other := range l.accepted.byName[r.name()] {
		if how == Cancelled || other.sameWork(&r) {
			d.Ended = append(d.Ended, other.ends(stamp)...)
		}
	}
	for _, p := range l.accepted.byName[name{Progress, r.ID}] {
		if !p.Delivery { // or the job would go on from there if it were sent again
			d.Ended = append(d.Ended, p.ends(stamp)...)
		}
	}
	r = *l.accepted.located(&r)
	r.State, r.Stamp, r.Version = how, stamp, l.Version(r.ID)
	r.Aliases, r.Replaces, r.Sent = nil, nil, 0
	r.Moment = at
	return Delta{[]Record{r}, compact(d.Ended)}
}

// receipt returns the id of a message's receipt. That of a journal of version 1 has only the first part.
func (o *Origin) receipt() string {
	return strconv.FormatInt(o.Sent, 16) + "/" + strconv.FormatUint(o.Content, 16)
}

// Signed reports whether a latched message has been obeyed.
func (l *Ledger) Signed(o Origin) bool {
	time, _, _ := strings.Cut(o.receipt(), "/")
	return l.receipts.byID[o.receipt()] != nil || l.receipts.byID[time] != nil
}

// Sign notes that a latched message has been obeyed.
func (l *Ledger) Sign(o Origin) Delta {
	return Delta{Records: []Record{{Kind: Receipt, ID: o.receipt(), Stamp: l.tick()}}}
}

// Compact tidies the open jobs, once the team has them all. It ends those that
// were replaced, and the progress of sequences that are over. And it gives those from topics and
// from `fleet` an alias from this run: a message is forgotten long before a run, and a robot that was away needs to be told.
func (l *Ledger) Compact() (d Delta) {
	var untidy []*Record
	for _, records := range l.accepted.byName {
		for _, r := range records {
			if r.needsAlias() || l.outdated(r) {
				untidy = append(untidy, r)
			}
		}
	}
	slices.SortFunc(untidy, func(a, b *Record) int { return a.Dot.compare(b.Dot) })
	for _, r := range untidy {
		if l.outdated(r) {
			d.Ended = append(d.Ended, r.ends(l.clock)...)
			continue
		}
		aliased := *r
		aliased.Aliases = []Dot{l.nextDot()}
		d.Records = append(d.Records, aliased)
	}
	d.Ended = compact(d.Ended)
	return d
}

func (l *Ledger) outdated(r *Record) bool {
	return l.accepted.replaced(r) || r.Kind == Progress && !r.Delivery && !l.Carries(r)
}
