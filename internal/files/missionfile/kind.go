package missionfile

import (
	"regexp"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
	"go.yaml.in/yaml/v3"
)

var missionSettings = []string{"map", "robot_radius", "allow_unknown", "return_to_start"}

// A site that is any other word is the name of one, in a file of another tool.
var siteFileName = regexp.MustCompile(`(?i)\.(ya?ml|json|[ct]sv|txt)$`)

// isPlainSite reports whether root is what stands under the key site, and not another tool's list that is named places.
func isPlainSite(root *yaml.Node) bool {
	return child(root, "chargers") != nil || child(root, "parking") != nil
}

// isMission tells a mission file, in which every key must be right, from a file of waypoints, in which any may stand.
func isMission(root *yaml.Node) bool {
	all := entries(root)
	hasSettings := slices.ContainsFunc(all, func(e entry) bool { return slices.Contains(missionSettings, e.key.Value) })
	return slices.ContainsFunc(all, func(e entry) bool {
		isList := e.value.Kind == yaml.SequenceNode
		switch list := missionList(e.key.Value); {
		case e.key.Value == "site" && (isSite(e.value) || siteFileName.MatchString(e.value.Value)), e.key.Value == "closures" && isList:
			return true
		case isList && len(e.value.Content) > 0 && child(e.value.Content[0], "pickup") != nil:
			return true
		case list == "" || list != e.key.Value && !isList && (list != "targets" || !hasSettings):
			return false
		case list != "targets":
			return true
		}
		return hasSettings || !areForeign(e.value)
	})
}

// missionList returns the list of a mission file that a key names, or is a slip for.
func missionList(key string) string {
	if strings.ContainsAny(key, "0123456789") { // such as robot1
		return ""
	}
	for _, list := range []string{"robots", "targets", "deliveries", "sequences"} {
		slips := 1 // letters
		if len(key) >= len(list) {
			slips = 2 // as when two are swapped
		}
		if len(key) <= len(list)+slips && levenshtein.ComputeDistance(strings.ToLower(key), list) <= slips {
			return list
		}
	}
	return ""
}

// areForeign reports whether targets are of another shape than a mission's, and not just mistyped.
func areForeign(targets *yaml.Node) bool {
	if targets.Kind != yaml.SequenceNode {
		return child(targets, "x") == nil && targets.Kind == yaml.MappingNode
	}
	return len(targets.Content) > 0 && !slices.ContainsFunc(targets.Content, func(target *yaml.Node) bool {
		flat := child(target, "x") != nil || child(target, "y") != nil
		place := child(target, "place")
		if target.Kind == yaml.ScalarNode && !isNumeric(target) || place != nil && place.Kind == yaml.ScalarNode && child(target, "id") != nil {
			return true
		}
		return flat && (child(target, "id") != nil || child(target, "name") == nil)
	})
}

// isMap reports whether root is that of a map_server file.
func isMap(root *yaml.Node) bool {
	return child(root, "image") != nil && child(root, "resolution") != nil
}
