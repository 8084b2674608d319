package missionfile

import (
	"cmp"
	"slices"

	"go.yaml.in/yaml/v3"

	"auction_routing/internal/mission"
)

// waypoints turns a list of waypoints into the tree of a mission file, with them as its targets or its places. It returns nil if there are none.
// shapes.go finds all positions, plain.go makes sure that they are one list, and poses.go reads their numbers.
func (r *reader) waypoints(root *yaml.Node) *yaml.Node {
	s := &survey{reader: r, root: root, words: map[string][]string{}}
	if kind := child(root, "type"); kind != nil && kind.Value == "FeatureCollection" && child(root, "crs") == nil {
		r.fail(kind, "GeoJSON without a crs is on the globe: "+earthCause)
	}
	found := s.plainList(s.collect(root, nil))
	switch {
	case r.err != nil || len(found) == 0:
		return nil
	case len(found) > mission.MaxStops:
		r.fail(found[mission.MaxStops].node, "the file is past the limit of %d targets and stops", mission.MaxStops)
		return nil
	}
	poses := s.poses(found, isFromRViz(root))
	s.checkFrames()
	list, unnamed := sequence(root.Line), mission.PlaceIDs{}
	for i, w := range found {
		line, p := w.node.Line, poses[i]
		entry := pointNode(line, formatted(p.at.X), formatted(p.at.Y))
		if p.yaw != nil {
			set(entry, "yaw", scalar(line, formatted(*p.yaw)))
		}
		name := w.ownName()
		if name == "" && r.wanted != &placeList {
			name = unnamed.Next(p.at)
		}
		fill(entry, line, map[string]string{r.wanted.naming(): name}, []string{r.wanted.naming()})
		for _, l := range w.leaves {
			if s.isOption(l.key) {
				set(entry, l.key, l.value)
			}
		}
		list.Content = append(list.Content, entry)
	}
	if r.wanted == &placeList {
		return placeList.tree(list)
	}
	return targetList.tree(list)
}

// isOption reports whether a key is one of a target's, other than those of its name and pose.
func (s *survey) isOption(key string) bool {
	return s.wanted != &placeList && slices.Contains(targetKeys, key) && !slices.Contains([]string{"id", "x", "y", "yaw", "place"}, key)
}

// isFromRViz reports whether root has the shape that Nav2's RViz panel saves, which puts a quaternion's w first.
func isFromRViz(root *yaml.Node) bool {
	all := child(root, "waypoints")
	return all != nil && all.Kind == yaml.MappingNode && !slices.ContainsFunc(entries(all), func(e entry) bool {
		pose := child(e.value, "pose")
		return pose == nil || pose.Kind != yaml.SequenceNode || child(e.value, "orientation") == nil
	})
}

// ownName returns a waypoint's own id or name, or the key that it stands under. It is empty if there is none.
func (w *waypoint) ownName() string {
	own := w.find(partName)
	if w.name == "" { // beside a key, an id is often only a number
		own = cmp.Or(w.find(partID), own)
	}
	if own != nil {
		return own.value.Value
	}
	return w.name
}
