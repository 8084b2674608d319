package sim

import (
	"slices"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/robot"
	"auction_routing/internal/robot/driver"
	"auction_routing/internal/travel"
)

// trueVisits checks each stop that a robot calls made. The robot is there and may do the job,
// has made the stop before, and has not begun before the stop opened by the world's clock.
// A job that ends on any other visit is lost.
type trueVisits struct {
	idle
	made   map[madeStop]bool
	takers map[string][]run // all that were sent each job
	last   map[*Host]string // the job of the stop that each has made last
}

type madeStop struct {
	robot, job string
	stop       int
}

// run is a robot, from one start to the next.
type run struct {
	*Host
	number uint64
}

func (c *trueVisits) started(*Host) {
	if c.made == nil {
		c.made, c.takers = map[madeStop]bool{}, map[string][]run{}
		c.last = map[*Host]string{}
	}
}

func (c *trueVisits) ordered(h *Host, o *order) {
	for i := range o.Jobs {
		c.takers[o.Jobs[i].ID] = append(c.takers[o.Jobs[i].ID], run{h, h.run})
	}
}

func (c *trueVisits) stepped(h *Host, out *robot.Output) {
	const reach = driver.DefaultTolerance + 0.2 // metres; a pose may wander a little during a stay
	end, goal, w := out.Drive.End, &out.Ended, h.world
	if end == nil || end.Verdict != driver.Done || goal.Job.ID == "" {
		return
	}
	index, name := goal.Key.Index(), h.Body.Name
	label := goal.Job.Label(index)
	c.made[madeStop{name, goal.Job.ID, index}] = true
	place := goal.At
	if spot, _ := h.Floor.Locate(place); spot != nil {
		place = spot.At
	}
	switch off := travel.Apart(h.Base.At, place); {
	case off > reach:
		w.breaks(NothingLost, "%s called %s done from %.2f m away", name, label, off)
	case goal.Place != "" && !w.everPlaced(goal.Place, goal.At):
		w.breaks(NothingLost, "%s has made %s at %.2f, where %s has never been", name, label, goal.At, goal.Place)
	case goal.Job.Robot != "" && goal.Job.Robot != name:
		w.breaks(NothingLost, "%s has made %s, which is for %s", name, label, goal.Job.Robot)
	case index > 0 && !c.made[madeStop{name, goal.Job.ID, index - 1}]:
		w.breaks(NothingLost, "%s has made %s, but not the stop before", name, label)
	case c.early(h, &goal.Job, index):
		w.breaks(NothingLost, "%s has made %s before it opened", name, label)
	case index > 0 && goal.Job.Unbroken && c.last[h] != goal.Job.ID:
		w.breaks(NothingLost, "%s has made a stop of %s before %s, which is unbroken", name, c.last[h], label)
	}
	c.last[h] = goal.Job.ID
}

// everPlaced reports whether any site that was sent has had a place at a point.
func (w *World) everPlaced(name string, at mission.Point) bool {
	return slices.ContainsFunc(w.orders, func(o *order) bool {
		return slices.ContainsFunc(o.Site.Places, func(p mission.Place) bool { return p.Name == name && p.At == at })
	})
}

// early reports whether a stop has been made too soon. That can be told if the robots that were sent the job
// have run ever since, and have had time to tell this one. Otherwise only wrong clocks may be left.
func (c *trueVisits) early(h *Host, job *mission.Job, index int) bool {
	const telling, fastest, slack = 15 * time.Second, 1.06, 5 * time.Second
	w, stop := h.world, job.Stops[index]
	outOfTouch := func(taker run) bool {
		return taker.run != taker.number || taker.Host != h && w.connected(h, taker.Host) < telling+stop.Dwell.Duration()
	}
	if stop.Earliest == 0 || job.Every != 0 || c.takers[job.ID] == nil || slices.ContainsFunc(c.takers[job.ID], outOfTouch) {
		return false
	}
	waited := w.Now - w.ordersThatAdd(job.ID)[0].given
	return time.Duration(fastest*float64(waited))+slack < (stop.Earliest + stop.Dwell).Duration()
}
