// Package planner orders stops: it measures routes, finds where a job fits into one,
// turns trees into paths, finds the exact optimum of small missions and bounds that of large ones.
package planner

import (
	"cmp"
	"slices"
	"strings"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// Problem is a mission laid out on a floor. Robots are sorted by name and jobs by id,
// so that the lower index wins a tie. All times count from the start of the plan.
type Problem struct {
	Floor  travel.Floor
	Robots []Robot
	// Stops has those of each job in a row. A job is known by the index of its first, its lead.
	Stops []Stop
	// Lenient has a job that cannot be on time sold all the same, as a running team does.
	Lenient bool

	sizes []*Problem // see For; nil if all robots have one size
}

// Robot is a robot at the point from which its route is still free to plan.
type Robot struct {
	mission.Robot
	Start     *travel.Spot   // nil if the robot can take no job
	End       *travel.Spot   // its home; nil for an open route
	Stranded  mission.Reason // why Start is nil, if the floor is the cause
	Homeless  bool           // no path leads to the home that it was given
	Busy      mission.Cost   // the time at which it can leave Start
	Range     mission.Length // how far it may drive from Start; mission.NoWay is no limit
	Endurance mission.Cost   // the time at which its battery is low; zero is never
	Aboard    mission.Load   // as it leaves Start
	Full      bool           // it only finishes the jobs that it has begun
}

// Job is a job and the spots from which it is served.
type Job struct {
	mission.Job
	Spots     []*travel.Spot // per stop; nil if no robot fits there
	Misplaced mission.Reason // why one that is still to be made is nil
	Barred    []string       // robots that have failed at it
	Made      int            // how many of its stops are not to be planned any more
	Begun     bool           // by the robot that it names, which must finish it
	Recurs    bool           // it is a later round of a patrol, and no more urgent than its deadline says
}

// Stop is one stop of a job.
type Stop struct {
	mission.Stop
	*Job
	Index int // among the job's
	Spot  *travel.Spot
	due   mission.Cost // see Problem.Due; zero is no limit
}

// Routes holds, for each robot of a Problem, the indices of its stops in order.
type Routes [][]int

// New lays a valid mission out on floor.
func New(m *mission.Mission, floor travel.Floor) *Problem {
	p := &Problem{Floor: floor, Stops: make([]Stop, 0, mission.CountStops(m.Jobs))}
	for _, r := range m.Robots {
		p.Robots = append(p.Robots, PlaceRobot(r, floor))
	}
	slices.SortFunc(p.Robots, func(a, b Robot) int { return strings.Compare(a.Name, b.Name) })
	jobs := make([]Job, len(m.Jobs))
	for i, j := range m.Jobs {
		jobs[i] = PlaceJob(j, 0, floor.Locate)
	}
	slices.SortFunc(jobs, func(a, b Job) int { return strings.Compare(a.ID, b.ID) })
	for i := range jobs {
		p.Add(&jobs[i])
	}
	return p
}

// Add appends the stops of j that are still to be made.
func (p *Problem) Add(j *Job) {
	for i := j.Made; i < len(j.Stops); i++ {
		p.Stops = append(p.Stops, j.Stop(i))
	}
}

// PlaceJob finds the spots of the stops of j, but for those that have been made.
func PlaceJob(j mission.Job, made int, locate func(mission.Point) (*travel.Spot, mission.Reason)) Job {
	placed := Job{Job: j, Spots: make([]*travel.Spot, len(j.Stops)), Made: made}
	for i := made; i < len(j.Stops); i++ {
		spot, misplaced := locate(j.Stops[i].At)
		placed.Spots[i], placed.Misplaced = spot, cmp.Or(placed.Misplaced, misplaced)
	}
	return placed
}

// PlaceRobot stands r on floor. A robot that cannot get home works without one.
func PlaceRobot(r mission.Robot, floor travel.Floor) Robot {
	placed := Robot{Robot: r, Range: mission.NoWay}
	if r.MaxDistance > 0 {
		placed.Range = mission.LengthOf(r.MaxDistance)
	}
	placed.Start, placed.Stranded = floor.Locate(r.At)
	if placed.Stranded == mission.Blocked { // no stop may lie in a closed place, but a robot can drive out of one
		if start := floor.Foothold(r.At); start != nil {
			placed.Start, placed.Stranded = start, ""
		}
	}
	if placed.Start == nil || r.Home == nil {
		return placed
	}
	placed.End, _ = floor.Locate(*r.Home)
	if placed.End == nil || !floor.Joined(placed.Start, placed.End) ||
		r.Drive(floor.Distance(placed.Start, placed.End)) == mission.Never {
		placed.Home, placed.End, placed.Homeless = nil, nil, true
	}
	return placed
}

// Stop returns the stop of j with the given index.
func (j *Job) Stop(i int) Stop { return Stop{Stop: j.Stops[i], Job: j, Index: i, Spot: j.Spots[i]} }

// Leads reports whether s is the first of its job that is still to be made.
func (s *Stop) Leads() bool { return s.Index == s.Made }

// Left returns how many stops of its job come after s.
func (s *Stop) Left() int { return len(s.Stops) - 1 - s.Index }

// Loads returns what the robot takes aboard at s, which is negative at a dropoff.
// The load of a pickup that it has begun is part of its Aboard already.
func (s *Stop) Loads() mission.Load {
	switch {
	case s.Index > 0:
		return -s.Load
	case s.Begun:
		return 0
	}
	return s.Load
}

// continues reports whether s must come right after the stop of its job that is before it.
func (s *Stop) continues() bool { return s.Unbroken && s.Index > 0 }

// Due returns the problem with a further limit on when each stop may begin. Unlike a deadline, that lets nothing overtake.
func (p *Problem) Due(limits []mission.Cost) *Problem {
	return p.derive(func(int) bool { return true }, func(view *Problem) {
		for t, limit := range limits {
			view.Stops[t].due = max(limit, 1)
		}
	})
}

// Lead returns the lead of the job that stop t belongs to.
func (p *Problem) Lead(t int) int { return t - (p.Stops[t].Index - p.Stops[t].Made) }

// StopsOf returns the stops of a job, in order.
func (p *Problem) StopsOf(lead int) []int {
	stops := make([]int, 1+p.Stops[lead].Left())
	for i := range stops {
		stops[i] = lead + i
	}
	return stops
}

// OnlyTargets reports whether the problem is the paper's in this: each job is one
// stop that any route may leave out, and nothing depends on the clock.
func (p *Problem) OnlyTargets() bool {
	return !slices.ContainsFunc(p.Robots, func(r Robot) bool { return r.ends() < mission.Never }) &&
		!slices.ContainsFunc(p.Stops, func(s Stop) bool { return len(s.Stops) > 1 || s.Earliest != 0 || s.Latest != 0 })
}

// ends returns the time by which r's route must be over, or Never.
func (r *Robot) ends() mission.Cost {
	return min(cmp.Or(r.HomeBy, mission.Never), cmp.Or(r.Endurance, mission.Never))
}

// Serves reports whether robot r may do the job of stop t, and has a way there.
// It leaves aside all that depends on the rest of the route.
func (p *Problem) Serves(r, t int) bool {
	p = p.For(r)
	robot, job := &p.Robots[r], p.Stops[t].Job
	return p.reaches(robot, job) && (robot.Can(&job.Job) || job.Begun && job.Robot == robot.Name) &&
		(job.Begun || !robot.Full && job.Load <= robot.Capacity && !slices.Contains(job.Barred, robot.Name))
}

// Served reports whether any robot serves stop t.
func (p *Problem) Served(t int) bool {
	for r := range p.Robots {
		if p.Serves(r, t) {
			return true
		}
	}
	return false
}

// Possible reports whether any robot could do a job if it had no other, and nothing aboard.
func (p *Problem) Possible(lead int) bool {
	for r := range p.Robots {
		if p.Serves(r, lead) && p.Faults(r, p.StopsOf(lead))&^Overloaded == 0 {
			return true
		}
	}
	return false
}

func (p *Problem) reaches(r *Robot, j *Job) bool {
	for _, spot := range j.Spots[j.Made:] {
		if r.Start == nil || spot == nil || !p.Floor.Joined(r.Start, spot) {
			return false
		}
	}
	return true
}
