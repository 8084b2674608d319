package ledger

import "slices"

// Retime moves the times of open jobs from one clock to another. It calls by with the time
// from which each counts, and moves that job by the result.
func (l *Ledger) Retime(by func(since Time) Time) (d Delta) {
	for n, records := range l.accepted.byName {
		for _, r := range records {
			if n.kind != Job || r.Since == 0 || by(r.Since) == 0 {
				continue
			}
			shift := by(r.Since)
			moved := *r
			moved.Retimed = min(r.Retimed+1, MaxCounter)
			moved.Since = min(max(r.Since+shift, 1), MaxTime)
			if r.KeptUp != 0 {
				moved.KeptUp = min(max(r.KeptUp+shift, 1), MaxTime)
			}
			d.Records = append(d.Records, moved)
		}
	}
	slices.SortFunc(d.Records, func(a, b Record) int { return a.Dot.compare(b.Dot) })
	return d
}

// Newest returns the latest time from which any open job counts, or zero.
func (l *Ledger) Newest() (newest Time) {
	if !l.Timed() {
		return 0
	}
	for _, r := range l.open {
		newest = max(newest, r.Since)
	}
	return newest
}
