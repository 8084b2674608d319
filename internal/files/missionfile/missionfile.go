// Package missionfile reads the files in which users write their missions:
// mission files, lists from spreadsheets, waypoint files of any shape and TSPLIB.
//
// Reading has three steps: bytes become text (text.go), text becomes a tree of
// values that know their lines (format.go picks the parser), and the tree
// becomes a mission (schema.go). So every format meets the same checks.
package missionfile

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"auction_routing/internal/mission"
)

// Limits on a file. Those on robots and targets are in package mission.
const (
	MaxFileBytes = 8 << 20 // also with its aliases written out
	MaxMarks     = 600_000 // commas, colons, dashes and brackets, or a list's cells: they bound the parser's memory
	MaxDepth     = 16      // lists and mappings within each other
)

// File is the content of a mission file. Every robot and job in it is valid
// and has a name of its own, but there may be no robots.
type File struct {
	Mission       mission.Mission
	Map           string  // absolute path of a map_server file; empty for an open floor
	RobotRadius   float64 // metres
	AllowUnknown  bool
	ReturnToStart bool     // already applied to the robots' homes
	Warnings      []string // for the user; each names its file
}

// Options add what a file does not say, or replace what it does. Each may be empty.
type Options struct {
	Robots   string    // path of a robot list, or of a mission file whose robots are taken
	Map      string    // path of a map_server file
	Encoding string    // the code page of files that are not Unicode
	Angles   string    // the unit of headings that name none, outside mission files
	Start    time.Time // from which times of day are counted; zero is now

	forTeam bool // only the jobs are wanted
}

// EncodingUsage is the help of the flag that sets Options.Encoding.
const EncodingUsage = "the code page `NAME` of files that are not Unicode, such as windows-1251 or gbk"

// Load reads the file at path with no options.
func Load(path string) (*File, error) { return Options{}.Load(path) }

// Load reads the file at path, in any of the formats, but not its map. An error
// names the file, the line and the cause.
func (o Options) Load(path string) (*File, error) {
	f, kind, err := o.read(path, &targetList)
	if err != nil {
		return nil, err
	}
	if o.Robots != "" {
		if err := f.takeRobots(o); err != nil {
			return nil, err
		}
	} else if kind == tsplibFormat {
		f.addSalesman(path)
	}
	mapBeside := path
	if o.Map != "" {
		f.Map, mapBeside = filepath.Base(o.Map), o.Map
	}
	if f.Map != "" && !filepath.IsAbs(f.Map) {
		dir, err := realDir(mapBeside)
		if err != nil {
			return nil, fmt.Errorf("%s: finding its map: %w", path, err)
		}
		f.Map = filepath.Join(dir, f.Map)
	}
	return f, nil
}

// LoadJobs is Load for a caller that has robots and a map of its own.
func (o Options) LoadJobs(path string) (jobs []mission.Job, warnings []string, err error) {
	data, err := readBytes(path)
	if err != nil {
		return nil, nil, err
	}
	return o.ParseJobs(path, data)
}

// ParseJobs is LoadJobs for the content of a file. Its path serves only to tell its format, and to name it in errors.
func (o Options) ParseJobs(path string, data []byte) (jobs []mission.Job, warnings []string, err error) {
	o.forTeam = true
	f, _, err := o.parse(path, data, &targetList)
	if err != nil {
		return nil, nil, err
	}
	if len(f.Mission.Jobs) == 0 {
		return nil, nil, fmt.Errorf("%s: the file holds no targets, deliveries or sequences", path)
	}
	return f.Mission.Jobs, f.Warnings, nil
}

// read parses one file. If that is a list, it is one of the given kind.
func (o Options) read(path string, list *listKind) (*File, format, error) {
	data, err := readBytes(path)
	if err != nil {
		return nil, 0, err
	}
	return o.parse(path, data, list)
}

func (o Options) parse(path string, data []byte, list *listKind) (*File, format, error) {
	page, err := codePage(o.Encoding)
	if err != nil {
		return nil, 0, err
	}
	if _, known := angles[o.Angles]; !known {
		return nil, 0, fmt.Errorf("the unit of angles is %.40q, but must be rad or deg", o.Angles)
	}
	r := reader{path: path, angles: o.Angles, start: cmp.Or(o.Start, time.Now()), ownRobots: o.Robots == "" && !o.forTeam}
	return r.parse(data, page, list)
}

func (f *File) takeRobots(o Options) error {
	team, _, err := o.read(o.Robots, &robotList)
	if err != nil {
		return err
	}
	if len(team.Mission.Robots) == 0 {
		return fmt.Errorf("%s: the file holds no robots", o.Robots)
	}
	f.Mission.Robots, f.Warnings = team.Mission.Robots, append(f.Warnings, team.Warnings...)
	f.fillHomes()
	return nil
}

// addSalesman makes a TSPLIB file the problem that it was written as.
func (f *File) addSalesman(path string) {
	first := f.Mission.Jobs[0]
	f.Mission.Robots = []mission.Robot{{Name: "robot1", At: first.Stops[0].At, Home: new(first.Stops[0].At), Capacity: mission.Unit}}
	f.Warnings = append(f.Warnings, fmt.Sprintf(
		"%s: TSPLIB names no robots, so one starts and ends at node %s; --robots gives others", path, first.ID))
}

// fillHomes applies ReturnToStart.
func (f *File) fillHomes() {
	for i, robot := range f.Mission.Robots {
		if f.ReturnToStart && robot.Home == nil {
			f.Mission.Robots[i].Home = new(robot.At)
		}
	}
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
