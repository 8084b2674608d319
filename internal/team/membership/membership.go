// Package membership works out who hears whom, which robots form this robot's
// team, and which messages it must pass on for others.
//
// Invariants:
//   - The team holds this robot, and otherwise only robots that hear it and that
//     it hears, directly or through others, each in its youngest incarnation.
//   - Robots that have heard the same heartbeats work out the same team, or else
//     know that they stand aside. Equal teams have equal digests.
//   - A message is admitted at most once, and relayed at most once by each robot.
//   - Heartbeats go at the pace of the most impatient robot in hearing.
//
// [Membership] is a state machine with no clock, goroutine, I/O or randomness.
package membership

import (
	"cmp"
	"iter"
	"slices"
	"strings"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/note"
)

// Config is what stays the same while a robot runs.
type Config struct {
	Name        string
	Incarnation uint64 // different at every start
	Objective   mission.Objective
	Rule        mission.Rule
	PeerTimeout time.Duration // a robot that is silent for this long is lost
}

// Output is what has happened since the last Step.
type Output struct {
	Notes     note.List
	Changed   bool     // who is heard, the team, or why one of its robots does not bid
	Left      []string // robots that have said goodbye
	Lost      []string // robots that are no longer heard, those included
	Forgotten []ID     // incarnations of which nothing need be kept
}

// Membership is one robot's view of who is out there.
type Membership struct {
	cfg      Config
	id       ID
	now      time.Duration // since the robot started
	sequence uint64        // of its last message
	atWork   bool

	peers    []*Peer // by name, the youngest incarnation first
	circle   uint64  // the sum of all ids in hearing, with ours. A peer that has the same hears everybody, and needs no relay.
	suspects suspects
	team     Team
	aside    string
	namesake bool // another running node has its name
	mixedUp  bool // a load on record under its name may be aboard such a namesake

	shortest, longest time.Duration // of all peer timeouts in hearing
	out               Output
}

// maxPeers leaves room for robots' earlier incarnations.
const maxPeers = 2 * mission.MaxRobots

// New returns the view of a robot that has just started.
func New(cfg Config) *Membership {
	m := &Membership{cfg: cfg, id: idOf(cfg.Name, cfg.Incarnation), suspects: suspects{}}
	m.form()
	return m
}

// Reception is what became of a message.
type Reception struct {
	From     ID   // zero if the message is a repeat, or from a stranger
	Newest   bool // it is the newest heartbeat of its sender
	Youngest bool // it is, and no node of its sender's name has started since
	Mutual   bool // it is, and its sender hears this robot
	PassedOn bool // this robot must relay it
}

// Receive notes a sign of life. The presence is nil unless the message is a heartbeat. Both must be valid.
func (m *Membership) Receive(now time.Duration, from *Sender, presence *Presence) Reception {
	m.now = now
	i := slices.IndexFunc(m.peers, func(p *Peer) bool { return p.incarnation == from.Incarnation && p.Name == from.Robot })
	var p *Peer
	switch {
	case i >= 0:
		p = m.peers[i]
	case presence != nil && len(m.peers) < maxPeers:
		p = m.meet(from, presence)
	default:
		return Reception{}
	}

	if !from.Relayed {
		p.directAt = now
	}
	fresh := p.seen.admit(from.Sequence)
	if !fresh || p.gone {
		return Reception{}
	}
	if from.Sequence == p.seen.newest {
		p.heardAt = now
		if !p.alive {
			p.alive, p.since, m.out.Changed = true, now, true
			m.form()
		}
	}
	r := Reception{From: p.ID, Newest: presence != nil && from.Sequence >= p.presentAt, PassedOn: m.mustRelay(p)}
	if r.Newest {
		r.Youngest = m.peers[slices.IndexFunc(m.peers, func(q *Peer) bool { return q.Name == p.Name })] == p
		p.presentAt = from.Sequence
		m.update(p, presence)
		r.Mutual = p.Mutual
	}
	return r
}

func (m *Membership) meet(from *Sender, presence *Presence) *Peer {
	p := &Peer{
		ID: idOf(from.Robot, from.Incarnation), Name: from.Robot, Presence: presence,
		incarnation: from.Incarnation, born: m.now - presence.Uptime.Duration(), directAt: -time.Hour,
	}
	m.peers = append(m.peers, p)
	slices.SortStableFunc(m.peers, func(a, b *Peer) int {
		return cmp.Or(strings.Compare(a.Name, b.Name), cmp.Compare(b.born, a.born))
	})
	if p.Name != m.cfg.Name { // its own earlier incarnations are no news
		m.suspects.started(p.Name, m.now)
	}
	return p
}

