package fleet

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/view/report"
	"auction_routing/internal/wire"
)

// Job is what there is to say of a job beyond its Target; see msg/JobStatus.
type Job struct {
	Delivery  bool     `json:"delivery"`
	Stops     int      `json:"stops"`
	StopsMade uint32   `json:"stops_made"`
	Due       float64  `json:"due"`
	Late      bool     `json:"late"`
	Every     float64  `json:"every"`
	Rounds    uint64   `json:"rounds"`
	Overdue   bool     `json:"overdue"`
	Places    []string `json:"places,omitempty"` // per stop, if any names one
	Keeps     float64  `json:"keeps,omitempty"`
}

// Load is one that is aboard a robot; see msg/Load.
type Load struct {
	ID       string   `json:"id"`
	Robot    string   `json:"robot"`
	Load     float64  `json:"load"`
	Loading  bool     `json:"loading"`
	X        *float64 `json:"x"` // null, like y, if it is not known
	Y        *float64 `json:"y"`
	Stranded string   `json:"stranded"`
}

func jobOf(j *wire.JobStatus) *Job {
	if j == nil {
		return nil
	}
	return &Job{j.Delivery, len(j.Stops), j.StopsMade, j.Due, j.Late, j.Every, j.Rounds, j.Overdue, j.Places, j.Keeps}
}

func loadsOf(a *wire.JobStatusArray) []Load {
	loads := []Load{}
	for _, l := range a.Loads {
		load := Load{ID: l.ID, Robot: l.Robot, Load: l.Load, Loading: l.Loading, Stranded: l.Stranded}
		if l.Located {
			load.X, load.Y = new(l.Position.X), new(l.Position.Y)
		}
		loads = append(loads, load)
	}
	return loads
}

func stopsOf(r *report.Route, jobs map[string]*wire.JobStatus) []report.Stop {
	stops := []report.Stop{}
	for i, index := range r.Indices(func(string) int { return 2 }) { // only a delivery's stops differ in kind
		id := r.Targets[i]
		job := mission.Job{Delivery: jobs[id] != nil && jobs[id].Delivery}
		if i < len(r.Arrivals) {
			stops = append(stops, report.Stop{ID: id, Kind: job.Kind(index), Arrival: r.Arrivals[i], Place: jobs[id].Place(max(index, 0))})
		}
	}
	return stops
}

// noun is the heading for all that the team has to do.
func (o *Overview) noun() string {
	if slices.ContainsFunc(o.Targets, func(t Target) bool { return t.Job != nil && t.Stops > 1 }) {
		return "Jobs"
	}
	return "Targets"
}

// describeJobs lists the loads, and the jobs that are late or overdue.
func (o *Overview) describeJobs() (text string) {
	var loads, late strings.Builder
	for _, l := range o.Loads {
		where, state := l.Robot, "on its way"
		if l.X != nil {
			where += fmt.Sprintf(" at (%.1f, %.1f)", *l.X, *l.Y)
		}
		if l.Stranded != "" {
			state = "stranded: " + l.Stranded
		} else if l.Loading {
			state = "being picked up"
		} else if i := slices.IndexFunc(o.Team, func(r Robot) bool { return r.Name == l.Robot && r.Unfit != "" }); i >= 0 {
			state = "held up: " + o.Team[i].Unfit
		}
		fmt.Fprintf(&loads, "%s\t%s\t%s\n", l.ID, where, state)
	}
	for _, t := range o.Targets {
		switch {
		case t.Job == nil || !t.Late && !t.Overdue:
		case ended(t.State):
			fmt.Fprintf(&late, "%s\t%s late\n", t.ID, t.State)
		case t.Overdue:
			fmt.Fprintf(&late, "%s\toverdue: not done for more than its period of %v\n", t.ID, duration(t.Every))
		case t.Due > 0:
			fmt.Fprintf(&late, "%s\tcannot be on time\n", t.ID)
		default:
			fmt.Fprintf(&late, "%s\tpast its deadline\n", t.ID)
		}
	}
	if loads.Len() > 0 {
		text += "\nLOAD\tABOARD\tSTATE\n" + loads.String()
	}
	if late.Len() > 0 {
		text += "\nLATE\tSTATE\n" + late.String()
	}
	return text
}

func duration(seconds float64) time.Duration {
	return mission.CostOf(min(seconds, mission.MaxTime.Seconds())).Duration().Round(time.Second)
}
