package team

import (
	"fmt"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/ledger"
)

// Order is something that a user wants of the team. Any robot takes any order.
type Order struct {
	Command    Command
	Jobs       []mission.Job     // for Add
	Site       mission.Site      // for Add
	Closures   []mission.Closure // for Add
	Again      bool              // for Add: visit jobs that have ended once more
	IDs        []string          // for Cancel and Reopen
	All        bool              // for Cancel: every open job
	Robot      string            // for Withdraw, Rejoin and Clear
	Settlement ledger.Settlement // for Settle, of the one id in IDs

	// A sender that may repeat an order gives every copy the same ID and moment; see ledger.Order.
	// An order with no moment counts as given when it comes.
	ID    uint64
	Given ledger.Moment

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
	Reopen // an area that an operator has closed
)

// Answer is the reply to an Order.
type Answer struct {
	Ticket   uint64
	Verdicts []ledger.Verdict
	Err      error
}

// PauseSwitch is on in the ledger while the team is paused.
const PauseSwitch = "pause"

// The switches that the ledger may have for each robot.
const (
	withdrawn = "withdraw"
	cleared   = "clear"
)

func (o *Order) size() int { return 1 + max(len(o.Jobs), mission.CountStops(o.Jobs)) + len(o.IDs) }

// ruling is an order with what it changes.
type ruling struct {
	order    Order
	delta    ledger.Delta
	verdicts []ledger.Verdict
}

// Order takes o, to be carried out in its turn.
func (m *Member) Order(o Order) {
	if o.Ticket == 0 {
		m.Ledger().Heard(o.Origin)
	}
	if err := m.queue.add(o, m.now, &m.Ledger().Moments); err != nil {
		m.answer(&ruling{order: o}, err)
	}
}

// takeOrders carries out the orders whose turn has come.
//
// Jobs that get an answer are saved first, and refused if that fails, since their sender can send them again.
// Every other order acts at once, and only its answer waits for the disk. A bad disk must not keep a robot from stopping.
func (m *Member) takeOrders() {
	m.queue.listen(m.now, m.view(), &m.Ledger().Moments)
	if m.replica.Stalled() {
		m.conclude(m.unsaved.giveUp(), ledger.ErrStalled)
		m.out.Notes.Problemf("%v", ledger.ErrStalled)
	}
	for o := m.queue.next(m.now, m.mayTake); o != nil; o = m.queue.next(m.now, m.mayTake) {
		r := &ruling{order: *o}
		switch err := m.judge(r); {
		case err != nil:
			m.answer(r, err)
		case o.Ticket == 0:
			m.obey(r)
			m.answer(r, nil)
		case o.Command != Add:
			m.obey(r)
			m.unsaved.waiting = append(m.unsaved.waiting, r)
			m.save(ledger.Delta{})
		case m.replica.Stalled():
			m.conclude([]*ruling{r}, ledger.ErrStalled)
		default:
			m.unsaved.waiting = append(m.unsaved.waiting, r)
			m.save(r.delta)
		}
	}
	if len(m.unsaved.waiting) > 0 {
		m.save(ledger.Delta{})
	}
}

// mayTake reports whether the disk, and what teammates have said, let the next order be judged.
func (m *Member) mayTake(o *Order, waitsForTeam bool) bool {
	upToDate := func(h *Heartbeat) bool { return h.Moment >= o.Given && m.sameLedger(h) }
	diskBusy := m.replica.Saving() && !m.replica.Stalled()
	return !m.unsaved.addsJobs() && (o.Command != Add || o.Ticket == 0 || !diskBusy) && (!waitsForTeam || m.allMates(upToDate))
}

// save has the journal written for the orders that wait, with the facts ahead, unless a write is under way.
func (m *Member) save(ahead ledger.Delta) {
	if m.replica.Saving() {
		return
	}
	m.unsaved.begin()
	if !m.replica.WriteAhead(ahead) {
		m.conclude(m.unsaved.end(), nil)
	}
}

// Saved reports the end of the write that Output.Save asked for.
func (m *Member) Saved(err error) {
	m.replica.Saved(err)
	if err != nil {
		m.out.Notes.Problemf("%v", err)
	}
	m.conclude(m.unsaved.end(), err)
}

