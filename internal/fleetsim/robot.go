// Package fleetsim stands in for Gazebo and Nav2: robots without physics that
// drive shortest paths, behind Nav2's interfaces. Their bodies block each other.
package fleetsim

import (
	"cmp"
	"fmt"
	"hash/crc32"
	"math"
	"regexp"
	"slices"
	"strings"
	"time"

	"gonum.org/v1/gonum/spatial/r2"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// Robot is a robot that drives at a steady speed and turns in no time.
type Robot struct {
	Name        string
	Start, Pose travel.Pose

	floor   travel.Floor
	speed   float64
	way     []mission.Point // the corners ahead
	lastYaw float64
}

// NewRobot puts a mission's robot on the floor.
func NewRobot(body *mission.Robot, floor travel.Floor) *Robot {
	start := travel.Pose{At: body.At, Yaw: body.Yaw}
	return &Robot{Name: body.Name, Start: start, Pose: start, floor: floor, speed: cmp.Or(body.Speed, 1)}
}

// Failure is why a goal cannot be reached, with the code of Nav2's planner for it.
type Failure struct {
	Code    uint16
	Message string
}

// The codes of nav2_msgs/FollowPath and ComputePathToPose.
const (
	controllerTFError = 102
	noProgress        = 105
	noValidControl    = 106
	tfError           = 202
	startOutsideMap   = 203
	goalOutsideMap    = 204
	startOccupied     = 205
	goalOccupied      = 206
	noValidPath       = 208
)

// Go sends the robot to goal, in place of any other. On a failure it stands still.
// Like Nav2's planner, it settles for a free spot near a goal that is close to an obstacle.
func (r *Robot) Go(goal travel.Pose) *Failure {
	r.Stop()
	if mission.ValidatePoint(goal.At) != nil || math.IsNaN(goal.Yaw) {
		return &Failure{goalOutsideMap, "the goal is not finite, or too far out"}
	}
	from, why := r.floor.Locate(r.Pose.At)
	if from == nil {
		return misplaced("start", why, startOutsideMap, startOccupied)
	}
	to, why := r.floor.Locate(goal.At)
	if to == nil {
		return misplaced("goal", why, goalOutsideMap, goalOccupied)
	}
	r.way, r.lastYaw = r.floor.Path(from, to), goal.Yaw
	if r.way == nil {
		return &Failure{noValidPath, "no path leads to the goal"}
	}
	return nil
}

// Follow has the robot drive a path, from its corner that is nearest, and end facing yaw.
func (r *Robot) Follow(path travel.Line, yaw float64) *Failure {
	r.Stop()
	for _, p := range path {
		if spot, _ := r.floor.Locate(p); spot == nil || mission.ValidatePoint(p) != nil || math.IsNaN(yaw) {
			return &Failure{noValidControl, "the path leads through an obstacle"}
		}
	}
	passed, _ := path.Nearest(r.Pose.At)
	r.way, r.lastYaw = path.From(passed), yaw
	return nil
}

func misplaced(what string, why mission.Reason, outside, occupied uint16) *Failure {
	if why == mission.OffMap {
		return &Failure{outside, "the " + what + " is outside the map"}
	}
	return &Failure{occupied, "the " + what + " is occupied"}
}

// StopShort takes the given metres off the end of the robot's way.
func (r *Robot) StopShort(metres float64) {
	for metres > 0 && len(r.way) > 1 {
		last := len(r.way) - 1
		back := r2.Sub(r.way[last-1], r.way[last])
		if r2.Norm(back) > metres {
			r.way[last] = r2.Add(r.way[last], r2.Scale(metres, r2.Unit(back)))
			return
		}
		r.way, metres = r.way[:last], metres-r2.Norm(back)
	}
}

// Stop drops the goal.
func (r *Robot) Stop() { r.way = nil }

// Advance drives on for a while, and reports whether that took the robot to its goal.
func (r *Robot) Advance(d time.Duration) (arrived bool) {
	for reach := r.speed * d.Seconds(); reach > 0 && len(r.way) > 0; {
		ahead := r2.Sub(r.way[0], r.Pose.At)
		distance := r2.Norm(ahead)
		if distance > reach {
			r.Pose = travel.Pose{At: r2.Add(r.Pose.At, r2.Scale(reach/distance, ahead)), Yaw: math.Atan2(ahead.Y, ahead.X)}
			return false
		}
		r.Pose.At, r.way, reach = r.way[0], r.way[1:], reach-distance
		if len(r.way) == 0 {
			r.Pose.Yaw = r.lastYaw
			return true
		}
	}
	return false
}

// Odometry returns the pose as seen from Start, where a real robot's odom frame lies.
func (r *Robot) Odometry() travel.Pose {
	return travel.Pose{At: r2.Rotate(r2.Sub(r.Pose.At, r.Start.At), -r.Start.Yaw, r2.Vec{}), Yaw: r.Pose.Yaw - r.Start.Yaw}
}

var (
	rosName = regexp.MustCompile(`^[A-Za-z]\w*(/[A-Za-z]\w*)*$`)
	word    = regexp.MustCompile(`[A-Za-z0-9]+`)
)

// Namespace returns a robot's namespace, without the leading slash: its name, if
// ROS allows that. launch/auction_launch/mission.py follows the same rule.
func Namespace(name string) string {
	if rosName.MatchString(name) {
		return name
	}
	checksum := fmt.Sprintf("%08x", crc32.ChecksumIEEE([]byte(name))) // keeps "a-b" and "a.b" apart
	return strings.Join(slices.Concat([]string{"robot"}, word.FindAllString(name, -1), []string{checksum}), "_")
}
