package missionfile

import (
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// A key of these words, or of generic ones, gives the frame of the places, and not that of a sensor.
var frameWords = wordSet("frame frameid id name header map global reference fixed inertial world parent coordinate default")

var (
	// A key of only these words gives the unit of the places.
	unitWords     = wordSet("unit units length distance position linear coordinate coordinates xy x y angle angles angular yaw theta heading orientation")
	standardUnits = wordSet("si metric ros map world")
)

// noteSettings takes the frame and the units of a waypoint file from any of its mappings.
func (s *survey) noteSettings(all []entry, atRoot bool) {
	for _, e := range all {
		words, value := s.wordsOf(e.key.Value), strings.ToLower(e.value.Value)
		about := func(some ...string) bool {
			return slices.ContainsFunc(some, func(word string) bool { return slices.Contains(words, word) })
		}
		switch {
		case about("units") && e.value.Kind == yaml.MappingNode:
			for _, unit := range entries(e.value) {
				s.noteUnit(unit.value)
				s.refuseUnknownUnit(unit)
			}
		case e.value.Kind != yaml.ScalarNode || value == "":
		case about("coordinate") && value == "reference_image", about("unit", "units") && strings.HasPrefix(value, "pixel"):
			s.fail(e.value, "these places are pixels of an image, but must be metres in the map's frame")
		case about("coordinate", "frame") && (value == "gps" || value == "wgs84"):
			s.fail(e.value, earthCause)
		case about("unit", "units", "format"):
			s.noteUnit(e.value)
			if len(words) > 1 || about("units") || atRoot { // in a place, a unit may be a flat or a machine
				s.refuseUnknownUnit(e)
			}
		case about("degrees", "deg") && value == "true":
			s.noteUnit(scalar(e.value.Line, "deg"))
		case about("frame", "frameid") && !slices.ContainsFunc(words, func(word string) bool { return !frameWords[word] && !genericWords[word] }):
			s.frames = append(s.frames, e.value)
		}
	}
}

// noteUnit takes a unit of length or of angle for the whole file, which may have only one of each.
func (s *survey) noteUnit(n *yaml.Node) {
	name := strings.ToLower(n.Value)
	known, units := &s.lengthUnit, lengths
	if angles[name].over != 0 {
		known, units = &s.angleUnit, angles
	}
	switch {
	case name == "" || units[name].over == 0:
	case *known != "" && units[*known] != units[name]:
		s.fail(n, "the unit is %s here, but %s before; use one for the whole file, or name it in each key, as in yaw_deg", name, *known)
	default:
		*known = name
	}
}

// refuseUnknownUnit fails if e gives the unit of lengths or of angles, but not one that is known.
func (s *survey) refuseUnknownUnit(e entry) {
	name := strings.ToLower(e.value.Value)
	isOther := slices.ContainsFunc(s.wordsOf(e.key.Value), func(word string) bool { return !unitWords[word] })
	if !isOther && lengths[name].over == 0 && angles[name].over == 0 && !standardUnits[name] {
		s.fail(e.value, "the unit %.40q is not known; use one such as m, cm, ft, rad or deg", e.value.Value)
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
