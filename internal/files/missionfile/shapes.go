package missionfile

import (
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// waypoint is something in a file that has a position. Its numbers are not read yet.
type waypoint struct {
	node   *yaml.Node
	holder *yaml.Node // the list or the mapping that it stands in; nil if it is the whole file
	path   []string   // the keys that lead to that
	name   string     // empty if it has none
	leaves []leaf
	bare   bool // it is a list of numbers, which could be anything
}

// leaf is one value of a waypoint.
type leaf struct {
	part  part
	unit  string
	key   string // as written, with those that it is nested in
	value *yaml.Node
}

func (w *waypoint) find(parts ...part) *leaf {
	if i := slices.IndexFunc(w.leaves, func(l leaf) bool { return slices.Contains(parts, l.part) }); i >= 0 {
		return &w.leaves[i]
	}
	return nil
}

// survey finds all that has a position in a tree of any shape, and what the tree says of it all.
type survey struct {
	*reader
	root                  *yaml.Node
	frames                []*yaml.Node
	lengthUnit, angleUnit string
	words                 map[string][]string // of each key, since keys repeat
}

func (s *survey) wordsOf(key string) []string {
	if _, seen := s.words[key]; !seen {
		s.words[key] = wordsOf(key)
	}
	return s.words[key]
}

func (s *survey) hasWord(key string, set map[string]bool) bool {
	return slices.ContainsFunc(s.wordsOf(key), func(word string) bool { return set[word] })
}

// collect returns the waypoints in n, which the keys of path lead to. If n is one, that has no holder yet.
func (s *survey) collect(n *yaml.Node, path []string) (found []*waypoint) {
	if n.Kind == yaml.MappingNode {
		return s.collectMapping(n, path)
	}
	if w := listed(n); w != nil {
		return []*waypoint{w}
	}
	if mayBePositionAndAngles(n) {
		s.fail(n, "this could be two places, or one position with its roll, pitch and yaw; write each place as {x: 1, y: 2, yaw: 0}")
	}
	var placeless *yaml.Node
	for _, item := range n.Content {
		in := s.collect(item, path)
		if len(in) == 1 && in[0].holder == item && len(entries(item)) == 1 { // as in "- kitchen: {x: 1, y: 2}"
			in[0].holder = nil
		}
		if in == nil && placeless == nil {
			placeless = item
		}
		found = append(found, hold(in, n, path, "")...)
	}
	if found != nil && placeless != nil {
		s.fail(placeless, "this entry has no position, though others of its list have; give it x and y, or remove it")
	}
	return found
}

// hold puts a waypoint that has no holder yet into one, under a key.
func hold(found []*waypoint, holder *yaml.Node, path []string, key string) []*waypoint {
	if len(found) == 1 && found[0].holder == nil {
		w := found[0]
		w.holder, w.path = holder, path
		if key != "" {
			w.name = key
		}
	}
	return found
}

func (s *survey) collectMapping(n *yaml.Node, path []string) []*waypoint {
	all := entries(n)
	s.noteSettings(all, n == s.root)
	own := &waypoint{node: n}
	s.flatten(own, all, nil, "")
	at := own.find(partX, partY, partEarth, position, anyPose)

	var found, others []*waypoint // the second leaves out what is a part of its own pose
	for _, e := range all {
		key := e.key.Value
		p, _ := s.partAt(e, s.wordsOf(key))
		if slices.Contains(turns, p) || e.value.Kind == yaml.ScalarNode {
			continue
		}
		in := hold(s.collect(e.value, append(slices.Clip(path), key)), n, path, key)
		found = append(found, in...)
		if at == nil || at.key != key && !strings.HasPrefix(at.key, key+".") {
			others = append(others, in...)
		}
	}
	isPose := own.find(partID, partName) != nil || own.find(turns...) != nil
	if at != nil { // a key such as goal may give the position of a place, but may also name one place among others
		key, _, nested := strings.Cut(at.key, ".")
		isPose = isPose || poseWords[key] || !nested && at.value.Kind == yaml.ScalarNode
	}
	// A second position, such as a size, is a key that is not used. But one such as dropoff makes it more than a waypoint.
	matters := func(w *waypoint) bool {
		return w.holder != n && (!w.bare || w.holder.Kind == yaml.SequenceNode) || s.hasWord(w.name, stopWords)
	}
	switch {
	case slices.ContainsFunc(others, matters):
		if at != nil && len(found) == len(others) {
			found = append(found, own)
			own.holder, own.path = n, path
		}
	case at != nil && (isPose || !slices.ContainsFunc(others, func(w *waypoint) bool { return !w.bare || at.value.Kind == yaml.SequenceNode })):
		return []*waypoint{own}
	case at == nil && len(found) == 1 && found[0].holder == n && (isPose || s.hasWord(found[0].name, poseWords)) && n != s.root:
		// The position stands under a key such as center or dock_pose.
		inner := found[0]
		own.leaves = slices.Concat(inner.leaves, slices.DeleteFunc(own.leaves, func(l leaf) bool { return l.value == inner.node }))
		if s.hasWord(inner.name, earthWords) {
			s.fail(inner.node, earthCause)
		}
		return []*waypoint{own}
	}
	return found
}
