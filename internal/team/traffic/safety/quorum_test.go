package safety

import (
	"math/rand/v2"
	"testing"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

func (r *rogue) hear(from *rogue) { r.team.Hear(from.self, from.Announce(OffDock, false)) }

// hearsOnly has a robot give up all but some teammates.
func (r *rogue) hearsOnly(others ...*rogue) {
	var links []Link
	for _, o := range others {
		links = append(links, Link{o.self.ID, true})
	}
	r.team.SetLinks(links, noOperator{})
}

// claimTo asks for the way to a place, and has the given teammates answer. It reports whether that is granted.
func (r *rogue) claimTo(to mission.Point, witnesses ...*rogue) bool {
	r.Reroute(travel.Line{to})
	r.Ask(r.Route().Length())
	for _, w := range witnesses {
		w.hear(r)
		r.hear(w)
	}
	r.Settle()
	return !r.Pending()
}

// Each of the two has a majority with the robot between them, which must not witness both.
func TestRobotsThatShareOnlyAWitnessDoNotGetOnePlace(t *testing.T) {
	all := newRogues(rand.New(rand.NewPCG(0, 0)), 3)
	west, middle, east, place := all[0], all[1], all[2], mission.Point{X: 6, Y: 4}
	west.hearsOnly(middle)
	east.hearsOnly(middle)
	if first, second := west.claimTo(place, middle), east.claimTo(place, middle); !first || second {
		t.Errorf("the first is granted the place: %v, and the second: %v", first, second)
	}
}

func TestTheWayBackOfARobotThatHearsNobodyIsKeptClear(t *testing.T) {
	all := newRogues(rand.New(rand.NewPCG(0, 0)), 3)
	deaf, other, witness := all[0], all[1], all[2]
	if !deaf.claimTo(mission.Point{Y: 8}, other, witness) {
		t.Fatal("its way is not granted")
	}
	deaf.Track(size, Input{At: mission.Point{Y: 8}, Located: true, Quiet: true})
	deaf.hearsOnly()
	other.hear(deaf)
	other.hearsOnly(witness)
	if other.claimTo(mission.Point{Y: 4}, witness) {
		t.Error("a teammate is granted a place on its trail")
	}
	deaf.Retreat(travel.Line.Length)
	if end := deaf.End(); travel.Apart(end, mission.Point{}) > travel.Stride {
		t.Errorf("it may drive back only to %.2f", end)
	}
}
