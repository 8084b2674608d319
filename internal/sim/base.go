package sim

import (
	"cmp"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/spatial/r2"

	"auction_routing/internal/mission"
	"auction_routing/internal/robot/dock"
	"auction_routing/internal/robot/driver"
	"auction_routing/internal/travel"
)

// base is a robot's wheels, and the Nav2 that turns them.
type base struct {
	At      mission.Point
	Yaw     float64
	Pace    float64         // its true speed, as a share of the speed that it bids with
	Blocked []mission.Point // goals that it can never reach
	Lost    bool            // its Nav2 has no pose: it accepts each goal, and aborts it at once
	Wedged  bool            // Nav2's collision monitor lets it neither drive nor turn
	Balks   bool            // it stands still if Nav2's own path turns a corner, as DWB may
	Circles bool            // it goes round and round, and gets nowhere
	Metres  float64         // driven so far

	host    *Host
	goal    *driver.GoalID
	move    *dock.Goal // that runs in its place
	docked  bool
	way     []mission.Point // the corners still ahead
	rail    mission.Point   // where it would be if it did not stray
	stray   r2.Vec          // the direction in which it wanders off, up to unit length
	lastYaw float64
	pivots  bool // its path leads nowhere, so that it only turns
	balking bool
	failsIn float64 // metres
	movedAt time.Duration

	strayedAt  time.Duration // when it was last further off its path than traffic allows for
	rollsUntil time.Duration // it stops then, as its goal has been cancelled
	stuckAt    time.Duration // since when it has been wedged, or another robot in its way; zero if not
	patience   time.Duration // for how long Nav2 bears that
}

// How long Nav2 takes.
const (
	navDelay        = 5 * time.Millisecond // to answer
	progressTimeout = 10 * time.Second     // to give up a path on which the robot does not move
	recoveries      = 3 * time.Minute      // to give up a goal, if no recovery moves the robot
)

// noProgress is Nav2's error code for a robot that does not move.
const noProgress = 105

func (b *base) obey(out driver.Output) {
	w := b.host.world
	for _, id := range out.Cancel {
		if b.goal != nil && *b.goal == id {
			way, drives := b.way, !b.pivots
			b.end(driver.Result{Outcome: driver.Canceled})
			if w.Faults.StopTime > 0 && drives {
				b.way, b.rollsUntil = way, w.Now+w.Faults.StopTime
			}
		}
	}
	if out.Send != nil {
		b.begin(out.Send)
	}
	if out.End != nil {
		b.host.wake()
	}
}

func (b *base) begin(g *driver.Goal) {
	h, w := b.host, b.host.world
	if b.docked || b.move != nil {
		w.violate("%s sent Nav2 a goal without undocking", h.Body.Name)
	}
	if b.goal == nil && b.swings(g.Path) {
		w.violate("%s sent a path without turning to it", h.Body.Name)
	}
	if b.goal != nil {
		if w.Traffic == nil {
			w.violate("%s sent a goal while another was running", h.Body.Name)
		}
		b.end(driver.Result{Outcome: driver.Aborted}) // as Nav2 ends a goal that is replaced
	}
	h.after(navDelay, func() { h.Robot.Driver.Answered(g.ID, true) })
	b.goal, b.way, b.failsIn, b.balking = &g.ID, nil, math.Inf(1), false
	b.lastYaw, b.pivots, b.patience = g.Yaw, len(g.Path) == 1 && g.At == b.At, progressTimeout
	if (b.Wedged || b.Balks) && g.Path == nil {
		b.patience = recoveries
	}
	if b.Lost {
		b.end(driver.Result{Outcome: driver.Aborted})
		return
	}
	from, _ := w.Floor.Locate(b.At)
	to, _ := w.Floor.Locate(g.At)
	switch {
	case from == nil || to == nil || !w.Floor.Joined(from, to) || slices.Contains(b.Blocked, g.At):
		const noValidPath = 208
		b.end(driver.Result{Outcome: driver.Aborted, Code: noValidPath})
		return
	case b.pivots && w.Faults.TurnTime == 0 && !b.Wedged:
		b.Yaw = g.Yaw
		b.end(driver.Result{Outcome: driver.Succeeded})
		return
	case g.Path != nil:
		b.way, b.rail = g.Path, g.Path[0]
	default:
		b.way, b.rail = w.Floor.Path(from, to), b.At
		b.balking = b.Balks && len(b.way) > 2
	}
	if w.chance(w.Faults.LegFailures) {
		b.failsIn = w.rng.Float64() * travel.Metres(b.way)
	}
}

// swings reports whether a controller would swing wide of a path, as DWB does when it must turn far.
func (b *base) swings(path travel.Line) bool {
	const near, wide = 0.5, 0.4 * math.Pi // metres, radians
	if path == nil || travel.Apart(b.At, path.End()) < near {
		return false
	}
	passed, _ := path.Nearest(b.At)
	to := r2.Sub(path.At(passed+near/2), path.At(passed))
	return math.Abs(b.angleTo(math.Atan2(to.Y, to.X))) > wide
}

func (b *base) angleTo(yaw float64) float64 { return math.Remainder(yaw-b.Yaw, 2*math.Pi) }

