package ledger

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/fingerprint"
)

// Kind tells the three sorts of record apart.
type Kind uint8

// The kinds of record.
const (
	Target  Kind = iota
	Switch       // a setting of the team has been turned on
	Receipt      // a latched message has been obeyed
)

// State is how far a target has come. Of two endings of one acceptance, the higher one stands.
type State uint8

// The states of a target.
const (
	Open State = iota
	Failed
	Cancelled
	Done
)

func (s State) String() string { return [...]string{"open", "failed", "cancelled", "done"}[s] }

// Key names a target at a place: moving a target changes its key.
type Key uint64

// MaxFailures is how many robots try a target before it ends as failed.
const MaxFailures = 3

// Record is an acceptance, or else a note for the history: how a target ended, or
// a receipt. It is also the message Record, and part of a line of the journal.
type Record struct {
	Kind Kind   `json:"kind,omitempty"`
	ID   string `json:"id"`
	Dot  Dot    `json:"dot,omitzero"` // of the acceptance

	// Aliases are further names of the acceptance, which has ended once any has; see Ledger.Compact.
	Aliases []Dot `json:"aliases,omitempty"`
	// Replaces names the acceptances of the same id that this one takes the place of.
	Replaces []Dot `json:"replaces,omitempty"`
	// Sent is the time of the newest message on a topic that this is or replaces.
	Sent int64 `json:"sent,omitempty"`

	Version uint64 `json:"version,omitempty"` // for users: it rises when a target is changed or sent again
	State   State  `json:"state,omitempty"`
	Stamp   Stamp  `json:"stamp,omitempty"` // of an ending or a receipt

	X        float64      `json:"x,omitempty"`
	Y        float64      `json:"y,omitempty"`
	HasYaw   bool         `json:"has_yaw,omitempty"`
	Yaw      float64      `json:"yaw,omitempty"`
	Dwell    mission.Cost `json:"dwell_us,omitempty"`
	Priority int32        `json:"priority,omitempty"`
	Requires []string     `json:"requires,omitempty" ros:"required_capabilities"`
	FailedBy []string     `json:"failed_by,omitempty"` // sorted
	Robot    string       `json:"robot,omitempty"`     // who visited it
	Note     string       `json:"note,omitempty"`      // why a robot failed
}

func recordOf(t mission.Target) Record {
	r := Record{
		ID: t.ID, X: t.At.X, Y: t.At.Y, Dwell: t.Dwell, Priority: t.Priority,
		Requires: slices.Compact(slices.Sorted(slices.Values(t.Requires))),
	}
	if t.Yaw != nil {
		r.HasYaw, r.Yaw = true, *t.Yaw
	}
	return r
}

// At returns where the target lies.
func (r *Record) At() mission.Point { return mission.Point{X: r.X, Y: r.Y} }

// Target returns the target that r describes.
func (r *Record) Target() mission.Target {
	t := mission.Target{ID: r.ID, At: r.At(), Dwell: r.Dwell, Priority: r.Priority, Requires: r.Requires}
	if r.HasYaw {
		t.Yaw = new(r.Yaw)
	}
	return t
}

// Key returns the name by which bids refer to the target.
func (r *Record) Key() Key { return Key(fingerprint.Of(r.ID).Float(r.X).Float(r.Y).Sum()) }

// Terms returns a number that changes with anything that could change a bid.
func (r *Record) Terms() uint64 {
	return fingerprint.Of(r.FailedBy...).Number(r.Content()).Number(r.Version).Sum()
}

// Content names the target as its sender described it.
func (r *Record) Content() uint64 {
	f := fingerprint.Of(r.ID).Float(r.X).Float(r.Y).Number(uint64(r.Dwell)).Number(uint64(r.Priority))
	if r.HasYaw {
		f = f.Text("").Float(r.Yaw)
	}
	return f.Text(r.Requires...).Sum()
}

