// Package missionfile reads the files in which users write their missions.
//
// Reading has three steps: bytes become text (text.go), text becomes a tree of
// values that know their lines (yaml.go, json.go), and the tree becomes a
// mission (schema.go).
package missionfile

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"go.yaml.in/yaml/v3"

	"auction_routing/internal/mission"
)

// Limits on a file. Those on robots and targets are in package mission.
const (
	MaxFileBytes = 8 << 20 // also with its aliases written out
	MaxMarks     = 600_000 // commas, colons, dashes and brackets: they bound the parser's memory
	MaxDepth     = 16      // lists and mappings within each other
)

// File is the content of a mission file. Every robot and target in it is valid
// and has a name of its own, but there may be no robots.
type File struct {
	Mission       mission.Mission
	Map           string  // absolute path of a map_server file; empty for an open floor
	RobotRadius   float64 // metres
	AllowUnknown  bool
	ReturnToStart bool     // already applied to the robots' homes
	Warnings      []string // for the user; each names its file
}

// Load reads the mission file at path, but not its map. An error names the
// file, the line and the cause.
func Load(path string) (*File, error) {
	text, err := ReadText(path)
	if err != nil {
		return nil, err
	}
	f, err := parse(path, text)
	if err != nil {
		return nil, err
	}
	if f.Map != "" && !filepath.IsAbs(f.Map) {
		dir, err := realDir(path)
		if err != nil {
			return nil, fmt.Errorf("%s: finding its map: %w", path, err)
		}
		f.Map = filepath.Join(dir, f.Map)
	}
	return f, nil
}

func parse(path, text string) (*File, error) {
	root, err := parseTree(path, text)
	if err != nil {
		return nil, locate(path, err)
	}
	r := reader{path: path}
	f := r.file(root)
	if r.err != nil {
		return nil, locate(path, r.err)
	}
	return f, nil
}

func parseTree(path, text string) (*yaml.Node, error) {
	if strings.TrimSpace(text) == "" {
		return nil, errEmpty
	}
	if err := checkMarks(text); err != nil {
		return nil, err
	}
	if strings.EqualFold(filepath.Ext(path), ".json") || json.Valid([]byte(text)) {
		return parseJSON(text)
	}
	return parseYAML(text)
}

// realDir returns the folder of path without symbolic links, so that a ".."
// joined to it leads where it does in a shell.
func realDir(path string) (string, error) {
	dir, _ := filepath.Split(path)
	if !filepath.IsAbs(dir) {
		wd, err := os.Getwd()
		if err != nil {
			return "", err
		}
		dir = wd + string(filepath.Separator) + dir
	}
	return filepath.EvalSymlinks(dir)
}

var errEmpty = errors.New("the file holds no robots and no targets")

// lineError is a fault on one line of a file.
type lineError struct {
	line  int
	cause string
}

func (e *lineError) Error() string { return fmt.Sprintf("%d: %s", e.line, e.cause) }

func errorAt(line int, format string, args ...any) error {
	return &lineError{line, fmt.Sprintf(format, args...)}
}

// locate puts err in the form "file:line: cause", which editors can follow.
func locate(path string, err error) error {
	if _, ok := errors.AsType[*lineError](err); ok {
		return fmt.Errorf("%s:%w", path, err)
	}
	return fmt.Errorf("%s: %w", path, err)
}