func (m *Membership) update(p *Peer, presence *Presence) {
	old, wasMutual := p.Presence, p.Mutual
	p.Presence, p.Mutual = presence, presence.knows(m.id)
	p.circle = uint64(p.ID)
	for _, id := range presence.Hears {
		p.circle += uint64(id)
	}
	m.out.Changed = m.out.Changed || presence.Unfit != old.Unfit
	if presence.Leaving {
		p.alive, p.gone = false, true
		m.out.Left, m.out.Lost = append(m.out.Left, p.Name), append(m.out.Lost, p.Name)
		m.out.Changed = true
	}
	if presence.Aside {
		m.out.Notes.Problemf("%q stands aside: %s", p.Name, presence.Unfit)
	}
	steady := m.suspects.running(p.Name, presence.Uptime.Duration())
	if steady || p.Mutual != wasMutual || !presence.sameTerms(old) {
		m.form()
	}
}

// Step gives silent robots up for lost. A robot is at work once it has entered an auction,
// and loaded while the ledger has a load under its name.
func (m *Membership) Step(now time.Duration, atWork, loaded bool) Output {
	m.now = now
	mixedUp := loaded && (m.mixedUp || m.namesake)
	changed := m.suspects.expire(now) || atWork != m.atWork || mixedUp != m.mixedUp
	m.atWork, m.mixedUp = atWork, mixedUp
	for _, p := range m.peers {
		if p.alive && now-p.heardAt > m.cfg.PeerTimeout {
			p.alive, changed = false, true
			m.out.Lost, m.out.Changed = append(m.out.Lost, p.Name), true
		}
		// A lost robot is remembered a while, so that a late copy of an old message does not bring it back.
		if m.forgets(p) {
			m.out.Forgotten = append(m.out.Forgotten, p.ID)
		}
	}
	m.peers = slices.DeleteFunc(m.peers, m.forgets)
	if changed {
		m.form()
	}
	m.report()
	out := m.out
	m.out = Output{}
	return out
}

func (m *Membership) forgets(p *Peer) bool { return m.now-p.heardAt > 4*m.cfg.PeerTimeout }

// ID returns the id of this incarnation.
func (m *Membership) ID() ID { return m.id }

// Sign returns the header of this robot's next message, but for its checksum.
func (m *Membership) Sign() Sender {
	m.sequence++
	return Sender{Protocol: Protocol, Robot: m.cfg.Name, Incarnation: m.cfg.Incarnation, Sequence: m.sequence}
}

// Peers yields the nodes in hearing, whether or not they are of the team.
func (m *Membership) Peers() iter.Seq[*Peer] {
	return func(yield func(*Peer) bool) {
		for _, p := range m.peers {
			if p.alive && !yield(p) {
				return
			}
		}
	}
}

// Find returns the youngest node of a name that is in hearing, or nil.
func (m *Membership) Find(name string) *Peer {
	i, _ := slices.BinarySearchFunc(m.peers, name, func(p *Peer, name string) int { return strings.Compare(p.Name, name) })
	for ; i < len(m.peers) && m.peers[i].Name == name; i++ {
		if m.peers[i].alive {
			return m.peers[i]
		}
	}
	return nil
}

// Presence returns this robot's part of its heartbeat. unfit says why it does not bid.
func (m *Membership) Presence(unfit string) Presence {
	presence := Presence{
		Uptime: mission.Cost(m.now / time.Microsecond), PeerTimeout: mission.Cost(m.cfg.PeerTimeout / time.Microsecond),
		Objective: m.cfg.Objective, Rule: m.cfg.Rule, Unfit: unfit, Aside: m.aside != "", AtWork: m.atWork,
		Suspects: m.suspects.list(),
	}
	for p := range m.Peers() {
		if m.hearsDirectly(p) {
			presence.Hears = append(presence.Hears, p.ID)
		} else {
			presence.Knows = append(presence.Knows, p.ID)
		}
	}
	return presence
}

// BeatInterval is the time between the heartbeats of a robot at rest.
func (m *Membership) BeatInterval() time.Duration { return min(time.Second, m.shortest/10) }

// RetryInterval is the least time between repeats. Larger teams share the air.
func (m *Membership) RetryInterval() time.Duration {
	return min(m.BeatInterval(), 100*time.Millisecond+time.Duration(len(m.team.Names))*5*time.Millisecond)
}

// LongestTimeout is how long the most patient robot in hearing waits for a silent one.
func (m *Membership) LongestTimeout() time.Duration { return m.longest }

// Greeting reports whether a newcomer has yet to hear this robot. Until then the team is not whole.
func (m *Membership) Greeting() bool {
	return slices.ContainsFunc(m.peers, func(p *Peer) bool { return p.alive && !p.Mutual && m.now-p.since < m.cfg.PeerTimeout })
}
