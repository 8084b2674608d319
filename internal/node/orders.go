//go:build ros

package node

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"auction_routing/internal/ros"
	"auction_routing/internal/ros/msg"
	"auction_routing/internal/team/auction"
	"auction_routing/internal/wire"
)

// orders holds what is needed to pass users' requests on, and answer them.
type orders struct {
	tickets  uint64
	replies  map[uint64]func(auction.Answer)
	recent   []ros.Info // of the last messages with targets
	unplaced backlog
}

func (n *node) connectOrders() error {
	n.replies = map[uint64]func(auction.Answer){}
	return errors.Join(
		listenForTargets(n, wire.TargetArrayType, "/targets", func(m *wire.TargetArray) *wire.TargetArray { return m }),
		listenForTargets(n, msg.PoseArrayType, "/poses", wire.FromPoses),
		listenForTargets(n, msg.PointStampedType, "/point", wire.FromPoint),
		serve(n, wire.AddTargetsType, "~/add_targets", n.addTargets),
		serve(n, wire.CancelTargetsType, "~/cancel_targets", func(r *wire.CancelRequest, reply func(*wire.Verdicts)) {
			n.order(auction.Order{Command: auction.Cancel, IDs: r.IDs, All: r.All}, func(a auction.Answer) { reply(wire.NewVerdicts(a)) })
		}),
		n.serveSwitch("~/pause", auction.Pause),
		n.serveSwitch("~/resume", auction.Resume),
		n.serveRobotCommand("~/withdraw", auction.Withdraw),
		n.serveRobotCommand("~/rejoin", auction.Rejoin),
	)
}

func (n *node) serveSwitch(service string, command auction.Command) error {
	return serve(n, msg.TriggerType, service, func(_ *msg.TriggerRequest, reply func(*msg.TriggerResponse)) {
		n.order(auction.Order{Command: command}, func(a auction.Answer) { reply(wire.NewResponse(a)) })
	})
}

func (n *node) serveRobotCommand(service string, command auction.Command) error {
	return serve(n, wire.RobotCommandType, service, func(r *wire.RobotRequest, reply func(*msg.TriggerResponse)) {
		n.order(auction.Order{Command: command, Robot: cmp.Or(r.Robot, n.cfg.Name)}, func(a auction.Answer) { reply(wire.NewResponse(a)) })
	})
}

func (n *node) order(o auction.Order, reply func(auction.Answer)) {
	n.tickets++
	o.Ticket, n.replies[n.tickets] = n.tickets, reply
	n.robot.Member.Order(o)
	n.wake()
}

func (n *node) answer(answers []auction.Answer) {
	for _, a := range answers {
		n.replies[a.Ticket](a)
		delete(n.replies, a.Ticket)
	}
}

func (n *node) addTargets(request *wire.TargetArray, reply func(*wire.Verdicts)) {
	o, err := n.addOrder(request)
	if err != nil {
		reply(&wire.Verdicts{Message: err.Error()})
		return
	}
	n.order(o, func(a auction.Answer) { reply(wire.NewVerdicts(a)) })
}

func (n *node) addOrder(m *wire.TargetArray) (auction.Order, error) {
	n.poll()
	toMap, err := n.locator.toMap(m.Header.FrameID, n.now())
	if err != nil {
		return auction.Order{}, fmt.Errorf("refused the targets: %w", err)
	}
	return auction.Order{Command: auction.Add, Targets: m.Mission(toMap), Again: m.Again}, nil
}

func (n *node) placeable(frame string) bool {
	_, err := n.locator.toMap(frame, n.now())
	return err == nil
}

const targetsDepth = 1000

func listenForTargets[T any](n *node, typeName, topic string, convert func(*T) *wire.TargetArray) error {
	topic = n.params.Fleet + topic
	return listen(n, typeName, topic, ros.QoS{Reliable: true, Depth: targetsDepth}, func(m *T, info ros.Info, latched bool) {
		targets, until := convert(m), n.uptime()+seconds(n.params.TransformTimeout)
		n.unplaced = append(n.unplaced, held{targets.Header.FrameID, until, func() { n.hearTargets(topic, targets, info, latched) }})
		n.wake()
	})
}

func (n *node) hearTargets(topic string, m *wire.TargetArray, info ros.Info, latched bool) {
	var o auction.Order // of a message already heard, only the receipt is news
	if !slices.Contains(n.recent, info) {
		var err error
		o, err = n.addOrder(m)
		if n.fault(topic, err); err != nil {
			return
		}
		n.recent = append(n.recent[max(len(n.recent)-targetsDepth, 0):], info)
	}
	if latched {
		const gidBytes = 16 // Humble's are longer, but only by padding
		o.Receipt = fmt.Sprintf("%x-%x", info.Publisher[:gidBytes], info.Sent.UnixNano())
	}
	n.robot.Member.Order(o)
}
