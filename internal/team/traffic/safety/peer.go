package safety

import (
	"time"

	"auction_routing/internal/team/membership"
	"auction_routing/internal/travel"
)

// Peer is another robot, by its newest notice.
type Peer struct {
	name   string
	id     membership.ID
	notice Notice

	route, claim, granted travel.Line
	fresh                 bool // the notice has not been checked against our claim

	ack         odometer // the newest of our requests that it has heard
	acked       bool
	knowsOfLeap bool // see Team.leapt

	metAt    time.Duration
	answers  bool
	linked   bool // scratch for SetLinks
	silent   bool
	left     bool // it has said goodbye, so it does not drive on unheard
	abstains bool // it has no vote for now; see Team.count
}

// Name returns the robot's name.
func (p *Peer) Name() string { return p.name }

// ID returns that of the robot's node. It changes when the robot restarts.
func (p *Peer) ID() membership.ID { return p.id }

// Route returns the way that the robot means to drive, from where it is.
func (p *Peer) Route() travel.Line { return p.route }

// Claim returns the part of the route that others must keep clear of.
func (p *Peer) Claim() travel.Line { return p.claim }

// Granted returns the part of the claim that the robot may drive.
func (p *Peer) Granted() travel.Line { return p.granted }

// Radius returns the robot's, with its margin.
func (p *Peer) Radius() float64 { return float64(p.notice.Place.Radius) }

// Stands reports whether the robot has nowhere that it may drive.
func (p *Peer) Stands() bool { return p.notice.Place.Claimed == 0 }

// Answers reports whether the robot hears us, or may be about to.
func (p *Peer) Answers() bool { return p.answers }

// Silent reports whether the robot is no longer heard.
func (p *Peer) Silent() bool { return p.silent }

// Allows returns how many metres of a way keep apart from held, which is p's claim or the start of that.
//
// A way that begins too close may go on as long as it leads away, however slightly. That alone
// would let it run along the claim, to where p may drive or stands.
func (p *Peer) Allows(way, held travel.Line, apart float64) float64 {
	metres := way.Clear(held, apart)
	if held.Distance(way[0]) < apart {
		metres = min(metres, way.Clear(p.granted, apart), way.Clear(p.route[:1], apart))
	}
	return metres
}

func (p *Peer) take(n Notice) {
	p.notice, p.fresh = n, true
	p.route = n.Place.line(n.Place.Route)
	p.claim = p.route.Cut(0, float64(n.Place.Claimed))
	p.granted = p.route.Cut(0, float64(n.Granted))
	if !p.answers { // it may drive back
		p.claim, p.granted = p.withTrail(p.claim), p.withTrail(p.granted)
	}
}

// withTrail returns p's trail, followed by a line from where p is.
func (p *Peer) withTrail(onward travel.Line) travel.Line {
	return p.notice.Place.line(p.notice.Place.Trail).Reversed().Then(onward...)
}

func (p *Peer) setAnswers(answers bool) {
	if p.answers != answers {
		p.answers = answers
		p.take(p.notice)
	}
}

// fallSilent leaves the robot all that it has asked for, since that may have been granted.
func (p *Peer) fallSilent(last Place) {
	p.silent, p.answers = true, false
	last.Route = offsets(last.line(last.Route).Cut(0, float64(last.Claimed)))
	p.take(Notice{Place: last, Granted: last.Claimed})
}
