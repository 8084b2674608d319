package mission

import (
	"cmp"
	"errors"
	"fmt"
	"math"
)

// The limits lie well above real use. Together they keep every sum of costs
// inside an int64.
const (
	MaxRobots       = 250
	MaxStops        = 20_000 // of all jobs
	MaxJobStops     = 250
	MaxNameBytes    = 128 // of a robot's name, a job's id or a capability
	MaxCapabilities = 32
	MaxCoordinate   = 1e7 // metres; enough for UTM
	MinSpeed        = 0.001
	MaxSpeed        = 1000.0
	MaxOverhead     = 600 * Second
	MaxRange        = 1e12 // metres
	MaxDwell        = 86_400 * Second
	MaxRadius       = 50                    // metres
	MaxLeg          = 30_000_000 * Second   // a longer drive counts as impossible
	MaxTime         = 366 * 86_400 * Second // of a window, a period or HomeBy
	MinPeriod       = Second
	MaxLoad         = 1e9 * Unit
)

// Validate names the first thing that is wrong with m.
func (m *Mission) Validate() error {
	switch {
	case len(m.Robots) == 0:
		return errors.New("the mission has no robots")
	case len(m.Robots) > MaxRobots:
		return fmt.Errorf("%d robots are more than the limit of %d", len(m.Robots), MaxRobots)
	case max(len(m.Jobs), CountStops(m.Jobs)) > MaxStops:
		return fmt.Errorf("%d targets and stops are more than the limit of %d", max(len(m.Jobs), CountStops(m.Jobs)), MaxStops)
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
	ids := make(map[string]bool, len(m.Jobs))
	for _, j := range m.Jobs {
		if err := j.Validate(); err != nil {
			return fmt.Errorf("%s %.40q: %w", j.Noun(), j.ID, err)
		}
		if ids[j.ID] {
			return fmt.Errorf("two jobs have the id %q", j.ID)
		}
		ids[j.ID] = true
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
	case r.Overhead < 0 || r.Overhead > MaxOverhead:
		return fmt.Errorf("the overhead is outside 0 to %.0f s", MaxOverhead.Seconds())
	case !within(r.MaxDistance, 0, MaxRange):
		return fmt.Errorf("max_distance is %v, outside 0 to %v m", r.MaxDistance, MaxRange)
	case r.HomeBy < 0 || r.HomeBy > MaxTime:
		return fmt.Errorf("home_by is outside 0 to %.0f s", MaxTime.Seconds())
	case !within(r.Radius, 0, MaxRadius):
		return fmt.Errorf("robot_radius is %v, outside 0 to %v m", r.Radius, MaxRadius)
	case r.Capacity < 0 || r.Capacity > MaxLoad:
		return fmt.Errorf("capacity is outside 0 to %.0f", MaxLoad.Units())
	}
	if r.Battery != nil {
		if err := r.Battery.validate(); err != nil {
			return err
		}
	}
	return validateCapabilities(r.Capabilities)
}

// Validate names the first thing that is wrong with j.
func (j *Job) Validate() error {
	if err := ValidateName("id", j.ID); err != nil {
		return err
	}
	switch n := len(j.Stops); {
	case n == 0 || n > MaxJobStops:
		return fmt.Errorf("it has %d stops, but must have from 1 to %d", n, MaxJobStops)
	case j.Delivery && n != 2:
		return fmt.Errorf("a delivery has a pickup and a dropoff, but this has %d stops", n)
	case j.Load < 0 || j.Load > MaxLoad || j.Load != 0 && !j.Delivery:
		return fmt.Errorf("load is outside 0 to %.0f, or the job is no delivery", MaxLoad.Units())
	case j.Every != 0 && (j.Every < MinPeriod || j.Every > MaxTime):
		return fmt.Errorf("every is outside %v to %.0f s", MinPeriod.Seconds(), MaxTime.Seconds())
	}
	if j.Robot != "" {
		if err := ValidateName("robot's name", j.Robot); err != nil {
			return err
		}
	}
	return cmp.Or(j.validateStops(), validateCapabilities(j.Requires))
}

func (j *Job) validateStops() error {
	var opens Cost
	for i, s := range j.Stops {
		err := s.validate()
		if err == nil && s.Latest != 0 && s.Latest < opens {
			err = fmt.Errorf("latest is %v s, but an earlier stop may not begin before %v s", s.Latest.Seconds(), opens.Seconds())
		}
		switch {
		case err == nil:
		case j.Delivery:
			return fmt.Errorf("%s: %w", j.Kind(i), err)
		case len(j.Stops) > 1:
			return fmt.Errorf("stop %d: %w", i+1, err)
		default:
			return err
		}
		opens = max(opens, s.Earliest)
	}
	return nil
}

func (s *Stop) validate() error {
	switch {
	case s.Yaw != nil && !finite(*s.Yaw):
		return fmt.Errorf("yaw is %v, not a finite number", *s.Yaw)
	case s.Dwell < 0 || s.Dwell > MaxDwell:
		return fmt.Errorf("dwell is outside 0 to %v s", MaxDwell.Seconds())
	case min(s.Earliest, s.Latest) < 0 || max(s.Earliest, s.Latest) > MaxTime:
		return fmt.Errorf("earliest or latest is outside 0 to %.0f s", MaxTime.Seconds())
	case s.Latest != 0 && s.Latest < s.Earliest:
		return fmt.Errorf("latest (%v s) is before earliest (%v s)", s.Latest.Seconds(), s.Earliest.Seconds())
	}
	if s.Place != "" {
		if err := ValidateName("place's name", s.Place); err != nil {
			return err
		}
	}
	return ValidatePoint(s.At)
}

// TimeOf converts the seconds of a window or a period. A number outside the limits stays outside them.
func TimeOf(seconds float64) Cost {
	if !within(seconds, 0, MaxTime.Seconds()) {
		return -1
	}
	if seconds > 0 { // zero means that there is none
		return max(CostOf(seconds), 1)
	}
	return 0
}

// LoadOf converts a load or a capacity. A number outside the limits stays outside them.
func LoadOf(units float64) Load {
	if !within(units, 0, MaxLoad.Units()) {
		return -1
	}
	return Load(math.Round(units * float64(Unit)))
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
