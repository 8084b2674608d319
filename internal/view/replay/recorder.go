// Package replay records a run, simulated or live, and writes it as one HTML
// page that needs nothing else. However long the run, both stay bounded in size.
package replay

import (
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
	"auction_routing/internal/team/ledger"
)

// limits say how much of a run is kept.
type limits struct {
	samples int // of all tracks
	entries int // of all plans; see adoption.entries
	corners int // of the planned ways
	repeats int // endings of targets that had ended before
	waits   int // of all robots
}

var defaultLimits = limits{samples: 100_000, entries: 300_000, corners: 100_000, repeats: 20_000, waits: 40_000}

// Recorder gathers one run. It is a sim.Observer. Robots and targets that are
// not in its problem are ignored.
type Recorder struct {
	// Reported needs these, which a status does not hold.
	Objective mission.Objective
	Rule      mission.Rule

	problem         *planner.Problem
	limits          limits
	robots, targets map[string]int // indices into the problem's; a job's is that of its first stop

	tracks  []track
	crashes map[int]float64
	waits   map[int][][2]float64 // per robot: from when it waits for whom, or for nobody
	endings []ending
	ended   map[int]bool
	history
}

// ending is a stop's end, at a time in seconds. Robot is nobody if no robot was there.
type ending struct {
	Time   float64 `json:"time"`
	Target int     `json:"target"`
	Robot  int     `json:"robot"`
	State  string  `json:"state"`
	Late   bool    `json:"late,omitempty"`
}

const nobody = -1

// NewRecorder starts a recording, with every robot at its start.
func NewRecorder(p *planner.Problem) *Recorder {
	r := &Recorder{
		problem: p, limits: defaultLimits,
		robots: map[string]int{}, targets: map[string]int{}, crashes: map[int]float64{}, waits: map[int][][2]float64{}, ended: map[int]bool{},
		history: history{current: map[int]*adoption{}},
	}
	for i, robot := range p.Robots {
		r.robots[robot.Name], r.tracks = i, append(r.tracks, newTrack(robot.At))
	}
	for _, lead := range p.Unsold(nil) {
		r.targets[p.Stops[lead].ID] = lead
	}
	return r
}

// Moved notes where a robot is.
func (r *Recorder) Moved(now time.Duration, robot string, at mission.Point) {
	if i, ok := r.robots[robot]; ok {
		r.tracks[i].add(sample{now.Seconds(), at}, r.limits.samples/len(r.tracks))
	}
}

// Crashed notes that a robot has died for good.
func (r *Recorder) Crashed(now time.Duration, robot string) {
	if i, ok := r.robots[robot]; ok {
		r.crashes[i] = now.Seconds()
	}
}

// Waits notes which teammate a robot stands still for, if any.
func (r *Recorder) Waits(now time.Duration, robot, teammate string) {
	i, ok := r.robots[robot]
	other, known := r.robots[teammate]
	if !known || len(r.waits[i]) >= r.limits.waits/len(r.tracks) {
		other = nobody
	}
	before := float64(nobody)
	if n := len(r.waits[i]); n > 0 {
		before = r.waits[i][n-1][1]
	}
	if ok && float64(other) != before {
		r.waits[i] = append(r.waits[i], [2]float64{rounded(now.Seconds()), float64(other)})
	}
}

// Visited notes that a robot has made a stop of a job.
func (r *Recorder) Visited(now time.Duration, robot, job string, stop int, late bool) {
	if lead, ok := r.targets[job]; ok && stop >= 0 && stop <= r.problem.Stops[lead].Left() {
		r.end(ending{Time: rounded(now.Seconds()), Target: lead + stop, State: ledger.Done.String(), Late: late}, robot)
	}
}

// endJob ends those stops of a job that have not ended yet.
func (r *Recorder) endJob(now time.Duration, robot string, lead int, state string) {
	for _, t := range r.problem.StopsOf(lead) {
		if !r.ended[t] || len(r.problem.Stops[t].Stops) == 1 {
			r.end(ending{Time: rounded(now.Seconds()), Target: t, State: state}, robot)
		}
	}
}

func (r *Recorder) end(e ending, robot string) {
	if r.ended[e.Target] && len(r.endings)-len(r.ended) >= r.limits.repeats {
		return
	}
	e.Robot = nobody
	if by, ok := r.robots[robot]; ok {
		e.Robot = by
	}
	r.ended[e.Target], r.endings = true, append(r.endings, e)
}
