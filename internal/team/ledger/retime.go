package ledger

import "slices"

// Retime moves the times of open jobs and closed areas from one clock to another. It calls by with the time
// from which each counts, and moves that job by the result.
func (l *Ledger) Retime(by func(since Time) Time) (d Delta) {
	for _, records := range l.accepted.byName {
		for _, r := range records {
			if moved := *r; moved.retime(by) {
				d.Records = append(d.Records, moved)
			}
		}
	}
	slices.SortFunc(d.Records, func(a, b Record) int { return a.Dot.compare(b.Dot) })
	return d
}

// Retimed is Retime for the jobs of a change that is yet to be merged.
func (d Delta) Retimed(by func(since Time) Time) Delta {
	d.Records = slices.Clone(d.Records)
	for i := range d.Records {
		d.Records[i].retime(by)
	}
	return d
}

// retime moves the times of a job, and reports whether it has.
func (r *Record) retime(by func(since Time) Time) bool {
	if r.Kind != Job && r.Kind != AreaClosing || r.Since == 0 || by(r.Since) == 0 {
		return false
	}
	shift := by(r.Since)
	r.Retimed = min(r.Retimed+1, MaxCounter)
	r.Since = min(max(r.Since+shift, 1), MaxTime)
	if r.KeptUp != 0 {
		r.KeptUp = min(max(r.KeptUp+shift, 1), MaxTime)
	}
	return true
}

// Newest returns the latest time from which any open job or closed area counts, or zero.
func (l *Ledger) Newest() (newest Time) {
	if !l.Timed() {
		return 0
	}
	for _, r := range l.open {
		newest = max(newest, r.Since)
	}
	for _, c := range l.closedAreas {
		newest = max(newest, c.Since)
	}
	return newest
}