// conclude answers orders that have waited for the disk.
func (m *Member) conclude(rulings []*ruling, notSaved error) {
	for _, r := range rulings {
		switch {
		case r.order.Command != Add:
			m.answer(r, notSaved)
		case notSaved != nil:
			// Its dots are left unused, not ended: it may be on disk after all, and would take with it what it replaces.
			m.answer(&ruling{order: r.order}, fmt.Errorf("nothing was added: %w", notSaved))
		default:
			m.obey(r)
			m.answer(r, nil)
		}
	}
}

// judge works out what an order changes.
func (m *Member) judge(r *ruling) (err error) {
	o, l := &r.order, m.Ledger()
	given := ledger.Order{ID: o.ID, Given: o.Given}
	switch o.Command {
	case Add:
		r.delta, r.verdicts, err = judgeRequest(l, o, m.Clock())
	case Cancel:
		if o.All {
			r.delta, r.verdicts = l.CancelAll(given)
		} else {
			r.delta, r.verdicts = l.Cancel(o.IDs, given)
		}
	case Pause:
		r.delta, err = l.TurnOn(PauseSwitch, given)
	case Resume:
		r.delta, err = l.TurnOff(PauseSwitch, given)
	case Withdraw, Rejoin:
		id := ledger.Subject(withdrawn, o.Robot)
		switch {
		case !m.roster.has(o.Robot) && !l.On(id):
			err = fmt.Errorf("no robot is named %q; the team is %v", mission.Plain(o.Robot), m.membership.Team().Names)
		case o.Command == Withdraw:
			r.delta, err = l.TurnOn(id, given)
		default:
			r.delta, err = l.TurnOff(id, given)
		}
	case Clear:
		r.delta, err = m.roster.clear(o.Robot, given)
	case Settle:
		r.delta, err = l.Settle(o.IDs[0], m.needOperator(o.IDs[0]), o.Settlement, given, m.Clock())
	case Reopen:
		r.delta, err = l.ReopenAreas(o.IDs, given)
	}
	return err
}

// judgeRequest works out what an order to Add changes. If its site or a closure is refused, so is all of it, since its jobs may count on those.
func judgeRequest(l *ledger.Ledger, o *Order, now ledger.Time) (ledger.Delta, []ledger.Verdict, error) {
	q := ledger.Request{Jobs: o.Jobs, Site: o.Site, Closures: o.Closures, Again: o.Again, Order: ledger.Order{ID: o.ID, Given: o.Given}}
	if o.Ticket == 0 {
		q.Topic = &o.Origin
		if l.Signed(o.Origin) {
			return ledger.Delta{}, nil, nil
		}
	}
	d, err := l.SetSite(&q)
	if err != nil {
		return d, nil, err
	}
	closing, err := l.CloseAreas(&q, now)
	if err != nil {
		return d, nil, err
	}
	jobs, verdicts := l.Add(q, now)
	d.Append(closing)
	d.Append(jobs)
	if o.Latched {
		d.Append(l.Sign(o.Origin))
	}
	return d, verdicts, nil
}

func (m *Member) obey(r *ruling) {
	if r.order.Command == Resume {
		m.setMotion(running)
	}
	m.changed(m.replica.Commit(r.delta, r.order.Ticket != 0))
}

func (m *Member) answer(r *ruling, err error) {
	if r.order.Ticket != 0 {
		m.out.Answers = append(m.out.Answers, Answer{r.order.Ticket, r.verdicts, err})
		return
	}
	if err != nil {
		m.out.Notes.Problemf("targets from a topic: %v", err)
	}
	for _, v := range r.verdicts {
		if v.Outcome == ledger.Refused {
			m.out.Notes.Problemf("refused %q: %s", v.ID, v.Message)
		}
	}
	if slices.ContainsFunc(r.verdicts, func(v ledger.Verdict) bool { return v.Outcome == ledger.AlreadyEnded }) {
		m.out.Notes.Advisef("ignored targets from a topic that have already ended. For another visit, " +
			"send them with `again` set: in a TargetArray, or by `fleet send --again`")
	}
}
