package missionfile

import (
	"cmp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"auction_routing/internal/mission"
)

// waypoints turns any tree that has places in it into the tree of a mission file. It returns nil if it has none.
// shapes.go finds them, and poses.go reads their numbers.
func (r *reader) waypoints(root *yaml.Node) *yaml.Node {
	s := &survey{reader: r, root: root, words: map[string][]string{}, taken: map[*yaml.Node]bool{}}
	if kind := child(root, "type"); kind != nil && kind.Value == "FeatureCollection" && child(root, "crs") == nil {
		r.fail(kind, "GeoJSON without a crs is on the globe: "+earthCause)
	}
	found := s.collect(root, nil, "")
	if slices.ContainsFunc(found, func(w *waypoint) bool { return !w.bare }) {
		found = slices.DeleteFunc(found, func(w *waypoint) bool {
			if w.bare {
				s.skipped = append(s.skipped, entry{scalar(w.node.Line, cmp.Or(w.name, strings.Join(w.path, "."))), w.node})
			}
			return w.bare
		})
	}
	switch {
	case r.err != nil || len(found) == 0:
		return nil
	case len(found) > mission.MaxStops:
		r.fail(found[mission.MaxStops].node, "the file is past the limit of %d targets and stops", mission.MaxStops)
		return nil
	}
	poses := s.poses(found, isFromRViz(root))
	s.checkFrames()
	s.refuseStrayHeadings(found)
	s.warnOfUnread(found)
	targets := sequence(root.Line)
	for i, id := range s.ids(found, poses) {
		w, p := found[i], poses[i]
		number := func(v float64) *yaml.Node { return scalar(w.node.Line, formatted(v)) }
		target := place(scalar(w.node.Line, id), number(p.at.X), number(p.at.Y))
		if p.yaw != nil {
			set(target, "yaw", number(*p.yaw))
		}
		for _, l := range w.leaves {
			if isOption(l.key) {
				set(target, l.key, l.value)
			}
		}
		targets.Content = append(targets.Content, target)
	}
	return set(mapping(root.Line), "targets", targets)
}

// isOption reports whether a key is one of a target's, other than those of its name and pose.
func isOption(key string) bool {
	return slices.Contains(targetKeys, key) && !slices.Contains([]string{"id", "x", "y", "yaw"}, key)
}

// isFromRViz reports whether root has the shape that Nav2's RViz panel saves, which puts a quaternion's w first.
func isFromRViz(root *yaml.Node) bool {
	all := child(root, "waypoints")
	return all != nil && all.Kind == yaml.MappingNode && !slices.ContainsFunc(entries(all), func(e entry) bool {
		pose := child(e.value, "pose")
		return pose == nil || pose.Kind != yaml.SequenceNode || child(e.value, "orientation") == nil
	})
}

// ids names each waypoint by its own id or name, the key that it stands under, or else its place.
// A name that several lists use gets that of its list before it.
func (s *survey) ids(found []*waypoint, poses []pose) []string {
	ids, lists, places := make([]string, len(found)), make([]string, len(found)), mission.PlaceIDs{}
	firstList, shared := map[string]string{}, map[string]bool{}
	for i, w := range found {
		own := w.find(partName)
		if w.name == "" { // beside a key, an id is often only a number
			own = cmp.Or(w.find(partID), own)
		}
		switch {
		case own != nil:
			ids[i] = own.value.Value
		case w.name != "":
			ids[i] = w.name
		default:
			ids[i] = places.Next(poses[i].at)
		}
		path := w.path
		if at := slices.Index(path, w.name); at >= 0 {
			path = path[:at]
		}
		if len(path) > 0 {
			lists[i] = path[len(path)-1] + "/"
		}
		if list, seen := firstList[ids[i]]; !seen {
			firstList[ids[i]] = lists[i]
		} else if list != lists[i] {
			shared[ids[i]] = true
		}
	}
	for i, id := range ids {
		if shared[id] {
			ids[i] = lists[i] + id
		}
	}
	return ids
}
