package mission

import (
	"slices"
	"strconv"
)

// Job is stops that one robot makes in order. Other jobs' stops may come between them, unless it is unbroken.
// The paper's target is a job with one stop and no times.
type Job struct {
	ID       string
	Stops    []Stop
	Delivery bool     // its two stops are a pickup and a dropoff
	Load     Load     // of a delivery
	Unbroken bool     // no other job's stop comes between its own
	Priority int32    // higher is sold first and done earlier
	Requires []string // capabilities that its robot must have
	Robot    string   // the only one that may do it; empty is any
	Every    Cost     // a patrol's period; zero for a job that is done once
}

// Stop is one place of a job. Its times count from when the job is sent.
type Stop struct {
	At       Point
	Place    string   // the name of a place of the site, which then gives At; empty for a stop by its coordinates
	Yaw      *float64 // radians; nil is that of its place, or else the direction of arrival
	Dwell    Cost     // time spent there
	Earliest Cost     // a robot that comes sooner waits
	Latest   Cost     // by when the visit must begin; zero is no deadline
}

// Kind is what a robot does at a stop. Programs may compare these strings.
type Kind string

// The kinds of stop.
const (
	Visit   Kind = "visit"
	Pickup  Kind = "pickup"
	Dropoff Kind = "dropoff"
)

// Target returns the job of visiting one place.
func Target(id string, at Point) Job { return Job{ID: id, Stops: []Stop{{At: at}}} }

// Kind returns that of the stop with the given index.
func (j *Job) Kind(stop int) Kind {
	switch {
	case !j.Delivery:
		return Visit
	case stop == 0:
		return Pickup
	}
	return Dropoff
}

// Timed reports whether the clock matters to j.
func (j *Job) Timed() bool {
	return j.Every != 0 || slices.ContainsFunc(j.Stops, func(s Stop) bool { return s.Earliest != 0 || s.Latest != 0 })
}

// IsTarget reports whether j is one stop, to be made once and at any time.
func (j *Job) IsTarget() bool { return len(j.Stops) == 1 && !j.Timed() }

// Noun returns what users call a job like j.
func (j *Job) Noun() string {
	switch {
	case j.Delivery:
		return "delivery"
	case len(j.Stops) == 1:
		return "target"
	}
	return "sequence"
}

// CountStops returns how many stops the jobs have together.
func CountStops(jobs []Job) (n int) {
	for i := range jobs {
		n += len(jobs[i].Stops)
	}
	return n
}

// Label names one stop of j for people: its id and, unless that is all, which stop it is.
func (j *Job) Label(stop int) string {
	switch {
	case j.Delivery:
		return j.ID + "/" + string(j.Kind(stop))
	case len(j.Stops) > 1:
		return j.ID + "/" + strconv.Itoa(stop+1)
	}
	return j.ID
}
