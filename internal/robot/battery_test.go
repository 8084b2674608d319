package robot

import (
	"math"
	"testing"
)

func TestWhatAReadingSaysOfTheCharge(t *testing.T) {
	const unmeasured = -1
	for name, c := range map[string]struct {
		readings []BatteryState
		level    float64
		charging bool
	}{
		"a full TurtleBot 4":       {[]BatteryState{{1, 16.4, true}}, 1, false},
		"a low TurtleBot 4":        {[]BatteryState{{0.19, 13.6, true}}, 0.19, true},
		"a TurtleBot 3":            {[]BatteryState{{50, 11.4, true}}, 0.5, false},
		"one that starts at 1%":    {[]BatteryState{{1, 10.52, true}}, 0.01, true},
		"one that has run down":    {[]BatteryState{{30, 0, true}, {1, 0, true}}, 0.01, true},
		"one on its power supply":  {[]BatteryState{{0, 0, false}}, unmeasured, false},
		"a flat battery":           {[]BatteryState{{0, 10.2, true}}, 0, true},
		"only the percentage":      {[]BatteryState{{Percentage: 0.6}}, 0.6, false},
		"a driver that cannot say": {[]BatteryState{{math.NaN(), 12, true}}, unmeasured, false},
	} {
		r := &Robot{Config: Config{Battery: DefaultBattery}}
		for _, reading := range c.readings {
			r.SetBatteryState(reading)
		}
		level, measured := r.Charge()
		if measured != (c.level != unmeasured) || measured && math.Abs(level-c.level) > 1e-9 || r.Charging() != c.charging {
			t.Errorf("%s: the level is %v, measured: %v, charging: %v", name, level, measured, r.Charging())
		}
	}
}
