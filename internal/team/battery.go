package team

// Battery is what a robot tells its team, so that they can take turns at charging.
type Battery struct {
	Charge   uint8 // percent, from 1; zero if it takes no turns
	Charging bool  // or on its way to
}

// SetBattery updates this robot's.
func (m *Member) SetBattery(b Battery) { m.battery = b }

// Turns says where this robot stands among those of its team that take turns at charging.
type Turns struct {
	Robots, Charging int  // this one included
	Emptiest         bool // of those that work
	Fullest          bool // of those that charge
}

// Turns compares this robot's battery with its teammates'. The earlier by name counts as the emptier.
func (m *Member) Turns() Turns {
	own, team := m.battery, m.membership.Team()
	t := Turns{Emptiest: !own.Charging, Fullest: own.Charging}
	for i, id := range team.IDs {
		other := own
		if i != team.Me {
			other = m.heartbeats.heard[id].Battery
		}
		if other.Charge == 0 {
			continue
		}
		t.Robots++
		emptier := other.Charge < own.Charge || other.Charge == own.Charge && i < team.Me
		if other.Charging {
			t.Charging++
			t.Fullest = t.Fullest && (emptier || i == team.Me)
		} else {
			t.Emptiest = t.Emptiest && !emptier
		}
	}
	return t
}
