package auction

import (
	"errors"
	"fmt"
	"log/slog"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/fingerprint"
	"auction_routing/internal/team/ledger"
)

// Order is something that a user wants of the team. Any robot takes any order.
type Order struct {
	Command Command
	Targets []mission.Target // for Add
	Again   bool             // for Add: visit targets that have ended once more
	IDs     []string         // for Cancel
	All     bool             // for Cancel: every open target
	Robot   string           // for Withdraw and Rejoin

	// Ticket, unless zero, asks for an Answer. An order without one came on a
	// topic, where all robots hear it.
	Ticket uint64
	// Receipt, unless empty, names a latched message, which is obeyed only once.
	Receipt string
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
)

// Answer is the reply to an Order.
type Answer struct {
	Ticket   uint64
	Verdicts []ledger.Verdict
	Err      error
}

const (
	maxQueued   = 4 * mission.MaxTargets // orders and their targets
	pauseSwitch = "pause"
)

// withdrawSwitch holds the robot's name, or its fingerprint if that would not fit an id.
func withdrawSwitch(robot string) string {
	if id := "withdraw " + robot; id == mission.Plain(id) {
		return id
	}
	return fmt.Sprintf("withdraw#%x", fingerprint.Of(robot).Sum())
}

func (o *Order) size() int { return 1 + len(o.Targets) + len(o.IDs) }

// Order queues o.
func (m *Member) Order(o Order) {
	switch {
	case o.size()-1 > mission.MaxTargets:
		m.answer(&o, nil, fmt.Errorf("%d targets are more than the limit of %d", o.size()-1, mission.MaxTargets))
	case m.queued+o.size() > maxQueued:
		m.answer(&o, nil, errors.New("too many requests are waiting; send it again later"))
	default:
		m.orders, m.queued = append(m.orders, o), m.queued+o.size()
	}
}

// takeOrders works through the queue, saving each order before it takes effect.
func (m *Member) takeOrders() {
	// An order is judged against the ledger, so a newcomer first learns the team's.
	if !m.caughtUp {
		heardEnough := m.now >= listenTime || m.cfg.TeamSize > 0 && len(m.team) >= m.cfg.TeamSize
		m.caughtUp = heardEnough && m.everyMate(m.agrees) || m.now >= listenTime+m.cfg.PeerTimeout
	}
	for m.caughtUp && !m.saving && len(m.orders) > 0 {
		o := m.orders[0]
		m.orders[0], m.orders, m.queued = Order{}, m.orders[1:], m.queued-o.size()
		records, verdicts, err := m.judge(&o)
		if err != nil {
			m.answer(&o, nil, err)
			continue
		}
		m.save(records, func(err error) {
			// Whoever is told of the failure can try again. All other orders are
			// obeyed regardless: a full disk must not keep a robot from stopping.
			if err != nil && o.Command == Add && o.Ticket != 0 {
				m.answer(&o, nil, fmt.Errorf("nothing was added: %w", err))
				return
			}
			m.obey(&o, records)
			m.answer(&o, verdicts, err)
		})
	}
	m.saveRest()
}

func (m *Member) judge(o *Order) (records []ledger.Record, verdicts []ledger.Verdict, err error) {
	if _, seen := m.ledger.Find(ledger.Receipt, o.Receipt); seen {
		return nil, nil, nil
	}
	switch o.Command {
	case Add:
		records, verdicts = m.ledger.Add(o.Targets, o.Again)
	case Cancel:
		ids := o.IDs
		if o.All {
			ids = nil
			for _, r := range m.ledger.AllOpen() {
				ids = append(ids, r.ID)
			}
			slices.Sort(ids)
		}
		records, verdicts = m.ledger.Cancel(ids)
	case Pause, Resume:
		records = append(records, m.ledger.Flip(pauseSwitch, o.Command == Pause))
	case Withdraw, Rejoin:
		if !slices.Contains(m.team, o.Robot) && !m.split.roster[o.Robot] && !m.ledger.On(withdrawSwitch(o.Robot)) {
			return nil, nil, fmt.Errorf("no robot is named %q; the team is %v", mission.Plain(o.Robot), m.team)
		}
		records = append(records, m.ledger.Flip(withdrawSwitch(o.Robot), o.Command == Withdraw))
	}
	if o.Receipt != "" {
		records = append(records, m.ledger.Sign(o.Receipt))
	}
	return records, verdicts, nil
}

func (m *Member) obey(o *Order, records []ledger.Record) {
	if o.Command == Resume {
		m.setMotion(running)
	}
	if changed := m.ledger.Merge(records...); len(changed) > 0 {
		m.tidy(changed)
		if o.Ticket != 0 {
			m.sendRecords(changed)
		}
	}
}

func (m *Member) answer(o *Order, verdicts []ledger.Verdict, err error) {
	if o.Ticket != 0 {
		m.out.Answers = append(m.out.Answers, Answer{o.Ticket, verdicts, err})
		return
	}
	if err != nil {
		m.complain("targets from a topic: %v", err)
	}
	for _, v := range verdicts {
		switch v.Outcome {
		case ledger.Refused:
			m.complain("refused target %q: %s", v.ID, v.Message)
		case ledger.AlreadyEnded:
			m.note(slog.LevelDebug, "left target %q alone: %s", v.ID, v.Message)
		default:
		}
	}
}
