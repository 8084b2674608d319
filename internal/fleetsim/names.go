// Package fleetsim stands in for Gazebo and Nav2: the robots of package standin, behind Nav2's interfaces.
package fleetsim

import (
	"fmt"
	"hash/crc32"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"auction_routing/internal/travel"
)

// odometry returns a pose as seen from the start, where a real robot's odom frame lies.
func odometry(start, pose travel.Pose) travel.Pose {
	return travel.Pose{At: r2.Rotate(r2.Sub(pose.At, start.At), -start.Yaw, r2.Vec{}), Yaw: pose.Yaw - start.Yaw}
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
