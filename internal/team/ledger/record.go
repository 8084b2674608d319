// Package ledger is the team's shared memory of targets and how they ended.
// Records merge in any order and any number of times to the same result, so
// robots can pass them on over any network and never need to take turns.
package ledger

import (
	"cmp"
	"errors"
	"fmt"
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
	Switch       // a setting of the team; State is Done while it is on
	Receipt      // a latched message that has been acted on
)

// State is how far a target has come. Of two accounts, the higher one stands.
type State uint8

// The states of a target.
const (
	Open State = iota
	Failed
	Cancelled
	Done
)

func (s State) String() string { return [...]string{"open", "failed", "cancelled", "done"}[s] }

// Stamp is a reading of the ledger's logical clock, which ticks when targets
// are accepted or end. No robot's own clock enters into it.
type Stamp uint64

// Key names a target at a place: moving a target changes its key.
type Key uint64

const (
	// MaxFailures is how many robots try a target before it ends as failed.
	MaxFailures = 3
	// MaxCounter bounds versions, stamps and other counters from the network.
	MaxCounter = 1 << 62
)

// Record is the newest that is known of one target, switch or receipt. It is
// also the message Record, and a line of the journal.
type Record struct {
	Kind     Kind         `json:"kind,omitempty"`
	ID       string       `json:"id"`
	Version  uint64       `json:"version"` // rises when a target is changed or sent again
	State    State        `json:"state,omitempty"`
	Accepted Stamp        `json:"accepted"`
	Ended    Stamp        `json:"ended,omitempty"`
	X        float64      `json:"x"`
	Y        float64      `json:"y"`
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

func (r *Record) digest() uint64 {
	return fingerprint.Of(r.Robot, r.Note).Number(r.Terms()).Number(uint64(r.Kind)<<8 | uint64(r.State)).
		Number(uint64(r.Accepted)).Number(uint64(r.Ended)).Sum()
}

// merge joins two accounts of one id. It is commutative, associative and idempotent.
func merge(a, b Record) Record {
	if order := cmp.Or(cmp.Compare(a.Version, b.Version), cmp.Compare(a.Content(), b.Content())); order != 0 {
		if order < 0 {
			return b
		}
		return a
	}
	if cmp.Or(cmp.Compare(a.State, b.State), cmp.Compare(a.Ended, b.Ended),
		strings.Compare(a.Robot, b.Robot), strings.Compare(a.Note, b.Note)) < 0 {
		a, b = b, a
	}
	a.Accepted = min(a.Accepted, b.Accepted)
	a.FailedBy = failures(a.FailedBy, b.FailedBy...)
	return a
}

func failures(robots []string, more ...string) []string {
	all := slices.Concat(robots, more)
	slices.Sort(all)
	all = slices.Compact(all)
	return all[:min(len(all), MaxFailures)]
}

// Validate names the first thing that is wrong with a record from outside.
func (r *Record) Validate() error {
	target := r.Target()
	if err := target.Validate(); err != nil {
		return err
	}
	switch {
	case r.Kind > Receipt || r.State > Done:
		return fmt.Errorf("kind %d or state %d is unknown", r.Kind, r.State)
	case max(r.Version, uint64(r.Accepted), uint64(r.Ended)) > MaxCounter:
		return errors.New("a counter is out of range")
	case !r.HasYaw && r.Yaw != 0:
		return errors.New("yaw is set without has_yaw")
	case len(r.FailedBy) > MaxFailures || !slices.Equal(r.FailedBy, failures(r.FailedBy)):
		return errors.New("failed_by is not a short sorted list")
	}
	for _, text := range slices.Concat(r.FailedBy, []string{cmp.Or(r.Robot, "-"), cmp.Or(r.Note, "-")}) {
		if err := mission.ValidateName("robot or note", text); err != nil {
			return err
		}
	}
	return nil
}
