package safety

import (
	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// trail is the way that a robot has come. Others claim its last part only with the robot's own answer.
// So a robot that hears nobody knows of all claims there, and can drive back to where it last heard its team.
type trail struct {
	line       travel.Line // from the robot backwards
	back       float64     // metres of it that the robot may drive
	retreating bool
}

// pass notes that the robot has driven along a line.
func (t *trail) pass(way travel.Line) {
	const spare = 3 // metres that are kept for after a retreat
	if t.retreating {
		t.line, t.back = t.line.From(way.Length()), max(t.back-way.Length(), 0)
		return
	}
	line := way.Reversed()
	if len(t.line) > 1 && (travel.Line{line[max(len(line)-2, 0)], t.line[1]}).Distance(t.line[0]) < 1e-6 {
		line = line[:max(len(line)-1, 1)].Then(t.line[1:]...) // it has driven straight on
	} else {
		line = line.Then(t.line...)
	}
	t.back += way.Length()
	t.line = line[:min(len(line), maxCorners)].Cut(0, t.back+spare)
}

func (t *trail) reset(at mission.Point) { *t = trail{line: travel.Line{at}} }

// overrun is how far past the place where it last heard its team a robot aims, since Nav2 stops short, and beside its path.
func (g *Guard) overrun() float64 { return g.size.Slack + 2*g.size.Margin }

// Unheard returns the way that the robot has driven since it last heard a teammate, from where it is now.
func (g *Guard) Unheard() travel.Line {
	return g.claim.trail.line.Cut(0, g.claim.trail.back-g.overrun())
}

// Retreat grants a robot that stands its way back to where it last heard a teammate, as far as no claim is on that.
// It ends where the trail turns back, so call it again once the robot stands there.
// open returns how many metres of that way may be driven for other reasons.
func (g *Guard) Retreat(open func(travel.Line) float64) {
	c := &g.claim
	if c.route == nil || c.asked > 0 || g.motion.braking {
		return
	}
	way := c.trail.line.Cut(0, c.trail.back)
	metres, unheard := min(way.NextTurn(g.size.Slack), open(way)), g.Unheard().Length()
	for _, p := range g.team.all {
		// What it has driven unheard was its claim when it was last heard. The overrun may be on the trail of another.
		metres = min(metres, way.Clear(p.route[:1], g.Apart(p)), unheard+p.Allows(way.From(unheard), p.withTrail(p.claim), g.Apart(p)))
	}
	if metres > g.size.Slack {
		c.route, c.granted, c.asked = way.Cut(0, metres), metres, metres
		c.trail.retreating = true
	}
}
