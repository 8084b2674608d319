package ledger

import (
	"cmp"
	"iter"
	"slices"

	"auction_routing/internal/mission"
)

// Retention is how much a ledger remembers of what is over. All robots of a team
// must have the same, or their ledgers never agree. Zero takes the default.
type Retention struct {
	Endings  int // how the last jobs ended
	Receipts int
	Sources  int // runs, and as many messages, of which all has ended
}

// DefaultRetention is every node's.
var DefaultRetention = Retention{Endings: 4096, Receipts: 1024, Sources: 4096}

// maxMarks is how many subjects of orders a ledger remembers. It needs each only while an earlier order may still come.
const maxMarks = 64

// Config is what a ledger starts from.
type Config struct {
	Source Source // of this run
	// Epoch starts the clock. With the time of day in it, today's endings rank
	// after those in a journal of yesterday, even if the two have never met.
	Epoch     Stamp
	Retention Retention
	Rule      mission.Rule // of the team, which may not admit every job
}

// Ledger is one robot's copy of the facts.
type Ledger struct {
	Moments Moments

	source    Source
	counter   uint64 // the last that this run has given out
	switches  uint64 // the same, for switches
	clock     Stamp
	retention Retention
	rule      mission.Rule

	accepted acceptances
	ended    vector
	endings  history
	receipts history
	marks    history
	roster   history
	index    index

	heard      map[Source]Moment // when this robot heard the last messages on topics
	heardOrder []Source          // the same messages, oldest first

	open           map[Key]*Record // per id, the acceptance that is to be done next, with its progress
	openDigest     uint64
	stops          int // of the open jobs
	timed, patrols int // how many of those are
	closures       []Closure
	closedAreas    []ClosedArea
	site           *mission.Site
	places         mission.Directory
}

// New returns an empty ledger.
func New(cfg Config) *Ledger {
	keep := cmp.Or(cfg.Retention, DefaultRetention)
	return &Ledger{
		source: cfg.Source, clock: min(cfg.Epoch, MaxCounter), retention: keep, rule: cmp.Or(cfg.Rule, mission.MaxPath), open: map[Key]*Record{},
		accepted: acceptances{byName: map[name][]*Record{}, byDot: map[Source]map[uint64]*Record{}, loads: map[*Record]bool{}},
		ended:    vector{sources: map[Source]*entry{}},
		endings:  history{limit: keep.Endings, byID: map[string]*Record{}},
		receipts: history{limit: keep.Receipts, byID: map[string]*Record{}},
		marks:    history{limit: maxMarks, byID: map[string]*Record{}},
		roster:   history{limit: 2 * mission.MaxRobots, byID: map[string]*Record{}},
		heard:    map[Source]Moment{},
		site:     &mission.Site{},
	}
}

// Find returns the open job with the given id, or else its last ending.
func (l *Ledger) Find(id string) (Record, bool) {
	r := cmp.Or(l.accepted.view(id), l.endings.byID[id])
	if r == nil {
		return Record{}, false
	}
	return *r, true
}

// Version returns the highest version of a job that the ledger knows, or zero.
func (l *Ledger) Version(id string) (version uint64) {
	if ending := l.endings.byID[id]; ending != nil {
		version = ending.Version
	}
	for _, r := range l.accepted.byName[name{Job, id}] {
		version = max(version, r.Version)
	}
	return version
}

// Open returns the open job that has a stop with the given key.
func (l *Ledger) Open(key Key) (Record, bool) {
	if r := l.open[key.Job()]; r != nil && key.Index() < r.Stops() {
		return *r, true
	}
	return Record{}, false
}

// AllOpen yields the open jobs in no fixed order.
func (l *Ledger) AllOpen() iter.Seq2[Key, Record] {
	return func(yield func(Key, Record) bool) {
		for key, r := range l.open {
			if !yield(key, *r) {
				return
			}
		}
	}
}

// CountOpen returns the number of open jobs.
func (l *Ledger) CountOpen() int { return len(l.open) }

// Timed reports whether the clock matters to any open job or closed area.
func (l *Ledger) Timed() bool {
	return l.timed > 0 || slices.ContainsFunc(l.closedAreas, ClosedArea.timed)
}

// Patrols reports whether any open job is one.
func (l *Ledger) Patrols() bool { return l.patrols > 0 }

// Endings returns the last few jobs to end that are not open again, oldest first.
func (l *Ledger) Endings(most int) []Record {
	var endings []Record
	for _, r := range slices.Backward(l.endings.order) {
		if len(endings) == most {
			break
		}
		if len(l.accepted.byName[name{Job, r.ID}]) == 0 {
			endings = append(endings, *r)
		}
	}
	slices.Reverse(endings)
	return endings
}

// AnyFailures reports whether a robot has failed at any open job.
func (l *Ledger) AnyFailures() bool {
	for _, r := range l.open {
		if len(r.FailedBy) > 0 {
			return true
		}
	}
	return false
}

// HasHadJobs reports whether the ledger knows of any job, open or ended.
func (l *Ledger) HasHadJobs() bool { return len(l.open)+len(l.endings.order) > 0 }

// Count returns the number of facts.
func (l *Ledger) Count() int { return l.index.count }

// Digest is equal in two ledgers when their facts are.
func (l *Ledger) Digest() uint64 { return l.index.digest }

// OpenDigest is equal in two ledgers when their open jobs, switches and closures are.
func (l *Ledger) OpenDigest() uint64 { return l.openDigest }

// Snapshot returns all facts.
func (l *Ledger) Snapshot() (all Delta) {
	for b := range buckets {
		all.Append(l.index.bucket(b))
	}
	return all
}
