package ledger

import (
	"errors"
	"fmt"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/fingerprint"
)

// Order says which order asks for a change, and when it was given.
//
// An order may wait in a queue, or reach several robots because an answer was lost. Two rules make that harmless.
// The dots that it makes come from its ID, so all copies make the same facts, and those never come back once they
// have ended. And it changes nothing that has a later moment than its own.
type Order struct {
	ID    uint64 // the same in every copy; zero if there can be no copies
	Given Moment
}

// ErrOvertaken refuses an order that would undo a later one.
var ErrOvertaken = errors.New("it came too late: a later order has overtaken it. Give it again if you still want it")

func overtaken(id string) Verdict {
	return Verdict{ID: id, Outcome: Refused, Message: ErrOvertaken.Error()}
}

// dot returns the name of the nth thing that the order makes. It is zero if the order has no ID.
func (o Order) dot(n int) Dot {
	if o.ID == 0 {
		return Dot{}
	}
	return Dot{MessageSource(fingerprint.Of("order").Number(o.ID).Sum()), uint64(n + 1)}
}

// Subject returns the id of a switch or a mark that is about one robot or job.
// It holds the name, or its fingerprint if that would not fit an id.
func Subject(kind, name string) string {
	if id := kind + " " + name; id == mission.Plain(id) {
		return id
	}
	return fmt.Sprintf("%s#%x", kind, fingerprint.Of(name).Sum())
}

// mark returns the note that o was the last order on a subject. An order
// that only ends things would otherwise leave no moment to compare with.
func (l *Ledger) mark(subject string, o Order) Record {
	return Record{Kind: Mark, ID: subject, Moment: o.Given, Stamp: l.tick()}
}

// marked returns when the last order on a subject was given, or zero.
func (l *Ledger) marked(subject string) Moment {
	if mark := l.marks.byID[subject]; mark != nil {
		return mark.Moment
	}
	return 0
}

// acceptedAfter reports whether any open acceptance of a name is from after o was given.
func (l *Ledger) acceptedAfter(n name, o Order) bool {
	return slices.ContainsFunc(l.accepted.byName[n], func(r *Record) bool {
		return max(r.Moment, l.heard[r.Dot.Source]) > o.Given
	})
}

// Heard notes that a message on a topic has come just now. Each robot hears it at a moment
// of its own, so that is kept out of the facts, which must be equal at all robots.
func (l *Ledger) Heard(message Origin) {
	const most = 1024
	if _, known := l.heard[message.source()]; known {
		return
	}
	if len(l.heardOrder) == most {
		delete(l.heard, l.heardOrder[0])
		l.heardOrder = l.heardOrder[1:]
	}
	l.heard[message.source()] = l.Moments.Next()
	l.heardOrder = append(l.heardOrder, message.source())
}
