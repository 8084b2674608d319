package replay

import (
	"maps"
	"slices"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/ros/frames"
	"auction_routing/internal/ros/msg"
	"auction_routing/internal/team"
	"auction_routing/internal/view/report"
	"auction_routing/internal/wire"
)

// lag is for how many seconds a robot may not have heard of an ending or a plan that another has told of.
const lag = 5

// Observe notes a live team's jobs and plan, as one robot has them. Its plan is of the given age.
func (r *Recorder) Observe(now time.Duration, s *wire.Status, detail *wire.JobStatusArray, age time.Duration) {
	r.stamp(now)
	if detail.Header != (msg.Header{}) {
		r.SetSite(new(detail.Site.Mission(frames.Identity)))
	}
	v := view{Auction: s.Auction, age: age.Seconds(), Report: report.Report{
		Objective: s.Objective, Rule: s.Rule, Routes: slices.Clone(s.Routes), Sum: s.Sum, Max: s.Max, Ave: s.Ave, LowerBound: s.LowerBound,
	}}
	details, listed := detail.ByID(), make(map[string]*job, len(s.Targets))
	replaced := false // as when a job's detail has come after its status; the plan then needs its new stops
	for _, t := range s.Targets {
		old := r.byID[t.ID]
		listed[t.ID] = r.define(jobOf(&t, details[t.ID]))
		replaced = replaced || old != nil && old != listed[t.ID]
		if t.Round > 0 {
			v.Sales = append(v.Sales, sale{t.Round, t.ID, t.Buyer, t.Bid})
		}
	}
	if teller := r.robot(s.Robot); teller != nil && teller.plan != nil {
		restarted := s.Auction < teller.plan.auction && r.changedAt-teller.plan.time > lag // the team counts its auctions anew
		if replaced || restarted {
			teller.plan = nil
		}
	}
	r.adopt(s.Robot, &v)

	for _, t := range s.Targets {
		d := details[t.ID]
		if d == nil {
			d = &wire.JobStatus{}
		}
		r.observeJob(listed[t.ID], &t, d, s.Robot)
	}
	if len(listed) < len(r.byID) {
		for _, id := range slices.Sorted(maps.Keys(r.byID)) {
			if listed[id] == nil {
				r.remove(r.byID[id])
			}
		}
	}
	r.observed = true
}

func jobOf(t *wire.TargetStatus, d *wire.JobStatus) mission.Job {
	if d == nil || len(d.Stops) == 0 || len(d.Stops) > mission.MaxJobStops {
		return mission.Target(t.ID, mission.Point{X: t.Position.X, Y: t.Position.Y})
	}
	j := mission.Job{ID: t.ID, Delivery: d.Delivery && len(d.Stops) == 2, Every: max(mission.TimeOf(d.Every), 0)}
	for i, p := range d.Stops {
		j.Stops = append(j.Stops, mission.Stop{At: mission.Point{X: p.X, Y: p.Y}, Place: d.Place(i)})
	}
	return j
}

func (r *Recorder) observeJob(j *job, t *wire.TargetStatus, d *wire.JobStatus, teller string) {
	ended := isEnding(t.State)
	switch {
	case !ended && j.endedBy != "" && j.endedBy != teller && r.changedAt-j.endedAt < lag:
		return
	case !ended:
		j.endedBy = ""
	case j.endedBy == "":
		j.endedBy, j.endedAt = teller, r.changedAt
	}

	// A round that has failed is over too, but leaves the patrol as due as it was.
	if d.Rounds > j.rounds && j.owner != nil && d.Due > d.Every/2 {
		for _, s := range j.stops {
			r.set(s, standing{state: done, robot: j.owner})
		}
	}
	j.rounds = max(j.rounds, d.Rounds)

	is := standing{state: t.State, robot: r.robot(t.Robot), reason: t.Reason}
	if t.State == team.Unassigned {
		is = unassigned(t.State, mission.Reason(t.Reason))
	}
	is.late, is.earlier = d.Late || d.Overdue, ended && !r.observed
	if is.robot != nil {
		j.owner = is.robot
	}
	for i, s := range j.stops {
		switch made := i < int(d.StopsMade) || t.State == done; {
		case made && s.is.state == done, ended && !made && s.is.state == t.State:
		case made:
			r.set(s, standing{state: done, robot: j.owner, late: is.late, earlier: !r.observed})
		default:
			r.set(s, is)
		}
	}
}
