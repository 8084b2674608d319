package missionfile

import (
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"auction_routing/internal/files/textfile"
)

var errEmpty = errors.New("the file holds no robots, no targets and no site")

type format int

const (
	yamlFormat format = iota
	jsonFormat
	listFormat
	tsplibFormat
)

var (
	tsplibKeyword = regexp.MustCompile(`(?m)^\s*(NODE_COORD_SECTION|EDGE_WEIGHT_TYPE)\b`)
	missionKey    = regexp.MustCompile(`(?m)(^|\{)\s*["']?(robots|targets|deliveries|sequences|site|closures|places|chargers|waypoints|position|pose|x)["']?\s*:`)
)

// formatOf goes by the file's extension, or else by its text, as for a pipe.
func formatOf(path, text string) format {
	ext := strings.ToLower(filepath.Ext(path))
	switch {
	case ext == ".csv" || ext == ".tsv":
		return listFormat
	case ext == ".tsp":
		return tsplibFormat
	case ext == ".json" || ext == ".geojson" || json.Valid([]byte(text)):
		return jsonFormat
	case ext == ".yaml" || ext == ".yml":
		return yamlFormat
	}
	switch top := text[:min(len(text), 64<<10)]; {
	case missionKey.MatchString(top):
		return yamlFormat
	case tsplibKeyword.MatchString(top):
		return tsplibFormat
	}
	return listFormat
}

// parse reads data, the content of r's file.
func (r *reader) parse(data []byte) (*File, format, error) {
	page, err := textfile.CodePage(r.Encoding)
	if err != nil {
		return nil, 0, err
	}
	if _, known := angles[r.Angles]; !known {
		return nil, 0, fmt.Errorf("the unit of angles is %.40q, but must be rad or deg", r.Angles)
	}
	path := r.path
	text, err := textfile.Decode(data, page)
	if err != nil {
		return nil, 0, textfile.Locate(path, err)
	}
	kind := formatOf(path, text)
	root, err := r.tree(kind, text)
	if err != nil {
		return nil, 0, textfile.Locate(path, err)
	}
	f := r.file(root)
	if r.err != nil {
		return nil, 0, textfile.Locate(path, r.err)
	}
	return f, kind, nil
}

// tree returns text as the tree of a mission file.
func (r *reader) tree(kind format, text string) (*yaml.Node, error) {
	parser := parseYAML
	switch {
	case strings.TrimSpace(text) == "":
		return nil, errEmpty
	case kind == listFormat:
		return r.parseList(text, r.wanted)
	case kind == tsplibFormat:
		return r.parseTSPLIB(text)
	case kind == jsonFormat:
		parser = parseJSON
	}
	if err := checkMarks(text); err != nil {
		return nil, err
	}
	documents, err := parser(text)
	if err != nil {
		return nil, err
	}
	return r.missionOf(documents)
}

// missionOf returns the tree of a mission file, given that or a list of waypoints.
func (r *reader) missionOf(documents []*yaml.Node) (*yaml.Node, error) {
	root := documents[0]
	switch {
	case isMap(root):
		return nil, textfile.ErrorAt(root.Line, "this is a map, not a mission; give a mission file or a list of targets, "+
			"and name this file under its key map, or with --map")
	case len(documents) > 1 && slices.ContainsFunc(documents, isMission):
		return nil, textfile.ErrorAt(documents[1].Line, "a second YAML document starts here; a file holds one mission")
	case isMission(root):
		return root, nil
	case r.wanted == &placeList && isPlainSite(root):
		return set(mapping(root.Line), "site", root), nil
	case len(documents) > 1: // as `ros2 topic echo` prints them
		root = &yaml.Node{Kind: yaml.SequenceNode, Line: root.Line, Content: documents}
	}
	if targets := r.waypoints(root); targets != nil || r.err != nil {
		return targets, r.err
	}
	return root, nil // the schema says what it lacks
}

// checkMarks refuses text with too many values before a parser allocates them:
// a value takes two bytes in a file and a hundred times that in memory.
func checkMarks(text string) error {
	marks := 0
	for _, mark := range []string{",", ":", "?", "[", "{", "- ", "-\t", "-\n"} {
		marks += strings.Count(text, mark)
	}
	if marks > MaxMarks {
		return fmt.Errorf("the file has %d commas, colons, dashes and brackets, past the limit of %d", marks, MaxMarks)
	}
	return nil
}
