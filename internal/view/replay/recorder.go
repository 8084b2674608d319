// Package replay records a run, simulated or live, and shows it in a browser: as one HTML file that needs
// nothing else, or as a page that a [Feed] keeps up to date. However long the run, both stay bounded in size.
package replay

import (
	"math"
	"slices"
	"strings"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// limits say how much of a run is kept.
type limits struct {
	samples    int // of all tracks
	entries    int // of all plans; see adoption.entries
	corners    int // of the planned ways
	changes    int // of all stops
	conditions int // of all robots, and of the team
}

var defaultLimits = limits{samples: 100_000, entries: 300_000, corners: 100_000, changes: 100_000, conditions: 40_000}

// mostRobots leaves room for robots that have been renamed.
const mostRobots = 2 * mission.MaxRobots

// Recorder gathers one run, as what has changed when. Its times are seconds.
type Recorder struct {
	Title    string
	Settings []Setting

	limits     limits
	date       time.Time // at time zero, if the run goes by the wall clock
	start, end float64   // of what is kept
	changedAt  float64   // no later change is put before this
	revision   int       // rises when something has changed other than by being added to

	robots  []*robot // by name
	notices []timed[Notice]
	floor   *Floor
	site    *Site // nil if there has been none
	jobs
	history
	ways ways
}

// Setting is one thing that the run was set up with, in words.
type Setting struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// Notice is what holds for the whole team.
type Notice struct {
	Paused bool   `json:"paused,omitempty"`
	Holdup string `json:"holdup,omitempty"` // why else it is not at work
	Silent bool   `json:"silent,omitempty"` // no robot is heard

	Closures [][][2]float64 `json:"closures,omitempty"` // the corners of each
}

// Outline returns the corners of a closure as a Notice has them.
func Outline(area travel.Area) (corners [][2]float64) {
	for _, p := range area {
		corners = append(corners, [2]float64{rounded(p.X), rounded(p.Y)})
	}
	return corners
}

// Condition is all that there is to say of a robot, but for its place.
type Condition struct {
	Activity string      `json:"activity,omitempty"` // if empty, the page works it out from the route
	Unfit    string      `json:"unfit,omitempty"`
	WaitsFor string      `json:"waits_for,omitempty"`
	Problems []string    `json:"problems,omitempty"`
	Charge   *int        `json:"charge,omitempty"` // percent
	Home     *[2]float64 `json:"home,omitempty"`

	Withdrawn bool `json:"withdrawn,omitempty"`
	Silent    bool `json:"silent,omitempty"`
	Crashed   bool `json:"crashed,omitempty"`
}

// timed is a value that holds from some time until the next one.
type timed[T any] struct {
	Time  float64 `json:"time"`
	Value T       `json:"is"`
}

type robot struct {
	name       string
	track      track
	seenAt     float64 // when it was last seen where its track ends
	conditions []timed[Condition]
	plan       *adoption // robots differ in this while the network is split
}

func (r *robot) condition() Condition {
	if len(r.conditions) == 0 {
		return Condition{}
	}
	return r.conditions[len(r.conditions)-1].Value
}

// New starts an empty recording.
func New(title string) *Recorder {
	return &Recorder{Title: title, limits: defaultLimits, jobs: jobs{byID: map[string]*job{}}}
}

// rounded keeps millimetres and milliseconds.
func rounded(v float64) float64 {
	if r := math.Round(v*1000) / 1000; !math.IsInf(r, 0) {
		return r
	}
	return v
}

// stamp returns the time of a change. Changes stay in order, even if news of them does not.
func (r *Recorder) stamp(now time.Duration) float64 {
	r.changedAt = max(r.changedAt, rounded(now.Seconds()))
	r.end = max(r.end, r.changedAt)
	return r.changedAt
}

// robot returns nil for a name that is not known.
func (r *Recorder) robot(name string) *robot {
	if i, found := r.place(name); found {
		return r.robots[i]
	}
	return nil
}

func (r *Recorder) place(name string) (int, bool) {
	return slices.BinarySearchFunc(r.robots, name, func(r *robot, name string) int { return strings.Compare(r.name, name) })
}

// Describe notes a robot's condition, and adds the robot if it is new. It reports whether there was room for that.
func (r *Recorder) Describe(now time.Duration, name string, c Condition) bool {
	i, found := r.place(name)
	if !found && len(r.robots) == mostRobots {
		return false
	}
	if !found {
		r.robots = slices.Insert(r.robots, i, &robot{name: name, track: track{tolerance: finest}})
		r.revision++
	}
	r.robots[i].conditions = noted(r.robots[i].conditions, r.stamp(now), c)
	return true
}

// Announce notes what holds for the team.
func (r *Recorder) Announce(now time.Duration, n Notice) {
	r.notices = noted(r.notices, r.stamp(now), n)
	r.ways.close(n.Closures)
}

// Moved notes where a robot is. Since the last call it has kept a straight line and a steady speed.
func (r *Recorder) Moved(now time.Duration, name string, at mission.Point) {
	if robot := r.robot(name); robot != nil {
		robot.track.add(sample{now.Seconds(), at}, r.limits.samples/len(r.robots))
	}
}

// Seen is Moved for a robot that is reported all the time, even while it stands.
func (r *Recorder) Seen(now time.Duration, name string, at mission.Point) {
	robot := r.robot(name)
	if robot == nil {
		return
	}
	switch t := &robot.track; {
	case len(t.samples) == 0:
		r.Moved(now, name, at)
	case travel.Apart(t.last().at, at) > finest:
		t.add(sample{robot.seenAt, t.last().at}, r.limits.samples/len(r.robots))
		r.Moved(now, name, at)
	}
	robot.seenAt = now.Seconds()
}

// SetDate says what the wall clock read at time zero, or with the zero time that the run does not go by it.
func (r *Recorder) SetDate(date time.Time) {
	date = date.Round(0) // to see the wall clock leap, as after a sleep
	if date.Sub(r.date).Abs() > time.Second {
		r.date = date
		r.revision++
	}
}

// SetFloor gives the map to show and the floor to find ways on. The first is nil on an open floor.
func (r *Recorder) SetFloor(picture *Floor, floor travel.Floor) {
	r.floor, r.ways.ground = picture, floor
	clear(r.ways.byEnds)
}
