package ledger

import (
	"cmp"
	"slices"

	"auction_routing/internal/team/fingerprint"
)

// Source is what numbers acceptances: one run of one node, or one message, on a
// topic or from `fleet`. All robots that get a message thus give its jobs the same dots,
// with no word between them. The lowest bit tells the two kinds apart.
type Source uint64

// RunSource returns the source of one incarnation of a robot.
func RunSource(robot string, incarnation uint64) Source {
	return Source(fingerprint.Of(robot).Number(incarnation).Sum() &^ 1)
}

// MessageSource returns the source of the message with the given fingerprint.
func MessageSource(message uint64) Source { return Source(message | 1) }

func (s Source) isMessage() bool { return s&1 == 1 }

// Dot names one acceptance.
type Dot struct {
	Source  Source `json:"source"`
	Counter uint64 `json:"counter"` // from 1
}

func (d Dot) compare(o Dot) int {
	return cmp.Or(cmp.Compare(d.Source, o.Source), cmp.Compare(d.Counter, o.Counter))
}

// maxDots bounds each list of dots in a record.
const maxDots = 8

// union returns the sorted dots of both lists, or the first few.
func union(a, b []Dot) []Dot {
	all := slices.Concat(a, b)
	slices.SortFunc(all, Dot.compare)
	all = slices.Compact(all)
	return all[:min(len(all), maxDots)]
}

// Stamp is a reading of the ledger's logical clock, which ticks at each ending.
// It decides only what is shown as newest and what is forgotten first.
type Stamp uint64

// MaxCounter bounds counters, versions and stamps. The last two stop there.
const MaxCounter = 1 << 53

// Range says that a source's acceptances from First to Last have ended.
type Range struct {
	Source Source `json:"source"`
	First  uint64 `json:"first"`
	Last   uint64 `json:"last"`
	Stamp  Stamp  `json:"stamp"` // of the latest of those endings
}

func (d Dot) endedAt(stamp Stamp) Range { return Range{d.Source, d.Counter, d.Counter, stamp} }

func (r Range) digest() uint64 {
	return fingerprint.Of().Number(uint64(r.Source)).Number(r.First).Number(r.Last).Number(uint64(r.Stamp)).Sum()
}

// compact joins the ranges that touch.
func compact(ranges []Range) []Range {
	slices.SortFunc(ranges, func(a, b Range) int { return Dot{a.Source, a.First}.compare(Dot{b.Source, b.First}) })
	var joined []Range
	for _, r := range ranges {
		n := len(joined) - 1
		if n >= 0 && joined[n].Source == r.Source && r.First <= joined[n].Last+1 {
			joined[n].Last, joined[n].Stamp = max(joined[n].Last, r.Last), max(joined[n].Stamp, r.Stamp)
		} else {
			joined = append(joined, r)
		}
	}
	return joined
}
