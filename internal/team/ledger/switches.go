package ledger

import (
	"cmp"
	"slices"
)

// On reports whether a switch is on.
func (l *Ledger) On(id string) bool { return len(l.accepted.byName[name{Switch, id}]) > 0 }

// TurnOn turns a switch on, until a later TurnOff that knows of this.
func (l *Ledger) TurnOn(id string, o Order) (Delta, error) {
	if l.marked(id) > o.Given {
		return Delta{}, ErrOvertaken
	}
	dot := o.dot(0)
	if o.ID == 0 {
		// With a source of its own, a later turning-on stands for the earlier ones and need not end them.
		l.switches++
		dot = l.unused(l.switches, func(run Source) Source { return RunSource(id, uint64(run)) })
	}
	return Setting{id, dot, o.Given}.Fact(), nil
}

// TurnOff ends every turning-on of a switch that the ledger knows of.
func (l *Ledger) TurnOff(id string, o Order) (d Delta, err error) {
	if l.acceptedAfter(name{Switch, id}, o) {
		return d, ErrOvertaken
	}
	d.Records = []Record{l.mark(id, o)}
	for _, r := range l.accepted.byName[name{Switch, id}] {
		d.Ended = append(d.Ended, r.ends(l.clock)...)
	}
	d.Ended = compact(d.Ended)
	return d, nil
}

// Setting is the record of a switch that is on, in a form that is small enough for every heartbeat. See msg/Setting.
type Setting struct {
	ID     string
	Dot    Dot
	Moment Moment
}

// Setting returns the last turning-on of a switch, if it is on.
func (l *Ledger) Setting(id string) (s Setting, on bool) {
	if !l.On(id) {
		return s, false
	}
	last := slices.MaxFunc(l.accepted.byName[name{Switch, id}], func(a, b *Record) int {
		return cmp.Or(cmp.Compare(a.Moment, b.Moment), a.Dot.compare(b.Dot))
	})
	return Setting{id, last.Dot, last.Moment}, true
}

// Fact returns the setting as a ledger takes it in.
func (s Setting) Fact() Delta {
	return Delta{Records: []Record{{Kind: Switch, ID: s.ID, Dot: s.Dot, Moment: s.Moment}}}
}
