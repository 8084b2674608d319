package team

import (
	"cmp"
	"fmt"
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

// overwork is the problem of a team that has more patrols than it can keep up with. It names the one with the shortest period.
func overwork(jobs []JobStatus) string {
	var worst *JobStatus
	for i := range jobs {
		if j := &jobs[i]; j.Keeps != 0 && (worst == nil || j.Keeps < worst.Keeps) {
			worst = j
		}
	}
	if worst == nil {
		return ""
	}
	return fmt.Sprintf("the team has too much work to keep a period of %v, and can keep one of about %v; make `every` that long, or add robots",
		worst.Job.Every.Duration().Round(time.Second), worst.Keeps.Duration())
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

// overdue is what the mere passing of time has done to the open jobs.
type overdue struct {
	count     int // of those that it has made late
	countedAt time.Duration
	orderlyAt time.Duration // when none counted from a time that is still to come
}

// watchTimes has the status show it when time alone has changed it.
//
// It also mends a job or closed area that counts from the future, and so might wait for years. It was accepted by
// a robot with a wrong clock. If that robot does not move it to the team's clock in time, it counts from now.
func (m *Member) watchTimes() {
	o, now := &m.overdue, m.Clock()
	if !m.Ledger().Timed() {
		o.orderlyAt = m.now
	}
	if !m.Ledger().Timed() || m.now-o.countedAt < time.Second {
		return
	}
	count := 0
	for _, r := range m.Ledger().AllOpen() {
		if r.Overdue(now) || missed(&r, now) {
			count++
		}
	}
	m.out.Changed = m.out.Changed || count != o.count
	o.count, o.countedAt = count, m.now

	ahead := func(since ledger.Time) bool { return since.Sub(now) > sameTime }
	if !ahead(m.Ledger().Newest()) {
		o.orderlyAt = m.now
	} else if m.now-o.orderlyAt > m.cfg.PeerTimeout {
		m.announce(m.Ledger().Retime(func(since ledger.Time) ledger.Time {
			if ahead(since) {
				return now - since
			}
			return 0
		}))
	}
}
