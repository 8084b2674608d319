//go:build ros

package node

import (
	"errors"

	"auction_routing/internal/ros"
	"auction_routing/internal/team"
	"auction_routing/internal/team/membership"
	"auction_routing/internal/wire"
)

// channels holds the topics between robots.
type channels struct {
	heartbeats *ros.Publisher[team.Heartbeat]
	bids       *ros.Publisher[team.Bid]
	pages      *ros.Publisher[team.Page]
}

func (n *node) connectTeam() error {
	var errs [3]error
	n.heartbeats, errs[0] = share[team.Heartbeat](n, wire.HeartbeatType, "/heartbeats")
	n.bids, errs[1] = share[team.Bid](n, wire.BidType, "/bids")
	n.pages, errs[2] = share[team.Page](n, wire.PageType, "/ledger")
	return errors.Join(errs[:]...)
}

// share joins a topic that all robots read and write. Robots read best effort:
// the protocol repeats what matters, and DDS would hold new messages back to
// repeat stale ones. They write reliably only so that any tool can listen.
func share[T any, M interface {
	*T
	team.Message
}](n *node, typeName, topic string) (*ros.Publisher[T], error) {
	const burst = 512
	topic = n.params.Fleet + topic
	admit := func(cdr []byte) bool {
		protocol, robot, ok := wire.PeekSender(cdr)
		if ok && protocol != membership.Protocol {
			n.robot.Member.HearOtherProtocol(robot, protocol)
			n.wake()
		}
		return ok && protocol == membership.Protocol
	}
	if err := ros.SubscribeScreened(n.ros, typeName, topic, ros.QoS{Depth: burst}, admit, func(m *T) {
		due := n.robot.Member.Hear(n.uptime(), M(m))
		if due {
			n.wake()
		}
	}); err != nil {
		return nil, err
	}
	return ros.NewPublisher[T](n.ros, typeName, topic, ros.QoS{Reliable: true, Depth: burst})
}

func (n *node) broadcast(messages []team.Message) {
	for _, m := range messages {
		switch m := m.(type) {
		case *team.Heartbeat:
			publish(n, n.heartbeats, m)
		case *team.Bid:
			publish(n, n.bids, m)
		case *team.Page:
			publish(n, n.pages, m)
		}
	}
}
