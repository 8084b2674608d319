package standin

import (
	"cmp"
	"math"
	"time"

	"gonum.org/v1/gonum/spatial/r2"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// wheels is how far a robot has come along its way.
type wheels struct {
	way     []mission.Point // the corners still ahead; nil if it stands
	rail    mission.Point   // where it would be if it did not stray
	stray   r2.Vec          // the direction in which it wanders off, up to unit length
	pivots  bool            // its path leads nowhere, so that it only turns
	failsIn float64         // metres

	movedAt    time.Duration
	rollsUntil time.Duration // it stops then, as its goal has been cancelled
	stuckAt    time.Duration // since when something has kept it from moving; zero if nothing does
}

// set gives the wheels a way, of which they leave so many metres undriven.
func (w *wheels) set(way travel.Line, short float64) {
	w.way, w.rail = way.Cut(0, way.Length()-short), way[0]
}

// Put has a person lift the robot, and put it down somewhere else. Its pose is right at once.
func (r *Robot) Put(to mission.Point) {
	r.At, r.rail, r.StrayedAt = to, to, r.movedAt
	r.On = nil
	r.Wipe()
}

func (r *Robot) circling() bool { return r.Circles && !r.pivots && r.goal != nil && !r.goal.Docks }

// balks reports whether a greedy controller would rather stand than drive on. DWB is drawn to where its path leaves
// the local costmap, by a distance that is taken along the two axes and through walls.
func (r *Robot) balks() bool {
	const costmap, glance, step = 1.5, 0.44, 0.05 // metres
	if !r.Greedy || r.goal == nil || r.goal.Docks || len(r.way) < 2 {
		return false
	}
	way := travel.Line{r.rail}.Then(r.way...).Then(r.goal.At)
	metres, length := 0.0, way.Length()
	for metres < length && travel.Apart(r.rail, way.At(metres)) < costmap {
		metres += step
	}
	lure := way.At(metres)
	off := func(p mission.Point) float64 { return math.Abs(p.X-lure.X) + math.Abs(p.Y-lure.Y) }
	return off(way.At(glance)) > off(r.rail)
}

// roll drives along the way for some seconds, and reports whether something has stopped it.
func (r *Robot) roll(began time.Duration, seconds float64) (blocked bool) {
	switch {
	case r.Wedged || r.balks():
		r.stuckAt = cmp.Or(r.stuckAt, began)
		return true
	case r.circling():
		r.circle()
		return false
	case r.pivots:
		if r.face(r.goal.Yaw, seconds) < seconds {
			r.way = r.way[:0]
		}
		return false
	}
	w, speed := r.world, r.Speed*r.Pace
	for left := seconds; len(r.way) > 0 && left > 0 && r.failsIn > 0; {
		ahead := travel.Apart(r.rail, r.way[0])
		left -= r.turn(ahead, left)
		step, rail := min(ahead, left*speed, r.failsIn, r.longestStep(ahead)), r.way[0]
		if step < ahead {
			rail = travel.Between(r.rail, rail, step/ahead)
		}
		at := r2.Add(rail, r.wander(step))
		if r.bumps(at) || w.obstacleInTheWay(r.movedAt, r, r.rail, rail) {
			r.stuckAt = cmp.Or(r.stuckAt, r.movedAt)
			return true
		}
		r.rail, r.At, r.Metres, r.failsIn = rail, at, r.Metres+step, r.failsIn-step
		if step > 0 {
			r.stuckAt, left = 0, max(left-step/speed-1e-12, 0)
		}
		if step == ahead {
			r.way = r.way[1:]
			if w.Moved != nil {
				w.Moved(began+mission.CostOf(seconds-left).Duration(), r)
			}
		}
	}
	return false
}

// longestStep is short near another robot or an obstacle, so that the robot stops right in front of it.
func (r *Robot) longestStep(ahead float64) float64 {
	const shortest = 0.05 // metres
	room := ahead
	for _, other := range r.world.robots {
		if r.world.Solid && other != r {
			room = min(room, Gap(r, other))
		}
	}
	for _, o := range r.world.Obstacles {
		room = min(room, o.Area.Distance(r.rail)-r.Radius)
	}
	return max(room, shortest)
}

// bumps reports whether another robot keeps this one from a place, and tells of a new contact.
func (r *Robot) bumps(at mission.Point) bool {
	other := r.world.robotInTheWay(r, at)
	if other != nil && r.stuckAt == 0 && r.world.Touched != nil {
		r.world.Touched(r, other)
	}
	return other != nil
}

// circle puts the robot on a small circle round its place on the path, unless something is there.
func (r *Robot) circle() {
	const radius = 0.12 // metres, and it turns a radian each second
	w := r.world
	y, x := math.Sincos(r.movedAt.Seconds())
	at := r2.Add(r.rail, mission.Point{X: radius * x, Y: radius * y})
	if w.robotInTheWay(r, at) == nil && r.Floor().Room(at) > 0 && !w.obstacleInTheWay(r.movedAt, r, r.At, at) {
		r.At = at
	}
	r.Yaw = math.Atan2(x, -y)
	r.StrayedAt = r.movedAt
}

// turn faces the next corner, which is so many metres away, and returns how many of the seconds that took.
func (r *Robot) turn(ahead, seconds float64) float64 {
	if ahead < travel.Stride || r.goal != nil && r.goal.Docks { // a docking server backs up
		return 0
	}
	to := r2.Sub(r.way[0], r.rail)
	return r.face(math.Atan2(to.Y, to.X), seconds)
}

// face turns to a heading, and returns how many of the seconds that took.
func (r *Robot) face(yaw, seconds float64) float64 {
	const unnoticed = 0.3 // radians; so much is turned while driving
	perRadian, angle := r.world.TurnTime.Seconds()/math.Pi, r.angleTo(yaw)
	if needed := (math.Abs(angle) - unnoticed) * perRadian; needed < seconds {
		r.Yaw += angle
		return max(needed, 0)
	}
	r.Yaw += math.Copysign(seconds/perRadian, angle)
	return seconds
}

func (r *Robot) angleTo(yaw float64) float64 { return math.Remainder(yaw-r.Yaw, 2*math.Pi) }

// Swings reports whether a controller would swing wide of a path, as DWB does when it must turn far.
func (r *Robot) Swings(path travel.Line) bool {
	const near, wide = 0.5, 0.4 * math.Pi // metres, radians
	if path == nil || travel.Apart(r.At, path.End()) < near {
		return false
	}
	passed := r.passed(path)
	to := r2.Sub(path.At(passed+near/2), path.At(passed))
	leadsOff := r2.Norm(to) > near/4 // and does not just step back and come again
	return leadsOff && math.Abs(r.angleTo(math.Atan2(to.Y, to.X))) > wide
}

// wander returns how far the robot is off its rail after some more metres.
func (r *Robot) wander(metres float64) r2.Vec {
	const slope = 0.3 // the most that it drifts sideways, per metre
	w := r.world
	if w.chance(metres * min(w.Stray, 1) * 20) {
		r.stray = r2.Unit(r2.Vec{X: w.Rand.NormFloat64(), Y: w.Rand.NormFloat64()})
	}
	off, wanted := r2.Sub(r.At, r.rail), r2.Scale(w.Stray, r.stray)
	if gap := travel.Apart(off, wanted); gap > slope*metres {
		return travel.Between(off, wanted, slope*metres/gap)
	}
	return wanted
}
