package missionfile

import (
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

// waypoint is something in a file that has a position. Its numbers are not read yet.
type waypoint struct {
	node   *yaml.Node
	path   []string // the keys that lead to it
	name   string   // empty if it has none
	leaves []leaf
	bare   bool // it is a list of numbers, which could be anything
	flat   bool // and stands under a key such as points, so that it may hold several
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

// survey finds the waypoints in a tree of any shape, and what the tree says of them all.
type survey struct {
	*reader
	root                  *yaml.Node
	taken                 map[*yaml.Node]bool // values that are accounted for
	skipped               []entry             // that look like places, but are not taken for targets
	frames                []*yaml.Node
	lengthUnit, angleUnit string
	words                 map[string][]string // of each key, since keys repeat
}

var (
	// Keys with these words hold numbers that are not places to visit.
	otherWords = wordSet("initial init tolerance tolerances footprint covariance offset size velocity limits color colour scale " +
		"bounds obstacles lanes edges walls measurements datum")
	initialWords = wordSet("initial init datum")
	earthWords   = wordSet("gps gnss wgs84 lat latitude latlon latlng")
	// These may wrap the position of a place, but may also name one place among others.
	namingWords = wordSet("goal target waypoint wp point p robot map")
	// Beside a list such as waypoints, these describe the site.
	siteWords = wordSet("map robot robots team fleet agents vehicles")
	// A single place with one of these names, beside a list of places, is not one more of them.
	baseWords = wordSet("start origin home dock charger")
	// These name a list or its entries, and so no place.
	genericWords = wordSet("waypoint waypoints goal goals pose poses point points target targets location locations position positions " +
		"place places stops path route list data ros parameters patrol nav navigation coordinates features")
)

func (s *survey) wordsOf(key string) []string {
	if _, seen := s.words[key]; !seen {
		s.words[key] = wordsOf(key)
	}
	return s.words[key]
}

func (s *survey) hasWord(key string, set map[string]bool) bool {
	return slices.ContainsFunc(s.wordsOf(key), func(word string) bool { return set[word] })
}

func (s *survey) isGeneric(key string) bool {
	return !slices.ContainsFunc(s.wordsOf(key), func(word string) bool { return !genericWords[word] })
}

// collect returns the waypoints in n. A waypoint that is all of n takes the name.
func (s *survey) collect(n *yaml.Node, path []string, name string) []*waypoint {
	if n.Kind == yaml.MappingNode {
		return s.collectMapping(n, path, name)
	}
	if w := s.listed(n); w != nil {
		w.path = path
		if name != "" {
			w.name = name
		}
		return []*waypoint{w}
	}
	if mayBePositionAndAngles(n) {
		s.fail(n, "this could be two places, or one position with its roll, pitch and yaw; write each place as {x: 1, y: 2, yaw: 0}")
	}
	if len(n.Content) != 1 {
		name = ""
	}
	var found []*waypoint
	var empty []entry
	for _, item := range n.Content {
		in := s.collect(item, path, name)
		found = append(found, in...)
		if in == nil && len(item.Content) > 0 {
			empty = append(empty, entry{scalar(item.Line, "the entry on line "+strconv.Itoa(item.Line)), mapping(item.Line)})
		}
	}
	if found != nil {
		s.skipped = append(s.skipped, empty...)
	}
	if len(found) == 1 && found[0].name == name && found[0].find(partID) != nil {
		found[0].name = ""
	}
	return found
}

func (s *survey) collectMapping(n *yaml.Node, path []string, name string) []*waypoint {
	all := entries(n)
	s.noteSettings(all, n == s.root)
	if kind := child(n, "type"); kind != nil && (strings.HasSuffix(kind.Value, "LineString") || strings.HasSuffix(kind.Value, "Polygon")) {
		return nil // an edge of a GeoJSON graph
	}
	if rows := s.zip(n, all); rows != nil {
		return s.collect(rows, path, "")
	}
	own := &waypoint{node: n, path: path, name: name}
	s.flatten(own, all, nil, "")
	at := own.find(partX, partY, partEarth, position, anyPose)
	if at != nil && s.isAxis(all) {
		return []*waypoint{own}
	}
	skipped := len(s.skipped)
	found, hasMainList := s.collectEach(all, path)
	var holders []int // of places, other than the parts of a pose
	for i, e := range all {
		if len(found[i]) > 0 && (at == nil || !s.hasWord(e.key.Value, otherWords)) {
			holders = append(holders, i)
		}
	}
	labelled := own.find(partID, partName) != nil || own.find(turns...) != nil && at == nil
	switch {
	case at != nil && hasMainList && n == s.root:
	case at != nil && (labelled || len(holders) <= 1 || at.part == position && !s.hasWord(at.key, namingWords) || s.isPose(all)):
		s.skipped = s.skipped[:skipped]
		return []*waypoint{own}
	case labelled && len(holders) == 1 && found[holders[0]][0].node == all[holders[0]].value:
		// The position stands under a key that is not known, such as center.
		inner, key := found[holders[0]][0], all[holders[0]].key.Value
		rest := slices.DeleteFunc(own.leaves, func(l leaf) bool { return l.key == key })
		inner.node, inner.name, inner.leaves = n, name, append(inner.leaves, rest...)
		inner.bare = inner.bare && s.hasWord(key, earthWords)
		return []*waypoint{inner}
	}
	return s.withoutBases(all, found, len(path), name, hasMainList)
}

// collectEach returns the waypoints under each key, and whether a key such as waypoints holds a list of them.
func (s *survey) collectEach(all []entry, path []string) (found [][]*waypoint, hasMainList bool) {
	found = make([][]*waypoint, len(all))
	for i, e := range all {
		key := e.key.Value
		if p, _ := s.partAt(e, s.wordsOf(key)); slices.Contains(turns, p) {
			continue
		}
		name := key
		if s.isGeneric(key) {
			name = ""
		}
		found[i] = s.collect(e.value, append(slices.Clip(path), key), name)
		switch single := len(found[i]) == 1 && found[i][0].node == e.value; {
		case found[i] == nil:
		case s.hasWord(key, otherWords) && (len(found[i]) > 1 || found[i][0].bare || s.hasWord(key, initialWords)):
			s.skipped, found[i] = append(s.skipped, e), nil
		case single:
			found[i][0].flat = name == ""
		case name == "" && e.value.Kind == yaml.SequenceNode:
			hasMainList = true
		}
	}
	return found, hasMainList
}

// isPose reports whether a key shows that the mapping is one pose, and no set of named places.
func (s *survey) isPose(all []entry) bool {
	return slices.ContainsFunc(all, func(e entry) bool {
		p, _ := s.partAt(e, s.wordsOf(e.key.Value))
		return slices.Contains(turns, p) || p == anyPose && e.value.Kind != yaml.ScalarNode && !s.hasWord(e.key.Value, namingWords)
	})
}

// isAxis reports whether one of the keys gives a coordinate by itself.
func (s *survey) isAxis(all []entry) bool {
	return slices.ContainsFunc(all, func(e entry) bool {
		p, _ := partOf(s.wordsOf(e.key.Value))
		return e.value.Kind == yaml.ScalarNode && (p == partX || p == partY || p == partEarth)
	})
}

// withoutBases joins what was found under each key of a mapping at some depth, which has the name.
func (s *survey) withoutBases(all []entry, found [][]*waypoint, depth int, name string, hasMainList bool) (kept []*waypoint) {
	isList := func(i int) bool {
		return len(found[i]) > 1 || len(found[i]) == 1 && (len(found[i][0].path) > depth+1 || found[i][0].name == "" && found[i][0].node != all[i].value)
	}
	hasList := false
	for i := range all {
		hasList = hasList || isList(i)
	}
	for i, e := range all {
		switch {
		case len(found[i]) == 0:
		case hasList && !isList(i) && s.hasWord(e.key.Value, baseWords),
			hasMainList && !s.isGeneric(e.key.Value) && (!isList(i) && found[i][0].bare || siteWords[e.key.Value]):
			s.skipped = append(s.skipped, e)
		case hasList || found[i][0].name != "":
			kept = append(kept, found[i]...)
		default: // among named places, even goal is a name
			found[i][0].name = e.key.Value
			kept = append(kept, found[i]...)
		}
	}
	if len(kept) == 1 && name != "" && s.isGeneric(kept[0].name) && (kept[0].name != "" || kept[0].find(partID, partName) == nil) {
		kept[0].name = name
	}
	return kept
}

// zip turns lists such as waypoints_x and waypoints_y into one list of waypoints. It returns nil if there are none.
func (s *survey) zip(n *yaml.Node, all []entry) *yaml.Node {
	var columns []entry
	axes := map[part]int{}
	for _, e := range all {
		words := slices.DeleteFunc(slices.Clone(s.wordsOf(e.key.Value)), func(word string) bool { return genericWords[word] })
		p, _ := partOf(words)
		if p == noPart || e.value.Kind != yaml.SequenceNode || len(e.value.Content) == 0 || e.value.Content[0].Kind != yaml.ScalarNode {
			continue
		}
		axes[p], columns = axes[p]+1, append(columns, entry{scalar(e.key.Line, strings.Join(words, "_")), e.value})
	}
	if (axes[partX] == 0 || axes[partY] == 0) && axes[partEarth] < 2 {
		return nil
	}
	rows, count := sequence(n.Line), len(columns[0].value.Content)
	for range count {
		rows.Content = append(rows.Content, mapping(columns[0].value.Line))
	}
	for _, c := range columns {
		if len(c.value.Content) != count {
			s.fail(c.value, "%s has %d values, but %s has %d", c.key.Value, len(c.value.Content), columns[0].key.Value, count)
			return nil
		}
		for i, value := range c.value.Content {
			set(rows.Content[i], c.key.Value, value)
		}
	}
	return rows
}
