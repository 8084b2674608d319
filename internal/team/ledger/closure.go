package ledger

import (
	"errors"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/fingerprint"
	"auction_routing/internal/travel"
)

// Closure is an area that no robot drives into, since one has found an obstacle there.
type Closure struct {
	Dot     Dot
	Area    travel.Area
	Finder  string
	Unseen  bool // the finder could not see the obstacle, but was stopped by it
	Found   Time
	Checked Time // when a robot last saw it, or set off to look
}

// Limits on closures. A larger obstacle takes several.
const (
	MaxClosures       = 128
	MaxClosureCorners = 32
	MaxClosureSide    = 10 // metres
)

// Closures returns the closures in an order that all robots share. The list is never changed, only replaced.
func (l *Ledger) Closures() []Closure { return l.closures }

// Close returns the fact that makes a closure. It gives c its dot.
func (l *Ledger) Close(c Closure) Delta {
	c.Dot = l.nextDot()
	return Delta{Records: []Record{c.record()}}
}

// Check returns the fact that a robot has seen to the closure at a time.
func (c Closure) Check(now Time) Delta {
	c.Checked = now
	return Delta{Records: []Record{c.record()}}
}

// Reopen returns the fact that ends a closure.
func (l *Ledger) Reopen(c Closure) Delta { return Delta{Ended: []Range{c.Dot.endedAt(l.clock)}} }

func (c Closure) record() Record {
	return Record{Kind: Closing, ID: c.Finder, Dot: c.Dot, Unseen: c.Unseen, Since: c.Found, KeptUp: c.Checked, Area: flatten(c.Area)}
}

func flatten(corners []mission.Point) (numbers []float64) {
	for _, p := range corners {
		numbers = append(numbers, p.X, p.Y)
	}
	return numbers
}

func (r *Record) corners() (corners []mission.Point) {
	for pair := range slices.Chunk(r.Area, 2) {
		corners = append(corners, mission.Point{X: pair[0], Y: pair[1]})
	}
	return corners
}

func (r *Record) validateArea() error {
	switch closure := r.Kind == Closing || r.Kind == AreaClosing; {
	case !closure && len(r.Area) == 0 && !r.Unseen:
		return nil
	case !closure || len(r.Area)%2 != 0:
		return errors.New("only a closure has an area, and that is pairs of x and y")
	case r.Kind == AreaClosing:
		return mission.ValidateOutline(r.corners())
	}
	return ValidateArea(r.corners())
}

// ValidateArea refuses corners that no closure may have.
func ValidateArea(corners []mission.Point) error {
	if len(corners) == 0 || len(corners) > MaxClosureCorners {
		return errors.New("its area has no corners, or too many")
	}
	for _, p := range corners {
		if err := mission.ValidatePoint(p); err != nil {
			return err
		}
	}
	if low, high := travel.Area(corners).Bounds(); max(high.X-low.X, high.Y-low.Y) > MaxClosureSide {
		return errors.New("its area is too large")
	}
	return nil
}

// publishClosures brings the list of closures up to date with the acceptances.
// Split teams may together have more than the limit. All robots then leave out the same ones.
func (l *Ledger) publishClosures() {
	var closures []Closure
	for n, records := range l.accepted.byName {
		for _, r := range records {
			if n.kind == Closing {
				closures = append(closures, Closure{r.Dot, travel.Hull(r.corners()), r.ID, r.Unseen, r.Since, r.KeptUp})
			}
		}
	}
	slices.SortFunc(closures, func(a, b Closure) int { return a.Dot.compare(b.Dot) })
	closures = closures[:min(len(closures), MaxClosures)]
	for _, c := range slices.Concat(l.closures, closures) {
		l.openDigest ^= fingerprint.Of().Number(uint64(c.Dot.Source)).Number(c.Dot.Counter).Sum()
	}
	l.closures = closures
}
