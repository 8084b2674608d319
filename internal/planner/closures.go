package planner

import (
	"cmp"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// Closures is a mission's closed areas, as a plan that is made beforehand allows for them.
type Closures struct {
	robots []mission.Robot
	areas  []closedArea
}

type closedArea struct {
	mission.Closure
	floor travel.Floor // with this area closed
}

// LayOut is New for a mission with closed areas, or robots of several sizes. Distances lead round those that are closed from the start,
// unless a stop lies in or behind one that opens later. Such a stop opens with its area.
func LayOut(m *mission.Mission, floor travel.Floor, radius float64) (*Problem, *Closures, error) {
	c, timed := &Closures{robots: m.Robots}, *m
	timed.Jobs = slices.Clone(m.Jobs)
	var avoided []travel.Area
	for _, closure := range m.Closures {
		pieces := travel.Pieces(closure.Area)
		closed, err := travel.Close(floor, pieces, radius)
		if err != nil {
			return nil, nil, err
		}
		area := closedArea{closure, closed}
		c.areas = append(c.areas, area)
		if holdsStops := c.retime(timed.Jobs, &area); closure.Earliest == 0 && !holdsStops {
			avoided = append(avoided, pieces...)
		}
	}
	p, err := bySize(&timed, radius, func(radius float64) (travel.Floor, error) {
		own, err := travel.ForRadius(floor, radius)
		if err != nil {
			return nil, err
		}
		return travel.Close(own, avoided, radius)
	})
	return p, c, err
}

// retime gives the stops that an area shuts off the windows that it leaves them, and reports whether there are any.
func (c *Closures) retime(jobs []mission.Job, area *closedArea) (changed bool) {
	if area.Earliest == 0 && area.Latest == 0 {
		return false
	}
	for i := range jobs {
		stops := slices.Clone(jobs[i].Stops)
		for k := range stops {
			switch s := &stops[k]; {
			case !c.shutsOff(area, s.At):
				continue
			case area.Latest == 0:
				s.Latest = min(cmp.Or(s.Latest, mission.Never), max(area.Earliest-s.Dwell, 1))
			case s.Earliest+s.Dwell >= area.Earliest:
				s.Earliest = max(s.Earliest, area.Latest)
			}
			changed = true
		}
		jobs[i].Stops = stops
	}
	return changed
}

// shutsOff reports whether an area keeps all robots from a place.
func (c *Closures) shutsOff(area *closedArea, at mission.Point) bool {
	reaches := func(r mission.Robot) bool { return travel.Reaches(area.floor, r.At, at) }
	cutOff := func(r mission.Robot) bool { return travel.CutsOff(area.floor, r.At, at) }
	return !slices.ContainsFunc(c.robots, reaches) && slices.ContainsFunc(c.robots, cutOff)
}

// Opens returns when a visit can begin that a robot would begin at some time.
func (c *Closures) Opens(s *mission.Stop, begins mission.Cost) mission.Cost {
	for i := range c.areas {
		if a := &c.areas[i]; begins+s.Dwell > a.Earliest && begins < a.Latest && c.shutsOff(a, s.At) {
			return c.Opens(s, a.Latest)
		}
	}
	return begins
}

// Explain returns the reason for which a job is unassigned, given the planner's, which knows nothing of closed areas.
func (c *Closures) Explain(job *mission.Job, reason mission.Reason) mission.Reason {
	if reason != mission.Blocked && reason != mission.Unreachable && reason != mission.TooLate && reason != mission.LeftOut {
		return reason
	}
	for i := range c.areas {
		if slices.ContainsFunc(job.Stops, func(s mission.Stop) bool { return c.shutsOff(&c.areas[i], s.At) }) {
			return mission.Closed
		}
	}
	return reason
}
