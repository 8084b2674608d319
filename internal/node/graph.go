//go:build ros

package node

import (
	"slices"
	"time"

	"auction_routing/internal/ros"
)

// graph holds what waits for publishers to be discovered.
type graph struct {
	lookouts []func() (done bool)
	changed  bool
	lookedAt time.Duration
}

func (n *node) connectGraph() error {
	n.graph.changed = true
	n.ros.OnGraphChange(func() { n.graph.changed = true })
	return nil
}

// lookOut calls look after each change of the ROS graph, until it returns true.
func (n *node) lookOut(look func() (done bool)) { n.graph.lookouts = append(n.graph.lookouts, look) }

func (n *node) readGraph() {
	const interval = 100 * time.Millisecond // a team that starts changes it thousands of times
	g := &n.graph
	if !g.changed || n.uptime()-g.lookedAt < interval {
		return
	}
	lookouts := g.lookouts
	g.lookouts, g.changed, g.lookedAt = nil, false, n.uptime()
	for _, look := range lookouts {
		if !look() {
			n.lookOut(look)
		}
	}
}

// sources returns the publishers of a topic, given by its full name.
func (n *node) sources(topic string) []ros.Source {
	sources, err := n.ros.Sources(topic)
	n.fault("the ROS graph", err)
	return sources
}

// listen subscribes to volatile and latched publishers alike. Only a latched
// subscription gets what was sent before, but every volatile publisher warns of
// it, so it is added once it is needed. Messages may then arrive on both.
func listen[T any](n *node, typeName, topic string, qos ros.QoS, receive func(m *T, info ros.Info, latched bool)) error {
	volatile, err := ros.Subscribe(n.ros, typeName, topic, qos, func(m *T, info ros.Info) { receive(m, info, false) })
	if err != nil {
		return err
	}
	qos.Reliable, qos.Latched = true, true
	n.graph.changed = true
	n.lookOut(func() bool {
		if !slices.ContainsFunc(n.sources(volatile.Name()), func(s ros.Source) bool { return s.QoS.Reliable && s.QoS.Latched }) {
			return false
		}
		_, err := ros.Subscribe(n.ros, typeName, topic, qos, func(m *T, info ros.Info) { receive(m, info, true) })
		n.fault(volatile.Name(), err)
		return true
	})
	return nil
}
