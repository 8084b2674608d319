package mission

import "fmt"

// Battery is that of a simulated robot. Levels are fractions of a full charge.
type Battery struct {
	Start      float64
	Low        float64 // below this the robot goes to charge
	Runtime    Cost    // from full to empty, whatever the robot does; zero if it never runs down
	ChargeTime Cost    // from empty to full
}

// DefaultBattery is that of a robot which has only some of the keys.
var DefaultBattery = Battery{Start: 1, Low: 0.2, ChargeTime: 3600 * Second}

// Charged returns the level from which the robot works again.
func (b *Battery) Charged() float64 { return max(0.8, (1+b.Low)/2) }

func (b *Battery) validate() error {
	switch {
	case !within(b.Start, 0, 1) || b.Start == 0:
		return fmt.Errorf("battery_start is %v, but must be a fraction above 0 and up to 1, such as 0.9", b.Start)
	case !within(b.Low, 0, 1) || b.Low == 1:
		return fmt.Errorf("battery_low is %v, but must be a fraction from 0 to below 1, such as 0.2", b.Low)
	case b.Runtime < 0 || b.Runtime > MaxTime || b.ChargeTime <= 0 || b.ChargeTime > MaxTime:
		return fmt.Errorf("battery_runtime or charge_time is outside 0 to %.0f s", MaxTime.Seconds())
	}
	return nil
}
