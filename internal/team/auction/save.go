package auction

import (
	"maps"
	"slices"
	"time"

	"auction_routing/internal/team/ledger"
)

// Batch is one write to the journal.
type Batch struct {
	Whole   bool                    `json:"-"` // it replaces all earlier batches
	Records []ledger.Record         `json:"records"`
	Horizon ledger.Stamp            `json:"horizon"`
	Shared  map[string]ledger.Stamp `json:"shared,omitempty"`
}

// desk holds the orders that wait their turn, and tracks the journal.
type desk struct {
	orders   []Order
	queued   int
	caughtUp bool

	saving        bool
	saved         func(error) // what to do when the write under way ends
	saveErr       error
	savedAt       time.Duration
	unsaved       []ledger.Record
	sharedUnsaved bool
	rewrite       bool // the journal is too long, or no longer matches the ledger
	written       int  // batches and records since it was last rewritten
}

// lazySave is the least time between writes that nothing waits for.
const lazySave = 5 * time.Second

func (m *Member) restore(journal []Batch) {
	for _, b := range journal {
		m.tidy(m.ledger.Merge(b.Records...))
		m.ledger.Advance(b.Horizon)
		maps.Copy(m.shared, b.Shared)
	}
	m.rewrite = true // which also clears away a write that was cut short
	if m.ledger.Count() > 0 {
		m.setMotion(held)
	}
}

// remember has records, which are in the ledger already, saved soon.
func (m *Member) remember(records []ledger.Record) {
	if m.cfg.Durable && !m.rewrite {
		m.unsaved = append(m.unsaved, records...)
		if len(m.unsaved) > m.ledger.Count() {
			m.unsaved, m.rewrite = nil, true
		}
	}
}

// save calls then once records, and all that the ledger holds, are on disk.
func (m *Member) save(records []ledger.Record, then func(error)) {
	if !m.cfg.Durable || len(records)+len(m.unsaved) == 0 && !m.rewrite && !m.sharedUnsaved {
		then(nil)
		return
	}
	const slack = 1000
	batch := &Batch{Whole: m.rewrite || m.written > m.ledger.Count()*3/2+slack, Horizon: m.ledger.Horizon()}
	if batch.Whole {
		m.unsaved, m.written = m.ledger.Select(func(*ledger.Record) bool { return true }), 0
	}
	if batch.Whole || m.sharedUnsaved {
		batch.Shared = maps.Clone(m.shared)
	}
	batch.Records = slices.Concat(m.unsaved, records)
	m.written += 1 + len(batch.Records)
	m.unsaved, m.rewrite, m.sharedUnsaved = nil, false, false
	m.out.Save, m.saving, m.saved, m.savedAt = batch, true, then, m.now
}

// saveRest saves what this robot did itself or learnt from others.
func (m *Member) saveRest() {
	due := m.saveErr == nil && (len(m.unsaved) > 0 || m.rewrite) || m.now-m.savedAt >= lazySave
	if m.cfg.Durable && !m.saving && due {
		m.save(nil, func(error) {})
	}
}

// Saved reports the end of the write that Output.Save asked for.
func (m *Member) Saved(err error) {
	if m.saving, m.saveErr = false, err; err != nil {
		m.unsaved, m.rewrite = nil, true
		m.complain("%v", err)
	}
	m.saved(err)
}
