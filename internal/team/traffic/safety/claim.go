package safety

import (
	"math"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// claim is the first part of a robot's route, which others keep clear of.
//
// It grows as a flag is raised: the robot announces a further part, and then looks.
// A teammate's acknowledgement comes with that teammate's own claim, so of two
// robots that ask for one place, at least one sees the other's request before its
// own is granted.
//
// Robots that are far apart need not wait for that. Each promises to go no further
// than its reach past what the other has acknowledged. So whatever is beyond a
// teammate's reach stays clear until it has had another of our notices.
type claim struct {
	route   travel.Line // from where the robot is; nil until it has been located
	granted float64     // metres of the route that it may drive
	asked   float64     // metres that it has announced; never less than granted

	trail    trail
	odometer odometer
	reach    float64 // metres
}

// odometer adds up the millimetres that a robot has ever asked for, and so names
// its newest request too. It wraps round.
type odometer uint32

func (o odometer) plus(metres float64) odometer {
	const most = 1 << 29 // far beyond any reach, and far from wrapping
	return o + odometer(min(math.Ceil(metres*1000), most))
}

// ahead returns by how many metres o is ahead of an earlier reading.
func (o odometer) ahead(of odometer) float64 { return float64(int32(o-of)) / 1000 }

func (c *claim) pending() bool { return c.asked > c.granted }

// end returns where the robot stops unless it is granted more.
func (c *claim) end() mission.Point { return c.route.At(c.granted) }

// ask announces the route up to so many metres. No request may be pending.
func (c *claim) ask(metres float64) {
	c.odometer, c.asked = c.odometer.plus(metres-c.granted), metres
}

// withdraw takes back what has been asked for beyond so many metres, and not yet granted.
func (c *claim) withdraw(metres float64) { c.asked = max(min(c.asked, metres), c.granted) }

// objectors returns the teammates that do not yet permit the pending request.
func (c *claim) objectors(teammates []*Peer, apart func(*Peer) float64) (awaited []*Peer) {
	request := c.route.Cut(c.granted, c.asked)
	for _, p := range teammates {
		if !c.permits(p, request, apart(p)) {
			awaited = append(awaited, p)
		}
	}
	return awaited
}

func (c *claim) permits(p *Peer, request travel.Line, apart float64) bool {
	const rounding = 0.001
	// Robots that began too close may drive apart. But leading away from a mere request
	// may lead towards the part of it that is granted in the end.
	contested := p.claim.Distance(request[0]) < apart-travel.Stride && p.granted.Distance(request[0]) >= apart
	switch unheard := c.odometer.ahead(p.ack); {
	case contested || p.Allows(request, p.claim, apart-rounding) < request.Length()-rounding:
		return false
	case !p.answers: // witnesses answer for it
		return true
	case !p.acked:
		return false
	case unheard == 0:
		return true
	default:
		far := request.Gap(p.claim) > float64(p.notice.Reach)+apart && request.Gap(p.withTrail(nil)) > apart
		return unheard > 0 && unheard <= c.reach && far
	}
}

// follow gives up what a robot has passed. It returns how many metres that is, and how far the robot is off its claim.
func (c *claim) follow(at mission.Point, margin float64) (passed, off float64) {
	granted := c.route.Cut(0, c.granted)
	passed, off = granted.Passed(at)
	if off > margin {
		passed, off = granted.Nearest(at)
	}
	if passed > 0 {
		c.advance(passed)
	}
	return passed, off
}

// advance gives up the metres that the robot has driven.
func (c *claim) advance(metres float64) {
	const rounding = 1e-6
	c.trail.pass(c.route.Cut(0, metres))
	c.route, c.granted, c.asked = c.route.From(metres), c.granted-metres, c.asked-metres
	if c.granted < rounding {
		c.asked, c.granted = c.asked-c.granted, 0
	}
}

// release gives up all but the place where the robot stands. It must have stopped.
func (c *claim) release() { c.granted, c.asked = 0, 0 }

// shorten gives up all but the first metres of what has been granted. No goal of the robot may lead further.
func (c *claim) shorten(metres float64) {
	c.route, c.granted, c.asked = c.route.Cut(0, metres), metres, metres
}

// reroute replaces what is not granted by a path from the end of what is.
func (c *claim) reroute(path travel.Line) {
	c.route, c.asked = c.route.Cut(0, c.granted).Then(path...), c.granted
}

// anchor moves the claim to a robot that is somewhere else. Nobody has granted that.
func (c *claim) anchor(at mission.Point) {
	if c.route != nil {
		c.odometer = c.odometer.plus(travel.Apart(c.route[0], at))
	}
	c.route, c.granted, c.asked = travel.Line{at}, 0, 0
	c.trail.reset(at)
}
