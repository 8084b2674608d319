package robot

import (
	"fmt"
	"math"
	"slices"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/robot/base"
	"auction_routing/internal/team"
	"auction_routing/internal/travel"
)

// bases keeps the choice of the robot's base up to date.
type bases struct {
	base.Chooser
	member       *team.Member
	surroundings *surroundings
	docking      *docking

	chosenFor occasion
	chosenAt  time.Duration

	floor      travel.Floor // of the next three
	spots      map[mission.Point]*travel.Spot
	passages   map[mission.Point]bool
	approaches []travel.Line // from each charger of the site onto its dock

	nearestCharger *mission.Point // of the site; nil if none can be reached
	noWayHome      bool           // the map itself shows none
	noWayToCharger bool
}

// occasion is what calls for a new choice at once when it changes.
type occasion struct {
	site                    *mission.Site
	home, holds             mission.Point
	homeCharges, mustCharge bool
	wanted, offDuty         bool
}

// basesInput is the robot's own part of a choice.
type basesInput struct {
	base.Input
	At          mission.Point
	Radius      float64
	HomeCharges bool
	OffDuty     bool
}

// review chooses anew about once a second, and reports whether the base has changed.
func (b *bases) review(in basesInput) (changed bool) {
	site := b.member.Ledger().Site()
	now := occasion{site: site, homeCharges: in.HomeCharges, mustCharge: in.Own.Charging, offDuty: in.OffDuty}
	if in.Home != nil {
		now.home = in.Home.At
	}
	if in.Holds != nil {
		now.holds, now.wanted = in.Holds.At, base.Wanted(in.Holds.At, in.Mates)
	}
	if now == b.chosenFor && b.floor == b.surroundings.Open && in.Time-b.chosenAt < time.Second {
		return false
	}
	if b.floor != b.surroundings.Open || site != b.chosenFor.site || now.home != b.chosenFor.home {
		b.floor, b.spots, b.passages = b.surroundings.Open, map[mission.Point]*travel.Spot{}, map[mission.Point]bool{}
		b.approaches = nil
		for i, charger := range site.Chargers {
			b.approaches = append(b.approaches, travel.Line{charger.At, b.docking.position(&site.Chargers[i])})
		}
	}
	from := b.floor.Foothold(in.At)
	in.Exit = b.surroundings.Exit(b.surroundings.ordered, in.At, in.Radius)
	if from == nil && in.Exit == nil && b.Kind != base.Nowhere { // its pose has strayed into a wall for a moment
		return false
	}
	b.chosenFor, b.chosenAt = now, in.Time
	b.noWayHome = in.Home != nil && from != nil && !travel.Reaches(b.surroundings.Map, in.At, in.Home.At) && b.surroundings.Map.Foothold(in.At) != nil

	in.Chargers, in.Parking = site.Chargers, site.Parking
	if in.HomeCharges {
		in.Chargers, in.Home = append(slices.Clip(in.Chargers), *in.Home), nil
	}
	if from == nil && in.Exit != nil { // it can tell the way to no charger until it is out
		in.Chargers = nil
	}
	in.Way = func(to base.Base) float64 { return b.way(from, &to, in.Radius) }
	old := b.Base
	b.Choose(in.Input)
	b.noWayToCharger = b.Kind == base.Charger && in.Holds == nil && from != nil && math.IsInf(in.Way(b.Base), 1)
	b.findNearest(site.Chargers, in.Way)
	return b.At != old.At || (b.Kind == base.Nowhere) != (old.Kind == base.Nowhere)
}

func (b *bases) findNearest(chargers []mission.Place, way func(base.Base) float64) {
	least := math.Inf(1)
	b.nearestCharger = nil
	for i := range chargers {
		if metres := way(base.Base{Kind: base.Charger, Place: chargers[i]}); metres < least {
			least, b.nearestCharger = metres, &chargers[i].At
		}
	}
}

// way returns the metres to a base, which are infinite if it is of no use now.
func (b *bases) way(from *travel.Spot, to *base.Base, radius float64) float64 {
	spot, known := b.spots[to.At]
	if !known {
		spot, _ = b.floor.Locate(to.At)
		b.spots[to.At] = spot
	}
	switch {
	case from == nil || spot == nil || !b.floor.Joined(from, spot):
		return math.Inf(1)
	case to.Name == "": // there is only one home, so its distance does not matter
		return 0
	case to.Kind == base.Parking && b.inPassage(spot.At), b.takenBySilentRobot(to, radius):
		return math.Inf(1)
	}
	return b.floor.Distance(spot, from).Metres()
}

func (b *bases) inPassage(at mission.Point) bool {
	passage, known := b.passages[at]
	if t := b.member.Traffic(); !known && t != nil {
		passage = t.InPassage(at)
		b.passages[at] = passage
	}
	return passage
}

// takenBySilentRobot reports whether a robot that announces nothing any more was last on a base.
func (b *bases) takenBySilentRobot(on *base.Base, radius float64) bool {
	floor := travel.Line{on.At}
	if on.Kind == base.Charger {
		floor = append(floor, b.docking.position(&on.Place))
	}
	for _, body := range b.member.Bodies(radius) {
		if body.Silent && floor.Distance(body.Claim[0]) < 2*radius {
			return true
		}
	}
	return false
}

func yawOf(p *mission.Place) float64 {
	if p.Yaw == nil {
		return 0
	}
	return *p.Yaw
}

// point returns where the base is, or nil if the robot has none.
func (b *bases) point() *mission.Point {
	if b.Kind == base.Nowhere {
		return nil
	}
	return new(b.At)
}

// words names a base, as in "driving to ...".
func words(b *base.Base) string {
	switch {
	case b.Kind == base.Outside:
		return "the edge of the closed area"
	case b.Name == "":
		return "its home"
	case b.Kind == base.Charger:
		return fmt.Sprintf("the charger %q", b.Name)
	}
	return fmt.Sprintf("the parking spot %q", b.Name)
}
