package mission

import (
	"errors"
	"fmt"
	"math"
)

// The limits lie well above real use. Together they keep every sum of costs
// inside an int64.
const (
	MaxRobots       = 250
	MaxTargets      = 20_000
	MaxNameBytes    = 128 // of a robot's name, a target's id or a capability
	MaxCapabilities = 32
	MaxCoordinate   = 1e7 // metres; enough for UTM
	MinSpeed        = 0.001
	MaxSpeed        = 1000.0
	MaxRange        = 1e12 // metres
	MaxDwell        = 86_400 * Second
	MaxLeg          = 30_000_000 * Second // a longer drive counts as impossible
)

// Validate names the first thing that is wrong with m.
func (m *Mission) Validate() error {
	switch {
	case len(m.Robots) == 0:
		return errors.New("the mission has no robots")
	case len(m.Robots) > MaxRobots:
		return fmt.Errorf("%d robots are more than the limit of %d", len(m.Robots), MaxRobots)
	case len(m.Targets) > MaxTargets:
		return fmt.Errorf("%d targets are more than the limit of %d", len(m.Targets), MaxTargets)
	}
	names := make(map[string]bool, len(m.Robots))
	for _, r := range m.Robots {
		if err := r.Validate(); err != nil {
			return fmt.Errorf("robot %.40q: %w", r.Name, err)
		}
		if names[r.Name] {
			return fmt.Errorf("two robots are named %q", r.Name)
		}
		names[r.Name] = true
	}
	ids := make(map[string]bool, len(m.Targets))
	for _, t := range m.Targets {
		if err := t.Validate(); err != nil {
			return fmt.Errorf("target %.40q: %w", t.ID, err)
		}
		if ids[t.ID] {
			return fmt.Errorf("two targets have the id %q", t.ID)
		}
		ids[t.ID] = true
	}
	return nil
}

// Validate names the first thing that is wrong with r.
func (r *Robot) Validate() error {
	if err := ValidateName("name", r.Name); err != nil {
		return err
	}
	if err := ValidatePoint(r.At); err != nil {
		return err
	}
	if r.Home != nil {
		if err := ValidatePoint(*r.Home); err != nil {
			return fmt.Errorf("home: %w", err)
		}
	}
	switch {
	case !finite(r.Yaw):
		return fmt.Errorf("yaw is %v, not a finite number", r.Yaw)
	case r.Speed != 0 && !within(r.Speed, MinSpeed, MaxSpeed):
		return fmt.Errorf("speed is %v, outside %v to %v m/s", r.Speed, MinSpeed, MaxSpeed)
	case !within(r.MaxDistance, 0, MaxRange):
		return fmt.Errorf("max_distance is %v, outside 0 to %v m", r.MaxDistance, MaxRange)
	}
	return validateCapabilities(r.Capabilities)
}

// Validate names the first thing that is wrong with t.
func (t *Target) Validate() error {
	if err := ValidateName("id", t.ID); err != nil {
		return err
	}
	if err := ValidatePoint(t.At); err != nil {
		return err
	}
	switch {
	case t.Yaw != nil && !finite(*t.Yaw):
		return fmt.Errorf("yaw is %v, not a finite number", *t.Yaw)
	case t.Dwell < 0 || t.Dwell > MaxDwell:
		return fmt.Errorf("dwell is outside 0 to %v s", MaxDwell.Seconds())
	}
	return validateCapabilities(t.Requires)
}

// DwellOf converts a dwell in seconds, refusing one outside the limits.
func DwellOf(seconds float64) (Cost, error) {
	if !within(seconds, 0, MaxDwell.Seconds()) {
		return 0, fmt.Errorf("dwell is %v, outside 0 to %v s", seconds, MaxDwell.Seconds())
	}
	return CostOf(seconds), nil
}

// ValidatePoint refuses a coordinate that is not finite or past MaxCoordinate.
func ValidatePoint(p Point) error {
	for i, v := range [...]float64{p.X, p.Y} {
		if !finite(v) {
			return fmt.Errorf("%c is %v, not a finite number", "xy"[i], v)
		}
		if math.Abs(v) > MaxCoordinate {
			return fmt.Errorf("%c is %v, past the limit of %.0f m from the origin", "xy"[i], v, MaxCoordinate)
		}
	}
	return nil
}

func validateCapabilities(list []string) error {
	if len(list) > MaxCapabilities {
		return fmt.Errorf("%d capabilities are more than the limit of %d", len(list), MaxCapabilities)
	}
	for _, c := range list {
		if err := ValidateName("capability", c); err != nil {
			return err
		}
	}
	return nil
}

func finite(v float64) bool { return within(v, -math.MaxFloat64, math.MaxFloat64) }

// within is false for NaN.
func within(v, low, high float64) bool { return low <= v && v <= high }
