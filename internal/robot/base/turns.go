package base

import (
	"iter"

	"auction_routing/internal/team"
)

// Turns says where a robot stands among those of its team that take turns at charging.
type Turns struct {
	Robots, Charging int  // this one included
	Below            int  // of those, how many have less than the charge that was asked about
	Emptiest         bool // of those that work
	Fullest          bool // of those that charge
}

// Compare compares a robot's battery with its teammates'. The earlier by name counts as the emptier.
func Compare(name string, own team.Battery, mates iter.Seq2[string, *team.Battery], below uint8) Turns {
	t := Turns{Emptiest: !own.Charging, Fullest: own.Charging}
	count := func(b *team.Battery) {
		t.Robots++
		if b.Charging {
			t.Charging++
		}
		if b.Charge < below {
			t.Below++
		}
	}
	count(&own)
	for other, b := range mates {
		if b.Charge == 0 {
			continue
		}
		count(b)
		emptier := b.Charge < own.Charge || b.Charge == own.Charge && other < name
		if b.Charging {
			t.Fullest = t.Fullest && emptier
		} else {
			t.Emptiest = t.Emptiest && !emptier
		}
	}
	return t
}
