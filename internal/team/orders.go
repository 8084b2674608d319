package team

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/fingerprint"
	"auction_routing/internal/team/ledger"
)

// Order is something that a user wants of the team. Any robot takes any order.
type Order struct {
	Command    Command
	Jobs       []mission.Job     // for Add
	Again      bool              // for Add: visit jobs that have ended once more
	IDs        []string          // for Cancel
	All        bool              // for Cancel: every open job
	Robot      string            // for Withdraw, Rejoin and Clear
	Settlement ledger.Settlement // for Settle, of the one id in IDs

	// Ticket, unless zero, asks for an Answer. An order without one came on a
	// topic, where all robots hear it, in the message Origin.
	Ticket  uint64
	Origin  ledger.Origin
	Latched bool // that message outlives its moment, and is obeyed only once
}

// Command is what an Order asks for.
type Command int

// The commands.
const (
	Add Command = iota
	Cancel
	Pause
	Resume
	Withdraw
	Rejoin
	Clear  // a silent robot is no longer where it was last heard of
	Settle // a person has taken a load off a robot
)

// Answer is the reply to an Order.
type Answer struct {
	Ticket   uint64
	Verdicts []ledger.Verdict
	Err      error
}

// orders is the queue of those that wait their turn.
type orders struct {
	queue  []Order
	queued int     // their sizes
	saving *ruling // the order that is being written to the journal

	// An order is judged against the ledger, so a robot that lags first catches up.
	started   bool          // it has done so once
	catchUpBy time.Duration // it waits until then at most; zero if it does not wait
}

// ruling is an order that has been judged, but not yet obeyed.
type ruling struct {
	order    Order
	delta    ledger.Delta
	verdicts []ledger.Verdict
}

const (
	// PauseSwitch is on in the ledger while the team is paused.
	PauseSwitch = "pause"

	maxQueued  = 4 * mission.MaxStops // orders and their jobs
	listenTime = 2 * time.Second      // how long a robot that has just started listens for a team
)

// The switches that the ledger may have for each robot.
const (
	withdrawn = "withdraw"
	cleared   = "clear"
)

// robotSwitch holds the robot's name, or its fingerprint if that would not fit an id.
func robotSwitch(kind, robot string) string {
	if id := kind + " " + robot; id == mission.Plain(id) {
		return id
	}
	return fmt.Sprintf("%s#%x", kind, fingerprint.Of(robot).Sum())
}

func (o *Order) size() int { return 1 + max(len(o.Jobs), mission.CountStops(o.Jobs)) + len(o.IDs) }

func (q *orders) catchUp(by time.Duration) {
	if q.catchUpBy == 0 {
		q.catchUpBy = by
	}
}

// Order queues o.
func (m *Member) Order(o Order) {
	q := &m.orders
	switch {
	case o.size()-1 > mission.MaxStops:
		m.answer(&o, nil, fmt.Errorf("%d targets and stops are more than the limit of %d", o.size()-1, mission.MaxStops))
	case q.queued+o.size() > maxQueued:
		m.answer(&o, nil, errors.New("too many requests are waiting; send it again later"))
	default:
		q.queue, q.queued = append(q.queue, o), q.queued+o.size()
	}
	if o.Command == Pause && q.started {
		q.catchUpBy = 0 // stopping is worth more than the right verdicts on what came before
	}
}

// takeOrders works through the queue, saving each order before it takes effect.
func (m *Member) takeOrders() {
	q := &m.orders
	if q.catchUpBy != 0 {
		size := len(m.membership.Team().IDs)
		heardEnough := q.started || m.now >= listenTime || m.cfg.TeamSize > 0 && size >= m.cfg.TeamSize
		if heardEnough && m.allMates(m.sameLedger) || m.now >= q.catchUpBy {
			q.started, q.catchUpBy, m.clock.set = true, 0, true
		}
	}
	for q.catchUpBy == 0 && !m.replica.Saving() && len(q.queue) > 0 {
		r := &ruling{order: q.queue[0]}
		q.queue[0], q.queue, q.queued = Order{}, q.queue[1:], q.queued-r.order.size()
		if err := m.judge(r); err != nil {
			m.answer(&r.order, nil, err)
			continue
		}
		writing := m.replica.WriteAhead(r.delta)
		if writing {
			q.saving = r
		} else {
			m.obey(r, nil)
		}
	}
}

