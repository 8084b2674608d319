package replay

import (
	"slices"
	"sort"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/ledger"
)

// jobs is the jobs that there are now, and what has become of each stop.
type jobs struct {
	byID      map[string]*job
	changes   []change // in order of time
	inherited int      // how many of them are from before the start of what is kept
	observed  bool     // some status has been taken in
}

type job struct {
	mission.Job
	stops []*stop

	// These serve a live run.
	owner   *robot
	rounds  uint64
	endedAt float64
	endedBy string // the robot that told of its end; empty while it is open
}

type stop struct {
	job   *job
	index int
	is    standing
	ended bool // at least once
}

// standing is the state of a stop.
type standing struct {
	state   string // that of a TargetStatus, or one of those below
	robot   *robot // its owner, or who was there
	reason  string // in words
	late    bool
	earlier bool // it had ended before the recording began
}

type change struct {
	time float64
	stop *stop
	standing
}

const (
	notDue = "not due"
	gone   = "gone" // the team no longer lists it
)

var done = ledger.Done.String()

func isEnding(state string) bool {
	return state == done || state == ledger.Failed.String() || state == ledger.Cancelled.String()
}

// define returns the job that is like j. One that only has its id is gone.
func (r *Recorder) define(j mission.Job) *job {
	old := r.byID[j.ID]
	samePlace := func(a, b mission.Stop) bool { return a.At == b.At && a.Place == b.Place }
	if old != nil && old.Delivery == j.Delivery && old.Every == j.Every && slices.EqualFunc(old.Stops, j.Stops, samePlace) {
		return old
	}
	if old != nil {
		r.remove(old)
	}
	fresh := &job{Job: j}
	for i := range j.Stops {
		fresh.stops = append(fresh.stops, &stop{job: fresh, index: i})
	}
	r.byID[j.ID] = fresh
	return fresh
}

func (r *Recorder) remove(j *job) {
	for _, s := range j.stops {
		r.set(s, standing{state: gone})
	}
	delete(r.byID, j.ID)
}

// set notes a stop's standing, as of the last stamp.
func (r *Recorder) set(s *stop, is standing) {
	if s.is != is {
		r.note(s, is)
	}
}

func (r *Recorder) note(s *stop, is standing) {
	s.is, s.ended = is, s.ended || isEnding(is.state)
	r.changes = append(r.changes, change{r.changedAt, s, is})
}

// unassigned returns the standing of a stop that no robot has.
func unassigned(state string, reason mission.Reason) standing {
	if reason == mission.NotDue {
		return standing{state: notDue}
	}
	return standing{state: state, reason: reason.Explain()}
}

// forgetChanges keeps of those before a time only each stop's last, if the stop was then still there.
func (r *Recorder) forgetChanges(before float64) {
	old := sort.Search(len(r.changes), func(i int) bool { return r.changes[i].time > before })
	var kept []change
	seen := map[*stop]bool{}
	for _, c := range slices.Backward(r.changes[:old]) {
		if !seen[c.stop] && c.state != gone {
			kept = append(kept, c)
		}
		seen[c.stop] = true
	}
	slices.Reverse(kept)
	r.changes, r.inherited = append(kept, r.changes[old:]...), len(kept)
}
