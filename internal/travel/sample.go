package travel

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"auction_routing/internal/mission"
)

// Pose is a point of a path, and the heading there.
type Pose struct {
	At  mission.Point
	Yaw float64 // radians
}

// MaxSamples is the most steps that Sample divides a path's length into.
const MaxSamples = 1 << 18

// Sample returns poses along a path, at most step metres apart, with each corner
// among them once. A pose heads for the next, and the last keeps the heading of
// arrival. A step so short that it would pass MaxSamples is widened.
func Sample(corners []mission.Point, step float64) []Pose {
	if len(corners) == 0 {
		return nil
	}
	if shortest := Metres(corners) / MaxSamples; !(step >= shortest) {
		step = shortest
	}
	var poses []Pose
	var yaw float64
	for i, to := range corners[1:] {
		leg := r2.Sub(to, corners[i])
		if leg == (r2.Vec{}) {
			continue
		}
		yaw = math.Atan2(leg.Y, leg.X)
		steps := max(math.Ceil(r2.Norm(leg)/step), 1)
		for k := 0.0; k < steps; k++ {
			poses = append(poses, Pose{r2.Add(corners[i], r2.Scale(k/steps, leg)), yaw})
		}
	}
	return append(poses, Pose{corners[len(corners)-1], yaw})
}

// Metres returns the length of a path.
func Metres(corners []mission.Point) (total float64) {
	for i := 1; i < len(corners); i++ {
		total += Apart(corners[i-1], corners[i])
	}
	return total
}

// Heading returns the way that a robot faces at the end of a path, if it faced
// yaw at its start. A path shorter than Nav2's goal tolerance is not driven, so
// the robot stays as it is.
func Heading(corners []mission.Point, yaw float64) float64 {
	const undriven = 0.25 // metres
	if Metres(corners) <= undriven {
		return yaw
	}
	distinct := slices.Compact(slices.Clone(corners))
	last := r2.Sub(distinct[len(distinct)-1], distinct[len(distinct)-2])
	return math.Atan2(last.Y, last.X)
}
