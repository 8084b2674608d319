package ledger

import (
	"cmp"
	"slices"
)

// A ledger stays bounded by forgetting its oldest endings, switches and receipts.
const (
	MaxEndings  = 4096
	keptEndings = MaxEndings - 256 // forgetting in batches keeps it rare
	maxOfKind   = 1024             // switches, and as many receipts
)

// Horizon returns the stamp up to which endings are forgotten. Records must
// not be merged from a ledger with an earlier horizon: it may hold as open what
// has ended and been forgotten here.
func (l *Ledger) Horizon() Stamp { return l.horizon }

func (l *Ledger) forget() {
	if l.count[Target]-len(l.open) > MaxEndings {
		endings := l.Endings()
		l.Advance(endings[len(endings)-keptEndings-1].Ended)
	}
	for _, kind := range [...]Kind{Switch, Receipt} {
		if l.count[kind] <= maxOfKind {
			continue
		}
		records := l.Select(func(r *Record) bool { return r.Kind == kind })
		slices.SortStableFunc(records, func(a, b Record) int { return cmp.Compare(a.Accepted, b.Accepted) })
		for _, r := range records[:len(records)-maxOfKind] {
			l.remove(r)
		}
	}
}

// Advance moves the horizon forward.
func (l *Ledger) Advance(horizon Stamp) {
	if horizon <= l.horizon {
		return
	}
	l.horizon, l.clock = horizon, max(l.clock, horizon)
	for _, r := range l.Select(func(r *Record) bool { return r.isEnding() && r.Ended <= horizon }) {
		l.remove(r)
	}
}

// Rebase is Advance for a robot that has been away so long that a teammate has
// forgotten endings which it never heard of. The two last agreed at the stamp
// shared. The open targets from before then are dropped and returned, since the
// teammate still has those that have not ended. Newer records stay.
func (l *Ledger) Rebase(horizon, shared Stamp) (dropped []Record) {
	for _, r := range l.Select(func(r *Record) bool { return r.Kind == Target }) {
		switch {
		case r.isOpen() && r.Accepted <= shared:
			l.remove(r)
			dropped = append(dropped, r)
		case r.isEnding() && r.Ended > shared && r.Ended <= horizon:
			l.remove(r)
			r.Ended = horizon + 1
			l.insert(r)
		}
	}
	l.Advance(horizon)
	return dropped
}
