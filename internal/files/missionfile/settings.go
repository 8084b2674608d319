package missionfile

import (
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

var (
	// A key of only these words gives the frame of the places, and not that of a sensor.
	frameWords = wordSet("frame frameid id name header map global reference fixed inertial world parent coordinate type system waypoint waypoints goal goals")
	// A key of only these gives their unit.
	unitWords = wordSet("unit units length distance position coordinate coordinates angle angles yaw theta heading orientation")
)

// noteSettings takes the frame and the units of a waypoint file from any of its mappings.
func (s *survey) noteSettings(all []entry, atRoot bool) {
	for _, e := range all {
		words, value := s.wordsOf(e.key.Value), strings.ToLower(e.value.Value)
		is := func(set map[string]bool, about ...string) bool {
			return !slices.ContainsFunc(words, func(w string) bool { return !set[w] }) && slices.ContainsFunc(words, func(w string) bool { return slices.Contains(about, w) })
		}
		switch {
		case is(frameWords, "coordinate") && value == "reference_image":
			s.fail(e.value, "these places are pixels of an image, but must be metres in the map's frame")
		case is(frameWords, "coordinate", "frame") && earthWords[value]:
			s.fail(e.value, earthCause)
		case is(frameWords, "frame", "frameid") && value != "":
			s.frames = append(s.frames, e.value)
		case is(unitWords, "units") && e.value.Kind == yaml.MappingNode:
			for _, unit := range entries(e.value) {
				s.noteUnit(unit.value, unitWords[unit.key.Value])
			}
		case is(unitWords, "unit", "units"):
			s.noteUnit(e.value, atRoot || e.key.Value != "unit") // in a place, a unit may be a flat or a machine
		case s.hasWord(e.key.Value, degreeWords) && value == "true":
			s.noteUnit(scalar(e.value.Line, "deg"), true)
		}
	}
}

var degreeWords = wordSet("deg degrees")

// noteUnit takes a unit of length or of angle for the whole file, which may have only one of each. sure says that n must be one.
func (s *survey) noteUnit(n *yaml.Node, sure bool) {
	name := strings.ToLower(n.Value)
	known, units := &s.lengthUnit, lengths
	if angles[name].over != 0 {
		known, units = &s.angleUnit, angles
	}
	switch {
	case units[name].over == 0 && sure && name != "si":
		s.fail(n, "the unit %.40q is not known; use one such as m, cm, ft, rad or deg", n.Value)
	case name == "" || units[name].over == 0:
	case *known != "" && units[*known] != units[name]:
		s.fail(n, "the unit is %s here, but %s before; use one for the whole file, or name it in each key, as in yaw_deg", name, *known)
	default:
		*known = name
	}
}

// checkFrames refuses places in several frames, and warns of one that is not the map's.
func (s *survey) checkFrames() {
	name := func(n *yaml.Node) string { return strings.TrimPrefix(n.Value, "/") }
	for _, frame := range s.frames {
		if name(frame) != name(s.frames[0]) {
			s.fail(frame, "this is in the frame %.40q, but line %d is in %.40q; put each frame's places in a file of their own",
				frame.Value, s.frames[0].Line, s.frames[0].Value)
		}
	}
	if len(s.frames) > 0 && name(s.frames[0]) != "map" {
		s.warn(s.frames[0].Line, "the frame is %.40q, but places count as in the map's frame unless `fleet send --frame` names another", s.frames[0].Value)
	}
}
