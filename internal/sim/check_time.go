package sim

import (
	"auction_routing/internal/robot"
	"auction_routing/internal/robot/driver"
)

// inTime checks that no visit begins before its stop opens by the robot's own clock,
// that only the named robot makes it, and that a robot makes a job's stops in order.
type inTime struct {
	idle
	made map[madeStop]bool
}

type madeStop struct {
	host *Host
	job  string
	stop int
}

func (c *inTime) stepped(h *Host, out *robot.Output) {
	end, goal, w := out.Drive.End, &out.Ended, h.world
	if end == nil || end.Verdict != driver.Done || goal.Job.ID == "" {
		return
	}
	if c.made == nil {
		c.made = map[madeStop]bool{}
	}
	index, name := goal.Key.Index(), h.Body.Name
	c.made[madeStop{h, goal.Job.ID, index}] = true
	switch {
	case goal.Opens != 0 && goal.Opens.Add(goal.Dwell) > h.Robot.Member.Clock()+1:
		w.violate("%s has made %s before it opened", name, goal.Job.Label(index))
	case goal.Job.Robot != "" && goal.Job.Robot != name:
		w.violate("%s has made %s, which is for %s", name, goal.Job.Label(index), goal.Job.Robot)
	case index > 0 && !c.made[madeStop{h, goal.Job.ID, index - 1}]:
		w.violate("%s has made %s, but not the stop before", name, goal.Job.Label(index))
	}
}
