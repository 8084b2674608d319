package sim

import (
	"maps"
	"slices"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/robot"
	"auction_routing/internal/robot/driver"
	"auction_routing/internal/team"
	"auction_routing/internal/team/ledger"
)

// nothingLost checks that a target stays open, at every robot that knows it, until
// something has truly happened that ends it. It goes by what the robots did and were
// told, and takes from their ledgers only which targets they hold for open.
type nothingLost struct {
	idle
	open     map[*Host]map[string]ledger.Record // as of each robot's last step
	born     map[ledger.Dot]time.Duration       // when an acceptance was first seen anywhere
	promises map[*Host][]promise
	events   map[string][]*cause // by id
	pending  map[*Host][]*cause
}

// promise is a target that a robot has acknowledged.
type promise struct {
	ID string
	At firstStop // of its first stop
	at time.Duration
}

// cause is something that may end an acceptance from before its time.
type cause struct {
	at    time.Duration // never, while an order has no answer
	order *order
	ends  func(firstStop) bool
}

// anyJob stands for the id of an order that cancels all.
const anyJob = ""

const never = time.Duration(1<<63 - 1)

func (c *nothingLost) started(h *Host) {
	if c.open == nil {
		c.open, c.born, c.promises = map[*Host]map[string]ledger.Record{}, map[ledger.Dot]time.Duration{}, map[*Host][]promise{}
		c.events, c.pending = map[string][]*cause{}, map[*Host][]*cause{}
	}
	c.open[h] = nil
	c.verify(h)
}

func (c *nothingLost) stopped(h *Host) {
	c.settle(h, func(*cause) bool { return true })
	if !h.durable {
		c.wiped(h)
	}
}

func (c *nothingLost) wiped(h *Host) { delete(c.promises, h) }

func (c *nothingLost) ordered(h *Host, o *order) {
	expect := func(id string, ends func(firstStop) bool) {
		e := &cause{never, o, ends}
		c.events[id], c.pending[h] = append(c.events[id], e), append(c.pending[h], e)
	}
	if o.All {
		expect(anyJob, func(firstStop) bool { return true })
	}
	for _, id := range o.IDs {
		expect(id, func(firstStop) bool { return true })
	}
	for _, t := range o.Jobs { // it replaces its id at other places
		expect(t.ID, func(place firstStop) bool { return place != firstStopOf(&t) })
	}
}

// settle gives the pending orders of h that have been dealt with their time.
func (c *nothingLost) settle(h *Host, over func(*cause) bool) {
	c.pending[h] = slices.DeleteFunc(c.pending[h], func(e *cause) bool {
		if over(e) {
			e.at = h.world.Now
		}
		return e.at != never
	})
}

func (c *nothingLost) answered(h *Host, o *order, a *team.Answer) {
	if h.orders == 0 && o.Command != team.Pause { // only a pause overtakes others, so those from topics that came before are over too
		last := -1
		for i, e := range c.pending[h] {
			if e.order == o {
				last = i
			}
		}
		over := slices.Clone(c.pending[h][:last+1])
		c.settle(h, func(e *cause) bool { return slices.Contains(over, e) })
	}
	for i, v := range a.Verdicts {
		if a.Err == nil && (v.Outcome == ledger.Added || v.Outcome == ledger.Changed || v.Outcome == ledger.Reopened) {
			c.promises[h] = append(c.promises[h], promise{v.ID, firstStopOf(&o.Jobs[i]), o.given})
		}
	}
}

// excused reports whether anything since the given time may have ended the job of an id at a place.
func (c *nothingLost) excused(id string, at firstStop, since time.Duration) bool {
	ends := func(e *cause) bool { return e.at >= since && e.ends(at) }
	return slices.ContainsFunc(c.events[id], ends) || slices.ContainsFunc(c.events[anyJob], ends)
}

// verify checks that h still stands by all that it has acknowledged.
func (c *nothingLost) verify(h *Host) {
	accepted := h.Robot.Member.Ledger().Snapshot().Records
	for _, p := range c.promises[h] {
		open := slices.ContainsFunc(accepted, func(r ledger.Record) bool {
			return r.Kind == ledger.Job && r.ID == p.ID && r.State == ledger.Open && firstStopOf(new(r.Job())) == p.At
		})
		if !open && !c.excused(p.ID, p.At, p.at) {
			h.world.breaks(NothingLost, "%s has lost %s, which was sent at %v, and acknowledged", h.Body.Name, p.ID, p.at)
		}
	}
}

func (c *nothingLost) stepped(h *Host, out *robot.Output) {
	w := h.world
	if end := out.Drive.End; end != nil && ends(out) {
		job, at := out.Ended.Job, w.Now
		if end.Verdict != driver.Done {
			at = never // the team may give it up much later
		}
		c.events[job.ID] = append(c.events[job.ID], &cause{at: at, ends: func(place firstStop) bool { return place == firstStopOf(&job) }})
	}
	if out.Save != nil { // an acceptance may hide behind another of its id, until a restart
		for i := range out.Save.Records {
			c.see(out.Save.Records[i].Dot, w.Now)
		}
	}
	if !out.Changed {
		return
	}
	open := openTargets(h)
	for _, r := range open {
		c.see(r.Dot, w.Now)
	}
	for _, m := range out.Messages { // an acceptance may end in the step that it began in
		if page, ok := m.(*team.Page); ok {
			for i := range page.Records {
				c.see(page.Records[i].Dot, w.Now)
			}
		}
	}
	for _, id := range slices.Sorted(maps.Keys(c.open[h])) {
		was := c.open[h][id]
		if _, still := open[id]; !still && !c.excused(id, firstStopOf(new(was.Job())), c.born[was.Dot]) {
			w.breaks(NothingLost, "%s has dropped %s, and nothing gave cause", h.Body.Name, id)
		}
	}
	c.open[h] = open
}

// ends reports whether the end of a leg may end its job: it has failed, or was the last stop. Nothing of the kind ends a patrol.
func ends(out *robot.Output) bool {
	job := &out.Ended.Job
	return job.ID != "" && job.Every == 0 && (out.Drive.End.Verdict != driver.Done || out.Ended.Key.Index() == len(job.Stops)-1)
}

func (c *nothingLost) see(dot ledger.Dot, now time.Duration) {
	if _, seen := c.born[dot]; !seen {
		c.born[dot] = now
	}
}

func (c *nothingLost) ended(w *World) {
	for _, h := range w.Running() {
		c.verify(h)
	}
}

func openTargets(h *Host) map[string]ledger.Record {
	l := h.Robot.Member.Ledger()
	open := make(map[string]ledger.Record, l.CountOpen())
	for _, r := range l.AllOpen() {
		open[r.ID] = r
	}
	return open
}

// firstStop tells apart the jobs of one id. One at a place stays the same job when that moves.
type firstStop struct {
	place string
	at    mission.Point
}

func firstStopOf(job *mission.Job) firstStop {
	if place := job.Stops[0].Place; place != "" {
		return firstStop{place: mission.PlaceKey(place)}
	}
	return firstStop{at: job.Stops[0].At}
}
