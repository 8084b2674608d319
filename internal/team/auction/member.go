// Package auction is the protocol by which robots divide targets with no
// auctioneer: one robot's state machine. It has no clock, goroutine, I/O or
// randomness. Events go in through the methods of Member, and Step gives out
// their effects. docs/protocol.md explains the whole.
package auction

import (
	"fmt"
	"log/slog"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner/search"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/travel"
)

// Config is what stays the same while a robot runs.
type Config struct {
	Name              string
	Incarnation       uint64 // different at every start
	Objective         mission.Objective
	Rule              mission.Rule
	TeamSize          int            // the first auction waits for this many robots
	TeamTimeout       time.Duration  // but no longer than this
	PeerTimeout       time.Duration  // a robot that is silent for this long is lost
	RoundsPerExchange int            // the most rounds that a robot bids ahead in one exchange
	Search            search.Options // how long a Job searches for a trade; zero for never
	Durable           bool           // there is a journal: see Output.Save
}

// Defaults for Config.
const (
	DefaultTeamTimeout       = 30 * time.Second
	DefaultPeerTimeout       = 10 * time.Second
	DefaultRoundsPerExchange = 64
)

// TickInterval is how often Step is due while there is work, if nothing else happens.
const TickInterval = 50 * time.Millisecond

// listenTime is how long a robot that has just started listens for a team.
const listenTime = 2 * time.Second

// Output is what the host must do after a Step.
type Output struct {
	Messages []Message // broadcast these
	Jobs     []Job     // run these, at leisure, and pass their results to Finish
	Save     *Batch    // write this to the journal, and then call Saved
	Answers  []Answer
	Notes    []Note
	Changed  bool // Status or Route may differ
}

// Job is slow work. It is safe to run beside the Member and beside other jobs.
type Job func() Result

// Result is the result of a Job.
type Result func(*Member)

// Note is a line for the log.
type Note struct {
	Level slog.Level
	Text  string
}

// Member is one robot as a member of its team.
type Member struct {
	cfg Config
	id  peerID
	now time.Duration // since the robot started
	out Output

	ledger *ledger.Ledger
	peers
	gossip
	desk
	standing
	work
	trading
	split   split
	session *session // the newest auction entered
	wish    wish

	sequence   uint64
	lastBeat   Heartbeat
	beatAt     time.Duration
	waiting    string
	complaints []complaint
}

// New returns a robot that has just started, with what its journal holds.
func New(cfg Config, journal []Batch) *Member {
	m := &Member{cfg: cfg, id: idOf(cfg.Name, cfg.Incarnation), ledger: ledger.New(), beatAt: -time.Hour}
	m.shared = map[string]ledger.Stamp{}
	m.places = map[ledger.Key]place{}
	m.restore(journal)
	m.form()
	m.out.Changed = true
	return m
}

// SetFloor gives the robot its map, or a new one.
func (m *Member) SetFloor(floor travel.Floor) {
	m.floor, m.places = floor, map[ledger.Key]place{}
	m.locate()
	m.Replan()
	m.out.Changed = true
}

// Finish takes the result of a Job.
func (m *Member) Finish(r Result) { r(m) }

// Hear takes a message from the network, which may hold anything.
func (m *Member) Hear(now time.Duration, msg Message) {
	m.now = now
	from := msg.From()
	if from.Robot == m.cfg.Name && from.Incarnation == m.cfg.Incarnation {
		return
	}
	if from.Protocol != Protocol {
		m.complain("%q speaks protocol version %d and this robot version %d; install one release on all robots",
			mission.Plain(from.Robot), from.Protocol, Protocol)
		return
	}
	for _, err := range [...]error{from.validate(), msg.validate()} {
		if err != nil {
			m.complain("ignored a message from %q: %v", mission.Plain(from.Robot), err)
			return
		}
	}
	p := m.receive(msg)
	if p == nil {
		return
	}
	switch msg := msg.(type) {
	case *Heartbeat:
		m.hearHeartbeat(p, msg)
	case *Bid:
		p.hearBid(msg)
	case *Page:
		m.hearPage(p, msg)
	}
}

// Step acts on the events since the last Step, and on the passing of time. Call
// it after every event or batch of events, and at least every TickInterval.
func (m *Member) Step(now time.Duration) Output {
	m.now = now
	m.expirePeers()
	m.compareLedgers()
	m.takeOrders()
	m.assess()
	m.bargain()
	m.chooseLeg(false)
	m.heartbeat()

	if waiting := m.waitingFor(); waiting != m.waiting {
		if m.waiting, m.out.Changed = waiting, true; waiting != "" {
			m.note(slog.LevelInfo, "%s", waiting)
		}
	}
	m.expireComplaints()
	out := m.out
	m.out = Output{}
	return out
}

// send signs msg and broadcasts it.
func (m *Member) send(msg Message) {
	m.sequence++
	*msg.From() = Sender{Protocol: Protocol, Robot: m.cfg.Name, Incarnation: m.cfg.Incarnation, Sequence: m.sequence}
	m.out.Messages = append(m.out.Messages, msg)
}

func (m *Member) note(level slog.Level, format string, args ...any) {
	m.out.Notes = append(m.out.Notes, Note{level, fmt.Sprintf(format, args...)})
}

// beatInterval is the time between the heartbeats of a robot at rest.
func (m *Member) beatInterval() time.Duration { return min(time.Second, m.cfg.PeerTimeout/10) }

// retryInterval is the least time between repeats. Larger teams share the air.
func (m *Member) retryInterval() time.Duration {
	return min(m.beatInterval(), 100*time.Millisecond+time.Duration(len(m.team))*5*time.Millisecond)
}