// Same reports whether two records describe the same target. It allows for rounding:
// amd64 and arm64 get different last bits from one quaternion, or one transform.
func (r *Record) Same(o *Record) bool {
	const rounding = 1e-7 // metres or radians
	turn := math.Remainder(r.Yaw-o.Yaw, 2*math.Pi)
	return r.ID == o.ID && r.HasYaw == o.HasYaw && r.Dwell == o.Dwell && r.Priority == o.Priority &&
		slices.Equal(r.Requires, o.Requires) && math.Abs(r.X-o.X) <= rounding && math.Abs(r.Y-o.Y) <= rounding &&
		(r.Yaw == o.Yaw || math.Abs(turn) <= rounding)
}

func (r *Record) isAcceptance() bool { return r.Kind != Receipt && r.State == Open }

func (r *Record) needsAlias() bool {
	return r.Kind == Target && r.State == Open && r.Dot.Source.isMessage() && len(r.Aliases) == 0
}

// names returns all dots of the acceptance.
func (r *Record) names() []Dot { return append([]Dot{r.Dot}, r.Aliases...) }

// ends returns what must be said to end the acceptance.
func (r *Record) ends(stamp Stamp) []Range {
	if r.Kind == Switch { // a later turning-on from one source stands for the earlier ones too
		return []Range{{r.Dot.Source, 1, r.Dot.Counter, stamp}}
	}
	var ranges []Range
	for _, dot := range append(r.names(), r.Replaces...) {
		ranges = append(ranges, dot.endedAt(stamp))
	}
	return ranges
}

func (r *Record) digest() uint64 {
	f := fingerprint.Of(r.Robot, r.Note).Number(r.Terms()).Number(uint64(r.Kind)<<16 | uint64(r.State)<<8 | uint64(len(r.Aliases))).
		Number(uint64(r.Stamp)).Number(uint64(r.Sent))
	for _, dots := range [...][]Dot{{r.Dot}, r.Aliases, r.Replaces} {
		for _, dot := range dots {
			f = f.Number(uint64(dot.Source)).Number(dot.Counter)
		}
	}
	return f.Sum()
}

// mergeAcceptances joins two accounts of one acceptance. Those of a message on a
// topic may differ, since each robot judged it, and transformed it, for itself.
func mergeAcceptances(a, b Record) Record {
	if cmp.Or(cmp.Compare(a.Dot.Counter, b.Dot.Counter), cmp.Compare(a.Content(), b.Content())) < 0 {
		a, b = b, a
	}
	a.Aliases, a.Replaces = union(a.Aliases, b.Aliases), union(a.Replaces, b.Replaces)
	a.Version, a.Sent, a.Note = max(a.Version, b.Version), max(a.Sent, b.Sent), max(a.Note, b.Note)
	a.FailedBy = failures(a.FailedBy, b.FailedBy...)
	return a
}

// mergeNotes keeps the later of two endings of one id, or of two receipts. If both
// end one acceptance, as after a split, a visit counts for more than its order.
func mergeNotes(a, b Record) Record {
	order := cmp.Compare(a.Stamp, b.Stamp)
	if a.Dot == b.Dot {
		order = cmp.Or(cmp.Compare(a.State, b.State), order)
	}
	order = cmp.Or(order, cmp.Compare(a.State, b.State), a.Dot.compare(b.Dot), strings.Compare(a.Robot, b.Robot),
		strings.Compare(a.Note, b.Note), cmp.Compare(a.Content(), b.Content()), slices.Compare(a.FailedBy, b.FailedBy))
	if order < 0 {
		a, b = b, a
	}
	a.Stamp, a.Version = max(a.Stamp, b.Stamp), max(a.Version, b.Version)
	return a
}

func failures(robots []string, more ...string) []string {
	all := slices.Concat(robots, more)
	slices.Sort(all)
	all = slices.Compact(all)
	return all[:min(len(all), MaxFailures)]
}
