package robot

import (
	"fmt"
	"math"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/robot/dock"
	"auction_routing/internal/robot/driver"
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
	shortest map[uint64]float64 // metres, per goal

	gainedAt mission.Point // where it last got on

	lookedAt time.Duration // of lost
	place    mission.Point // where it was then
	moving   bool          // it had moved since the look before
}

// advance takes the time that has passed. Since way, from the robot to its goal, is slow to measure, it looks only now and then.
func (h *headway) advance(passed, timeout time.Duration, at mission.Point, goal uint64, way func() float64) {
	const gain, square = 0.5, 1 // metres; a robot that circles comes nearer by less
	if h.trodden == nil {
		h.trodden, h.shortest, h.gainedAt = map[travel.Cell]bool{}, map[uint64]float64{}, at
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
func (r *Robot) watchHeadway(passed time.Duration, s *situation, out *Output) {
	e := &r.legs.errand
	needsCharger := r.battery.charging() && r.docks() && r.Docker.Place() != dock.On
	bound := needsCharger || e.purpose != noErrand || r.docking.move != dock.None || r.Member.Agent().HasRoute() && !r.Resting()
	r.headway.bound = bound
	if bound {
		r.headway.boundAt = r.in.Time
	}
	// An auction may take a robot's job away, and the next give it back.
	const rest = 5 * time.Second
	switch end := out.Drive.End; {
	case r.in.Time-r.headway.boundAt > rest, end != nil && end.Verdict == driver.Done:
		r.headway = headway{}
	case bound && !r.waitsForSomething(s):
		r.headway.advance(passed, r.Driver.StallTimeout, r.in.At, e.key(), func() float64 { return travel.Metres(e.way(r.surroundings.Team, r.in.At)) })
	}
	const grace = 2 * time.Minute // the driver's own verdict says more, so it gets time to come first
	allAttempts := r.Driver.StallTimeout*time.Duration(1+r.Driver.Retries) + grace
	drives := (e.purpose == toStop || e.purpose == toLook) && r.docking.move == dock.None && !r.Driver.Follows
	if r.headway.lost > allAttempts && drives && out.Drive.End == nil {
		out.Drive.End = &driver.End{Key: e.key(), Verdict: driver.Failed, Why: fmt.Sprintf("the robot came no nearer for %v", allAttempts)}
		r.headway = headway{}
	}
}

// waitsForSomething reports whether the robot's status already says what it waits for.
func (r *Robot) waitsForSomething(s *situation) bool {
	inTraffic := r.WaitsFor() != "" || r.standstill.MakesRoomFor != "" || r.standstill.Unheard != nil
	return r.surroundings.Map == nil || inTraffic || steps[s.step()].waits(s)
}

func (r *Robot) stalled() bool { return r.headway.bound && r.headway.lost > r.Driver.StallTimeout }
