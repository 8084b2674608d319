package robot

import (
	"fmt"
	"math"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/robot/dock"
	"auction_routing/internal/robot/driver"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/travel"
)

// headway times how long a robot that has somewhere to go has got nowhere.
//
// Merely moving does not count. The robot gets on if the map's way to its goal is shorter than ever,
// or if it reaches floor where it has not been since its last stop. That is how a detour differs from a circle.
type headway struct {
	lost     time.Duration // since it last got on, without the waits that have a name
	bound    bool          // it has somewhere to go
	boundAt  time.Duration // when it last had
	trodden  map[travel.Cell]bool
	shortest map[ledger.Key]float64 // metres, per goal

	gainedAt mission.Point // where it last got on

	lookedAt time.Duration // of lost
	place    mission.Point // where it was then
	moving   bool          // it had moved since the look before
}

// advance takes the time that has passed. Since way, from the robot to its goal, is slow to measure, it looks only now and then.
func (h *headway) advance(passed, timeout time.Duration, at mission.Point, goal ledger.Key, way func() float64) {
	const gain, square = 0.5, 1 // metres; a robot that circles comes nearer by less
	if h.trodden == nil {
		h.trodden, h.shortest, h.gainedAt = map[travel.Cell]bool{}, map[ledger.Key]float64{}, at
	}
	h.lost += passed
	cell := travel.Cell{X: int(math.Floor(at.X / square)), Y: int(math.Floor(at.Y / square))}
	if !h.trodden[cell] && travel.Apart(at, h.gainedAt) > 2*square { // a circle may drift
		h.gain(at)
	}
	h.trodden[cell] = true
	const looks = 40
	if h.lost-h.lookedAt < timeout/looks {
		return
	}
	h.moving = travel.Apart(at, h.place) > travel.Stride
	h.lookedAt, h.place = h.lost, at
	if !h.moving || goal == 0 {
		return
	}
	metres := way()
	switch shortest, known := h.shortest[goal]; {
	case !known:
		h.shortest[goal] = metres
	case metres < shortest-gain:
		h.shortest[goal] = metres
		h.gain(at)
	case h.lost > timeout/2: // or what it gained long ago, and one wide circle, might add up to a gain
		h.shortest[goal] = min(shortest, metres)
	}
}

func (h *headway) gain(at mission.Point) { h.lost, h.lookedAt, h.gainedAt = 0, 0, at }

// watchHeadway keeps the robot from stalling in silence. After StallTimeout with no headway it has a problem,
// and its other jobs are offered to teammates. If the driver's own attempts do not end the leg either, this does.
func (r *Robot) watchHeadway(passed time.Duration, out *Output) {
	hasRoute := r.Member.Agent().HasRoute()
	needsCharger := r.charging && r.Docks && r.Docker.Place() != dock.On
	bound := needsCharger || r.homing || r.move != dock.None || hasRoute && !r.departure.early
	r.headway.bound = bound
	if bound {
		r.headway.boundAt = r.in.Time
	}
	// An auction may take a robot's job away, and the next give it back.
	const rest = 5 * time.Second
	switch end := out.Drive.End; {
	case r.in.Time-r.headway.boundAt > rest, end != nil && end.Verdict == driver.Done:
		r.headway = headway{}
	case bound && !r.waitsForSomething():
		r.headway.advance(passed, r.Driver.StallTimeout, r.in.At, r.goal.Key, func() float64 { return travel.Metres(wayTo(r.goal, r.floor, r.in.At)) })
	}
	const grace = 2 * time.Minute // the driver's own verdict says more, so it gets time to come first
	allAttempts := r.Driver.StallTimeout*time.Duration(1+r.Driver.Retries) + grace
	drives := r.goal.Job.ID != "" && r.move == dock.None && !r.Driver.Follows
	if r.headway.lost > allAttempts && drives && out.Drive.End == nil {
		out.Drive.End = &driver.End{Key: uint64(r.goal.Key), Verdict: driver.Failed, Why: fmt.Sprintf("the robot came no nearer for %v", allAttempts)}
		r.headway = headway{}
	}
}

// waitsForSomething reports whether the robot's status already says what it waits for.
func (r *Robot) waitsForSomething() bool {
	d, t := r.Driver, r.Member.Traffic()
	inTraffic := t != nil && (t.WaitsFor() != "" || t.MakesRoomFor() != "")
	forNav2 := d.WaitsForNav2() || d.Trouble() != "" || d.Wedged()
	return !r.free() || r.floor == nil || d.Staying() || inTraffic || forNav2
}

func (r *Robot) stalled() bool { return r.headway.bound && r.headway.lost > r.Driver.StallTimeout }

// describeStall is the problem of a robot that has stalled, or empty.
func (r *Robot) describeStall() string {
	if !r.stalled() {
		return ""
	}
	goal := "its home"
	if next, ok := r.Member.Agent().Next(); ok {
		goal = fmt.Sprintf("%q", next.Job.Label(next.Key.Index()))
	}
	var cause string
	switch {
	case r.move != dock.None:
		cause = fmt.Sprintf("it cannot %v; check that the way is clear", r.move)
	case r.goal.Key == 0 && r.charging:
		cause = "it finds no way there"
	case r.goal.Key == 0:
		cause = "it waits for its team's auction to end"
	case r.headway.moving:
		cause = "it drives in circles; look for something in its way that is not on the map"
	default:
		cause = "it stands still; look for something in its way that is not on the map"
	}
	return fmt.Sprintf("%s has come no nearer to %s for over %v: %s", r.Body.Name, goal, r.Driver.StallTimeout, cause)
}
