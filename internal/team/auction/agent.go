// Package auction is how a team divides its jobs with no auctioneer: the rounds
// of the paper's auction, and the trades that improve on it, held in lockstep.
//
// Invariants:
//   - Robots that finish one auction have heard the same turns, and so adopt the
//     same plan, in which no job has two owners.
//   - No round ends on a timer. A robot that holds one up is reported, and the
//     auction starts again once the team has changed.
//   - A team that is forming gets exactly the paper's plan. A later plan is the
//     best of selling all anew, selling the rest, and the best offer.
//   - A leg that a robot has set off on is not sold, but just after (setoff.go, twins.go),
//     for a job of higher priority, or when the closures have changed. A job that a robot has begun never is.
//   - A job that cannot be on time is sold all the same.
//   - A job that keeps being overtaken is visited next by a robot that can.
//
// [Agent] is one robot's state machine, with no clock, goroutine, I/O or
// randomness. It reads the team from its Input and the jobs through [Jobs].
package auction

import (
	"cmp"
	"iter"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner/search"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/team/membership"
	"auction_routing/internal/team/note"
	"auction_routing/internal/travel"
)

// Config is what stays the same while a robot runs.
type Config struct {
	Objective         mission.Objective
	Rule              mission.Rule
	TeamSize          int            // the first auction waits for this many robots
	TeamTimeout       time.Duration  // but no longer than this
	PeerTimeout       time.Duration  // and this long for all to know the same jobs
	RoundsPerExchange int            // the most rounds that a robot bids ahead in one exchange
	Search            search.Options // how long a Task searches for a trade; zero for never
}

// Jobs is the open jobs, as a ledger has them.
type Jobs interface {
	Open(ledger.Key) (ledger.Record, bool)
	AllOpen() iter.Seq2[ledger.Key, ledger.Record]
	CountOpen() int
	OpenDigest() uint64
	Aboard(robot string) mission.Load
	Stranded(robot string) mission.Load
}

// Input is what an agent needs to know of the team in one step.
type Input struct {
	Now   time.Duration
	Clock ledger.Time // the team's
	Team  membership.Team

	Retry          time.Duration // the least time between repeats
	LongestTimeout time.Duration // of any robot for a silent teammate
	ReadyMates     int           // how many teammates a first auction need not wait for
	Agreed         bool          // all of them know the same open jobs
	CaughtUp       bool          // this robot has had time to learn what they know

	Dismissed string // why this robot is off the team, if it is
	Aside     bool   // it takes no part in auctions at all
	Paused    bool
}

// Output is what has come of the events since the last Step.
type Output struct {
	Pages   []Page // broadcast these
	Tasks   []Task // run these, at leisure, and pass their results to Finish
	Notes   note.List
	Changed bool // Report or Route may differ

	Hopeless  []ledger.Key // jobs that some robots have failed at, and no other will take
	Abandoned []ledger.Key // sequences that a robot has begun, and is no longer there to finish
	Overdue   []string     // robots, this one perhaps, whose turns have not come for too long
	Recovered bool         // this robot's overdue turn is ready after all
}

// Task is slow work. It is safe to run beside the Agent and beside other tasks.
type Task func() Result

// Result is what a Task has worked out: one of its fields is set.
type Result struct {
	move   *move
	review *review
	search *searchResult
}

// Agent is one robot as a bidder in its team's auctions.
type Agent struct {
	cfg  Config
	jobs Jobs
	in   Input
	out  Output

	body       body
	trigger    trigger
	lockstep   lockstep
	watchdog   watchdog
	allocation allocation
	partition  partition
	ages       ages
	trader     trader
	setOff     setOff
}

// New returns the agent of a robot that has just started.
func New(cfg Config, jobs Jobs) *Agent {
	a := &Agent{cfg: cfg, jobs: jobs, lockstep: lockstep{peers: map[membership.ID]*peer{}}}
	a.body.places, a.ages.since, a.watchdog.waits = map[mission.Point]place{}, map[ledger.Key]int{}, map[string]wait{}
	for key := range jobs.AllOpen() {
		a.ages.since[key] = 0
	}
	return a
}

// SetFloor gives the robot its map, or a new one. It gives up the jobs that closures keep it from.
func (a *Agent) SetFloor(floor travel.Floor) {
	a.body.setFloor(floor)
	a.prune()
	a.Replan()
	a.out.Changed = true
}

