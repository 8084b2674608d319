//go:build ros

package node

import (
	"time"

	"auction_routing/internal/ros"
	"auction_routing/internal/ros/msg"
)

// clock is ROS time: the system's, or with use_sim_time that of /clock.
type clock struct {
	simTime    time.Time
	simElapsed time.Duration
}

func (n *node) connectClock() error {
	if !n.params.UseSimTime {
		return nil
	}
	_, err := ros.Subscribe(n.ros, msg.ClockType, "/clock", ros.QoS{Depth: 1}, func(m *msg.Clock, _ ros.Info) {
		// Each simulated robot's bridge repeats the clock, so small steps back are noise.
		const reset = -time.Second
		switch now := m.Clock.Time(); {
		case n.simTime.IsZero() || now.Sub(n.simTime) < reset:
			n.simTime = now
		case now.After(n.simTime):
			n.simTime, n.simElapsed = now, n.simElapsed+now.Sub(n.simTime)
		}
	})
	return err
}

func (n *node) now() time.Time {
	switch {
	case !n.params.UseSimTime:
		return time.Now()
	case n.simTime.IsZero():
		return time.Unix(0, 0)
	}
	return n.simTime
}

// elapsed is ROS time that never goes back.
func (n *node) elapsed() time.Duration {
	if n.params.UseSimTime {
		return n.simElapsed
	}
	return n.uptime()
}

func (n *node) header() msg.Header {
	return msg.Header{Stamp: msg.NewTime(n.now()), FrameID: n.params.MapFrame}
}
