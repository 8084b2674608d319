package missionfile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"auction_routing/internal/mission"
)

// A file of another tool is read only if it is plainly one list of waypoints.
// To refuse one costs its user a minute. To misread one may send a robot to the stairs.

var (
	// A waypoint with one of the first in its name is where a robot starts. So is one with the second, if it stands beside the list.
	initialWords = wordSet("initial init datum")
	startWords   = wordSet("initial init datum start origin home robot")
	// These name a stop of a job, and no place.
	stopWords = wordSet("pickup dropoff pick drop from to source destination")
	// Positions under these are not to be visited.
	otherWords = wordSet("obstacle obstacles keepout keep forbidden nogo no avoid hazard hazards stairs wall walls boundary bounds " +
		"geofence fence polygon footprint corners outline area lanes edges robots agents vehicles team fleet people tolerance")
	kindWords   = wordSet("type kind category class")
	floorWords  = wordSet("floor storey story levelname mapname map floorid floorname mapid")
	columnWords = wordSet("x xs y ys")
	poseWords   = wordSet("pose position place location center centre")
	earthWords  = wordSet("gps gnss wgs84 lat latitude latlon latlng")
)

const sayWhatIsMeant = "keep only the waypoints to visit, or write a mission file with targets, deliveries and a site"

// plainList returns the waypoints of the file's one list, or fails.
func (s *survey) plainList(found []*waypoint) []*waypoint {
	found, leftOut := s.withoutSettings(found)
	if len(found) == 0 {
		return nil
	}
	var lists []string
	for i, w := range found {
		if i == 0 || w.holder != found[i-1].holder && len(lists) < 5 {
			lists = append(lists, fmt.Sprintf("%.40q on line %d", cmp.Or(strings.Join(w.path, "."), w.name), w.node.Line))
		}
	}
	first := found[0]
	isOther := func(key string) bool { return s.hasWord(key, otherWords) }
	stop := slices.IndexFunc(found, func(w *waypoint) bool {
		words := s.wordsOf(w.name)
		return stopWords[strings.Join(words, "")] || len(words) == 2 && stopWords[words[0]] && poseWords[words[1]]
	})
	switch {
	case stop >= 0 && s.wanted != &placeList:
		s.fail(found[stop].node, "%.40q seems to be a stop of a delivery, and no waypoint; write deliveries: [{id: d1, pickup: {x: 1, y: 2}, dropoff: {x: 3, y: 4}}]", found[stop].name)
	case first.bare && s.hasWord(first.name, columnWords):
		s.fail(first.node, "%.40q seems to list one coordinate of all places; write each place as {x: 1, y: 2, yaw: 0}", first.name)
	case len(lists) > 1:
		s.fail(first.node, "there are positions in several places, which may be of different kinds or floors: %s; %s", strings.Join(lists, ", "), sayWhatIsMeant)
	case slices.ContainsFunc(first.path, isOther) || len(found) == 1 && isOther(first.name):
		s.fail(first.node, "the positions of %s do not seem to be places to visit; if they are, put them under the key waypoints", lists[0])
	}
	s.checkKinds(found)
	s.checkRest(found, leftOut)
	return found
}

// withoutSettings leaves out where a robot starts, and lists of numbers such as speed_range that stand beside true waypoints.
func (s *survey) withoutSettings(found []*waypoint) (kept, leftOut []*waypoint) {
	isSetting := func(w *waypoint) bool { return w.bare && w.holder != nil && w.holder.Kind == yaml.MappingNode }
	isStart := func(w *waypoint) bool { return s.hasWord(w.name, startWords) }
	main := slices.IndexFunc(found, func(w *waypoint) bool { return !isSetting(w) && !isStart(w) })
	for _, w := range found {
		beside := main >= 0 && w.holder != found[main].holder && w.holder.Kind == yaml.MappingNode && len(w.path) < len(found[main].path)
		if s.hasWord(w.name, initialWords) || main >= 0 && isSetting(w) || beside && isStart(w) {
			leftOut = append(leftOut, w)
		} else {
			kept = append(kept, w)
		}
	}
	return kept, leftOut
}

