//go:build ros

package node

import (
	"errors"

	"auction_routing/internal/ros"
	"auction_routing/internal/team/auction"
	"auction_routing/internal/wire"
)

// team holds the topics between robots.
type team struct {
	heartbeats *ros.Publisher[auction.Heartbeat]
	bids       *ros.Publisher[auction.Bid]
	pages      *ros.Publisher[auction.Page]
}

func (n *node) connectTeam() error {
	var errs [3]error
	n.heartbeats, errs[0] = share[auction.Heartbeat](n, wire.HeartbeatType, "/heartbeats")
	n.bids, errs[1] = share[auction.Bid](n, wire.BidType, "/bids")
	n.pages, errs[2] = share[auction.Page](n, wire.PageType, "/ledger")
	return errors.Join(errs[:]...)
}

// share joins a topic that all robots read and write. Robots read best effort:
// the protocol repeats what matters, and DDS would hold new messages back to
// repeat stale ones. They write reliably only so that any tool can listen.
func share[T any, M interface {
	*T
	auction.Message
}](n *node, typeName, topic string) (*ros.Publisher[T], error) {
	const burst = 512
	topic = n.params.Fleet + topic
	if _, err := ros.Subscribe(n.ros, typeName, topic, ros.QoS{Depth: burst}, func(m *T, _ ros.Info) {
		n.robot.Member.Hear(n.uptime(), M(m))
		n.wake()
	}); err != nil {
		return nil, err
	}
	return ros.NewPublisher[T](n.ros, typeName, topic, ros.QoS{Reliable: true, Depth: burst})
}

func (n *node) broadcast(messages []auction.Message) {
	for _, m := range messages {
		switch m := m.(type) {
		case *auction.Heartbeat:
			publish(n, n.heartbeats, m)
		case *auction.Bid:
			publish(n, n.bids, m)
		case *auction.Page:
			publish(n, n.pages, m)
		}
	}
}
