package safety

import (
	"slices"
	"strings"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/membership"
)

// Team is the other robots on the floor, as one guard knows them. One that falls silent is kept.
type Team struct {
	guard   *Guard
	self    Sender
	timeout time.Duration // for a teammate that is heard to hear us too

	all     []*Peer // by name
	byID    map[membership.ID]*Peer
	changes int

	mute     []*Peer // those that do not answer
	outvoted bool
}

func newTeam(g *Guard, self Sender, timeout time.Duration) *Team {
	return &Team{guard: g, self: self, timeout: timeout, byID: map[membership.ID]*Peer{}}
}

// Sender is the node that a notice comes from.
type Sender struct {
	Name     string
	ID       membership.ID
	Youngest bool // no node of its name has started since
	Leaving  bool
}

// Link is a teammate in hearing.
type Link struct {
	ID     membership.ID
	Mutual bool // it hears us too
}

// Peers returns the other robots, by name.
func (t *Team) Peers() []*Peer { return slices.Clone(t.all) }

// Changes counts how often a robot has come, gone, restarted or fallen silent.
func (t *Team) Changes() int { return t.changes }

// Hear takes a valid notice from a node's newest heartbeat. It returns the robot that the node runs on, or nil if the notice is ignored.
func (t *Team) Hear(from Sender, n Notice) *Peer {
	p := t.byID[from.ID]
	if p == nil && !t.isGhost(from, &n) {
		p = t.meet(from, &n)
	}
	if p == nil {
		return nil
	}
	t.guard.checked = false
	trail := &t.guard.claim.trail
	trail.back = min(trail.back, t.guard.overrun())
	if p.route == nil || p.silent {
		p.metAt, p.answers = t.guard.in.Time, true
	}
	p.take(n)
	p.silent, p.left = false, from.Leaving
	i := slices.IndexFunc(n.Acks, func(a Ack) bool { return a.Robot == t.self.ID })
	p.acked, p.knowsOfLeap = i >= 0, slices.ContainsFunc(n.Acks, t.leapt)
	if p.acked {
		p.ack = n.Acks[i].Odometer
	}
	for _, s := range n.Silent {
		t.hearOf(&s)
	}
	return p
}

// isGhost reports whether a notice is a late one from this very robot, before it restarted.
func (t *Team) isGhost(from Sender, n *Notice) bool {
	route := t.guard.claim.route
	return from.Name == t.self.Name && (route == nil || n.Place.covers(route[0]))
}

// hearOf takes a teammate's word for a silent robot, if it knows more of it.
func (t *Team) hearOf(s *Sighting) {
	if s.Robot == t.self.Name {
		return
	}
	var p *Peer
	if i, known := t.find(s.Robot); !known {
		p = t.add(s.Robot, s.ID)
	} else if old := t.all[i]; old.silent && old.id == s.ID && s.Place.Odometer.ahead(old.notice.Place.Odometer) > 0 {
		p = old
	}
	if p != nil {
		p.fallSilent(s.Place)
		p.left = s.Left
	}
}

func (t *Team) find(name string) (int, bool) {
	return slices.BinarySearchFunc(t.all, name, func(p *Peer, name string) int { return strings.Compare(p.name, name) })
}

// meet returns the robot that a new node runs on. It is nil if there are too many, or the notice is out of date.
//
// Nodes of one name are one robot that has restarted if they are in one place. Otherwise they
// are two robots that were set up alike, and each has a body to keep clear of.
func (t *Team) meet(from Sender, n *Notice) *Peer {
	for _, p := range t.all {
		switch {
		case p.name != from.Name:
		case from.Youngest && (p.silent || p.notice.Place.covers(n.Place.at())):
			delete(t.byID, p.id)
			p.id, t.byID[from.ID] = from.ID, p
			t.changes++
			return p
		case n.Place.covers(p.notice.Place.at()):
			return nil
		}
	}
	p := t.add(from.Name, from.ID)
	if p != nil {
		p.abstains = t.outvoted
	}
	return p
}

func (t *Team) add(name string, id membership.ID) *Peer {
	if len(t.all) >= MaxPeers {
		return nil
	}
	i, _ := t.find(name)
	p := &Peer{name: name, id: id}
	t.all, t.byID[id] = slices.Insert(t.all, i, p), p
	t.changes++
	return p
}

// MaxPeers leaves room for as many silent robots as live ones.
const MaxPeers = 2 * mission.MaxRobots

// Operator tells what a person has said of a robot.
type Operator interface {
	Cleared(name string) bool   // it has been taken off the floor
	Withdrawn(name string) bool // it does not drive
}

// SetLinks says who is in hearing. A silent robot is forgotten once it is cleared,
// or if a node of its name is heard: the robot has most likely been moved, and restarted.
func (t *Team) SetLinks(links []Link, operator Operator) {
	for _, l := range links {
		if p := t.byID[l.ID]; p != nil && !p.silent {
			p.linked = true
			p.setAnswers(l.Mutual || t.guard.in.Time-p.metAt < t.timeout)
		}
	}
	heardNames := t.sharedNames()
	t.all = slices.DeleteFunc(t.all, func(p *Peer) bool {
		if !p.linked && !p.silent {
			p.fallSilent(p.notice.Place)
			t.changes++
		}
		p.linked = false
		gone := p.silent && (operator.Cleared(p.name) || p.name == t.self.Name || heardNames[p.name])
		if gone {
			delete(t.byID, p.id)
			t.changes++
		}
		return gone
	})
	t.count(operator)
}

// sharedNames returns the names that several peers have, if one of those is in hearing.
func (t *Team) sharedNames() (names map[string]bool) {
	for i := 1; i < len(t.all); i++ {
		if a, b := t.all[i-1], t.all[i]; a.name == b.name && (a.linked || b.linked) {
			if names == nil {
				names = map[string]bool{}
			}
			names[a.name] = true
		}
	}
	return names
}
