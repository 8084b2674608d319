//go:build ros

package node

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"auction_routing/internal/ros"
	"auction_routing/internal/ros/msg"
	"auction_routing/internal/team"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/wire"
)

// orders holds what is needed to pass users' requests on, and answer them.
type orders struct {
	tickets  uint64
	replies  map[uint64]func(team.Answer)
	recent   []ledger.Origin // of the last messages with targets
	unplaced backlog
}

func (n *node) connectOrders() error {
	n.replies = map[uint64]func(team.Answer){}
	n.optional(n.serveRobotCommand("~/clear", team.Clear))
	n.optional(listenForJobs(n, wire.JobArrayType, "/jobs", func(m *wire.JobArray) *wire.JobArray { return m }))
	n.optional(serve(n, wire.AddJobsType, "~/add_jobs", n.addJobs))
	n.optional(serve(n, wire.SettleType, "~/settle", func(r *wire.SettleRequest, reply func(*msg.TriggerResponse)) {
		n.order(team.Order{Command: team.Settle, IDs: []string{r.ID}, Settlement: r.Outcome}, func(a team.Answer) { reply(wire.NewResponse(a)) })
	}))
	return errors.Join(
		serve(n, wire.GiveOrderType, "~"+wire.OrderService, n.giveOrder),
		listenForJobs(n, wire.TargetArrayType, "/targets", (*wire.TargetArray).Jobs),
		listenForJobs(n, msg.PoseArrayType, "/poses", func(m *msg.PoseArray) *wire.JobArray { return wire.FromPoses(m).Jobs() }),
		listenForJobs(n, msg.PointStampedType, "/point", func(m *msg.PointStamped) *wire.JobArray { return wire.FromPoint(m).Jobs() }),
		serve(n, wire.AddTargetsType, "~/add_targets", func(r *wire.TargetArray, reply func(*wire.Verdicts)) { n.addJobs(r.Jobs(), reply) }),
		serve(n, wire.CancelTargetsType, "~/cancel_targets", func(r *wire.CancelRequest, reply func(*wire.Verdicts)) {
			n.order(team.Order{Command: team.Cancel, IDs: r.IDs, All: r.All}, func(a team.Answer) { reply(wire.NewVerdicts(a)) })
		}),
		n.serveSwitch("~/pause", team.Pause),
		n.serveSwitch("~/resume", team.Resume),
		n.serveRobotCommand("~/withdraw", team.Withdraw),
		n.serveRobotCommand("~/rejoin", team.Rejoin),
	)
}

func (n *node) serveSwitch(service string, command team.Command) error {
	return serve(n, msg.TriggerType, service, func(_ *msg.TriggerRequest, reply func(*msg.TriggerResponse)) {
		n.order(team.Order{Command: command}, func(a team.Answer) { reply(wire.NewResponse(a)) })
	})
}

func (n *node) serveRobotCommand(service string, command team.Command) error {
	return serve(n, wire.RobotCommandType, service, func(r *wire.RobotRequest, reply func(*msg.TriggerResponse)) {
		n.order(team.Order{Command: command, Robot: cmp.Or(r.Robot, n.cfg.Name)}, func(a team.Answer) { reply(wire.NewResponse(a)) })
	})
}

func (n *node) order(o team.Order, reply func(team.Answer)) {
	n.tickets++
	o.Ticket, n.replies[n.tickets] = n.tickets, reply
	n.robot.Member.Order(o)
	n.wake()
}

func (n *node) answer(answers []team.Answer) {
	for _, a := range answers {
		n.replies[a.Ticket](a)
		delete(n.replies, a.Ticket)
	}
}

func (n *node) addJobs(request *wire.JobArray, reply func(*wire.Verdicts)) {
	n.giveOrder(request.Request(), reply)
}

func (n *node) giveOrder(request *wire.OrderRequest, reply func(*wire.Verdicts)) {
	o, err := n.orderOf(request)
	if err != nil {
		reply(&wire.Verdicts{Message: err.Error()})
		return
	}
	n.order(o, func(a team.Answer) { reply(wire.NewVerdicts(a)) })
}

func (n *node) orderOf(r *wire.OrderRequest) (team.Order, error) {
	n.poll()
	toMap, err := n.locator.toMap(r.Header.FrameID, n.now())
	if err != nil {
		return team.Order{}, fmt.Errorf("refused the targets: %w", err)
	}
	return r.Order(toMap)
}

func (n *node) placeable(frame string) bool {
	_, err := n.locator.toMap(frame, n.now())
	return err == nil
}

const targetsDepth = 1000

func listenForJobs[T any](n *node, typeName, topic string, convert func(*T) *wire.JobArray) error {
	topic = n.params.Fleet + topic
	return listen(n, typeName, topic, ros.QoS{Reliable: true, Depth: targetsDepth}, func(m *T, info ros.Info, latched bool) {
		jobs, until := convert(m), n.uptime()+seconds(n.params.TransformTimeout)
		n.unplaced = append(n.unplaced, held{jobs.Header.FrameID, until, func() { n.hearJobs(topic, jobs, info, latched) }})
		n.wake()
	})
}

func (n *node) hearJobs(topic string, m *wire.JobArray, info ros.Info, latched bool) {
	origin := m.Origin(info.Sent)
	var o team.Order // of a message already heard, only the receipt is news
	if !slices.Contains(n.recent, origin) {
		var err error
		o, err = n.orderOf(m.Request())
		n.fault(topic, err)
		if err != nil {
			return
		}
		n.recent = append(n.recent[max(len(n.recent)-targetsDepth, 0):], origin)
	}
	o.Origin, o.Latched = origin, latched
	n.robot.Member.Order(o)
}
