// Package base decides where a robot goes when it has no work: to its home, a charger or a parking spot.
//
// Nobody hands those out. Each robot announces the one that it wants and how full it is, and all follow the same rules:
//   - A charger goes to the robot that needs it most. The others take another, or wait in traffic's queue if they must charge.
//   - A robot leaves its charger to one that is much emptier, and a robot that only tops up leaves it sooner.
//   - A parking spot goes to the robot that is there, or else to the first by name.
//
// If two disagree for a moment, both head for one place. Claims still keep them apart, and so off one charger.
package base

import (
	"cmp"
	"iter"
	"math"
	"slices"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team"
	"auction_routing/internal/travel"
)

// Kind is the sort of a base.
type Kind int

// The kinds.
const (
	Nowhere Kind = iota
	Home
	Outside // the edge of a closed area, for a robot that is inside and has nowhere else to go
	Charger // one of the site's or, if it has no name, the robot's own home
	Parking
)

// Base is where a robot goes when it has no work.
type Base struct {
	Kind Kind
	mission.Place
}

// Is reports whether a point is the base. Robots that share a home each have a slightly different idea of it.
func (b *Base) Is(at mission.Point) bool { return b.Kind != Nowhere && same(b.At, at) }

func same(a, b mission.Point) bool {
	const within = 0.25 // metres; docks that stand side by side are further apart
	return travel.Apart(a, b) < within
}

// Input is what the choice depends on.
type Input struct {
	Time  time.Duration
	Name  string
	Own   team.Battery
	Mates iter.Seq2[string, *team.Battery]

	Home     *mission.Place // nil if the robot has none
	Chargers []mission.Place
	Parking  []mission.Place
	Holds    *mission.Place // the charger or the parking spot that it is on; nil if there is none
	Exit     *mission.Point // just outside the closed area that it is in; nil if it is in none

	TopsUp   bool // it would take a charger that nobody needs
	MayLeave bool // it has charged enough to do some work
	Charged  bool // and as much as it ever waits for

	// Way returns the metres to a place. They are infinite if the robot cannot get there now, or must not stand there.
	Way func(Base) float64
}

// Chooser is the choice of one robot.
type Chooser struct {
	Base
	GivesWay bool // it is to leave its charger to a teammate

	in       Input
	failedAt map[mission.Point]time.Duration
}

// Failed notes that the robot could not get to its base, or could not charge there. For a while it prefers any other.
func (c *Chooser) Failed(now time.Duration) {
	if c.failedAt == nil {
		c.failedAt = map[mission.Point]time.Duration{}
	}
	c.failedAt[c.At] = max(now, 1)
}

// InClosedArea reports whether the robot was in one at the last choice.
func (c *Chooser) InClosedArea() bool { return c.in.Exit != nil }

// Choose brings the choice up to date.
func (c *Chooser) Choose(in Input) {
	const memory = 10 * time.Minute
	c.in, c.GivesWay = in, false
	for at, failed := range c.failedAt {
		if in.Time-failed > memory {
			delete(c.failedAt, at)
		}
	}
	c.Base = c.choose()
}

func (c *Chooser) choose() Base {
	in := &c.in
	if best := c.best(Charger, in.Chargers); best != nil {
		// A robot that must charge goes even where it cannot get to, so that it says what is in its way.
		if in.Own.Charging || in.TopsUp && best.open() && (best.failedAt == 0 || len(in.Parking) == 0 && in.Home == nil) {
			return best.Base
		}
	}
	var home Base
	if in.Home != nil {
		home = Base{Home, *in.Home}
		if !math.IsInf(in.Way(home), 1) {
			return home
		}
	}
	if best := c.best(Parking, in.Parking); best != nil && best.open() && best.failedAt == 0 {
		return best.Base
	}
	switch {
	case in.Exit == nil:
		return home
	case c.Kind == Outside && travel.Apart(c.At, *in.Exit) < 1: // much the same exit is not worth a new goal
		return c.Base
	}
	return Base{Outside, mission.Place{At: *in.Exit}}
}