// SetSelf updates the robot's body.
func (a *Agent) SetSelf(self Self) {
	old := a.body.self
	a.body.setSelf(self)
	idle := self.Driving == 0 && !self.Homing && (len(a.allocation.route) == 0 || a.in.Paused)
	if self.Behind != old.Behind || self.Full != old.Full || self.Charging != old.Charging || self.Driven < old.Driven || idle && !a.trigger.pending && a.body.displaced() {
		a.Replan()
	}
}

// Replan asks for a new auction.
func (a *Agent) Replan() {
	if a.jobs.CountOpen() == 0 {
		a.trigger.pending = false
		return
	}
	a.out.Changed = a.out.Changed || !a.trigger.pending
	a.trigger.request(a.in.Now)
}

// JobsChanged reacts to a change of the ledger.
func (a *Agent) JobsChanged(now time.Duration, c *ledger.Change) {
	a.in.Now = now
	a.ages.update(c)
	dropped := a.prune()
	for _, key := range c.Recurred {
		r, _ := a.jobs.Open(key)
		a.trigger.requestAt(r.Since.Add(r.Every / 4)) // well before it opens, and together with others
	}
	if roomChanged := a.roomChanged(); dropped || roomChanged || a.outdatedBy(c) {
		a.Replan()
	}
}

// Hear takes a valid page from a peer. It reports whether a Step could act on it,
// which it cannot while the page's exchange still lacks others.
func (a *Agent) Hear(from membership.ID, page *Page) bool {
	a.lockstep.hear(from, page)
	s := a.lockstep.session
	return s == nil || s.settled || page.Auction != s.number || a.lockstep.complete()
}

// HearProgress takes a valid part of a peer's newest heartbeat.
func (a *Agent) HearProgress(now time.Duration, from membership.ID, p *Progress) {
	a.in.Now = now
	a.out.Pages = append(a.out.Pages, a.lockstep.hearProgress(from, p, now, a.in.Retry)...)
}

// PeersGone forgets the robots that have said goodbye, and the incarnations that are long lost.
func (a *Agent) PeersGone(left []string, forgotten []membership.ID) {
	for _, name := range left {
		a.partition.dismiss(name)
	}
	for _, id := range forgotten {
		delete(a.lockstep.peers, id)
	}
}

// Finish takes the result of a Task.
func (a *Agent) Finish(r Result) {
	switch {
	case r.move != nil:
		a.finishMove(r.move)
	case r.review != nil:
		a.finishReview(r.review)
	case r.search != nil:
		a.finishSearch(r.search)
	}
}

// Step acts on the events since the last Step, and on the passing of time.
func (a *Agent) Step(in Input) Output {
	a.in = in
	a.assess()
	a.keepTime()
	a.avoidQueue()
	if number := a.dueAuction(); number != 0 && a.mayEnter() {
		a.enter(number)
	} else {
		a.advance()
	}
	a.watch()
	a.chooseLeg(false)
	out := a.out
	a.out = Output{}
	return out
}

// assess works out whether the robot can bid.
func (a *Agent) assess() {
	unfit := mission.Plain(cmp.Or(a.in.Dismissed, a.body.hindrance()))
	if unfit != "" {
		a.allocation.route, a.allocation.leg = nil, 0
	}
	if (unfit == "") != (a.body.unfit == "") {
		a.Replan()
	}
	a.out.Changed = a.out.Changed || unfit != a.body.unfit
	a.body.unfit = unfit
}

// Unfit says why the robot does not bid. It is empty if it does.
func (a *Agent) Unfit() string { return a.body.unfit }

// At returns the robot's last position on free floor.
func (a *Agent) At() mission.Point { return a.body.at }

// Progress returns the agent's part of a heartbeat.
func (a *Agent) Progress() Progress { return a.lockstep.progress(a.in.Now, a.in.Retry) }

// Waited returns how long the robot has waited for the others' turns.
func (a *Agent) Waited() time.Duration { return a.lockstep.waited(a.in.Now) }

// AtWork reports whether the robot has entered an auction.
func (a *Agent) AtWork() bool { return a.lockstep.session != nil }

// Bidding reports whether an auction is under way.
func (a *Agent) Bidding() bool { return a.AtWork() && !a.lockstep.session.settled }

func (a *Agent) name() string { return a.in.Team.Names[a.in.Team.Me] }
