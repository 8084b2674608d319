package base

import (
	"maps"
	"math"
	"testing"

	"auction_routing/internal/mission"
	"auction_routing/internal/team"
)

func TestWhoGetsWhichBase(t *testing.T) {
	const near, far, spot, cutOff = 1, 5, 8, 20 // the x of each, and its distance
	at := func(name string, x float64) mission.Place { return mission.Place{Name: name, At: mission.Point{X: x}} }
	type mates = map[string]*team.Battery
	mate := func(charge uint8, use team.BaseUse, x float32) *team.Battery {
		return &team.Battery{Charge: charge, Charging: charge < 20, BaseUse: use, BaseX: x}
	}
	for name, c := range map[string]struct {
		charge uint8
		holds  float64
		mates  mates
		want   string
	}{
		"alone, it tops up at the nearest":           {70, 0, nil, "near"},
		"it takes a free one before turning one out": {15, 0, mates{"b": mate(90, team.HoldsBase, near)}, "far"},
		"of two that are taken, the fuller robot's":  {15, 0, mates{"b": mate(30, team.HoldsBase, near), "c": mate(35, team.HoldsBase, far)}, "far"},
		"it parks if emptier ones want both":         {70, 0, mates{"b": mate(30, team.WantsBase, near), "c": mate(30, team.WantsBase, far)}, "spot"},
		"it stays for one that is about as full":     {70, near, mates{"b": mate(60, team.WantsBase, near)}, "near"},
		"it leaves for one that must charge":         {70, near, mates{"b": mate(15, team.WantsBase, near), "c": mate(60, team.HoldsBase, far)}, "spot"},
		"it never waits for one that cannot leave":   {15, 0, mates{"b": mate(100, team.KeepsBase, near), "c": mate(16, team.HoldsBase, far)}, "far"},
		"a spot goes to the first by name": {
			70, 0, mates{"b": mate(30, team.HoldsBase, near), "c": mate(30, team.HoldsBase, far), "a": mate(90, team.WantsBase, spot)}, "",
		},
	} {
		in := Input{
			Name: "me", Own: *mate(c.charge, team.NoBase, 0), Mates: maps.All(c.mates), TopsUp: true, MayLeave: c.charge > 35,
			Chargers: []mission.Place{at("cut off", cutOff), at("far", far), at("near", near)}, Parking: []mission.Place{at("spot", spot)},
			Way: func(b Base) float64 {
				if b.At.X == cutOff {
					return math.Inf(1)
				}
				return b.At.X
			},
		}
		if c.holds != 0 {
			in.Holds = new(at("", c.holds))
		}
		var chooser Chooser
		if chooser.Choose(in); chooser.Name != c.want {
			t.Errorf("%s: got %q, want %q", name, chooser.Name, c.want)
		}
	}
}
