package team

import (
	"cmp"
	"time"

	"auction_routing/internal/team/auction"
	"auction_routing/internal/team/ledger"
)

// foresee fills in when an open job's next stop is planned, when it is due, and whether it is late.
func (m *Member) foresee(t *JobStatus, r *ledger.Record, planned []auction.Stop) {
	now := m.Clock()
	for _, s := range planned {
		i := s.Key.Index()
		if i == t.Made {
			t.Arrival = s.Arrival
		}
		t.Late = t.Late || i >= t.Made && i < r.Stops() && s.Late > 0 && r.Deadline(i) != 0
	}
	for i := r.Stops() - 1; i >= t.Made; i-- {
		if r.Deadline(i) != 0 {
			t.Due = cmp.Or(r.Deadline(i).Sub(now), -1)
		}
	}
	if r.Every != 0 && t.Due == 0 {
		t.Due = cmp.Or(r.KeptUp.Add(r.Every).Sub(now), -1)
	}
	t.Late, t.Overdue = t.Late || missed(r, now), r.Overdue(now)
}

// missed reports whether a stop is past its deadline by more than a visit that began in time could last.
func missed(r *ledger.Record, now ledger.Time) bool {
	for i := int(r.Made); i < r.Stops(); i++ {
		if r.Misses(i, now.Add(-r.StopAt(i).Dwell)) {
			return true
		}
	}
	return false
}

// overdue counts the jobs that the mere passing of time has made late.
type overdue struct {
	count     int
	countedAt time.Duration
}

// noteOverdue has the status show it when time alone has changed it.
func (m *Member) noteOverdue() {
	if !m.Ledger().Timed() || m.now-m.overdue.countedAt < time.Second {
		return
	}
	count := 0
	for _, r := range m.Ledger().AllOpen() {
		if r.Overdue(m.Clock()) || missed(&r, m.Clock()) {
			count++
		}
	}
	m.out.Changed = m.out.Changed || count != m.overdue.count
	m.overdue = overdue{count, m.now}
}
