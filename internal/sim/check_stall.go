package sim

import (
	"math"
	"slices"
	"strings"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/robot"
	"auction_routing/internal/robot/driver"
	"auction_routing/internal/travel"
)

// noSilentStall checks that a robot which has work, or needs its charger, truly comes nearer to
// it. While it does not, its status must say what it waits for, or else show a problem in time.
type noSilentStall struct {
	idle
	errands map[*Host]*trial
}

// trial is how a robot has fared since its last stop.
type trial struct {
	lookedAt time.Duration
	silent   time.Duration
	trail    []mission.Point           // where it has been, every few metres
	nearest  map[mission.Point]float64 // metres, by destination
}

func (c *noSilentStall) started(h *Host) {
	if c.errands == nil {
		c.errands = map[*Host]*trial{}
	}
	c.errands[h] = &trial{lookedAt: h.world.Now}
}

func (c *noSilentStall) stepped(h *Host, out *robot.Output) {
	const period, measureAfter, grace = time.Second, 30 * time.Second, time.Minute
	w, t := h.world, c.errands[h]
	if end := out.Drive.End; end != nil && end.Verdict == driver.Done {
		*t = trial{lookedAt: w.Now}
	}
	passed := w.Now - t.lookedAt
	if passed < period {
		return
	}
	t.lookedAt = w.Now
	to, bound := h.destination()
	switch {
	case !bound:
		*t = trial{lookedAt: w.Now}
	case !h.explains():
		t.silent += passed
	}
	if t.silent > measureAfter && (t.gains(h.Base.Floor(), h.Base.At, to) || t.goesRound(h.Base.At)) {
		t.silent = measureAfter
	}
	if t.silent > measureAfter+driver.DefaultStallTimeout+grace {
		w.breaks(NoSilentStall, "%s has come no nearer to %.1f for %v, and only says %q", h.Body.Name, to, t.silent, h.Robot.Activity())
	}
}

// gains reports whether the robot is nearer to a place than it has been.
func (t *trial) gains(floor travel.Floor, at, to mission.Point) bool {
	const noticeable = 0.1 // metres
	metres := math.Inf(1)
	a, _ := floor.Locate(at)
	if b, _ := floor.Locate(to); a != nil && b != nil && floor.Joined(a, b) {
		metres = travel.Metres(floor.Path(a, b))
	}
	nearest, known := t.nearest[to]
	if known && !(metres < nearest-noticeable) {
		return false
	}
	if t.nearest == nil {
		t.nearest = map[mission.Point]float64{}
	}
	t.nearest[to] = metres
	return known
}

// goesRound reports whether the robot is far from anywhere that it has been. The map does not show what makes a way longer.
func (t *trial) goesRound(at mission.Point) bool {
	const far = 2 // metres
	if slices.ContainsFunc(t.trail, func(p mission.Point) bool { return travel.Apart(p, at) < far }) {
		return false
	}
	t.trail = append(t.trail, at)
	return len(t.trail) > 1
}

// destination returns the next stop that the plan gives the robot or, if its battery is low, its dock.
func (h *Host) destination() (mission.Point, bool) {
	if next, ok := h.Robot.Member.Agent().Next(); ok {
		return next.At, true
	}
	w := h.world
	if len(w.Chargers) > 0 {
		return w.Chargers[0].At, h.Base.Charge < w.Battery.Low && h.Base.On == nil && len(h.Robot.Member.Ledger().Site().Chargers) > 0
	}
	return h.Body.At, w.Docks && w.ChargeTime != 0 && h.Base.Charge < w.Battery.Low && h.Base.On == nil
}

// namedWaits are the words with which an activity says what the robot waits for.
var namedWaits = []string{"paused", "waiting for ", "making room for ", "waiting at ", "staying at ", " until "}

// explains reports whether a person who reads the robot's status learns why it does not get on.
func (h *Host) explains() bool {
	activity, unfit := h.Robot.Activity(), h.Robot.Member.Agent().Unfit()
	named := slices.ContainsFunc(namedWaits, func(words string) bool { return strings.Contains(activity, words) })
	return named || len(h.Robot.Hindrances()) > 0 || unfit != "" && !strings.Contains(unfit, "battery")
}
