//go:build ros

package node

import (
	"fmt"
	"strings"

	"auction_routing/internal/files/journal"
	"auction_routing/internal/robot/pace"
	"auction_routing/internal/ros"
	"auction_routing/internal/wire"
)

// learnt publishes the robot's pace, and keeps it beside the journal.
type learnt struct {
	paces         *ros.Publisher[wire.Pace] // nil if it is not allowed
	shownPace     pace.Learner
	paceFile      *journal.File // nil if nothing is kept; the journal's lock covers it
	saving, stale bool
}

func (n *node) connectPace() error {
	var err error
	n.paces, err = ros.NewPublisher[wire.Pace](n.ros, wire.PaceType, "~/pace", latched)
	n.optional(err)
	if n.file == nil || !n.params.LearnPace {
		return nil
	}
	file := &journal.File{Path: strings.TrimSuffix(n.file.Path, ".journal") + ".pace"}
	var saved pace.Learner
	data, err := file.Read()
	if err == nil && data != nil {
		saved, err = pace.Load(data)
	}
	if err != nil {
		n.fault("pace", fmt.Errorf("%s: %w. The file is untouched, and the robot learns anew at each start until it is moved away", file.Path, err))
		return nil
	}
	n.robot.Recall(saved)
	n.paceFile = file
	return nil
}

func (n *node) publishPace(learnt bool) {
	now := n.robot.Pace()
	if now != n.shownPace && n.paces != nil {
		n.shownPace = now
		speed, overhead := now.Fit()
		publish(n, n.paces, &wire.Pace{Speed: speed, Overhead: overhead.Seconds(), Legs: now.Legs})
	}
	n.stale = n.stale || learnt
	if !n.stale || n.saving || n.paceFile == nil {
		return
	}
	file := n.paceFile
	n.saving, n.stale = true, false
	background(n, func() error {
		data, err := now.Save()
		if err != nil {
			return err
		}
		return file.Replace(data)
	}, func(err error) {
		n.saving = false
		n.fault("pace", err)
	})
}
