package missionfile

import (
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

// flatten adds the values of a mapping to w, and those of the mappings in it that are parts of a pose.
func (s *survey) flatten(w *waypoint, all []entry, outer []string, prefix string) {
	for _, e := range all {
		words, key := slices.Concat(outer, s.wordsOf(e.key.Value)), prefix+e.key.Value
		p, unit := s.partAt(e, words)
		holdsSeveral := slices.Contains([]part{wrapper, anyPose, position, orientation, rotation, euler}, p)
		switch {
		case slices.Contains(turns, p) && child(e.value, "r") != nil && child(e.value, "y") != nil: // r, p and y
			p, e.value = partYaw, child(e.value, "y")
		case holdsSeveral && e.value.Kind == yaml.MappingNode:
			inner := entries(e.value)
			s.noteSettings(inner, false)
			s.flatten(w, inner, words, key+".")
			continue
		case (p == anyPose || p == position) && (len(e.value.Content) == 0 || e.value.Content[0].Kind != yaml.ScalarNode), p == wrapper:
			p = noPart
		case slices.Contains([]part{partX, partY, partEarth, partID, partName, partFrame}, p) && e.value.Kind != yaml.ScalarNode:
			p = noPart // such as a place that is named "label"
		}
		w.leaves = append(w.leaves, leaf{p, unit, key, e.value})
	}
}

// partAt is partOf for a key whose value may tell against its words.
func (s *survey) partAt(e entry, words []string) (part, string) {
	p, unit := partOf(words)
	isText := e.value.Kind == yaml.ScalarNode && !isNumeric(e.value)
	switch {
	case !slices.Contains(turns, p):
	case isText && slices.Contains(words, "direction") && !isDirection(e.value.Value): // such as forward
		return noPart, ""
	case len(words) > 1 || !isLetter(e.key.Value):
	case e.value.Kind == yaml.ScalarNode:
		return partDoubt, ""
	case child(e.value, "x") != nil && child(e.value, "w") == nil:
		return noPart, ""
	}
	return p, unit
}

// listed returns the waypoint that a list of numbers is, or nil. One that has more than numbers is refused once it is read.
func listed(n *yaml.Node) *waypoint {
	if i := slices.IndexFunc(n.Content, isNumeric); i < 0 || len(n.Content) < 2 {
		return nil
	}
	return &waypoint{node: n, bare: true, leaves: []leaf{{anyPose, "", "the list", n}}}
}

// mayBePositionAndAngles reports whether n is like [[1, 2, 0], [0, 0, 1.57]].
func mayBePositionAndAngles(n *yaml.Node) bool {
	if len(n.Content) != 2 || len(n.Content[0].Content) != 3 || len(n.Content[1].Content) != 3 {
		return false
	}
	isZero := func(list, item int) bool {
		v, err := strconv.ParseFloat(n.Content[list].Content[item].Value, 64)
		return err == nil && v == 0
	}
	return isZero(0, 2) && isZero(1, 0) && isZero(1, 1)
}

func isNumeric(n *yaml.Node) bool {
	_, err := strconv.ParseFloat(strings.TrimSpace(n.Value), 64)
	return n.Kind == yaml.ScalarNode && (err == nil || n.Tag == "!!float")
}
