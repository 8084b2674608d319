package ledger

import (
	"cmp"
	"iter"
	"maps"
	"slices"
	"strings"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/fingerprint"
)

// Buckets is how many parts a ledger is compared in.
const Buckets = 256

// maxOpen leaves room for two halves of a split team that each took the limit.
const maxOpen = 2 * mission.MaxTargets

// Ledger is one robot's copy of the records.
type Ledger struct {
	buckets [Buckets]map[name]Record
	sums    [Buckets]uint64 // per bucket, of its records' digests
	digest  uint64
	count   [Receipt + 1]int

	open       map[Key]Record
	openDigest uint64

	clock   Stamp
	horizon Stamp // endings up to here are forgotten
}

type name struct {
	kind Kind
	id   string
}

func (r *Record) name() name { return name{r.Kind, r.ID} }
func (n name) bucket() int   { return int(fingerprint.Of(n.id).Sum() % Buckets) }

// New returns an empty ledger.
func New() *Ledger { return &Ledger{open: map[Key]Record{}} }

// Merge takes valid records in, and returns those that it changed.
func (l *Ledger) Merge(records ...Record) (changed []Record) {
	for _, r := range records {
		old, known := l.Find(r.Kind, r.ID)
		if known {
			if r = merge(old, r); r.digest() == old.digest() {
				continue
			}
			l.remove(old)
		} else if r.isOpen() && len(l.open) >= maxOpen || r.isEnding() && r.Ended <= l.horizon {
			continue
		}
		if !r.isEnding() || r.Ended > l.horizon {
			l.insert(r)
		}
		changed = append(changed, r)
	}
	l.forget()
	return changed
}

func (r *Record) isOpen() bool   { return r.Kind == Target && r.State == Open }
func (r *Record) isEnding() bool { return r.Kind == Target && r.State != Open }

func (l *Ledger) insert(r Record) {
	b := r.name().bucket()
	if l.buckets[b] == nil {
		l.buckets[b] = map[name]Record{}
	}
	l.buckets[b][r.name()] = r
	if r.isOpen() {
		l.open[r.Key()] = r
	}
	l.count[r.Kind]++
	l.clock = max(l.clock, r.Accepted, r.Ended)
	l.toggle(b, &r)
}

func (l *Ledger) remove(r Record) {
	b := r.name().bucket()
	delete(l.buckets[b], r.name())
	if r.isOpen() {
		delete(l.open, r.Key())
	}
	l.count[r.Kind]--
	l.toggle(b, &r)
}

func (l *Ledger) toggle(bucket int, r *Record) {
	digest := r.digest()
	l.sums[bucket] ^= digest
	l.digest ^= digest
	if r.isOpen() {
		l.openDigest ^= r.Terms()
	}
}

// Find returns the record with the given kind and id.
func (l *Ledger) Find(kind Kind, id string) (Record, bool) {
	n := name{kind, id}
	r, ok := l.buckets[n.bucket()][n]
	return r, ok
}

// Open returns the open target with the given key.
func (l *Ledger) Open(key Key) (Record, bool) {
	r, ok := l.open[key]
	return r, ok
}

// AllOpen yields the open targets in no fixed order.
func (l *Ledger) AllOpen() iter.Seq2[Key, Record] { return maps.All(l.open) }

// CountOpen returns the number of open targets.
func (l *Ledger) CountOpen() int { return len(l.open) }

// Count returns the number of records of all kinds.
func (l *Ledger) Count() int { return l.count[Target] + l.count[Switch] + l.count[Receipt] }

// On reports whether a switch is on.
func (l *Ledger) On(id string) bool {
	r, _ := l.Find(Switch, id)
	return r.State == Done
}

// Digest is equal in two ledgers when their records are.
func (l *Ledger) Digest() uint64 { return l.digest }

// OpenDigest is equal in two ledgers when their open targets are.
func (l *Ledger) OpenDigest() uint64 { return l.openDigest }

// Clock returns the newest stamp that the ledger has seen.
func (l *Ledger) Clock() Stamp { return l.clock }

// Summary returns a short digest of each bucket.
func (l *Ledger) Summary() []uint32 {
	summary := make([]uint32, Buckets)
	for b, sum := range l.sums {
		summary[b] = uint32(sum)
	}
	return summary
}

// Bucket returns the records of one bucket, in a fixed order.
func (l *Ledger) Bucket(b int) []Record {
	return slices.SortedFunc(maps.Values(l.buckets[b]), byName)
}

// Select returns the records for which keep is true, by kind and id.
func (l *Ledger) Select(keep func(*Record) bool) []Record {
	var records []Record
	var r Record
	for _, bucket := range &l.buckets {
		for _, r = range bucket {
			if keep(&r) {
				records = append(records, r)
			}
		}
	}
	slices.SortFunc(records, byName)
	return records
}

// Endings returns the remembered targets that have ended, oldest first.
func (l *Ledger) Endings() []Record {
	endings := l.Select((*Record).isEnding)
	slices.SortStableFunc(endings, func(a, b Record) int { return cmp.Compare(a.Ended, b.Ended) })
	return endings
}

func byName(a, b Record) int { return cmp.Or(cmp.Compare(a.Kind, b.Kind), strings.Compare(a.ID, b.ID)) }
