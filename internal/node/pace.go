//go:build ros

package node

import (
	"auction_routing/internal/robot/pace"
	"auction_routing/internal/ros"
	"auction_routing/internal/wire"
)

// learnt publishes the robot's pace, and keeps it beside the journal.
type learnt struct {
	paces     *ros.Publisher[wire.Pace] // nil if it is not allowed
	shownPace pace.Learner
	paceFile  sideFile
}

func (n *node) connectPace() error {
	var err error
	n.paces, err = ros.NewPublisher[wire.Pace](n.ros, wire.PaceType, "~/pace", latched)
	n.optional(err)
	if n.params.LearnPace {
		n.paceFile.open(n, "pace", func(data []byte) error {
			saved, err := pace.Load(data)
			n.robot.Recall(saved)
			return err
		})
	}
	return nil
}

func (n *node) publishPace(learnt bool) {
	now := n.robot.Pace()
	if now != n.shownPace && n.paces != nil {
		n.shownPace = now
		speed, overhead := now.Fit()
		publish(n, n.paces, &wire.Pace{Speed: speed, Overhead: overhead.Seconds(), Legs: now.Legs})
	}
	n.paceFile.keep(n, learnt, now.Save)
}
