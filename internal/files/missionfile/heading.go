package missionfile

import (
	"errors"
	"fmt"
	"math"
	"strconv"
)

// The causes for which lists and waypoint files alike are refused.
const (
	earthCause = "these are latitudes and longitudes, but places must be metres in the map's frame; " +
		"convert them first, as with the fromLL service of robot_localization"
	doubtCause = "%.40q may be a heading; if so name it yaw_deg or yaw_rad, and else rename or remove it"
	turnCause  = "%s is %.40s, more than a full turn in radians; %s, or pass --angles deg or --angles rad"
)

// AnglesUsage is the help of the flag that sets Options.Angles.
const AnglesUsage = "the `UNIT`, rad or deg, of headings in lists and waypoint files that name none"

// quaternion need not have unit length.
type quaternion struct{ x, y, z, w float64 }

// upright reports whether q leaves a robot on its wheels, give or take a ramp.
func (q quaternion) upright() bool { return q.x*q.x+q.y*q.y < 0.01*(q.w*q.w+q.z*q.z) }

func (q quaternion) yaw() float64 {
	return math.Atan2(2*(q.w*q.z+q.x*q.y), q.w*q.w+q.x*q.x-q.y*q.y-q.z*q.z)
}

// agree reports whether two yaws are the same but for rounding.
func agree(a, b float64) bool { return math.Abs(math.Remainder(a-b, 2*math.Pi)) <= 0.05 }

func isUnit(z, w float64) bool { return math.Abs(math.Hypot(z, w)-1) < 0.02 }

// quaternionYaw returns the heading that the parts of a quaternion give, or nil if they give none.
func quaternionYaw(parts map[part]float64) (*float64, error) {
	q := quaternion{parts[partQX], parts[partQY], parts[partQZ] + parts[partRZ], parts[partQW]}
	has := func(p part) bool {
		_, ok := parts[p]
		return ok
	}
	switch hasZ := has(partQZ) || has(partRZ); {
	case !has(partQW) && has(partW) && hasZ:
		q.w = parts[partW]
	case !has(partQW) && has(partW):
		q.z, q.w = parts[partZ], parts[partW]
		if !isUnit(q.z, q.w) {
			return nil, fmt.Errorf("z is %v and w is %v, which is no quaternion; name a heading yaw, or a quaternion's parts qz and qw", q.z, q.w)
		}
	case !has(partQW) && has(partQZ):
		return nil, errors.New("the orientation has a z but no w; add that, or name the angle yaw")
	case !has(partQW):
		return nil, nil
	case !hasZ && math.Abs(q.w) != 1:
		return nil, errors.New("the orientation has a w but no z, so it could turn either way")
	}
	if q == (quaternion{}) { // as ROS 1 leaves one that was never set
		return nil, nil
	}
	if q.x*q.x+q.y*q.y > q.z*q.z+q.w*q.w {
		return nil, fmt.Errorf("the orientation x %v, y %v, z %v, w %v turns the robot over; check which part is which", q.x, q.y, q.z, q.w)
	}
	return new(q.yaw()), nil
}

// looksLikeEarth reports whether places are so close together, and so far out, that they are degrees on the globe.
func looksLikeEarth(xs, ys []float64) bool {
	const spread, mostDegrees = 0.02, 180 // two kilometres, or two centimetres
	differ := false
	for i := range xs {
		if math.Hypot(xs[i]-xs[0], ys[i]-ys[0]) > spread || max(math.Abs(xs[i]), math.Abs(ys[i])) > mostDegrees {
			return false
		}
		differ = differ || xs[i] != xs[0] && ys[i] != ys[0]
	}
	return differ && math.Hypot(xs[0], ys[0]) > 10
}

func formatted(v float64) string { return strconv.FormatFloat(v, 'g', -1, 64) }
