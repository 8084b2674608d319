package traffic

import (
	"math"
	"slices"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/traffic/routing"
	"auction_routing/internal/team/traffic/safety"
	"auction_routing/internal/travel"
)

// gaps gets the robot through places where it hears nobody.
//
// Nothing is granted there. So a robot that meets a new gap runs out of claim, and drives back to where it last heard its team.
// It remembers the place, and the next time claims the whole way across before it drives in.
type gaps struct {
	*self
	known []gap

	covered     []mission.Point // the last two places, a little apart, where it has heard a teammate
	earlier     []mission.Point // some places before those, further apart, the newest first
	tripAt      time.Duration   // when its last trip began or ended
	heardOnTrip bool            // it has heard a teammate since the last trip began
	looks       int             // how many of those places it has set off for since, with no trip after that
	lookedAt    time.Duration
}

// gap is a place where the robot has been cut off.
type gap struct {
	at     mission.Point
	across float64 // metres to claim beyond it
	seenAt time.Duration
}

const (
	gapRadius = 1  // metres around a gap that count as the same one
	firstLeap = 12 // metres; see gap.across
)

// rearm lets the robot look for its team again, some time after a trip has begun or ended.
func (g *gaps) rearm() {
	g.looks, g.tripAt = 0, g.in.Time
	g.heardOnTrip = g.heardOnTrip && g.in.Trip == nil
}

// heard notes that the robot is in no gap.
func (g *gaps) heard() {
	g.looks, g.heardOnTrip = 0, true
	if n := len(g.covered); g.in.Located && (n == 0 || travel.Apart(g.in.At, g.covered[n-1]) > 2*g.cfg.Slack) {
		g.covered = append(g.covered[max(n-1, 0):], g.in.At)
	}
	const kept = 5
	if g.in.Located && (g.earlier == nil || travel.Apart(g.in.At, g.earlier[0]) > 1.5*gapRadius) {
		g.earlier = slices.Insert(g.earlier[:min(len(g.earlier), kept-1)], 0, g.in.At)
	}
}

// lost reports whether an idle robot may be in a gap that it has yet to drive out of. It matters for the first of a team of two,
// which drives on though it hears nobody, while the second waits for it.
func (g *gaps) lost() bool {
	const idleTime = time.Minute // in which its teammate may be heard again, or it may be given more work
	if g.covered == nil || g.since(max(g.tripAt, g.lookedAt)) <= idleTime || !g.peers.team.CutOff() {
		return false
	}
	// The claim of the silent teammate may keep it from one place, but not from the next.
	return g.looks == 0 || g.looks <= len(g.earlier) && travel.Apart(g.at(), g.lookout(g.looks-1)) > 2*g.cfg.Slack
}

func (g *gaps) lookout(i int) mission.Point {
	if i == 0 {
		return g.covered[0]
	}
	return g.earlier[i-1]
}

// wayOut returns where to drive for that. If the robot hears nothing there either, it stays: its teammate may be dead.
func (g *gaps) wayOut() mission.Point {
	g.looks++
	g.lookedAt = g.in.Time
	return g.lookout(g.looks - 1)
}

// retreat sends a robot that is cut off back along its trail, once it has driven all that it may. It reports whether the robot is on its way back.
func (g *gaps) retreat(p *pilot) bool {
	const memory = time.Hour // the cause may have been a fault that has passed
	g.known = slices.DeleteFunc(g.known, func(k gap) bool { return g.since(k.seenAt) > memory })
	back := destination{kind: aside, stretch: -1}
	if team := g.peers.team; !team.CutOff() || !team.Outvoted() {
		if p.destination == back && g.guard.Granted() > 0 {
			g.guard.Stop()
		}
		return false
	}
	if g.guard.Granted() > 0 && g.in.Reached && !p.grantedToTheEnd() {
		g.guard.Stop()
	}
	arrived := p.destination.kind == onTrip && p.grantedToTheEnd() && g.in.Trip != nil && *g.in.Trip == p.destination.trip
	if p.destination != back {
		g.note()
		heardHere := len(g.guard.Unheard()) == 1
		if g.guard.Granted() > 0 || arrived || heardHere {
			return false
		}
		p.headFor(back, nil)
	}
	if g.in.Dock == safety.OffDock {
		g.guard.Retreat(g.stillOpen)
	}
	return true
}

// stillOpen returns how far a way that the robot has driven leads before it enters an area that has been closed since.
func (g *gaps) stillOpen(way travel.Line) float64 {
	if _, closed := g.floor.(*travel.Closed); !closed {
		return way.Length()
	}
	outside := false // a robot that is inside may drive out
	for s := 0.0; s < way.Length(); s += g.cfg.Radius / 2 {
		_, reason := g.floor.Locate(way.At(s))
		if reason == mission.Blocked && outside {
			return s - g.cfg.Radius
		}
		outside = reason != mission.Blocked
	}
	return way.Length()
}

// note remembers that the robot is in a gap, and the way by which it has come there unheard.
func (g *gaps) note() {
	way := g.guard.Unheard()
	across := firstLeap + way.Length()
	for s := 0.0; s < way.Length(); s += gapRadius {
		found := gap{way.At(s), across, g.in.Time}
		if i := slices.IndexFunc(g.known, func(k gap) bool { return travel.Apart(k.at, found.at) < gapRadius/2.0 }); i >= 0 {
			g.known[i].across, g.known[i].seenAt = max(across, g.known[i].across), g.in.Time
		} else {
			g.known = append(g.known, found)
		}
	}
}

// cross returns how much of its route the robot should claim, and who keeps it from more. It wants so many metres,
// unless a gap lies just ahead. Then it wants the way across, and for a while would rather wait outside than get a part of that.
func (g *gaps) cross(want float64, w *wait, limit func(float64) (float64, *peer)) (float64, *peer) {
	route, entry, beyond := g.guard.Route(), math.Inf(1), want
	for _, k := range g.known {
		if s := route.Cut(0, want+g.horizon()).Clear(travel.Line{k.at}, gapRadius); s < routing.Forbidden {
			entry, beyond = min(entry, s), max(beyond, min(s+k.across, g.guard.Askable()))
		}
	}
	metres, blocker := limit(beyond)
	if beyond > want && metres < beyond && w.waited() < patience/2 {
		return min(metres, max(entry-g.horizon(), g.guard.Granted())), blocker
	}
	return metres, blocker
}

// keepOff returns the gaps as places where the robot must not wait.
func (g *gaps) keepOff() (hazards []routing.Hazard) {
	for _, k := range g.known {
		hazards = append(hazards, routing.Hazard{A: k.at, B: k.at, Radius: gapRadius})
	}
	return hazards
}
