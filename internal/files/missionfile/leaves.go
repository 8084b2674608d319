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
			s.taken[e.value], p, e.value = true, partYaw, child(e.value, "y")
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

// listed returns the waypoint that a list is, or nil. That is numbers, perhaps with a name before or after
// them, or a list for the position and then a heading.
func (s *survey) listed(n *yaml.Node) *waypoint {
	items, w := n.Content, &waypoint{node: n, bare: true}
	if n.Kind != yaml.SequenceNode || len(items) < 2 {
		return nil
	}
	if first := items[0]; first.Kind == yaml.ScalarNode && !isNumeric(first) {
		w.name, items = first.Value, items[1:]
	} else if last := items[len(items)-1]; last.Kind == yaml.ScalarNode && !isNumeric(last) && !isDirection(last.Value) {
		w.name, items = last.Value, items[:len(items)-1]
	} else if last.Kind == yaml.MappingNode {
		items = items[:len(items)-1]
		if name := child(last, "name"); name != nil {
			w.name = name.Value
		}
	}
	numbers := &yaml.Node{Kind: yaml.SequenceNode, Line: n.Line, Content: items}
	switch {
	case len(items) == 2 && isNumbers(items[0]) && len(items[0].Content) <= 3 && isNumbers(items[1]) && len(items[1].Content) == 4:
		w.leaves, w.bare = []leaf{{position, "", "the position", items[0]}, {orientation, "", "the orientation", items[1]}}, false
	case len(items) == 2 && isNumbers(items[0]) && len(items[0].Content) <= 3 && isNumeric(items[1]):
		w.leaves, w.bare = []leaf{{position, "", "the position", items[0]}, {partYaw, "", "the heading", items[1]}}, false
	case len(items) >= 2 && isNumeric(items[0]) && isNumeric(items[1]):
		s.flatten(w, entries(n.Content[len(n.Content)-1]), nil, "")
		w.leaves = slices.DeleteFunc(w.leaves, func(l leaf) bool { return !slices.Contains(turns, l.part) })
		w.leaves = append(w.leaves, leaf{anyPose, "", "the list", numbers})
	default:
		return nil
	}
	return w
}

// mayBePositionAndAngles reports whether n is like [[1, 2, 0], [0, 0, 1.57]].
func mayBePositionAndAngles(n *yaml.Node) bool {
	isTriple := func(list *yaml.Node) bool { return isNumbers(list) && len(list.Content) == 3 }
	if len(n.Content) != 2 || !isTriple(n.Content[0]) || !isTriple(n.Content[1]) {
		return false
	}
	isZero := func(list, item int) bool {
		v, _ := strconv.ParseFloat(strings.TrimSpace(n.Content[list].Content[item].Value), 64)
		return v == 0
	}
	return isZero(0, 2) && isZero(1, 0) && isZero(1, 1)
}

func isNumeric(n *yaml.Node) bool {
	_, err := strconv.ParseFloat(strings.TrimSpace(n.Value), 64)
	return n.Kind == yaml.ScalarNode && (err == nil || n.Tag == "!!float")
}

func isNumbers(n *yaml.Node) bool {
	return n.Kind == yaml.SequenceNode && len(n.Content) > 0 && !slices.ContainsFunc(n.Content, func(item *yaml.Node) bool { return !isNumeric(item) })
}
