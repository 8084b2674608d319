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
	skipped               []entry // that look like places, but are not taken for targets
	frames                []*yaml.Node
	lengthUnit, angleUnit string
	words                 map[string][]string // of each key, since keys repeat
}

var (
	// Keys with these words hold numbers that are not places to visit.
	otherWords = wordSet("initial init tolerance tolerances footprint covariance offset size velocity limits color colour scale " +
		"bounds obstacles lanes edges walls measurements")
	initialWords = wordSet("initial init")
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
	if w := listed(n); w != nil {
		w.path = path
		if name != "" {
			w.name = name
		}
		return []*waypoint{w}
	}
	if len(n.Content) != 1 {
		name = ""
	}
	var found []*waypoint
	for _, item := range n.Content {
		found = append(found, s.collect(item, path, name)...)
	}
	if len(found) == 1 && found[0].name == name && found[0].find(partID) != nil {
		found[0].name = ""
	}
	return found
}

// listed returns the waypoint that a list is, or nil. That is numbers, perhaps with a name before or after
// them, or a list for the position and one for the quaternion.
func listed(n *yaml.Node) *waypoint {
	items, w := n.Content, &waypoint{node: n, bare: true}
	if n.Kind != yaml.SequenceNode || len(items) < 2 {
		return nil
	}
	if first := items[0]; first.Kind == yaml.ScalarNode && !isNumeric(first) {
		w.name, items = first.Value, items[1:]
	} else if last := items[len(items)-1]; last.Kind == yaml.ScalarNode && !isNumeric(last) {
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
	case len(items) >= 2 && isNumeric(items[0]) && isNumeric(items[1]):
		w.leaves = []leaf{{anyPose, "", "the list", numbers}}
	default:
		return nil
	}
	return w
}

func isNumeric(n *yaml.Node) bool {
	_, err := strconv.ParseFloat(strings.TrimSpace(n.Value), 64)
	return n.Kind == yaml.ScalarNode && (err == nil || n.Tag == "!!float")
}

func isNumbers(n *yaml.Node) bool {
	return n.Kind == yaml.SequenceNode && len(n.Content) > 0 && !slices.ContainsFunc(n.Content, func(item *yaml.Node) bool { return !isNumeric(item) })
}

func (s *survey) collectMapping(n *yaml.Node, path []string, name string) []*waypoint {
	all := entries(n)
	s.noteSettings(all)
	if kind := child(n, "type"); kind != nil && (strings.HasSuffix(kind.Value, "LineString") || strings.HasSuffix(kind.Value, "Polygon")) {
		return nil // an edge of a GeoJSON graph
	}
	if rows := s.zip(n, all); rows != nil {
		return s.collect(rows, path, "")
	}
	own := &waypoint{node: n, path: path, name: name}
	s.flatten(own, all, nil, "")
	at := own.find(partX, partY, partEarth, position, anyPose)
	if at != nil && (s.isAxis(all) || own.find(partID, partName) != nil) {
		return []*waypoint{own}
	}

	// A key such as goal may wrap the position of this place, or name one of several.
	found, others, skipped := make([][]*waypoint, len(all)), 0, len(s.skipped)
	for i, e := range all {
		key := e.key.Value
		childName := key
		if s.isGeneric(key) {
			childName = ""
		}
		found[i] = s.collect(e.value, append(slices.Clip(path), key), childName)
		if len(found[i]) == 1 && found[i][0].node == e.value {
			found[i][0].flat = childName == ""
		}
		if len(found[i]) > 0 && s.hasWord(key, otherWords) && (len(found[i]) > 1 || found[i][0].bare || s.hasWord(key, initialWords)) {
			s.skipped, found[i] = append(s.skipped, e), nil
		}
		p, _ := partOf(s.wordsOf(key))
		if len(found[i]) > 0 && !slices.Contains([]part{orientation, rotation, euler}, p) && (p != noPart || !found[i][0].bare || at == nil || at.part == anyPose) {
			others++
		}
	}
	if at != nil && others <= 1 {
		s.skipped = s.skipped[:skipped]
		return []*waypoint{own}
	}
	return s.withoutBases(all, found, len(path), name)
}

// isAxis reports whether one of the keys gives a coordinate by itself.
func (s *survey) isAxis(all []entry) bool {
	return slices.ContainsFunc(all, func(e entry) bool {
		p, _ := partOf(s.wordsOf(e.key.Value))
		return e.value.Kind == yaml.ScalarNode && (p == partX || p == partY || p == partEarth)
	})
}

// withoutBases joins what was found under each key of a mapping at some depth, which has the name.
func (s *survey) withoutBases(all []entry, found [][]*waypoint, depth int, name string) (kept []*waypoint) {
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
		case hasList && !isList(i) && s.hasWord(e.key.Value, baseWords):
			s.skipped = append(s.skipped, e)
		case hasList || found[i][0].name != "":
			kept = append(kept, found[i]...)
		default: // among named places, even goal is a name
			found[i][0].name = e.key.Value
			kept = append(kept, found[i]...)
		}
	}
	if len(kept) == 1 && name != "" && s.isGeneric(kept[0].name) {
		kept[0].name = name
	}
	return kept
}

// flatten adds the values of a mapping to w, and those of the mappings in it that are parts of a pose.
func (s *survey) flatten(w *waypoint, all []entry, outer []string, prefix string) {
	for _, e := range all {
		words, key := slices.Concat(outer, s.wordsOf(e.key.Value)), prefix+e.key.Value
		p, unit := partOf(words)
		holdsSeveral := slices.Contains([]part{wrapper, anyPose, position, orientation, rotation, euler}, p)
		switch {
		case holdsSeveral && e.value.Kind == yaml.MappingNode:
			inner := entries(e.value)
			s.noteSettings(inner)
			s.flatten(w, inner, words, key+".")
			continue
		case (p == anyPose || p == position) && e.value.Kind == yaml.ScalarNode:
			p = noPart
		case (p == anyPose || p == position) && (len(e.value.Content) == 0 || e.value.Content[0].Kind != yaml.ScalarNode), p == wrapper:
			p = noPart
		case slices.Contains([]part{partX, partY, partEarth, partID, partName, partFrame}, p) && e.value.Kind != yaml.ScalarNode:
			p = noPart // such as a place that is named "label"
		}
		w.leaves = append(w.leaves, leaf{p, unit, key, e.value})
	}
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

// noteSettings takes the frame and the units from wherever in the file they stand.
func (s *survey) noteSettings(all []entry) {
	for _, e := range all {
		words, value := s.wordsOf(e.key.Value), strings.ToLower(e.value.Value)
		if e.value.Kind != yaml.ScalarNode || len(words) == 0 {
			continue
		}
		about := func(word string) bool { return slices.Contains(words, word) }
		switch {
		case about("coordinate") && value == "reference_image", (about("unit") || about("units")) && strings.HasPrefix(value, "pixel"):
			s.fail(e.value, "these places are pixels of an image, but must be metres in the map's frame")
		case (about("coordinate") || about("frame")) && (value == "gps" || value == "wgs84"):
			s.fail(e.value, earthCause)
		case (about("unit") || about("units")) && angles[value].over != 0:
			s.angleUnit = value
		case (about("unit") || about("units")) && lengths[value].over != 0:
			s.lengthUnit = value
		case (about("degrees") || about("deg")) && value == "true":
			s.angleUnit = "deg"
		case (about("frame") || about("frameid")) && !about("child") && !about("base") && !about("robot") && !about("odom") && value != "":
			s.frames = append(s.frames, e.value)
		}
	}
}
