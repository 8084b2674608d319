//go:build ros

package node

import (
	"time"

	"auction_routing/internal/ros"
	"auction_routing/internal/ros/msg"
)

func (n *node) connectClock() error {
	if !n.params.UseSimTime {
		return nil
	}
	clock, err := ros.Collect(n.ros, msg.ClockType, "/clock", ros.QoS{Depth: 1}, func(m *msg.Clock, _ ros.Info) {
		n.sim.hear(m.Clock.Time())
	})
	n.polled = append(n.polled, clock)
	return err
}

// now is ROS time: the system's, or with use_sim_time that of /clock.
func (n *node) now() time.Time {
	if n.params.UseSimTime {
		return n.sim.now()
	}
	return time.Now()
}

// elapsed is ROS time that never goes back.
func (n *node) elapsed() time.Duration {
	if n.params.UseSimTime {
		return n.sim.elapsed
	}
	return n.uptime()
}

func (n *node) header() msg.Header {
	return msg.Header{Stamp: msg.NewTime(n.now()), FrameID: n.params.MapFrame}
}
