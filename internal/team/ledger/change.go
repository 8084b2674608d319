package ledger

import (
	"fmt"

	"auction_routing/internal/mission"
)

// The methods in this file return the records that make a change, and leave the
// ledger as it is. The caller can then save the records before it merges them.

// Outcome is what became of one target of a request. Programs may compare these strings.
type Outcome string

// The outcomes of adding and cancelling.
const (
	Added        Outcome = "added"
	Changed      Outcome = "changed"
	Unchanged    Outcome = "unchanged"
	Reopened     Outcome = "reopened"
	AlreadyEnded Outcome = "already_ended"
	Removed      Outcome = "cancelled"
	Refused      Outcome = "refused"
)

// Verdict is the answer for one target of a request.
type Verdict struct {
	ID      string
	Outcome Outcome
	Version uint64
	State   string // with AlreadyEnded
	Message string
}

// Add adds targets, or replaces them by id. A target that has ended is opened
// again only if it differs, or again is set. A bad target is refused alone.
func (l *Ledger) Add(targets []mission.Target, again bool) ([]Record, []Verdict) {
	var records []Record
	verdicts := make([]Verdict, len(targets))
	seen := make(map[string]bool, len(targets))
	room := mission.MaxTargets - len(l.open)
	for i, t := range targets {
		if err := t.Validate(); err != nil {
			verdicts[i] = Verdict{ID: mission.Plain(t.ID), Outcome: Refused, Message: err.Error()}
			continue
		}
		r := recordOf(t)
		old, known := l.Find(Target, t.ID)
		same, open := known && old.Content() == r.Content(), known && old.State == Open
		v := Verdict{ID: t.ID, Outcome: Added, Version: old.Version + 1}
		switch {
		case seen[t.ID]:
			v = Verdict{ID: t.ID, Outcome: Refused, Message: "an earlier target of the same message has this id"}
		case same && open:
			v.Outcome, v.Version = Unchanged, old.Version
		case same && !again:
			v = alreadyEnded(&old)
			v.Message += "; set again for another visit"
		case open:
			v.Outcome = Changed
		case room <= 0:
			v = Verdict{ID: t.ID, Outcome: Refused, Message: fmt.Sprintf("the team has its limit of %d open targets", mission.MaxTargets)}
		case known:
			v.Outcome = Reopened
		}
		seen[t.ID], verdicts[i] = true, v
		if v.Outcome == Added || v.Outcome == Reopened {
			room--
		} else if v.Outcome != Changed {
			continue
		}
		r.Version, r.Accepted = v.Version, l.clock+1
		records = append(records, r)
	}
	return records, verdicts
}

func alreadyEnded(r *Record) Verdict {
	return Verdict{r.ID, AlreadyEnded, r.Version, r.State.String(), "it is " + r.State.String()}
}

// Cancel ends the targets with the given ids.
func (l *Ledger) Cancel(ids []string) ([]Record, []Verdict) {
	var records []Record
	verdicts := make([]Verdict, len(ids))
	for i, id := range ids {
		switch r, known := l.Find(Target, id); {
		case !known:
			verdicts[i] = Verdict{ID: mission.Plain(id), Outcome: Refused, Message: "no target has this id"}
		case r.State != Open:
			verdicts[i] = alreadyEnded(&r)
		default:
			verdicts[i] = Verdict{ID: id, Outcome: Removed, Version: r.Version}
			r.State, r.Ended = Cancelled, l.clock+1+Stamp(len(records))
			records = append(records, r)
		}
	}
	return records, verdicts
}

// Visit ends the open target r as done.
func (l *Ledger) Visit(r Record, robot string) Record {
	r.State, r.Ended, r.Robot, r.Note = Done, l.clock+1, robot, ""
	return r
}

// Blame notes that robot could not visit the open target r, which is left to others.
func (l *Ledger) Blame(r Record, robot, why string) Record {
	r.FailedBy, r.Note = failures(r.FailedBy, robot), mission.Plain(why)
	if len(r.FailedBy) == MaxFailures {
		return l.GiveUp(r)
	}
	return r
}

// GiveUp ends the open target r as failed.
func (l *Ledger) GiveUp(r Record) Record {
	r.State, r.Ended = Failed, l.clock+1
	return r
}

// Flip sets a switch. It outranks every setting that this ledger has seen.
func (l *Ledger) Flip(id string, on bool) Record {
	old, _ := l.Find(Switch, id)
	r := Record{Kind: Switch, ID: id, Version: old.Version + 1, Accepted: l.clock + 1}
	if on {
		r.State = Done
	}
	return r
}

// Sign notes that the latched message with the given id has been acted on.
func (l *Ledger) Sign(id string) Record { return Record{Kind: Receipt, ID: id, Accepted: l.clock + 1} }
