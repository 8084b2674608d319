package journal

import (
	"maps"
	"slices"
	"strings"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/ledger"
)

// In version 1 an id had one record, of which the highest version stood, and
// endings up to a horizon were forgotten.

type batch1 struct {
	Records []record1         `json:"records"`
	Horizon uint64            `json:"horizon"`
	Shared  map[string]uint64 `json:"shared"` // of no more use
}

type record1 struct {
	Kind     ledger.Kind  `json:"kind"`
	ID       string       `json:"id"`
	Version  uint64       `json:"version"`
	State    ledger.State `json:"state"` // done, for a switch that is on
	Accepted uint64       `json:"accepted"`
	Ended    uint64       `json:"ended"`
	X        float64      `json:"x"`
	Y        float64      `json:"y"`
	HasYaw   bool         `json:"has_yaw"`
	Yaw      float64      `json:"yaw"`
	Dwell    mission.Cost `json:"dwell_us"`
	Priority int32        `json:"priority"`
	Requires []string     `json:"requires"`
	FailedBy []string     `json:"failed_by"`
	Robot    string       `json:"robot"`
	Note     string       `json:"note"`
}

// Validate names the first thing that is wrong with b.
func (b *batch1) Validate() error {
	for i := range b.Records {
		facts := b.Records[i].facts()
		if err := facts.Validate(); err != nil {
			return err
		}
	}
	return nil
}

// migrate returns the facts of a whole journal of version 1.
func migrate(batches []batch1) (all ledger.Delta) {
	newest := map[string]record1{}
	var horizon uint64
	forgotten := func(r *record1) bool { return r.Kind == ledger.Job && r.State != ledger.Open && r.Ended <= horizon }
	for _, b := range batches {
		// The horizon comes first: a forgotten id starts again from version 1.
		horizon = max(horizon, b.Horizon)
		for _, r := range b.Records {
			name := string(rune(r.Kind)) + r.ID
			if old, known := newest[name]; !known || forgotten(&old) || r.supersedes(&old) {
				newest[name] = r
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(newest)) {
		r := newest[name]
		all.Append(r.facts())
	}
	return all
}

// supersedes reports whether r, which was written after old, stands in its place.
func (r *record1) supersedes(old *record1) bool {
	if r.Version != old.Version {
		return r.Version > old.Version
	}
	a, b := r.record(), old.record()
	return a.Content() != b.Content() || r.State > old.State || r.State == old.State && len(r.FailedBy) >= len(old.FailedBy)
}

func (r *record1) record() ledger.Record {
	return ledger.Record{
		Kind: r.Kind, ID: r.ID, Version: min(max(r.Version, 1), ledger.MaxCounter/2), State: r.State,
		Stop: ledger.Stop{X: r.X, Y: r.Y, HasYaw: r.HasYaw, Yaw: r.Yaw, Dwell: r.Dwell}, Priority: r.Priority,
		Requires: r.Requires, FailedBy: r.FailedBy, Note: r.Note,
	}
}

// facts names r after its content and version. Every robot that upgrades thus
// gives one target the same dot, and an ending in one journal ends it in the others.
func (r *record1) facts() ledger.Delta {
	record := r.record()
	stamp := ledger.Stamp(min(max(r.Accepted, r.Ended), ledger.MaxCounter))
	switch r.Kind {
	case ledger.Receipt: // named by publisher and time, of which only the time is the same everywhere
		return ledger.Delta{Records: []ledger.Record{{Kind: r.Kind, ID: r.ID[strings.LastIndex(r.ID, "-")+1:], Stamp: stamp}}}
	case ledger.Switch: // of two settings with one version, on wins
		source, counter := ledger.RunSource(r.ID, 0), 2*record.Version
		if r.State == ledger.Done {
			return ledger.Delta{Records: []ledger.Record{{Kind: r.Kind, ID: r.ID, Dot: ledger.Dot{Source: source, Counter: counter}}}}
		}
		return ledger.Delta{Ended: []ledger.Range{{Source: source, First: 1, Last: counter - 1, Stamp: stamp}}}
	default:
	}
	record.Dot = ledger.Dot{Source: ledger.MessageSource(record.Content()), Counter: record.Version}
	if r.State == ledger.Open {
		return ledger.Delta{Records: []ledger.Record{record}}
	}
	record.Stamp, record.Robot = stamp, r.Robot
	return ledger.Delta{
		Records: []ledger.Record{record}, Ended: []ledger.Range{{Source: record.Dot.Source, First: 1, Last: record.Version, Stamp: stamp}},
	}
}
