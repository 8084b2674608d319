package fleetsim

import (
	"time"

	"auction_routing/internal/travel"
)

// Bodies keeps robots from driving through each other.
type Bodies struct {
	Radius float64 // metres
	robots []*Robot
	// entangled holds the robots that began on one spot, as a mission file may
	// have them. They are no obstacle to each other until they have parted.
	entangled map[[2]*Robot]bool
}

// parted is how far beyond touching two robots have parted, in metres.
const parted = 0.3

// Add puts a robot among the others.
func (b *Bodies) Add(r *Robot) {
	if b.entangled == nil {
		b.entangled = map[[2]*Robot]bool{}
	}
	for _, other := range b.robots {
		if travel.Apart(r.Pose.At, other.Pose.At) < 2*b.Radius {
			b.entangled[[2]*Robot{r, other}], b.entangled[[2]*Robot{other, r}] = true, true
		}
	}
	b.robots = append(b.robots, r)
}

// Advance is Robot.Advance, but stops the robot at the first one that it touches, and returns that.
func (b *Bodies) Advance(r *Robot, d time.Duration) (arrived bool, touched *Robot) {
	const mostSlices = 200
	slice := max(time.Duration(b.Radius/4/r.speed*float64(time.Second)), d/mostSlices, 1)
	for ; d > 0 && len(r.way) > 0; d -= slice {
		before := *r
		arrived = r.Advance(min(d, slice))
		touched = b.obstacle(r, before.Pose)
		if touched != nil {
			*r = before
			return false, touched
		}
	}
	return arrived, nil
}

func (b *Bodies) obstacle(r *Robot, from travel.Pose) *Robot {
	for _, other := range b.robots {
		switch apart := travel.Apart(r.Pose.At, other.Pose.At); {
		case other == r:
		case b.entangled[[2]*Robot{r, other}]:
			if apart >= 2*b.Radius+parted {
				delete(b.entangled, [2]*Robot{r, other})
				delete(b.entangled, [2]*Robot{other, r})
			}
		case apart < 2*b.Radius && apart < travel.Apart(from.At, other.Pose.At):
			return other
		}
	}
	return nil
}
