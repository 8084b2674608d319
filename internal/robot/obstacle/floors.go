package obstacle

import (
	"slices"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/travel"
)

// Detour is by how many metres obstacles must lengthen a robot's way to be worth a closure.
const Detour = 1.0

// Floors holds the floors of a robot, each laid over the one before. To build one is slow, and so is a task.
type Floors struct {
	Map     travel.Floor // nil until the robot has one
	Allowed travel.Floor // with the areas that operators have closed
	Team    travel.Floor // with the closures that robots have found too. Robots bid and plan on this
	Own     travel.Floor // with all that the robot sees too. It drives on this

	built    Survey
	busy     bool
	askedAt  time.Duration
	views    int           // as of the last comparison
	compared int           // obstacles, likewise
	changes  []travel.Area // that Own lacks, or has in vain
}

// Input is what the floors depend on in one step.
type Input struct {
	Time      time.Duration
	Radius    float64
	Ordered   []travel.Area // closed by operators
	Closures  []ledger.Closure
	Obstacles []Obstacle
	Views     int // see Sight

	At  mission.Point
	To  *mission.Point // nil if the robot is going nowhere
	Way travel.Line    // that it means to drive; nil if it has none
}

// Survey is the floors as a task has built them, and what they say of the robot's way.
type Survey struct {
	base, allowed, team, own travel.Floor
	ordered, closed, avoided []travel.Area // that allowed, team and own each add
	crossed                  []travel.Area // those of ordered that own leaves open; see Floors.shutIn
	to                       *mission.Point
	barring                  []Obstacle
	err                      error
}

// SetMap starts again from a new map.
func (f *Floors) SetMap(floor travel.Floor) {
	*f = Floors{Map: floor, Allowed: floor, Team: floor, Own: floor, built: Survey{base: floor, allowed: floor, team: floor, own: floor}, compared: -1}
}

// Barring returns the obstacles that make the way to a place much longer than the team believes, or leave none.
// It reports whether that is known for this place.
func (f *Floors) Barring(to mission.Point) ([]Obstacle, bool) {
	if f.built.to != nil && *f.built.to == to {
		return f.built.barring, true
	}
	return nil, len(f.built.avoided) == 0
}

// Lacks reports whether an area that an operator has closed is not on the floors yet.
func (f *Floors) Lacks(area travel.Area) bool {
	return !slices.ContainsFunc(f.built.ordered, func(a travel.Area) bool { return slices.Equal(a, area) })
}

// Busy reports whether a task is under way.
func (f *Floors) Busy() bool { return f.busy }

// Step returns a task if the floors are out of date. Pass its result to Finish.
func (f *Floors) Step(in Input) func() Survey {
	if f.Map == nil || f.busy {
		return nil
	}
	next := f.built
	if !slices.EqualFunc(in.Ordered, next.ordered, slices.Equal) {
		next.ordered, next.allowed, next.team, next.own = in.Ordered, nil, nil, nil
	}
	if crossed := f.shutIn(in.Ordered, in.At); !slices.EqualFunc(crossed, next.crossed, slices.Equal) {
		next.crossed, next.own = crossed, nil
	}
	sameArea := func(c ledger.Closure, a travel.Area) bool { return slices.Equal(c.Area, a) }
	if !slices.EqualFunc(in.Closures, next.closed, sameArea) {
		next.closed, next.team, next.own = nil, nil, nil
		for _, c := range in.Closures {
			next.closed = append(next.closed, c.Area)
		}
		f.compared = -1
	}
	fresh := in.Views != f.views || len(in.Obstacles) != f.compared
	if fresh {
		f.views, f.compared, f.changes = in.Views, len(in.Obstacles), changes(in.Obstacles, &next)
	}
	newPlace := in.To != nil && (next.to == nil || *next.to != *in.To)
	if next.own == nil || len(f.changes) > 0 && (newPlace || next.barring != nil || f.matter(&in)) {
		next.avoided, next.own, f.changes = news(in.Obstacles, next.closed), nil, nil
	}
	if next.own != nil && (len(next.avoided) == 0 || !newPlace && (!fresh || next.barring == nil)) {
		return nil
	}
	f.busy, f.askedAt, next.to = true, in.Time, in.To
	return func() Survey {
		next.work(&in)
		return next
	}
}

// matter reports whether the changes are worth building a floor for, which takes a tenth of a second on a large map.
func (f *Floors) matter(in *Input) bool {
	const anyway = 10 * time.Second
	onTheWay := func(a travel.Area) bool { return a.Gap(in.Way) < in.Radius+travel.MostRoom }
	return in.Time-f.askedAt > anyway || in.Way != nil && slices.ContainsFunc(f.changes, onTheWay)
}

// noise is by how many metres the outline of an obstacle that stands still may change.
const noise = 1.5 * cellSide

func covered(a travel.Area, by []travel.Area) bool {
	return !slices.ContainsFunc(travel.Sample(a.Outline(), 2*noise), func(edge travel.Pose) bool {
		return !slices.ContainsFunc(by, func(b travel.Area) bool { return b.Distance(edge.At) <= noise })
	})
}

// news returns the areas of the obstacles that are not known already.
func news(obstacles []Obstacle, known []travel.Area) (areas []travel.Area) {
	for _, o := range obstacles {
		if !covered(o.Area, known) {
			areas = append(areas, o.Area)
		}
	}
	return areas
}

// changes returns the areas that have come or gone since a survey.
func changes(obstacles []Obstacle, s *Survey) []travel.Area {
	present := news(obstacles, nil)
	gone := slices.DeleteFunc(slices.Clone(s.avoided), func(a travel.Area) bool { return covered(a, present) })
	return append(gone, news(obstacles, slices.Concat(s.closed, s.avoided))...)
}

// work builds the floors that are missing, and compares the robot's ways on them.
func (s *Survey) work(in *Input) {
	s.err, s.barring = nil, nil
	build := func(areas []travel.Area, fallback travel.Floor) travel.Floor {
		floor, err := travel.Close(s.base, areas, in.Radius)
		if err != nil {
			s.err = err
			return fallback
		}
		return floor
	}
	if s.allowed == nil {
		s.allowed = build(s.ordered, s.base)
	}
	if s.team == nil {
		s.team = s.allowed
		if len(s.closed) > 0 {
			s.team = build(slices.Concat(s.ordered, s.closed), s.allowed)
		}
	}
	if len(s.avoided) == 0 && s.crossed == nil {
		s.own = s.team
		return
	}
	if s.own == nil {
		isCrossed := func(a travel.Area) bool {
			return slices.ContainsFunc(s.crossed, func(b travel.Area) bool { return slices.Equal(a, b) })
		}
		s.own = build(slices.Concat(slices.DeleteFunc(slices.Clone(s.ordered), isCrossed), s.closed, s.avoided), s.team)
	}
	if s.to == nil {
		return
	}
	believed, actual := travel.Way(s.team, in.At, *s.to), travel.Way(s.own, in.At, *s.to)
	if believed == nil || actual != nil && actual.Length() < believed.Length()+Detour {
		return
	}
	const pad = 0.2 // metres; more than a floor adds to the radius
	for _, o := range in.Obstacles {
		if o.Area.Gap(believed) < in.Radius+pad && !covered(o.Area, s.closed) {
			s.barring = append(s.barring, o)
		}
	}
}

// Finish takes a task's result. If a floor could not be built, the one beneath stands in for it, and the error says why.
func (f *Floors) Finish(s Survey) error {
	if s.base != f.Map {
		return nil
	}
	f.built, f.busy = s, false
	f.Allowed, f.Team, f.Own = s.allowed, s.team, s.own
	return s.err
}
