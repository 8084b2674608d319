package missionfile

import (
	"fmt"
	"math"
	"slices"

	"go.yaml.in/yaml/v3"
)

// isWaypoints reports whether root is that of a file from Nav2's RViz panel.
func isWaypoints(root *yaml.Node) bool {
	return root.Kind == yaml.MappingNode && len(root.Content) > 0 && root.Content[0].Value == "waypoints"
}

// waypoints turns such a file into the tree of a mission file.
func (r *reader) waypoints(root *yaml.Node) *yaml.Node {
	all := root.Content[1]
	r.record(root, "a waypoint file", []string{"waypoints"})
	if all.Kind != yaml.MappingNode || len(all.Content) == 0 {
		r.fail(all, "waypoints must map names to a pose and an orientation, as Nav2's RViz panel saves them; a mission file has targets")
		return root
	}
	targets := sequence(all.Line)
	for pair := range slices.Chunk(all.Content, 2) {
		rec := r.record(pair[1], "a waypoint", []string{"pose", "orientation"})
		rec.require("pose", "orientation")
		pose, q := rec.vector("pose", "x", "y", "z"), rec.vector("orientation", "w", "x", "y", "z")
		if r.err != nil {
			break
		}
		w, x, y, z := q[0], q[1], q[2], q[3]
		// A yaw in ROS's usual order, x y z w, reads as a tilt. The panel saves none.
		if x*x+y*y >= 0.01*(w*w+z*z) {
			r.fail(rec.values["orientation"], "orientation is %v, which is not upright; write a quaternion in the order w, x, y, z", q)
		}
		yaw := math.Atan2(2*(w*z+x*y), w*w+x*x-y*y-z*z)
		number := func(v float64) *yaml.Node { return scalar(pair[0].Line, fmt.Sprint(v)) }
		targets.Content = append(targets.Content, set(place(pair[0], number(pose[0]), number(pose[1])), "yaw", number(yaw)))
	}
	return set(mapping(root.Line), "targets", targets)
}

// vector returns a list with one number for each of parts.
func (rec record) vector(key string, parts ...string) []float64 {
	items := rec.list(key, len(parts))
	vector := make([]float64, len(parts))
	if rec.err == nil && len(items) < len(parts) {
		rec.fail(rec.values[key], "%s has %d numbers, but needs %v", key, len(items), parts)
	}
	for i, item := range items {
		vector[i] = rec.finite(key+" "+parts[i], item)
	}
	return vector
}
