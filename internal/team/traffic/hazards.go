package traffic

import (
	"slices"

	"auction_routing/internal/team/traffic/routing"
)

// toll is what a step into another robot is worth, in metres of detour. A path through one takes about four steps.
const toll = 0.75

// crossed reports whether any teammate, or its route, touches what the robot has yet to claim.
func (p *pilot) crossed() bool {
	rest := p.guard.Route().From(p.guard.Granted())
	length := rest.Length()
	return len(rest) > 1 && slices.ContainsFunc(p.peers.all, func(o *peer) bool {
		apart := p.apart(o) + planningPad
		return o.Route().Distance(rest[0]) < length+apart && rest.Gap(o.Route()) < apart
	})
}

// hazards returns what the robot's route should avoid.
func (p *pilot) hazards() []routing.Hazard {
	hazards := p.bodies((*peer).immobile, routing.Forbidden)
	for _, o := range p.peers.all {
		if !o.immobile() && o.Route().Distance(p.at()) < 2*p.span() {
			hazards = append(hazards, p.hazardsOf(o)...)
		}
	}
	return hazards
}

func (p *pilot) hazardsOf(o *peer) (hazards []routing.Hazard) {
	const (
		awhile   = 8   // seconds for which a robot that waits or stays is likely to stand on
		fretting = 0.5 // of the metres that it could have driven while it waited, added to each step's toll
	)
	end := o.Claim().End()
	body := routing.Hazard{A: end, B: end, Radius: p.apart(o) + planningPad, Toll: toll}
	switch {
	case o == p.wait.blocker:
		body.Toll += fretting * p.wait.waited().Seconds() * p.cfg.Speed
	case !o.resting():
		body.Until = float64(o.says.Stays) + awhile
	}
	if o.says.State != underWay || o.Stands() || o.says.WaitsFor != 0 {
		hazards = append(hazards, body)
	}
	// Only one of two robots swerves: the one that plans anew, ranks lower, or is held up.
	heldUp := o == p.wait.blocker && p.since(p.wait.blockedAt) > reviewPeriod/2
	if len(o.Route()) > 1 && (!p.routed || !p.rank.before(o.rank()) || heldUp) {
		speed := float64(o.says.Speed)
		hazards = append(hazards, routing.Along(o.Route(), routing.Hazard{Radius: p.apart(o) + waitingPad + planningPad, Speed: speed})...)
		arrival := o.Route().Length() / speed
		hazards = append(hazards, routing.Hazard{
			A: o.Route().End(), B: o.Route().End(), Radius: body.Radius, Toll: toll / 2, From: arrival - 2*body.Radius/speed, Until: arrival + awhile,
		})
	}
	return hazards
}
