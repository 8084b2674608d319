package traffic

import (
	"slices"
	"strings"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/membership"
	"auction_routing/internal/travel"
)

// peers holds the other robots on the floor. One that falls silent is kept.
type peers struct {
	all    []*peer // by name
	byID   map[membership.ID]*peer
	ticket uint64 // the highest that has been heard or drawn
}

// peer is another robot, by its newest notice.
type peer struct {
	*Notice
	name string
	id   membership.ID

	route, claim, granted travel.Line
	radius                float64
	fresh                 bool // the notice has not been checked against our claim

	ack   odometer // the newest of our requests that it has heard
	acked bool

	metAt   time.Duration
	heardAt time.Duration
	busyAt  time.Duration // when it was last heard not to rest
	answers bool          // it hears us, or may be about to
	linked  bool          // scratch for SetLinks
	silent  bool
	left    bool // it has said goodbye, so it does not drive on unheard
}

// Link is a teammate in hearing.
type Link struct {
	ID     membership.ID
	Mutual bool // it hears us too
}

// Hear takes a valid notice from the newest heartbeat of a robot's youngest incarnation.
func (c *Controller) Hear(name string, id membership.ID, n *Notice, leaving bool) {
	if name == c.name {
		return
	}
	p := c.peers.meet(name, id)
	if p == nil {
		return
	}
	if p.Notice == nil || p.silent {
		p.metAt, p.answers = c.in.Time, true
	}
	if p.Notice != nil && !p.resting() {
		p.busyAt = c.in.Time
	}
	p.take(n)
	p.silent, p.left, p.heardAt = false, leaving, c.in.Time
	i := slices.IndexFunc(n.Acks, func(a Ack) bool { return a.Robot == c.id })
	p.acked = i >= 0
	if p.acked {
		p.ack = n.Acks[i].Odometer
	}
	c.peers.ticket = max(c.peers.ticket, n.Ticket)
	c.herald.owed = c.herald.owed || slices.Contains(n.Awaits, c.id)
	for _, s := range n.Silent {
		c.hearOf(&s)
	}
}

// hearOf takes a teammate's word for a silent robot, if it knows more of it.
func (c *Controller) hearOf(s *Sighting) {
	i, known := c.peers.find(s.Robot)
	if s.Robot == c.name || known && (!c.peers.all[i].silent || c.peers.all[i].id != s.ID || s.Place.Odometer.ahead(c.peers.all[i].Place.Odometer) <= 0) {
		return
	}
	if p := c.peers.meet(s.Robot, s.ID); p != nil {
		p.fallSilent(s.Place)
	}
}

func (ps *peers) find(name string) (int, bool) {
	return slices.BinarySearchFunc(ps.all, name, func(p *peer, name string) int { return strings.Compare(p.name, name) })
}

// meet returns the robot of that name, as the given incarnation. It is nil if there are too many.
func (ps *peers) meet(name string, id membership.ID) *peer {
	i, known := ps.find(name)
	switch {
	case known:
		delete(ps.byID, ps.all[i].id)
	case len(ps.all) >= 2*mission.MaxRobots:
		return nil
	default:
		ps.all = slices.Insert(ps.all, i, &peer{name: name})
	}
	ps.all[i].id, ps.byID[id] = id, ps.all[i]
	return ps.all[i]
}

func (p *peer) take(n *Notice) {
	p.Notice, p.route, p.radius, p.fresh = n, n.Place.line(), float64(n.Place.Radius), true
	p.claim, p.granted = p.route.Cut(0, float64(n.Place.Claimed)), p.route.Cut(0, float64(n.Granted))
}

// fallSilent leaves the robot all that it has asked for, since that may have been granted.
func (p *peer) fallSilent(last Place) {
	p.take(&Notice{Place: last, State: fixed, Granted: last.Claimed})
	p.route, p.silent, p.answers = p.claim, true, false
}

// SetLinks says who is in hearing. A silent robot is forgotten if cleared says so.
func (c *Controller) SetLinks(links []Link, cleared func(name string) bool) {
	for _, l := range links {
		if p := c.peers.byID[l.ID]; p != nil && !p.silent {
			p.linked, p.answers = true, l.Mutual || c.since(p.metAt) < c.timeout
		}
	}
	c.peers.all = slices.DeleteFunc(c.peers.all, func(p *peer) bool {
		if !p.linked && !p.silent {
			p.fallSilent(p.Place)
		}
		p.linked = false
		gone := p.silent && cleared(p.name)
		if gone {
			delete(c.peers.byID, p.id)
		}
		return gone
	})
}

func (ps *peers) waitFor(id membership.ID) bool {
	return slices.ContainsFunc(ps.all, func(p *peer) bool { return p.WaitsFor == id })
}

// immobile reports whether p will not make way.
func (p *peer) immobile() bool { return p.State == fixed || !p.answers }

// stands reports whether p has nowhere that it may drive.
func (p *peer) stands() bool { return p.Place.Claimed == 0 }

// resting reports whether p stays where it is until it is asked to move.
func (p *peer) resting() bool { return p.answers && p.State <= atHome }

// CutOff reports whether the robot hears none of its teammates, though some may still be driving.
func (c *Controller) CutOff() bool {
	all := c.peers.all
	return slices.ContainsFunc(all, func(p *peer) bool { return !p.left }) && !slices.ContainsFunc(all, func(p *peer) bool { return p.answers })
}
