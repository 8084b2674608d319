package ledger

import (
	"maps"
	"slices"

	"auction_routing/internal/team/fingerprint"
)

// A ledger is compared in buckets. Ranges change at every ending, so they have
// buckets of their own, which are cheap to send again.
const (
	buckets       = 256
	recordBuckets = 192
)

// index files all facts by bucket, under their digests.
type index struct {
	records [recordBuckets]map[uint64]*Record
	ranges  [buckets - recordBuckets]map[uint64]Range
	sums    [buckets]uint64
	digest  uint64
	count   int
}

func (x *index) toggleRecord(r *Record) {
	b := fingerprint.Of(r.ID).Sum() % recordBuckets
	toggle(x, int(b), &x.records[b], r.digest(), r)
}

func (x *index) toggleRange(r Range) {
	const neighbours = 256 // ranges that may join mostly share a bucket
	b := (uint64(r.Source>>1) + r.First/neighbours) % uint64(len(x.ranges))
	toggle(x, recordBuckets+int(b), &x.ranges[b], r.digest(), r)
}

// toggle files a fact, or takes it out if it is there.
func toggle[T any](x *index, bucket int, facts *map[uint64]T, digest uint64, fact T) {
	x.sums[bucket] ^= digest
	x.digest ^= digest
	if _, filed := (*facts)[digest]; filed {
		delete(*facts, digest)
		x.count--
		return
	}
	if *facts == nil {
		*facts = map[uint64]T{}
	}
	(*facts)[digest] = fact
	x.count++
}

// bucket returns the facts of one bucket, in a fixed order.
func (x *index) bucket(b int) (d Delta) {
	if b < recordBuckets {
		for _, digest := range slices.Sorted(maps.Keys(x.records[b])) {
			d.Records = append(d.Records, *x.records[b][digest])
		}
		return d
	}
	ranges := x.ranges[b-recordBuckets]
	for _, digest := range slices.Sorted(maps.Keys(ranges)) {
		d.Ended = append(d.Ended, ranges[digest])
	}
	return d
}

// summary returns a short digest of each bucket.
func (x *index) summary() []uint32 {
	summary := make([]uint32, buckets)
	for b, sum := range &x.sums {
		summary[b] = uint32(sum)
	}
	return summary
}
