package dock

import (
	"math"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// Approach is how many metres a dock lies from its staging pose, until a robot has seen. It is Nav2's default.
const Approach = 0.7

// Position returns where a robot is on a dock that lies in some direction from its staging pose.
// That is nearer than Approach if the map has no room so far.
func Position(floor travel.Floor, staging mission.Point, direction float64) mission.Point {
	const steps = 14
	y, x := math.Sincos(direction)
	for i := steps; i > 0; i-- {
		metres := Approach * float64(i) / steps
		if at := (mission.Point{X: staging.X + metres*x, Y: staging.Y + metres*y}); floor == nil || floor.InSight(staging, at) {
			return at
		}
	}
	return staging
}