// option is a base, and how good it is for this robot.
type option struct {
	Base
	metres   float64
	shut     bool // the robot cannot get there, or another robot that is there cannot leave
	failedAt time.Duration
	ahead    int // robots that come first
	holder   int // the charge of the robot that is there; zero if there is none
}

func (o *option) open() bool { return !o.shut && o.ahead == 0 }

// best returns the best of some places, or nil if there are none.
func (c *Chooser) best(kind Kind, places []mission.Place) *option {
	var options []*option
	for _, place := range places {
		options = append(options, c.judge(Base{kind, place}))
	}
	if options == nil {
		return nil
	}
	return slices.MinFunc(options, func(a, b *option) int {
		order := cmp.Or(compareBools(a.shut, b.shut), cmp.Compare(a.failedAt, b.failedAt), cmp.Compare(a.ahead, b.ahead))
		if a.ahead == 0 { // it would rather not turn a robot out
			order = cmp.Or(order, compareBools(a.holder > 0, b.holder > 0))
		}
		// It keeps to its choice. Of others, a charger is free the sooner the fuller its robot is.
		return cmp.Or(order, compareBools(c.At == b.At, c.At == a.At), cmp.Compare(b.holder, a.holder), cmp.Compare(a.metres, b.metres))
	})
}

func compareBools(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return 1
	}
	return -1
}

func (c *Chooser) judge(b Base) *option {
	in := &c.in
	o := &option{Base: b, failedAt: c.failedAt[b.At]}
	holds := in.Holds != nil && b.Is(in.Holds.At)
	if !holds {
		o.metres = in.Way(b)
		o.shut = math.IsInf(o.metres, 1)
	}
	for name, mate := range in.Mates {
		if mate.BaseUse == team.NoBase || !b.Is(mate.Base()) {
			continue
		}
		switch there := mate.BaseUse != team.WantsBase; {
		case holds && (there || b.Kind == Parking):
		case holds:
			if in.MayLeave && (givesWay(&in.Own, mate) || in.Charged && mate.Charging) {
				o.ahead, c.GivesWay = o.ahead+1, true
			}
		case there:
			o.holder, o.shut = charge(mate), o.shut || mate.BaseUse == team.KeepsBase
			if b.Kind == Parking || !givesWay(mate, &in.Own) {
				o.ahead++
			}
		case b.Kind == Parking && name < in.Name, b.Kind == Charger && cmp.Or(compareNeed(mate, &in.Own), cmp.Compare(name, in.Name)) < 0:
			o.ahead++
		}
	}
	return o
}

// charge returns a robot's in percent. One that does not know its own counts as full.
func charge(b *team.Battery) int { return int(cmp.Or(b.Charge, 100)) }

// Need says how badly a robot needs a charger; higher is worse. It goes in steps, so that two robots that
// are about as full do not keep changing places.
func Need(b *team.Battery) int32 {
	const step = 5 // percent
	need := int32((100 - charge(b)) / step)
	if b.Charging {
		need += 100
	}
	return need
}

func compareNeed(a, b *team.Battery) int { return cmp.Compare(Need(b), Need(a)) }

// givesWay reports whether one robot should leave its charger to another. The margins keep the two from swapping back at once.
func givesWay(holder, other *team.Battery) bool {
	const margin, marginOverTopUp = 30, 10 // percent
	if other.Charging && !holder.Charging {
		return charge(holder) >= charge(other)+marginOverTopUp
	}
	return (other.Charging || !holder.Charging) && charge(holder) >= charge(other)+margin
}

// Wanted reports whether a teammate is on its way to a place, or waits for it.
func Wanted(at mission.Point, mates iter.Seq2[string, *team.Battery]) bool {
	return usedAs(at, mates, team.WantsBase)
}

// Held reports whether a teammate is on a charger or a parking spot.
func Held(at mission.Point, mates iter.Seq2[string, *team.Battery]) bool {
	return usedAs(at, mates, team.HoldsBase, team.KeepsBase)
}

func usedAs(at mission.Point, mates iter.Seq2[string, *team.Battery], uses ...team.BaseUse) bool {
	for _, mate := range mates {
		if slices.Contains(uses, mate.BaseUse) && same(at, mate.Base()) {
			return true
		}
	}
	return false
}
