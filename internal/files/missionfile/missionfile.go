// Package missionfile reads the files in which users write their missions:
// mission files, lists from spreadsheets, sites, lists of waypoints and TSPLIB.
//
// Reading has three steps: bytes become text (package textfile), text becomes a tree of
// values that know their lines (format.go picks the parser), and the tree
// becomes a mission (schema.go). So every format meets the same checks.
package missionfile

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"auction_routing/internal/files/normalform"
	"auction_routing/internal/files/textfile"
	"auction_routing/internal/mission"
)

// Limits on a file. Those on robots and targets are in package mission.
const (
	MaxFileBytes = textfile.MaxBytes // also with its aliases written out
	MaxMarks     = 600_000           // commas, colons, dashes and brackets, or a list's cells: they bound the parser's memory
	MaxDepth     = 16                // lists and mappings within each other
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

// MarshalJSON writes f in normal form.
func (f *File) MarshalJSON() ([]byte, error) {
	return normalform.Marshal(&f.Mission, f.Map, normalform.Settings{RobotRadius: f.RobotRadius, AllowUnknown: f.AllowUnknown, ReturnToStart: f.ReturnToStart})
}

// Options add what a file does not say, or replace what it does. Each may be empty.
type Options struct {
	Robots   string    // path of a robot list, or of a mission file whose robots are taken
	Site     string    // path of a site, or of any file with named places
	Map      string    // path of a map_server file
	Encoding string    // the code page of files that are not Unicode
	Angles   string    // the unit of headings that name none, outside mission files
	Start    time.Time // from which times of day are counted; zero is now

	forTeam   bool         // the file is to be sent, and the team has robots and perhaps places of its own
	uploaded  bool         // it may name no other file
	otherSite mission.Site // for a file that has none
}

// EncodingUsage is the help of the flag that sets Options.Encoding.
const EncodingUsage = "the code page `NAME` of files that are not Unicode, such as windows-1251 or gbk"

// Load reads the file at path with no options.
func Load(path string) (*File, error) { return Options{}.Load(path) }

// Load reads the file at path, in any of the formats, but not its map. An error
// names the file, the line and the cause.
func (o Options) Load(path string) (*File, error) {
	team, err := o.readOthers()
	if err != nil {
		return nil, err
	}
	o.otherSite = team.Mission.Site
	f, kind, err := o.read(path, &targetList)
	if err != nil {
		return nil, err
	}
	f.Warnings = append(f.Warnings, team.Warnings...)
	if o.Robots != "" {
		f.Mission.Robots = team.Mission.Robots
		f.fillHomes()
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

// readOthers returns the robots and the site that the options name. A mission file that gives the robots gives its site too.
func (o Options) readOthers() (team *File, err error) {
	team = &File{}
	if o.Robots != "" {
		o.forTeam = true
		team, _, err = o.read(o.Robots, &robotList)
		if err != nil {
			return nil, err
		}
		if len(team.Mission.Robots) == 0 {
			return nil, fmt.Errorf("%s: the file holds no robots", o.Robots)
		}
	}
	if o.Site != "" {
		var warnings []string
		team.Mission.Site, warnings, err = o.loadSite(o.Site)
		team.Warnings = append(team.Warnings, warnings...)
	}
	return team, err
}

// LoadToSend is Load for a running team, which has robots and a map of its own.
// Unless the file has places, those that its jobs name are the team's to find.
func (o Options) LoadToSend(path string) (*File, error) {
	data, err := textfile.ReadBytes(path)
	if err != nil {
		return nil, err
	}
	return o.toSend(path, data)
}

// ParseUpload is LoadToSend for the content of a file. Its name serves only to tell its format, and for errors.
func (o Options) ParseUpload(name string, data []byte) (*File, error) {
	o.uploaded = true
	return o.toSend(name, data)
}

func (o Options) toSend(path string, data []byte) (*File, error) {
	o.forTeam = true
	f, _, err := o.reader(path, &targetList).parse(data)
	if err == nil && len(f.Mission.Jobs)+len(f.Mission.Closures) == 0 && !f.Mission.Site.Given() {
		return nil, fmt.Errorf("%s: the file holds no targets, deliveries or sequences, and no site or closures", path)
	}
	return f, err
}

// read parses one file. If that is a list, it is one of the given kind.
func (o Options) read(path string, list *listKind) (*File, format, error) {
	data, err := textfile.ReadBytes(path)
	if err != nil {
		return nil, 0, err
	}
	return o.reader(path, list).parse(data)
}

func (o Options) reader(path string, list *listKind) *reader {
	o.Start = cmp.Or(o.Start, time.Now())
	return &reader{Options: o, path: path, wanted: list}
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
