// Package team is what robots agree on, with no server or leader. Its four parts
// are state machines of their own:
//
//	membership  who hears whom, and who is of the team
//	ledger      which jobs are open, and whether the team is paused
//	auction     who visits what
//	traffic     who may drive where
//
// [Member] joins them for one robot. It sorts the network's messages, passes each
// part the values that it needs of the others, and takes the operator's orders.
//
// Invariants:
//   - No part sees a message that is damaged, out of range or of another protocol.
//   - An order succeeds only once it is in the journal, if there is one. A pause acts before that.
//   - Every heartbeat of a paused robot carries the pause, so whoever hears the robot knows of it.
//   - Skewed clocks can make a job late, but cannot keep it from being done.
//   - A robot that has restarted with open jobs stays still until it is told to resume,
//     or knows all that a running teammate knows.
//
// Nothing here has a clock, goroutine, I/O or unseeded randomness. docs/protocol.md explains the whole.
package team

import (
	"cmp"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner/search"
	"auction_routing/internal/team/auction"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/team/membership"
	"auction_routing/internal/team/note"
	"auction_routing/internal/team/traffic"
	"auction_routing/internal/team/traffic/safety"
	"auction_routing/internal/travel"
)

// Config is what stays the same while a robot runs.
type Config struct {
	Name              string
	Incarnation       uint64       // different at every start
	Epoch             ledger.Stamp // see ledger.Config
	Objective         mission.Objective
	Rule              mission.Rule
	TeamSize          int            // the first auction waits for this many robots
	TeamTimeout       time.Duration  // but no longer than this
	PeerTimeout       time.Duration  // a robot that is silent for this long is lost
	RoundsPerExchange int            // the most rounds that a robot bids ahead in one exchange
	Search            search.Options // how long a task searches for a trade; zero for never
	Durable           bool           // there is a journal: see Output.Save
	Retention         ledger.Retention
	Traffic           *traffic.Config // as at the start; nil for a robot that takes no part in traffic
}

// Defaults for Config.
const (
	DefaultTeamTimeout       = 30 * time.Second
	DefaultPeerTimeout       = 10 * time.Second
	DefaultRoundsPerExchange = 64
)

// TickInterval is how often Step is due while there is work, if nothing else happens.
const TickInterval = 50 * time.Millisecond

// Output is what the host must do after a Step.
type Output struct {
	Messages []Message      // broadcast these
	Tasks    []auction.Task // run these, at leisure, and pass their results to the agent's Finish
	Save     *ledger.Batch  // write this to the journal, and then call Saved
	Answers  []Answer
	Notes    note.List
	Changed  bool // Status or the agent's Route may differ
}

// Member is one robot as a member of its team.
type Member struct {
	cfg Config
	now time.Duration // since the robot started
	out Output

	membership *membership.Membership
	replica    *ledger.Replica
	agent      *auction.Agent
	traffic    *traffic.Controller // nil if it takes no part

	clock      clock
	battery    Battery
	allowed    travel.Floor // see SetAllowed; nil until there is a map
	pickup     pickup
	overdue    overdue
	heartbeats heartbeats
	queue      queue
	unsaved    unsaved
	roster     roster
	problems   problems
	motion     motion
	withdrawal string // the ids of this robot's switches
	clearance  string
	waiting    string
	peers      []ledger.Peer // reused from step to step, like links
	links      []safety.Link
}

// New returns a robot that has just started, with what its journal holds.
func New(cfg Config, journal []ledger.Batch) *Member {
	m := &Member{cfg: cfg, withdrawal: ledger.Subject(withdrawn, cfg.Name), clearance: ledger.Subject(cleared, cfg.Name)}
	m.membership = membership.New(membership.Config{
		Name: cfg.Name, Incarnation: cfg.Incarnation, Objective: cfg.Objective, Rule: cfg.Rule, PeerTimeout: cfg.PeerTimeout,
	})
	m.replica = ledger.NewReplica(ledger.Config{Source: ledger.RunSource(cfg.Name, cfg.Incarnation), Epoch: cfg.Epoch, Retention: cfg.Retention, Rule: cfg.Rule},
		uint32(m.membership.ID()), cfg.Durable, journal)
	cfg.Search.Seed = cfg.Incarnation
	m.agent = auction.New(auction.Config{
		Objective: cfg.Objective, Rule: cfg.Rule, TeamSize: cfg.TeamSize, TeamTimeout: cfg.TeamTimeout, PeerTimeout: cfg.PeerTimeout,
		RoundsPerExchange: cfg.RoundsPerExchange, Search: cfg.Search,
	}, m.Ledger())
	if cfg.Traffic != nil {
		m.traffic = traffic.New(cfg.Name, m.membership.ID(), *cfg.Traffic, cfg.PeerTimeout)
	}
	m.heartbeats = heartbeats{heard: map[membership.ID]*Heartbeat{}, sentAt: -time.Hour}
	m.roster = roster{
		name: cfg.Name, ledger: m.Ledger(), membership: m.membership,
		latest: map[string]ledger.Whereabouts{}, together: map[string]time.Duration{},
	}
	m.queue.catchUp(listenTime + cfg.PeerTimeout)
	m.out.Changed = true
	if m.Ledger().CountOpen() > 0 {
		m.setMotion(held)
	}
	return m
}

