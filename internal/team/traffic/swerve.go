package traffic

import (
	"math"

	"auction_routing/internal/travel"
)

// swerve acts on a floor that may leave the route less room than the old one did.
func (p *pilot) swerve(old travel.Floor) {
	const (
		lookAhead = 2   // metres past the claim; further on there is time to plan from the claim's end
		leastKept = 0.7 // metres; a controller slows down for a nearer goal
		reaction  = 0.8 // seconds until a new route is granted
	)
	cl := p.guard
	p.outdated = true
	if old == nil || cl.Asked() == 0 || p.docks() {
		return
	}
	cl.Withdraw(0)
	free := squeezed(cl.Route().Cut(0, cl.Granted()+lookAhead), old, p.floor, p.cfg.Berth)
	switch kept := min(max(leastKept, reaction*p.cfg.Speed), free-p.cfg.Radius); {
	case math.IsInf(free, 1):
	case kept >= cl.Granted():
		p.dropRoute()
	case kept <= p.cfg.Slack:
		p.dropRoute()
		p.guard.Stop()
	default:
		p.dropRoute()
		p.guard.Shorten(kept)
	}
}

// squeezed returns after how many metres a way comes nearer to an obstacle on the new floor than on the old,
// and nearer than half its berth. It is infinite if the way never does.
func squeezed(way travel.Line, old, now travel.Floor, berth float64) float64 {
	const step = 0.1 // metres
	for s := step; s < way.Length()+step; s += step {
		a, b := way.At(s-step), way.At(s)
		if now.Room(b) < min(old.Room(b)-travel.Stride, berth/2) || !now.InSight(a, b) && old.InSight(a, b) {
			return s - step
		}
	}
	return math.Inf(1)
}
