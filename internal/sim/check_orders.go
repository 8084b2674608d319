package sim

import (
	"slices"
	"time"

	"auction_routing/internal/robot"
	"auction_routing/internal/robot/driver"
	"auction_routing/internal/team"
	"auction_routing/internal/team/ledger"
)

// ordersInOrder checks that an order acts once, and undoes no later one. pauseHolds does that for resumes.
type ordersInOrder struct {
	idle
	obeyed    map[*Host][]obeyed // since each robot started
	came      map[came]time.Duration
	completed map[string]int // how often the last stop of each job was made
}

// obeyed is a resume, or the cancelling of one job, that a robot has carried out.
type obeyed struct {
	*order
	job string
	at  time.Duration
}

// came is the first copy of an order at one robot.
type came struct {
	*Host
	*order
}

func (c *ordersInOrder) started(h *Host) {
	if c.obeyed == nil {
		c.obeyed, c.completed = map[*Host][]obeyed{}, map[string]int{}
		c.came = map[came]time.Duration{}
	}
	delete(c.obeyed, h)
}

func (c *ordersInOrder) ordered(h *Host, o *order) {
	if _, known := c.came[came{h, o}]; !known {
		c.came[came{h, o}] = h.world.Now
	}
}

func (c *ordersInOrder) answered(h *Host, o *order, a *team.Answer) {
	w := h.world
	overtaken := func(command team.Command, job string) bool {
		return slices.ContainsFunc(c.obeyed[h], func(later obeyed) bool {
			return later.Command == command && later.job == job && w.before(o, later.order) && later.at < c.came[came{h, o}]
		})
	}
	switch {
	case a.Err != nil:
		return
	case o.Command == team.Resume:
		c.obeyed[h] = append(c.obeyed[h], obeyed{o, "", w.Now})
	case o.Command == team.Pause && overtaken(team.Resume, ""):
		w.breaks(OrdersInOrder, "%s obeyed a pause that was given before its last resume", h.Body.Name)
	}
	for _, v := range a.Verdicts {
		sent := w.ordersThatAdd(v.ID)
		onTopic := slices.ContainsFunc(sent, func(add *order) bool { return add.Ticket == 0 && add.ID == 0 })
		switch v.Outcome {
		case ledger.Removed:
			c.obeyed[h] = append(c.obeyed[h], obeyed{o, v.ID, w.Now})
			if !onTopic && !slices.ContainsFunc(sent, func(add *order) bool { return !w.before(o, add) }) {
				w.breaks(OrdersInOrder, "%s cancelled %s, which was sent after that order was given", h.Body.Name, v.ID)
			}
		case ledger.Added, ledger.Changed, ledger.Reopened:
			if !onTopic && overtaken(team.Cancel, v.ID) {
				w.breaks(OrdersInOrder, "%s opened %s by an order that was given before its cancel", h.Body.Name, v.ID)
			}
		default:
		}
	}
}

func (c *ordersInOrder) stepped(h *Host, out *robot.Output) {
	w, job := h.world, &out.Ended.Job
	if end := out.Drive.End; end == nil || end.Verdict != driver.Done || !ends(out) {
		return
	}
	c.completed[job.ID]++
	if sent := len(w.ordersThatAdd(job.ID)); c.completed[job.ID] > sent && w.whole() {
		w.breaks(OrdersInOrder, "%s was done %d times, but sent only %d", job.ID, c.completed[job.ID], sent)
	}
}
