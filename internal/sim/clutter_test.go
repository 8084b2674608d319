package sim

import (
	"slices"
	"strings"
	"time"

	"gonum.org/v1/gonum/spatial/r2"

	"auction_routing/internal/mission"
	"auction_routing/internal/standin"
	"auction_routing/internal/team"
	"auction_routing/internal/travel"
)

// obstruct puts something on the floor that is not on the map: a cart, a door across a passage, or somebody who walks by.
func (s *storm) obstruct() {
	w := s.w
	p, kind := s.layout.place(s.dice, w.Floor), s.IntN(4)
	half := mission.Point{X: s.between(0.15, 0.5), Y: s.between(0.15, 0.5)}
	if kind == 0 {
		s.walk(p, s.layout.place(s.dice, w.Floor))
		return
	}
	if kind > 1 {
		p, half = s.doorway(p, half)
	}
	o := standin.Obstacle{Area: travel.Box(r2.Sub(p, half), r2.Add(p, half)), From: w.Now, Invisible: s.oneIn(10)}
	if !s.oneIn(3) {
		o.Until = w.Now + time.Second + s.upTo(time.Minute)
	}
	s.put(o)
}

// doorway returns the middle and half the size of a door across one of the passages, or else what it is given.
func (s *storm) doorway(p, half mission.Point) (_, _ mission.Point) {
	const narrow, thin = 1.2, 0.05
	for _, i := range s.Perm(len(s.layout.free)) {
		switch b := s.layout.free[i]; {
		case b[3]-b[1] < narrow && b[3]-b[1] > 0.5:
			return at(s.between(b[0], b[2]), (b[1]+b[3])/2), at(thin, narrow/2)
		case b[2]-b[0] < narrow && b[2]-b[0] > 0.5:
			return at((b[0]+b[2])/2, s.between(b[1], b[3])), at(narrow/2, thin)
		}
	}
	return p, half
}

// walk has somebody go from one place to another, at a metre a second.
func (s *storm) walk(from, to mission.Point) {
	const step, girth = 500 * time.Millisecond, 0.2
	for i, pose := range travel.Sample(travel.Way(s.w.Floor, from, to), step.Seconds()) {
		s.w.After(time.Duration(i)*step, func() {
			s.put(standin.Obstacle{Area: travel.Area{pose.At}.Grown(girth), From: s.w.Now, Until: s.w.Now + step})
		})
	}
}

// put adds an obstacle, unless a robot is there.
func (s *storm) put(o standin.Obstacle) {
	w := s.w
	if s.healed || slices.ContainsFunc(w.Hosts, func(h *Host) bool { return o.Area.Distance(h.Base.At) < h.Base.Radius+0.15 }) {
		return
	}
	s.say("an obstacle stands at %.2f until %v; invisible: %v", o.Area, o.Until, o.Invisible)
	w.Obstacles = append(slices.DeleteFunc(w.Obstacles, func(old standin.Obstacle) bool { return old.Until != 0 && w.Now-old.Until > lately }), o)
	s.seen.note(obstructed)
}

// standing returns the obstacles that are still there.
func (s *storm) standing() (areas []travel.Area) {
	for _, o := range s.w.Obstacles {
		if o.Stands(s.w.Now) {
			areas = append(areas, o.Area)
		}
	}
	return areas
}

// tidy has a person take all obstacles away, and reports whether there were any.
func (s *storm) tidy() bool {
	if s.standing() == nil {
		return false
	}
	s.say("the obstacles are taken away")
	for i, o := range s.w.Obstacles {
		if o.Stands(s.w.Now) {
			s.w.Obstacles[i].Until = s.w.Now
		}
	}
	return true
}

// hasAWay reports whether a robot that may do a job could truly drive to all of its stops, with a little room to spare.
func (s *storm) hasAWay(job *team.JobStatus) bool {
	const spare = 0.15 // metres
	w, areas := s.w, s.standing()
	if areas == nil {
		return true
	}
	for _, o := range w.Obstacles {
		if o.Invisible && o.Stands(w.Now) { // a robot that has only felt it cannot know its size
			areas = append(areas, o.Area.Grown(3*travel.DefaultRobotRadius))
		}
	}
	floor, err := travel.Close(w.Floor, areas, travel.DefaultRobotRadius+spare)
	if err != nil {
		panic(err)
	}
	record, _ := w.Running()[0].Robot.Member.Ledger().Find(job.ID)
	work := record.Job()
	return slices.ContainsFunc(w.Running(), func(h *Host) bool {
		able := h.Body.Can(&work) && !slices.Contains(record.FailedBy, h.Body.Name) && (record.Robot == "" || record.Robot == h.Body.Name)
		hasRoom := record.Robot != "" || h.Robot.Member.Ledger().Aboard(h.Body.Name)+work.Load <= h.Body.Capacity
		unlimited := h.Body.HomeBy == 0 && h.Body.MaxDistance == 0 && !h.Robot.Charging()
		return able && hasRoom && unlimited && floor.Room(h.Base.At) > 0 && !slices.ContainsFunc(work.Stops[record.Made:], func(stop mission.Stop) bool {
			return floor.Room(stop.At) == 0 || !travel.Reaches(floor, h.Base.At, stop.At)
		})
	})
}

// needsRoom reports whether a robot asks a person for what only a tidy floor gives: room to pass a teammate, or a way home for a new trip.
func needsRoom(h *Host) bool {
	problem := hindrance(h)
	needsHome := h.Robot.Charging() || h.Body.MaxDistance != 0 || h.world.Battery.Runtime != 0
	// A Nav2 that finds no path makes the robot try a short drive, which an obstacle may stop too.
	boxedIn := h.Base.Blocked != nil && strings.Contains(problem, "move it clear")
	return boxedIn || strings.Contains(problem, "is blocked by") || strings.Contains(problem, "dock") || needsHome && (strings.Contains(problem, "its home") || strings.Contains(problem, "charger"))
}