// checkKinds refuses waypoints that say of themselves that they are on different floors, or no place to visit.
func (s *survey) checkKinds(found []*waypoint) {
	floors := map[string]string{}
	for _, w := range found {
		for _, l := range w.leaves {
			key, value := strings.Join(s.wordsOf(l.key), ""), l.value.Value
			switch {
			case l.value.Kind != yaml.ScalarNode:
			case floorWords[key] && cmp.Or(floors[key], value) != value:
				s.fail(l.value, floorCause, l.key, value, floors[key])
			case floorWords[key]:
				floors[key] = value
			case kindWords[key] && (s.hasWord(value, otherWords) || s.wanted != &placeList && s.hasWord(value, stopWords)):
				s.fail(l.value, "%s is %.40q, which is no plain waypoint; %s", l.key, value, sayWhatIsMeant)
			}
		}
	}
}

const floorCause = "%s is %.40q here, but %.40q before, and a team has one map; put each floor in a file of its own"

// checkRest looks at all that is not among the waypoints. It refuses what would change their meaning, and warns of the rest.
func (s *survey) checkRest(found, leftOut []*waypoint) {
	taken, names := map[*yaml.Node]bool{}, map[string]bool{}
	var unused, settings []string
	for _, w := range found {
		taken[w.node], names[mission.PlaceKey(w.ownName())] = true, true
		for _, l := range w.leaves {
			isHeader := slices.Contains(s.wordsOf(l.key), "header")
			if l.part == noPart && !s.isOption(l.key) && !isHeader {
				unused = note(unused, l.key)
			}
		}
	}
	for _, w := range leftOut {
		taken[w.node], settings = true, note(settings, w.name)
	}
	var visit func(key string, n *yaml.Node)
	visit = func(key string, n *yaml.Node) {
		if taken[n] {
			return
		}
		p, _ := partOf(s.wordsOf(key))
		isHeading := (p == partDoubt || slices.Contains(turns, p)) && !isLetter(key) && !s.hasWord(key, settingWords) && !s.hasWord(key, startWords)
		isList := n.Kind == yaml.SequenceNode && len(n.Content) > 0 && n.Content[0].Kind == yaml.MappingNode
		switch {
		case isHeading && isNumeric(n):
			s.fail(n, "%.40q is a heading that belongs to no one place; write each place as {x: 1, y: 2, yaw: 0}", key)
		case s.wanted == &placeList:
		case n.Kind == yaml.ScalarNode && !isNumeric(n) && n.Value != "" && names[mission.PlaceKey(n.Value)] && p != partName && p != partFrame:
			s.fail(n, "%.40q names the place %.40q, so this is more than a list of waypoints; write a mission file, "+
				"with the places under site, and jobs that name them under targets, deliveries or sequences", key, n.Value)
		case isList && !holds(n, found[0].node):
			s.fail(n, "%.40q is a list that would be dropped; %s", key, sayWhatIsMeant)
		}
		for _, e := range entries(n) {
			visit(e.key.Value, e.value)
		}
		for i := 0; n.Kind == yaml.SequenceNode && i < len(n.Content); i++ {
			visit(key, n.Content[i])
		}
	}
	visit("", s.root)
	for _, key := range missionSettings {
		if n := child(s.root, key); n != nil && n.Kind == yaml.ScalarNode {
			s.warn(n.Line, "%s is not used, as this is read as a file of waypoints and not as a mission", key)
		}
	}
	if unused != nil {
		s.warn(found[0].node.Line, "keys that are not used: %s", strings.Join(unused, ", "))
	}
	if settings != nil {
		s.warn(leftOut[0].node.Line, "not taken for waypoints: %s", strings.Join(settings, ", "))
	}
}

// note adds a key to the few that a warning names.
func note(keys []string, key string) []string {
	const most = 10
	if quoted := fmt.Sprintf("%.40q", key); len(keys) < most && !slices.Contains(keys, quoted) {
		return append(keys, quoted)
	}
	return keys
}

func holds(n, inner *yaml.Node) bool {
	return n == inner || slices.ContainsFunc(n.Content, func(c *yaml.Node) bool { return holds(c, inner) })
}
