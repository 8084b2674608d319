package safety

import (
	"time"

	"gonum.org/v1/gonum/spatial/r2"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// motion is how the robot keeps to its claim.
type motion struct {
	off float64 // metres from its claim

	spot    mission.Point // where it was last seen to move
	movedAt time.Duration

	braking  bool // its claim stands until it has stopped
	brakedAt time.Duration

	shortening *shortening // nil unless its claim is about to shrink

	roamedAt time.Duration // when it was last moved by somebody else; zero if never
	drift    r2.Vec        // metres per second, as it was
}

const (
	// mostStray is how far past its margin a robot may drive before its claim is given up as wrong.
	mostStray = 0.45 // metres
	stirred   = 0.01 // metres; less is the pose's noise

	stillTime  = 250 * time.Millisecond // a robot that has not moved for this long has stopped
	brakeTime  = 3 * time.Second        // and so has one whose pose never comes to rest
	roamMemory = 3 * time.Second
)

// Movement is what the robot has done since the last step.
type Movement struct {
	Stirred bool
	Metres  float64 // along its route
	Strayed bool    // so far that it has lost its claim and its route
}

// Track begins a step. It moves the start of the claim along with the robot.
func (g *Guard) Track(size Size, in Input) (moved Movement) {
	g.size, g.in, g.checked = size, in, false
	if !in.Located {
		return moved
	}
	m, cl := &g.motion, &g.claim
	if cl.route == nil {
		cl.anchor(in.At)
	}
	if travel.Apart(in.At, m.spot) > stirred {
		m.spot, m.movedAt = in.At, in.Time
		moved.Stirred = true
	}
	if cl.granted == 0 {
		m.off = travel.Apart(in.At, cl.route[0])
	} else {
		moved.Metres, m.off = cl.follow(in.At, size.Margin)
	}

	// Within its margin a robot plans from its claim, not from its pose, so that errors do not add up.
	switch standing := cl.granted == 0 && !m.braking; {
	case standing && m.off > max(size.Margin, stirred):
		seconds := max(min(in.Time-m.roamedAt, roamMemory), stillTime).Seconds()
		m.drift, m.roamedAt = r2.Scale(1/seconds, r2.Sub(in.At, cl.route[0])), in.Time
	case m.off > size.Margin+mostStray:
		g.Stop()
	default:
		return moved
	}
	cl.anchor(in.At)
	m.off, moved.Strayed = 0, true
	return moved
}

// Roaming reports whether the robot has lately moved with no claim, as when a person drives it.
func (g *Guard) Roaming() bool {
	return g.motion.roamedAt != 0 && g.in.Time-g.motion.roamedAt < roamMemory
}

// LetGo gives up the claim of a robot that has no teammates, so that it may drive as it likes. It reports whether it has.
// The robot may be anywhere when it next meets one, and so must then stop before it claims anything.
func (g *Guard) LetGo() bool {
	if len(g.team.all) > 0 {
		return false
	}
	if g.in.Located {
		g.claim.anchor(g.in.At)
	}
	m := &g.motion
	m.shortening = nil
	m.braking, m.brakedAt = !g.in.Quiet, g.in.Time
	return true
}
