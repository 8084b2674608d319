//go:build ros

package node

import (
	"errors"

	"auction_routing/internal/ros"
)

// latched is the QoS of an output that late subscribers should get.
var latched = ros.QoS{Reliable: true, Latched: true, Depth: 1}

// listenToNewest is listen for a topic on which only the newest message counts.
func listenToNewest[T any](n *node, typeName, topic string, reliable bool, receive func(*T)) error {
	var last ros.Info
	return listen(n, typeName, topic, ros.QoS{Reliable: reliable, Depth: 1}, func(m *T, info ros.Info, latched bool) {
		if info != last && (!latched || info.Publisher != last.Publisher || info.Sent.After(last.Sent)) {
			last = info
			receive(m)
		}
	})
}

// publish reports a failure as a fault, since the next message may well get through.
func publish[T any](n *node, p *ros.Publisher[T], m *T) { n.published(p.Name(), p.Publish(m)) }

func (n *node) published(topic string, err error) {
	if !errors.Is(err, ros.ErrClosed) {
		n.fault(topic, err)
	}
}

// publishSlowly runs work off the event loop, and then rests.
func (n *node) publishSlowly(p *throttle, topic string, work func() error) {
	began := n.uptime()
	p.busy = true
	background(n, work, func(err error) {
		p.rest(began, n.uptime())
		n.published(topic, err)
	})
}

func serve[Req, Res any](n *node, typeName, service string, handle func(*Req, func(*Res))) error {
	_, err := ros.Serve(n.ros, typeName, service, handle)
	return err
}

// optional takes the error of an endpoint that the node can do without, so that
// an SROS2 policy which lacks it does not keep the node from starting.
func (n *node) optional(err error) {
	if err != nil {
		n.log.Warn("going on without an endpoint", "cause", err)
	}
}