// Saved reports the end of the write that Output.Save asked for.
func (m *Member) Saved(err error) {
	m.replica.Saved(err)
	if err != nil {
		m.out.Notes.Problemf("%v", err)
	}
	if r := m.orders.saving; r != nil {
		m.orders.saving = nil
		m.obey(r, err)
	}
}

// judge works out what an order changes.
func (m *Member) judge(r *ruling) error {
	o, l := &r.order, m.Ledger()
	switch o.Command {
	case Add:
		r.delta, r.verdicts = m.judgeJobs(o)
	case Cancel:
		ids := o.IDs
		if o.All {
			ids = nil
			for _, job := range l.AllOpen() {
				ids = append(ids, job.ID)
			}
			slices.Sort(ids)
		}
		r.delta, r.verdicts = l.Cancel(ids)
	case Pause:
		r.delta = l.TurnOn(PauseSwitch)
	case Resume:
		r.delta = l.TurnOff(PauseSwitch)
	case Withdraw, Rejoin:
		id, team := robotSwitch(withdrawn, o.Robot), m.membership.Team().Names
		if !slices.ContainsFunc(m.teammates(), func(t Teammate) bool { return t.Name == o.Robot }) && !l.On(id) {
			return fmt.Errorf("no robot is named %q; the team is %v", mission.Plain(o.Robot), team)
		}
		if o.Command == Withdraw {
			r.delta = l.TurnOn(id)
		} else {
			r.delta = l.TurnOff(id)
		}
	case Clear:
		if err := m.mayClear(o.Robot); err != nil {
			return err
		}
		r.delta = l.TurnOn(robotSwitch(cleared, o.Robot))
	case Settle:
		var err error
		r.delta, err = l.Settle(o.IDs[0], m.needOperator(o.IDs[0]), o.Settlement, m.Clock())
		return err
	}
	return nil
}

func (m *Member) judgeJobs(o *Order) (ledger.Delta, []ledger.Verdict) {
	l := m.Ledger()
	if o.Ticket != 0 {
		return l.Add(o.Jobs, o.Again, nil, m.Clock())
	}
	if l.Signed(o.Origin) {
		return ledger.Delta{}, nil
	}
	d, verdicts := l.Add(o.Jobs, o.Again, &o.Origin, m.Clock())
	if o.Latched {
		d.Append(l.Sign(o.Origin))
	}
	return d, verdicts
}

// obey carries out a ruling. Whoever can be told that it was not saved can send it
// again. All other orders are obeyed regardless: a full disk must not keep a robot from stopping.
func (m *Member) obey(r *ruling, notSaved error) {
	o := &r.order
	if notSaved != nil && o.Command == Add && o.Ticket != 0 {
		// Its dots are left unused, not ended: it may be on disk after all, and would take with it what it replaces.
		m.answer(o, nil, fmt.Errorf("nothing was added: %w", notSaved))
		return
	}
	if o.Command == Resume {
		m.setMotion(running)
	}
	m.changed(m.replica.Commit(r.delta, o.Ticket != 0))
	m.answer(o, r.verdicts, notSaved)
}

func (m *Member) answer(o *Order, verdicts []ledger.Verdict, err error) {
	if o.Ticket != 0 {
		m.out.Answers = append(m.out.Answers, Answer{o.Ticket, verdicts, err})
		return
	}
	if err != nil {
		m.out.Notes.Problemf("targets from a topic: %v", err)
	}
	for _, v := range verdicts {
		if v.Outcome == ledger.Refused {
			m.out.Notes.Problemf("refused %q: %s", v.ID, v.Message)
		}
	}
	if slices.ContainsFunc(verdicts, func(v ledger.Verdict) bool { return v.Outcome == ledger.AlreadyEnded }) {
		m.out.Notes.Advisef("ignored targets from a topic that have already ended. For another visit, " +
			"send them with `again` set: in a TargetArray, or by `fleet send --again`")
	}
}
