//go:build ros

package node

import (
	"time"

	"auction_routing/internal/robot"
	"auction_routing/internal/ros"
	"auction_routing/internal/ros/msg"
	"auction_routing/internal/travel"
	"auction_routing/internal/view/display"
)

// outlines shows teammates to Nav2, whose lidar may scan above them.
type outlines struct {
	teammates  *ros.Publisher[msg.LaserScan]
	outlinedAt time.Duration
}

func (n *node) connectTraffic() (err error) {
	if n.robot.Member.Traffic() != nil {
		n.teammates, err = ros.NewPublisher[msg.LaserScan](n.ros, msg.LaserScanType, "~/teammates", ros.QoS{Reliable: true, Depth: 1})
		n.optional(err)
	}
	return nil
}

func (n *node) publishTeammates(in *robot.Input) {
	const period = 150 * time.Millisecond // Nav2's local costmap takes five a second
	if n.teammates == nil || in.Lost != "" || n.uptime()-n.outlinedAt < period {
		return
	}
	n.outlinedAt = n.uptime()
	if n.teammates.Subscribers() > 0 {
		header := n.header()
		_, header.FrameID = n.locator.find(n.params.BaseFrame)
		publish(n, n.teammates, display.Teammates(header, travel.Pose{At: in.At, Yaw: in.Yaw}, n.robot.Member.Traffic().Bodies(), n.params.TrafficMargin))
	}
}

func (n *node) trafficView() *display.Traffic {
	t := n.robot.Member.Traffic()
	if t == nil {
		return &display.Traffic{}
	}
	return &display.Traffic{Waits: t.Waits(), Bodies: t.Bodies()}
}
