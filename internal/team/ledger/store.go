package ledger

import "time"

// Batch is one write to the journal.
type Batch struct {
	Whole bool `json:"-"` // it replaces all earlier batches
	Delta
}

// store decides what goes to the journal, and when. One write runs at a time.
type store struct {
	durable bool
	now     time.Duration

	unsaved Delta
	rewrite bool // the journal may lack more than unsaved
	written int  // batches and facts since it was last rewritten

	next    *Batch
	ahead   map[uint64]bool // the records of the last write that were not merged yet, by digest
	saving  bool
	failed  bool
	savedAt time.Duration
}

// retrySave is the time before a write that failed is tried again.
const retrySave = 5 * time.Second

// remember has news, which is in the ledger already, saved soon.
func (s *store) remember(news Delta, l *Ledger) {
	if !s.durable || s.rewrite {
		return
	}
	s.unsaved.Ended = append(s.unsaved.Ended, news.Ended...)
	for _, r := range news.Records {
		if len(s.ahead) == 0 || !s.ahead[r.digest()] {
			s.unsaved.Records = append(s.unsaved.Records, r)
		}
	}
	if s.unsaved.Len() > l.Count() {
		s.unsaved, s.rewrite = Delta{}, true
	}
}

func (s *store) save(ahead Delta, l *Ledger) bool {
	if !s.durable || ahead.Len()+s.unsaved.Len() == 0 && !s.rewrite {
		return false
	}
	const slack = 1000
	batch := &Batch{Whole: s.rewrite || s.written > l.Count()*3/2+slack, Delta: s.unsaved}
	if batch.Whole {
		batch.Delta, s.written = l.Snapshot(), 0
	}
	batch.Append(ahead)
	s.written += 1 + batch.Len()
	s.ahead = make(map[uint64]bool, len(ahead.Records))
	for _, r := range ahead.Records {
		s.ahead[r.digest()] = true
	}
	s.unsaved, s.rewrite = Delta{}, false
	s.next, s.saving, s.savedAt = batch, true, s.now
	return true
}

// saveRest saves what this robot did itself or learnt from others.
func (s *store) saveRest(l *Ledger) {
	if !s.saving && (!s.failed || s.now-s.savedAt >= retrySave) {
		s.save(Delta{}, l)
	}
}

func (s *store) saved(err error) {
	s.saving, s.failed = false, err != nil
	if s.failed {
		s.unsaved, s.rewrite = Delta{}, true
	}
}
