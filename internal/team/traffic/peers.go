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

// Sender is the node that a notice comes from.
type Sender struct {
	Name     string
	ID       membership.ID
	Youngest bool // no node of its name has started since
	Leaving  bool
}

// Hear takes a valid notice from a node's newest heartbeat.
func (c *Controller) Hear(from Sender, n *Notice) {
	p := c.peers.byID[from.ID]
	if p == nil && !c.isGhost(from, n) {
		p = c.peers.meet(from, n)
	}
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
	p.silent, p.left, p.heardAt = false, from.Leaving, c.in.Time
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

// isGhost reports whether a notice is a late one from this very robot, before it restarted.
func (c *Controller) isGhost(from Sender, n *Notice) bool {
	return from.Name == c.name && (c.claim.route == nil || n.Place.covers(c.claim.route[0]))
}

// hearOf takes a teammate's word for a silent robot, if it knows more of it.
func (c *Controller) hearOf(s *Sighting) {
	i, known := c.peers.find(s.Robot)
	if s.Robot == c.name || known && (!c.peers.all[i].silent || c.peers.all[i].id != s.ID || s.Place.Odometer.ahead(c.peers.all[i].Place.Odometer) <= 0) {
		return
	}
	if known {
		c.peers.all[i].fallSilent(s.Place)
	} else if p := c.peers.add(s.Robot, s.ID); p != nil {
		p.fallSilent(s.Place)
	}
}

func (ps *peers) find(name string) (int, bool) {
	return slices.BinarySearchFunc(ps.all, name, func(p *peer, name string) int { return strings.Compare(p.name, name) })
}

// meet returns the robot that a new node runs on. It is nil if there are too many, or the notice is out of date.
//
// Nodes of one name are one robot that has restarted if they are in one place. Otherwise they
// are two robots that were set up alike, and each has a body to keep clear of.
func (ps *peers) meet(from Sender, n *Notice) *peer {
	for _, p := range ps.all {
		switch {
		case p.name != from.Name:
		case from.Youngest && (p.silent || p.Place.covers(n.Place.at())):
			delete(ps.byID, p.id)
			p.id, ps.byID[from.ID] = from.ID, p
			return p
		case n.Place.covers(p.Place.at()):
			return nil
		}
	}
	return ps.add(from.Name, from.ID)
}

func (ps *peers) add(name string, id membership.ID) *peer {
	if len(ps.all) >= 2*mission.MaxRobots {
		return nil
	}
	i, _ := ps.find(name)
	p := &peer{name: name, id: id}
	ps.all, ps.byID[id] = slices.Insert(ps.all, i, p), p
	return p
}

// sharedNames returns the names that several peers have, if one of those is in hearing.
func (ps *peers) sharedNames() (names map[string]bool) {
	for i := 1; i < len(ps.all); i++ {
		if a, b := ps.all[i-1], ps.all[i]; a.name == b.name && (a.linked || b.linked) {
			if names == nil {
				names = map[string]bool{}
			}
			names[a.name] = true
		}
	}
	return names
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

// SetLinks says who is in hearing. A silent robot is forgotten if cleared says so,
// or if a node of its name is heard: the robot has most likely been moved, and restarted.
func (c *Controller) SetLinks(links []Link, cleared func(name string) bool) {
	for _, l := range links {
		if p := c.peers.byID[l.ID]; p != nil && !p.silent {
			p.linked, p.answers = true, l.Mutual || c.since(p.metAt) < c.timeout
		}
	}
	heardNames := c.peers.sharedNames()
	c.peers.all = slices.DeleteFunc(c.peers.all, func(p *peer) bool {
		if !p.linked && !p.silent {
			p.fallSilent(p.Place)
		}
		p.linked = false
		gone := p.silent && (cleared(p.name) || p.name == c.name || heardNames[p.name])
		if gone {
			delete(c.peers.byID, p.id)
		}
		return gone
	})
}

func (ps *peers) waitFor(id membership.ID) bool {
	return slices.ContainsFunc(ps.all, func(p *peer) bool { return p.WaitsFor == id })
}

// allows returns how many metres of a way keep apart from held, which is p's claim or the start of that.
//
// A way that begins too close may go on as long as it leads away, however slightly. That alone
// would let it run along the claim, to where p may drive or stands.
func (p *peer) allows(way, held travel.Line, apart float64) float64 {
	metres := way.Clear(held, apart)
	if held.Distance(way[0]) < apart {
		metres = min(metres, way.Clear(p.granted, apart), way.Clear(p.route[:1], apart))
	}
	return metres
}

// immobile reports whether p will not make way.
func (p *peer) immobile() bool { return p.State == fixed || !p.answers }

// planted reports whether p can take no part in a manoeuvre. One that may be docked can only undock.
func (p *peer) planted() bool { return p.immobile() || p.Dock != OffDock }

// stands reports whether p has nowhere that it may drive.
func (p *peer) stands() bool { return p.Place.Claimed == 0 }

// resting reports whether p stays where it is until it is asked to move.
func (p *peer) resting() bool { return p.answers && p.State <= atHome }

// CutOff reports whether the robot hears none of its teammates, though some may still be driving.
func (c *Controller) CutOff() bool {
	all := c.peers.all
	return slices.ContainsFunc(all, func(p *peer) bool { return !p.left }) && !slices.ContainsFunc(all, func(p *peer) bool { return p.answers })
}
