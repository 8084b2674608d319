package missionfile

import (
	"fmt"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// refuseStrayHeadings fails on a heading that no waypoint has taken, since it would be lost.
func (s *survey) refuseStrayHeadings(found []*waypoint) {
	for _, w := range found {
		for _, l := range w.leaves {
			s.taken[l.value] = true
		}
	}
	for _, e := range s.skipped {
		s.taken[e.value] = true
	}
	var visit func(n *yaml.Node)
	visit = func(n *yaml.Node) {
		if s.taken[n] {
			return
		}
		s.taken[n] = true
		for _, e := range entries(n) {
			key := e.key.Value
			if s.taken[e.value] || s.hasWord(key, otherWords) || s.hasWord(key, baseWords) || s.hasWord(key, settingWords) {
				continue
			}
			p, _ := partOf(s.wordsOf(key))
			if (p == partDoubt || slices.Contains(turns, p)) && !isLetter(key) && s.holdsNumbers(e.value) {
				s.fail(e.key, "%.40q is a heading that belongs to no one place; write each place as {x: 1, y: 2, yaw: 0}", key)
			}
			visit(e.value)
		}
		if n.Kind == yaml.SequenceNode {
			for _, item := range n.Content {
				visit(item)
			}
		}
	}
	visit(s.root)
}

// holdsNumbers reports whether n is or has a number that is not taken.
func (s *survey) holdsNumbers(n *yaml.Node) bool {
	return !s.taken[n] && (isNumeric(n) || slices.ContainsFunc(n.Content, s.holdsNumbers))
}

// warnOfUnread names what is not used, as it may be misspelt, or be a place after all.
func (s *survey) warnOfUnread(found []*waypoint) {
	const most = 10
	var keys, places []string
	for _, w := range found {
		for _, l := range w.leaves {
			stamp := strings.HasPrefix(l.key, "header.") || strings.Contains(l.key, ".header.")
			if l.part == noPart && !isOption(l.key) && !stamp && len(keys) < most && !slices.Contains(keys, fmt.Sprintf("%.40q", l.key)) {
				keys = append(keys, fmt.Sprintf("%.40q", l.key))
			}
		}
	}
	for _, key := range missionSettings {
		if n := child(s.root, key); n != nil && n.Kind == yaml.ScalarNode {
			s.warn(n.Line, "%s is not used, as this is read as a file of waypoints and not as a mission", key)
		}
	}
	if keys != nil {
		s.warn(found[0].node.Line, "keys that are not used: %s", strings.Join(keys, ", "))
	}
	for _, e := range s.skipped {
		if name := fmt.Sprintf("%.40q", e.key.Value); len(places) < most && !slices.Contains(places, name) {
			places = append(places, name)
		}
	}
	if places != nil {
		s.warn(s.skipped[0].key.Line, "not taken for targets: %s", strings.Join(places, ", "))
	}
}
