package standin

import (
	"math"
	"slices"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// Robot is a robot's wheels, its lidar, and the Nav2 that joins them.
type Robot struct {
	Name    string
	At      mission.Point // where it believes to be
	Yaw     float64
	Radius  float64
	ownSize bool    // that is not the one which the world's floor is for
	Speed   float64 // as it was given
	Pace    float64 // its true speed, as a share of that
	Metres  float64 // driven so far

	Blocked []mission.Point // goals that it can never reach
	Lost    bool            // its Nav2 has no pose: it accepts each goal, and aborts it at once
	Wedged  bool            // Nav2's collision monitor lets it neither drive nor turn
	Greedy  bool            // like DWB, it stands still where its path leads away from the path's end
	Circles bool            // it goes round and round, and gets nowhere

	TurtleBot4           bool             // its base docks it, and its lidar is off on a dock
	On                   *Dock            // nil if it is on none
	OwnDock              *Dock            // may be nil
	Outlet               *mission.Point   // where it charges without docking; may be nil
	Battery              *mission.Battery // nil if it reports none
	Charge, LowestCharge float64

	StrayedAt time.Duration // when it was last further off its path than traffic allows for

	world   *World
	index   int
	costmap costmap
	goal    *Goal
	wheels

	knowsDock           bool          // its docking server has seen one since it started
	drainedAt, dockedAt time.Duration // the second is when it was last on a dock
}

// Goal is a pose to navigate to or, if it has a path, one to follow that path to.
type Goal struct {
	travel.Pose
	Path  travel.Line
	Docks bool // a docking server drives the path, all the way and whatever the map shows

	onto *Dock // nil unless it ends on one
}

// End is how a goal has ended. A goal that has failed has one of Nav2's codes, or none.
type End struct {
	Failed  bool
	Code    uint16
	Message string
}

// The codes of nav2_msgs/FollowPath and ComputePathToPose.
const (
	controllerTFError = 102
	NoProgress        = 105
	noValidControl    = 106
	startOutsideMap   = 203
	goalOutsideMap    = 204
	startOccupied     = 205
	goalOccupied      = 206
	noValidPath       = 208
)

// How long Nav2 bears a robot that does not move.
const (
	progressTimeout = 10 * time.Second // on a path
	recoveries      = 3 * time.Minute  // on the way to a pose, if no recovery moves it
)

// Go gives the robot a goal, in place of any other. Unless the result is nil, that has ended at once.
func (r *Robot) Go(g Goal) *End {
	r.Halt()
	r.goal, r.failsIn = &g, math.Inf(1)
	invalid := func(p mission.Point) bool { return mission.ValidatePoint(p) != nil }
	switch {
	case g.Docks:
		r.set(g.Path, 0)
		return nil
	case r.Lost:
		return r.fail(0, "")
	case invalid(g.At) || slices.ContainsFunc(g.Path, invalid) || math.IsNaN(g.Yaw):
		return r.fail(goalOutsideMap, "the goal is not finite, or too far out")
	case slices.Contains(r.Blocked, g.At) && g.Path == nil:
		return r.fail(noValidPath, "no path leads to the goal")
	case slices.Contains(r.Blocked, g.At) && len(g.Path) > 1: // a turn on the spot still works
		return r.fail(goalOccupied, "the goal is occupied")
	}
	end := r.follow
	if g.Path == nil {
		end = r.plan
	}
	if ended := end(); ended != nil {
		return ended
	}
	if r.world.chance(r.world.LegFailures) {
		r.failsIn = r.world.Rand.Float64() * travel.Metres(r.way)
	}
	return nil
}

// follow sets off on the goal's path, from where the robot has got to meanwhile.
func (r *Robot) follow() *End {
	path := r.goal.Path
	if slices.ContainsFunc(path, func(p mission.Point) bool { return r.Floor().Foothold(p) == nil }) {
		return r.fail(noValidControl, "the path leads through an obstacle")
	}
	r.set(path.From(r.passed(path)), r.world.Shortfall)
	r.pivots = len(path) == 1
	if r.pivots && r.world.TurnTime == 0 && !r.Wedged {
		return r.arrive()
	}
	return nil
}

// passed returns how many metres of a new path lie behind the robot.
func (r *Robot) passed(path travel.Line) float64 {
	metres, _ := path.Passed(r.At)
	return metres
}

// plan finds a way to the goal's pose, round what the costmap shows. Like Nav2's planner, it settles for a free spot
// near a goal that is close to a wall. Like its behaviour tree, it wipes the costmap before it gives up.
func (r *Robot) plan() *End {
	floor, to := r.Floor(), r.goal.At
	if start, why := floor.Locate(r.At); start == nil && floor.Foothold(r.At) == nil {
		return r.misplaced("start", why, startOutsideMap, startOccupied)
	}
	if end, why := floor.Locate(to); end == nil {
		return r.misplaced("goal", why, goalOutsideMap, goalOccupied)
	}
	if travel.Apart(r.At, to) < travel.Stride {
		r.set(travel.Line{r.At}, 0)
		r.pivots = true
		return nil
	}
	way := r.wayRoundMarks(to)
	if way == nil {
		marked := r.costmap
		r.costmap = costmap{}
		for cell, source := range marked {
			if travel.Apart(r.At, centreOf(cell)) < markRange { // the next scan would mark it again
				r.costmap[cell] = source
			}
		}
		way = r.wayRoundMarks(to)
	}
	if way == nil {
		return r.fail(noValidPath, "no path leads to the goal")
	}
	r.set(way, r.world.Shortfall)
	r.pivots = false
	return nil
}

func (r *Robot) wayRoundMarks(to mission.Point) travel.Line {
	floor, err := travel.Close(r.Floor(), r.costmap.areas(), r.Radius)
	if err != nil {
		return nil
	}
	return travel.Way(floor, r.At, to)
}

func (r *Robot) misplaced(what string, why mission.Reason, outside, occupied uint16) *End {
	if why == mission.OffMap {
		return r.fail(outside, "the "+what+" is outside the map")
	}
	return r.fail(occupied, "the "+what+" is occupied")
}

func (r *Robot) fail(code uint16, message string) *End {
	r.Halt()
	return &End{true, code, message}
}

func (r *Robot) arrive() *End {
	r.Yaw = r.goal.Yaw
	r.Halt()
	return &End{}
}

// Cancel ends the goal. The robot may roll on for a moment.
func (r *Robot) Cancel() {
	way, rolls := r.way, r.goal != nil && !r.goal.Docks && !r.pivots
	r.Halt()
	if rolls && r.world.StopTime > 0 {
		r.way, r.rollsUntil = way, r.movedAt+r.world.StopTime
	}
}

// Halt ends the goal, and stops the robot dead.
func (r *Robot) Halt() { r.goal, r.way, r.pivots = nil, nil, false }

// Driven reports whether a goal runs.
func (r *Robot) Driven() bool { return r.goal != nil }

// Ahead returns how many metres the robot has still to drive.
func (r *Robot) Ahead() float64 { return travel.Line{r.At}.Then(r.way...).Length() }

// Advance moves the robot as far as it has come by now. Unless the result is nil, its goal has ended.
func (r *Robot) Advance(now time.Duration) *End {
	r.drain(now)
	goal := r.goal
	return r.followDock(goal, r.drive(now))
}

func (r *Robot) drive(now time.Duration) *End {
	began, until := r.movedAt, now
	r.movedAt = now
	if r.goal == nil {
		until = min(until, r.rollsUntil)
	}
	if r.goal != nil && r.Lost && !r.goal.Docks {
		return r.fail(controllerTFError, "")
	}
	if r.way == nil || until <= began {
		return nil
	}
	blocked := r.roll(began, (until - began).Seconds())
	const rounding = 1e-9
	switch {
	case r.goal == nil || r.circling():
	case len(r.way) == 0:
		return r.arrive()
	case r.failsIn < rounding || blocked && now-r.stuckAt > r.patience():
		r.stuckAt = 0
		return r.fail(NoProgress, "")
	}
	return nil
}

func (r *Robot) patience() time.Duration {
	if r.goal.Path == nil && (r.Wedged || r.balks()) {
		return recoveries
	}
	return progressTimeout
}
