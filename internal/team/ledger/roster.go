package ledger

import (
	"slices"
	"strings"

	"auction_routing/internal/mission"
)

// Whereabouts is where a robot was at some time.
type Whereabouts struct {
	Robot  string
	At     *mission.Point // nil if it did not know
	Time   Time
	Moment Moment // of two for one robot, the later stands
}

// Fact returns w as a ledger takes it in. Robots that have heard the same make the same fact.
func (w Whereabouts) Fact() Delta {
	r := Record{Kind: Enrolment, ID: w.Robot, Since: w.Time, Moment: w.Moment, Stamp: min(Stamp(w.Moment/1000), MaxCounter), Nowhere: w.At == nil}
	if w.At != nil {
		r.X, r.Y = w.At.X, w.At.Y
	}
	return Delta{Records: []Record{r}}
}

// Roster returns, by name, the last that was noted of every robot that the team has known.
func (l *Ledger) Roster() []Whereabouts {
	roster := make([]Whereabouts, len(l.roster.order))
	for i, r := range l.roster.order {
		roster[i] = Whereabouts{Robot: r.ID, Time: r.Since, Moment: r.Moment}
		if !r.Nowhere {
			roster[i].At = new(r.At())
		}
	}
	slices.SortFunc(roster, func(a, b Whereabouts) int { return strings.Compare(a.Robot, b.Robot) })
	return roster
}
