package missionfile

import (
	"regexp"
	"slices"
	"strings"
)

// part is what a key or a column says of a pose. People spell those in many ways, but from few words,
// so pose.position.x, posX and x_coordinate all come to the same.
type part string

// The parts that are one number have the names of a list's fields.
const (
	noPart    part = ""
	partX     part = "x"
	partY     part = "y"
	partZ     part = "z"
	partW     part = "w" // beside x and y, with nothing to say that it is a quaternion's
	partQX    part = "qx"
	partQY    part = "qy"
	partQZ    part = "qz"
	partQW    part = "qw"
	partRZ    part = "rz" // a quaternion's z if there is a w, and else a yaw
	partYaw   part = "yaw"
	partTilt  part = "tilt" // a roll or a pitch
	partEarth part = "latitude or longitude"
	partDoubt part = "perhaps a heading"

	// These hold several numbers, or further keys.
	position    part = "position"
	anyPose     part = "pose" // a position, perhaps with a heading
	orientation part = "orientation"
	rotation    part = "rotation"
	euler       part = "Euler angles"
	wrapper     part = "wrapper"

	partFrame part = "frame"
	partID    part = "id"
	partName  part = "name"
)

// turns are the parts that give a heading, alone or with others.
var turns = []part{partYaw, partQZ, partQW, partRZ, orientation, rotation, euler}

// bySpelling gives each word of each key a place of its own.
func bySpelling[T any](meanings map[string]T) map[string]T {
	all := map[string]T{}
	for spellings, meaning := range meanings {
		for word := range strings.FieldsSeq(spellings) {
			all[word] = meaning
		}
	}
	return all
}

func wordSet(words string) map[string]bool { return bySpelling(map[string]bool{words: true}) }

var (
	groupWords = bySpelling(map[string]part{
		"field msg data value header transform stamped geometry properties map robot in gps":   wrapper,
		"pose pose2d location loc coordinate coordinates coord coords waypoint wp goal target": anyPose,
		"position pos point translation trans xyz xy p":                                        position,
		"orientation orientations orient ori quaternion quaternions quat q o":                  orientation,
		"rotation rot r":         rotation,
		"euler rpy angle angles": euler,
	})
	axisWords = bySpelling(map[string]part{
		"x xs px easting": partX, "y ys py northing": partY, "z pz": partZ, "w": partW,
		"qx ox quatx orix rx r1": partQX, "qy oy quaty oriy ry r2": partQY, "qz oz quatz oriz r3": partQZ, "qw ow quatw oriw rw r4": partQW, "rz": partRZ,
		"yaw yaws theta thetas th heading headings psi phi direction θ": partYaw, "roll pitch": partTilt,
		"latitude lat longitude lon lng long": partEarth,
		"frame":                               partFrame, "id idx index": partID, "name label": partName,
	})

	// A key with one of the first, and none of the second, may well give a heading.
	headingWords = wordSet("yaw theta heading orientation quaternion rotation bearing azimuth compass qz qw q3")
	settingWords = wordSet("tolerance tol threshold error rate speed vel velocity max min use mode offset gain covariance camera gimbal")

	wordPattern = regexp.MustCompile(`\p{Lu}?[\p{Ll}\d]+|\p{Lu}[\p{Lu}\d]*|[\p{L}\d]+|°`)
)

// wordsOf splits a key such as pose.positionX.
func wordsOf(key string) []string {
	const longest = 120 // bytes; no part has a longer name
	words := wordPattern.FindAllString(key[:min(len(key), longest)], -1)
	for i, word := range words {
		words[i] = strings.ToLower(word)
	}
	return words
}

// partOf returns what the words of a key stand for, and the unit that they name, if any.
func partOf(words []string) (p part, unit string) {
	var group, axis part
	for _, word := range words {
		switch g, a := groupWords[word], axisWords[word]; {
		case g != noPart:
			group = narrower(group, g)
		case a != noPart && (axis == noPart || axis == a || axis == partFrame && a == partID):
			if axis == noPart {
				axis = a
			}
		case lengths[word].over != 0 || angles[word].over != 0:
			unit = word
		default:
			return unknownPart(words), ""
		}
	}
	if axis == noPart {
		return group, unit
	}
	if turned, ok := turnedAxes[group][axis]; ok {
		return turned, unit
	}
	return axis, unit
}

// turnedAxes says what x, y, z and w are within a rotation.
var turnedAxes = map[part]map[part]part{
	orientation: {partX: partQX, partY: partQY, partZ: partQZ, partW: partQW},
	rotation:    {partX: partQX, partY: partQY, partZ: partRZ, partW: partQW},
	euler:       {partX: partTilt, partY: partTilt, partZ: partYaw},
}

// narrower returns the group that says more, as position does in pose.position.
func narrower(a, b part) part {
	order := []part{noPart, wrapper, anyPose, position, rotation, orientation, euler}
	return order[max(slices.Index(order, a), slices.Index(order, b))]
}

func unknownPart(words []string) part {
	has := func(set map[string]bool) bool {
		return slices.ContainsFunc(words, func(word string) bool { return set[word] })
	}
	if has(headingWords) && !has(settingWords) || len(words) == 1 && (words[0] == "h" || words[0] == "a") {
		return partDoubt
	}
	return noPart
}

// isLetter reports whether a key is one letter. An r may be a rotation or a radius, and Q a quaternion or a place.
func isLetter(key string) bool { return len(strings.TrimSpace(key)) == 1 }