// advance moves the robot as far as it has come since the last call.
func (b *base) advance() {
	w := b.host.world
	began, until := b.movedAt, w.Now
	b.movedAt = w.Now
	if b.goal == nil && b.move == nil {
		until = min(until, b.rollsUntil)
	}
	if b.way == nil || until <= began {
		return
	}
	blocked := b.roll(began, (until - began).Seconds())
	const rounding = 1e-9
	switch short := w.Faults.Shortfall; {
	case b.move != nil:
		b.endMove(blocked && w.Now-b.stuckAt > progressTimeout)
	case b.goal == nil || b.Circles && !b.pivots:
	case len(b.way) == 0 || short > 0 && !b.pivots && travel.Apart(b.At, b.way[len(b.way)-1]) < short && travel.Metres(b.way) < 2*short:
		b.Yaw = b.lastYaw
		b.end(driver.Result{Outcome: driver.Succeeded})
	case b.failsIn < rounding || blocked && w.Now-b.stuckAt > b.patience:
		if b.Wedged || b.balking {
			b.stuckAt = 0
		}
		b.end(driver.Result{Outcome: driver.Aborted, Code: noProgress})
	}
}

// roll drives along the way for some seconds, and reports whether something has stopped it.
func (b *base) roll(began time.Duration, seconds float64) (blocked bool) {
	if b.Wedged || b.balking {
		b.stuckAt = cmp.Or(b.stuckAt, began)
		return true
	}
	if b.Circles && !b.pivots && b.move == nil {
		b.circle()
		return false
	}
	if b.pivots {
		if b.face(b.lastYaw, seconds) < seconds {
			b.way = b.way[:0]
		}
		return false
	}
	w, speed := b.host.world, b.host.speed()*b.Pace
	for left := seconds; len(b.way) > 0 && left > 0 && b.failsIn > 0; {
		ahead := travel.Apart(b.rail, b.way[0])
		left -= b.turn(ahead, left)
		step, rail := min(ahead, left*speed, b.failsIn), b.way[0]
		if step < ahead {
			rail = travel.Between(b.rail, rail, step/ahead)
		}
		at := r2.Add(rail, b.wander(step))
		if other := w.obstacle(b.host, at); other != nil {
			if b.stuckAt == 0 {
				b.stuckAt = w.Now
				w.touch(b.host, other)
			}
			return true
		}
		b.rail, b.At, b.Metres, b.failsIn = rail, at, b.Metres+step, b.failsIn-step
		if step > 0 {
			b.stuckAt, left = 0, left-step/speed
		}
		if step < ahead {
			break
		}
		b.way = b.way[1:]
		w.moved(began+mission.CostOf(seconds-left).Duration(), b.host)
	}
	return false
}

// circle puts the robot on a small circle round its place on the path, unless another robot is there.
func (b *base) circle() {
	const radius = 0.12 // metres, and it turns a radian each second
	w := b.host.world
	y, x := math.Sincos(w.Now.Seconds())
	if at := r2.Add(b.rail, mission.Point{X: radius * x, Y: radius * y}); w.obstacle(b.host, at) == nil && w.Floor.Room(at) > 0 {
		b.At = at
	}
	b.strayedAt = w.Now
}

// lift ends whatever drives the robot, as it is taken off the floor.
func (b *base) lift() {
	switch {
	case b.goal != nil:
		b.end(driver.Result{Outcome: driver.Aborted, Code: noProgress})
	case b.move != nil:
		b.finishMove(dock.Result{Code: failedToControl})
	}
	b.way, b.docked, b.strayedAt = nil, false, b.host.world.Now
}

// driven reports whether a goal or a docking move runs.
func (b *base) driven() bool { return b.goal != nil || b.move != nil }

// turn faces the next corner, which is so many metres away, and returns how many of the seconds that took.
func (b *base) turn(ahead, seconds float64) float64 {
	if ahead < travel.Stride {
		return 0
	}
	to := r2.Sub(b.way[0], b.rail)
	return b.face(math.Atan2(to.Y, to.X), seconds)
}

// face turns to a heading, and returns how many of the seconds that took.
func (b *base) face(yaw, seconds float64) float64 {
	const unnoticed = 0.3 // radians; so much is turned while driving
	perRadian, angle := b.host.world.Faults.TurnTime.Seconds()/math.Pi, b.angleTo(yaw)
	if needed := (math.Abs(angle) - unnoticed) * perRadian; needed < seconds {
		b.Yaw += angle
		return max(needed, 0)
	}
	b.Yaw += math.Copysign(seconds/perRadian, angle)
	return seconds
}

// wander returns how far the robot is off its rail after some more metres.
func (b *base) wander(metres float64) r2.Vec {
	const slope = 0.3 // the most that it drifts sideways, per metre
	w := b.host.world
	if w.chance(metres * min(w.Faults.Stray, 1) * 20) {
		b.stray = r2.Unit(r2.Vec{X: w.rng.NormFloat64(), Y: w.rng.NormFloat64()})
	}
	off, wanted := r2.Sub(b.At, b.rail), r2.Scale(w.Faults.Stray, b.stray)
	if gap := travel.Apart(off, wanted); gap > slope*metres {
		return travel.Between(off, wanted, slope*metres/gap)
	}
	return wanted
}

func (b *base) end(result driver.Result) {
	h, id := b.host, *b.goal
	b.halt()
	h.after(navDelay, func() { h.Robot.Driver.Ended(id, result) })
}

func (b *base) halt() { b.goal, b.move, b.way, b.pivots = nil, nil, nil, false }
