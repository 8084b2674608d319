package replay

import (
	"io"
	"slices"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team"
	"auction_routing/internal/travel"
	"auction_routing/internal/view/report"
)

// Mission records a run that is known from start to end, and keeps a coarser record of it all where
// a live one would forget the oldest part. It is a sim.Observer, and ignores robots and jobs of other missions.
type Mission struct {
	*Recorder

	// Reported needs these, which a status does not hold.
	Objective mission.Objective
	Rule      mission.Rule

	closures map[string][]travel.Area // by the robot that knows of them
}

// NewMission starts a recording, with every robot at its start. grid is nil on an open floor.
func NewMission(title string, m *mission.Mission, grid *mission.Grid, floor travel.Floor) (*Mission, error) {
	picture, err := NewFloor(grid)
	if err != nil {
		return nil, err
	}
	r := New(title)
	r.SetFloor(picture, floor)
	r.SetSite(&m.Site)
	for _, robot := range m.Robots {
		var c Condition
		if robot.Home != nil {
			c.Home = &[2]float64{rounded(robot.Home.X), rounded(robot.Home.Y)}
		}
		r.Describe(0, robot.Name, c)
		r.Moved(0, robot.Name, robot.At)
	}
	for _, j := range m.Jobs {
		for _, s := range r.define(j).stops {
			r.set(s, standing{state: team.Pending})
		}
	}
	return &Mission{Recorder: r, closures: map[string][]travel.Area{}}, nil
}

// Crashed notes that a robot has died for good.
func (m *Mission) Crashed(now time.Duration, name string) {
	if robot := m.robot(name); robot != nil {
		m.Describe(now, name, Condition{Crashed: true, Home: robot.condition().Home})
	}
}

// Waits notes which teammate a robot stands still for, if any.
func (m *Mission) Waits(now time.Duration, name, teammate string) {
	robot := m.robot(name)
	if robot == nil {
		return
	}
	if len(robot.conditions) >= m.limits.conditions/len(m.robots) {
		teammate = ""
	}
	if c := robot.condition(); c.WaitsFor != teammate {
		c.WaitsFor = teammate
		m.Describe(now, name, c)
	}
}

// Closed notes the closures that a robot knows of. The page shows all that any running robot does.
func (m *Mission) Closed(now time.Duration, name string, closures []travel.Area) {
	if len(closures)+len(m.closures[name]) == 0 || len(m.notices) >= m.limits.conditions {
		return
	}
	m.closures[name] = closures
	var notice Notice
	var shown []travel.Area
	for _, robot := range m.robots {
		for _, area := range m.closures[robot.name] {
			if !robot.condition().Crashed && !slices.ContainsFunc(shown, func(a travel.Area) bool { return slices.Equal(a, area) }) {
				shown, notice.Closures = append(shown, area), append(notice.Closures, Outline(area))
			}
		}
	}
	m.Announce(now, notice)
}

// Visited notes that a robot has made a stop of a job.
func (m *Mission) Visited(now time.Duration, robot, job string, stop int, late bool) {
	j := m.byID[job]
	if j != nil && stop >= 0 && stop < len(j.stops) && (!j.stops[stop].ended || !m.full()) {
		m.stamp(now)
		m.note(j.stops[stop], standing{state: done, robot: m.robot(robot), late: late})
	}
}

// ended ends those stops of a job that have not ended yet.
func (m *Mission) ended(now time.Duration, robot string, j *job, state, reason string) {
	m.stamp(now)
	for _, s := range j.stops {
		if !s.ended {
			m.note(s, standing{state: state, robot: m.robot(robot), reason: mission.Plain(reason)})
		}
	}
}

// full reports whether there is room only for each stop's first ending.
func (m *Mission) full() bool { return len(m.changes) >= m.limits.changes }

// Reported notes a robot's plan.
func (m *Mission) Reported(now time.Duration, robot string, s *team.Status) {
	v, late := view{Report: report.New(s.Plan, m.Objective, m.Rule, s.LowerBound), Auction: s.Auction}, map[string]bool{}
	for _, t := range s.Jobs {
		if t.Sale.Round > 0 {
			v.Sales = append(v.Sales, sale{t.Sale.Round, t.ID, t.Sale.Buyer, t.Sale.Bid.Seconds()})
		}
		if t.Late || t.Overdue {
			late[t.ID] = true
		}
	}
	m.planned(now, robot, &v, late)
}

func (m *Mission) planned(now time.Duration, robot string, v *view, late map[string]bool) {
	if teller := m.robot(robot); teller == nil || teller.plan != nil && v.Auction < teller.plan.auction {
		return
	}
	before, dropped := len(m.plans), m.dropped
	changedAt, end := m.changedAt, m.end
	m.stamp(now)
	m.adopt(robot, v)
	fresh, changes := len(m.plans) > before, len(m.changes)
	reopen := func(s *stop, is standing) {
		if !m.full() && (!s.ended || s.job.Every != 0 && fresh) {
			m.set(s, is)
		}
	}
	if fresh {
		for _, route := range m.plans[before].routes {
			for _, s := range route.stops {
				reopen(s, standing{state: team.Assigned, robot: route.robot, late: late[s.job.ID]})
			}
		}
	}
	for _, u := range v.Unassigned {
		if j := m.byID[u.Target]; j != nil && u.Reason != mission.NotDue {
			for _, s := range j.stops {
				reopen(s, unassigned(team.Unassigned, u.Reason))
			}
		}
	}
	if !fresh && len(m.changes) == changes { // a repeat does not make the run longer
		m.changedAt, m.end = changedAt, end
	}
	m.thin(m.limits.entries)
	m.ways.pending = nil // WritePage surveys only the ways of the plans that are kept
	if m.dropped > dropped && len(m.ways.byEnds) > m.limits.entries {
		clear(m.ways.byEnds)
	}
}

// WritePage writes the run so far as a page.
func (m *Mission) WritePage(w io.Writer) error {
	m.surveyAll()
	run := m.Snapshot()
	run.Settings = append(AuctionSettings(m.Objective, m.Rule), run.Settings...)
	return run.WritePage(w)
}

func (m *Mission) surveyAll() {
	room := m.limits.corners
	for _, p := range m.plans {
		for _, route := range p.routes {
			for _, w := range route.ways {
				if room > 0 && !w.surveyed {
					w.survey(m.ways.ground)
					room -= len(w.line) / 2
				}
			}
		}
	}
}
