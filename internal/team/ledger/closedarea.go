package ledger

import (
	"fmt"
	"slices"
	"strings"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// ClosedArea is a closure that an operator has ordered. It may be yet to begin.
type ClosedArea struct {
	ID      string
	Outline []mission.Point
	Pieces  []travel.Area // which make up the same
	Since   Time          // when it was ordered
	From    Time
	Until   Time // zero if it stays closed until an operator reopens it
	AtOnce  bool // it was closed as the order was given
}

// ClosesIn returns how long it stays open. One that was closed at once stays so even if the team's clock is set back, as after a power cut.
func (c *ClosedArea) ClosesIn(now Time) mission.Cost {
	if c.AtOnce {
		return 0
	}
	return c.From.Sub(now)
}

func (c ClosedArea) timed() bool { return !c.AtOnce || c.Until != 0 }

// ClosedAreas returns them by id. The list is never changed, only replaced.
func (l *Ledger) ClosedAreas() []ClosedArea { return l.closedAreas }

func closureSubject(id string) string { return Subject("closure", id) }

// CloseAreas adds the request's closures, or replaces them by id.
func (l *Ledger) CloseAreas(q *Request, now Time) (d Delta, err error) {
	count, seen := len(l.closedAreas), map[string]bool{}
	for i, c := range q.Closures {
		r := Record{Kind: AreaClosing, ID: c.ID, Dot: q.dot(len(q.Jobs) + i), Moment: q.Order.Given, Since: now, Area: flatten(c.Area)}
		r.Earliest, r.Latest = c.Earliest, c.Latest
		if l.accepted.current(r.name()) == nil {
			count++
		}
		switch err := c.Validate(); {
		case err != nil:
			return Delta{}, fmt.Errorf("the closure %q is refused: %w", mission.Plain(c.ID), err)
		case seen[c.ID]:
			return Delta{}, fmt.Errorf("two closures have the id %q", c.ID)
		case count > mission.MaxClosures:
			return Delta{}, fmt.Errorf("the closure %q is refused: the team has its limit of %d closed areas", c.ID, mission.MaxClosures)
		case q.Topic == nil && (l.marked(closureSubject(c.ID)) > q.Order.Given || l.acceptedAfter(r.name(), q.Order)):
			return Delta{}, ErrOvertaken
		}
		seen[c.ID] = true
		l.supersede(&d, r)
	}
	d.Ended = compact(d.Ended)
	return d, nil
}

// ReopenAreas ends the closures with the given ids.
func (l *Ledger) ReopenAreas(ids []string, o Order) (d Delta, err error) {
	for _, id := range ids {
		switch n, subject := (name{AreaClosing, id}), closureSubject(mission.Plain(id)); {
		case o.ID != 0 && l.marked(subject) == o.Given: // a copy of this order has done it
		case l.acceptedAfter(n, o):
			return Delta{}, ErrOvertaken
		case l.accepted.current(n) == nil:
			return Delta{}, fmt.Errorf("no closed area has the id %q; `fleet status` lists them", mission.Plain(id))
		default:
			d.Append(Delta{[]Record{l.mark(subject, o)}, l.endAll(n)})
		}
	}
	d.Ended = compact(d.Ended)
	return d, nil
}

// Expire ends a closure whose time is over.
func (l *Ledger) Expire(id string) Delta {
	return Delta{Ended: l.accepted.current(name{AreaClosing, id}).ends(l.clock)}
}

// publishClosedAreas brings their list up to date with the acceptances.
func (l *Ledger) publishClosedAreas() {
	var areas []ClosedArea
	for n := range l.accepted.byName {
		if n.kind == AreaClosing {
			r := l.accepted.current(n)
			areas = append(areas, ClosedArea{r.ID, r.corners(), travel.Pieces(r.corners()), r.Since, r.Since.Add(r.Earliest), r.Deadline(0), r.Earliest == 0})
		}
	}
	slices.SortFunc(areas, func(a, b ClosedArea) int { return strings.Compare(a.ID, b.ID) })
	l.closedAreas = areas[:min(len(areas), 2*mission.MaxClosures)] // each side of a split may have taken the limit
}
