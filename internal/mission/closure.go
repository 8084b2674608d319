package mission

import (
	"errors"
	"fmt"

	"gonum.org/v1/gonum/spatial/r2"
)

// Closure is an area that an operator closes to robots. Its times count from when it is sent.
type Closure struct {
	ID       string
	Area     []Point // its corners, in order round it
	Earliest Cost    // when it closes
	Latest   Cost    // when it opens again; zero leaves that to the operator
}

// Limits on the closures of operators.
const (
	MaxClosures    = 64
	MaxCorners     = 32
	MaxClosureSide = 3000 // metres; as large as a map can be
)

// Validate names the first thing that is wrong with c.
func (c *Closure) Validate() error {
	if err := ValidateName("id", c.ID); err != nil {
		return err
	}
	switch {
	case min(c.Earliest, c.Latest) < 0 || max(c.Earliest, c.Latest) > MaxTime:
		return fmt.Errorf("earliest or latest is outside 0 to %.0f s", MaxTime.Seconds())
	case c.Latest != 0 && c.Latest <= c.Earliest:
		return fmt.Errorf("latest (%v s) is not after earliest (%v s)", c.Latest.Seconds(), c.Earliest.Seconds())
	}
	return ValidateOutline(c.Area)
}

// ValidateOutline refuses corners that do not go once round an area.
func ValidateOutline(corners []Point) error {
	n := len(corners)
	if n < 3 || n > MaxCorners {
		return fmt.Errorf("its area has %d corners, but must have from 3 to %d", n, MaxCorners)
	}
	var twiceTheArea float64
	for i, p := range corners {
		if err := ValidatePoint(p); err != nil {
			return fmt.Errorf("corner %d: %w", i+1, err)
		}
		if r2.Norm(r2.Sub(p, corners[0])) > MaxClosureSide {
			return fmt.Errorf("its area is past the limit of %d m across", MaxClosureSide)
		}
		twiceTheArea += side(corners[0], p, corners[(i+1)%n])
	}
	for i := range corners {
		for k := range i {
			if cross(corners[i], corners[(i+1)%n], corners[k], corners[k+1]) {
				return fmt.Errorf("the sides of its area after corners %d and %d cross; list the corners in order round it", k+1, i+1)
			}
		}
	}
	const least = 1e-6 // square metres
	if max(twiceTheArea, -twiceTheArea) < least {
		return errors.New("the corners of its area lie on one line")
	}
	return nil
}

// side is positive if p lies to the left of the line from a through b.
func side(a, b, p Point) float64 { return r2.Cross(r2.Sub(b, a), r2.Sub(p, a)) }

// cross reports whether the line from a to b passes through that from c to d.
func cross(a, b, c, d Point) bool {
	return side(a, b, c)*side(a, b, d) < 0 && side(c, d, a)*side(c, d, b) < 0
}
