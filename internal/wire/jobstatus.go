package wire

import (
	"cmp"

	"auction_routing/internal/ros/msg"
	"auction_routing/internal/team"
)

// JobStatusArray is msg/JobStatusArray.
type JobStatusArray struct {
	Header msg.Header
	Jobs   []JobStatus
	Loads  []Load
	Site   Site
}

// JobStatus is msg/JobStatus.
type JobStatus struct {
	ID        string
	Delivery  bool
	Stops     []msg.Point
	StopsMade uint32
	Due       float64
	Late      bool
	Every     float64
	Rounds    uint64
	Overdue   bool
	Places    []string
	Keeps     float64
}

// Place returns the name of a stop's place. It is empty if the stop has none.
func (j *JobStatus) Place(stop int) string {
	if j == nil || stop >= len(j.Places) {
		return ""
	}
	return j.Places[stop]
}

// Load is msg/Load.
type Load struct {
	ID, Robot        string
	Load             float64
	Loading, Located bool
	Position         msg.Point
	Stranded         string
}

// NewJobStatuses returns what of s a Status cannot hold.
func NewJobStatuses(s *team.Status) (a JobStatusArray) {
	if s.Site != nil {
		a.Site = NewSite(s.Site)
	}
	for _, t := range s.Jobs {
		if t.Job == nil {
			continue
		}
		j := JobStatus{
			ID: t.ID, Delivery: t.Job.Delivery, StopsMade: uint32(t.Made), Due: t.Due.Seconds(), Late: t.Late,
			Every: t.Job.Every.Seconds(), Rounds: t.Rounds, Overdue: t.Overdue, Keeps: t.Keeps.Seconds(),
		}
		for _, stop := range t.Job.Stops {
			j.Stops, j.Places = append(j.Stops, point(stop.At)), append(j.Places, stop.Place)
		}
		if cmp.Or(j.Places...) == "" {
			j.Places = nil
		}
		a.Jobs = append(a.Jobs, j)
	}
	for _, l := range s.Loads {
		load := Load{ID: l.ID, Robot: l.Robot, Load: l.Load.Units(), Loading: l.Loading, Stranded: l.Stranded}
		if l.At != nil {
			load.Located, load.Position = true, point(*l.At)
		}
		a.Loads = append(a.Loads, load)
	}
	return a
}

// ByID indexes the jobs.
func (a *JobStatusArray) ByID() map[string]*JobStatus {
	jobs := make(map[string]*JobStatus, len(a.Jobs))
	for i := range a.Jobs {
		jobs[a.Jobs[i].ID] = &a.Jobs[i]
	}
	return jobs
}