// Agent returns the robot's part in the auctions, which has its route.
func (m *Member) Agent() *auction.Agent { return m.agent }

// Ledger returns the robot's ledger, for reading.
func (m *Member) Ledger() *ledger.Ledger { return m.replica.Ledger() }

// Step acts on the events since the last Step, and on the passing of time. Call
// it after every event or batch of events, and at least every TickInterval. A robot
// that takes part in traffic must call Steer after each.
func (m *Member) Step(now time.Duration) Output {
	m.setTime(now)
	m.stepMembership()
	m.takeOrders()
	m.followMotion()
	m.stepAgent()
	m.stepReplica()
	if m.traffic == nil { // otherwise Steer does, with the newest claim
		m.heartbeat()
	}
	m.noteWaiting()
	m.watchTimes()

	out := m.out
	m.out = Output{}
	var problemsChanged bool
	out.Notes, problemsChanged = m.problems.sift(out.Notes, now)
	out.Changed = out.Changed || problemsChanged
	return out
}

func (m *Member) setTime(now time.Duration) {
	m.now = now
	m.Ledger().Moments.Tell(now)
}

func (m *Member) stepMembership() {
	out := m.membership.Step(m.now, m.agent.AtWork(), m.Ledger().Delivers(m.cfg.Name))
	m.stepRoster(&out)
	m.agent.PeersGone(out.Left, out.Forgotten)
	for _, id := range out.Forgotten {
		delete(m.heartbeats.heard, id)
	}
	m.out.Notes, m.out.Changed = append(m.out.Notes, out.Notes...), m.out.Changed || out.Changed
}

func (m *Member) stepRoster(news *membership.Output) {
	l, r := m.Ledger(), &m.roster
	r.latest[m.cfg.Name] = ledger.Whereabouts{Robot: m.cfg.Name, At: r.position, Time: m.Clock(), Moment: l.Moments.Now()}
	for _, name := range news.Lost {
		if last, known := r.latest[name]; known && !r.hears(name) {
			m.changed(m.replica.Commit(last.Fact(), false)) // all that have heard it do the same
		}
	}
	// Any change of the ledger would hold up a teammate that is catching up.
	if m.queue.started && m.allMates(func(h *Heartbeat) bool { return h.CaughtUp }) {
		if entry := r.enter(m.now); entry.Len() > 0 {
			m.announce(entry)
		}
	}
	if l.On(m.clearance) { // it is on the floor after all, or again
		back, _ := l.TurnOff(m.clearance, ledger.Order{Given: l.Moments.Next()})
		m.announce(back)
	}
	if r.check(m.now, m.cfg.PeerTimeout, news.Changed) && l.AnyFailures() {
		m.agent.Replan()
	}
}

func (m *Member) stepAgent() {
	out := m.agent.Step(auction.Input{
		Now: m.now, Clock: m.Clock(), Team: m.membership.Team(), Retry: m.membership.RetryInterval(), LongestTimeout: m.membership.LongestTimeout(),
		ReadyMates: m.countMates(isReady), Agreed: m.allMates(m.sameJobs), CaughtUp: m.queue.started,
		Dismissed: m.dismissal(), Aside: m.membership.Aside() != "", Paused: m.Paused(),
	})
	for _, page := range out.Pages {
		m.send(&Bid{Page: page})
	}
	m.out.Tasks, m.out.Notes, m.out.Changed = out.Tasks, append(m.out.Notes, out.Notes...), m.out.Changed || out.Changed
	for _, key := range out.Hopeless {
		m.giveUp(key)
	}
	for _, key := range out.Abandoned {
		m.release(key)
	}
	if out.Recovered {
		m.membership.Clear(m.cfg.Name)
	}
	for _, robot := range out.Overdue {
		m.membership.Suspect(robot)
	}
	if m.motion == fresh && m.agent.HasWork() {
		m.setMotion(running)
	}
}

func (m *Member) stepReplica() {
	m.peers = m.peers[:0]
	for p := range m.membership.Peers() {
		if p.Mutual {
			m.peers = append(m.peers, ledger.Peer{ID: uint32(p.ID), Digest: m.heartbeats.heard[p.ID].Ledger})
		}
	}
	out := m.replica.Step(ledger.Input{
		Now: m.now, Retry: m.membership.RetryInterval(), Peers: m.peers,
		Compacts: m.membership.Team().Me == 0 && m.membership.Aside() == "" && m.queue.started && !m.agent.Bidding() && m.allMates(m.sameJobs),
	})
	for _, message := range out.Messages {
		m.send(&Page{Message: message})
	}
	m.out.Save = out.Save
}

// changed lets the rest of the robot react to a change of the ledger.
func (m *Member) changed(c ledger.Change) {
	if c.News.Len() == 0 {
		return
	}
	m.out.Changed = true
	m.agent.JobsChanged(m.now, &c)
	if c.Unexplained {
		m.queue.catchUp(m.now + m.cfg.PeerTimeout)
	}
}

// dismissal says why the robot is off the team, if it is.
func (m *Member) dismissal() string {
	if m.Ledger().On(m.withdrawal) {
		return cmp.Or(m.membership.Aside(), Withdrawn)
	}
	return m.membership.Aside()
}

// Dismissed reports whether the robot has been taken off the team, and so belongs to its operator.
func (m *Member) Dismissed() bool { return m.dismissal() != "" }
