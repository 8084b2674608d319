package sim

import (
	"slices"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/robot"
	"auction_routing/internal/robot/driver"
	"auction_routing/internal/team"
	"auction_routing/internal/team/ledger"
)

// loadsKept follows what the robots truly carry. It checks that a robot drops off only what it
// has picked up, never takes more than its capacity, and has each of its loads in its ledger.
// Before it loads, that is on its disk or has reached a teammate, and in good time both. In the end all running robots know of each other's loads.
type loadsKept struct {
	idle
	aboard  map[*Host]map[string]cargo
	picked  map[carried]bool         // ever
	settled map[string]time.Duration // when an operator may last have settled each id; never while that order waits

	announced map[pickup]time.Duration // when its robot first broadcast it
	told      map[pickup]bool          // it has reached another robot
}

type pickup struct{ robot, job string }

type carried struct {
	by  *Host
	job string
}

// cargo is a load that a robot has picked up.
type cargo struct {
	load  mission.Load
	begun time.Duration
	saved bool // it was on its robot's disk at every start since
}

func (c *loadsKept) started(h *Host) {
	if c.aboard == nil {
		c.aboard, c.settled = map[*Host]map[string]cargo{}, map[string]time.Duration{}
		c.announced, c.told = map[pickup]time.Duration{}, map[pickup]bool{}
		c.picked = map[carried]bool{}
	}
	if c.aboard[h] == nil {
		c.aboard[h] = map[string]cargo{}
	}
	c.verify(h, h)
}

func (c *loadsKept) stopped(h *Host) {
	for id, load := range c.aboard[h] {
		load.saved = load.saved && h.hasOnDisk(id)
		c.aboard[h][id] = load
	}
}

func (h *Host) hasOnDisk(id string) bool {
	return slices.ContainsFunc(h.disk.ledger().Loads(), func(r ledger.Record) bool { return r.ID == id && r.Robot == h.name })
}

// pickups returns those that a message tells of.
func pickups(m team.Message) (all []pickup) {
	if page, ok := m.(*team.Page); ok {
		for i := range page.Records {
			if r := &page.Records[i]; r.Kind == ledger.Progress && r.Delivery {
				all = append(all, pickup{r.Robot, r.ID})
			}
		}
	}
	return all
}

func (c *loadsKept) heard(to *Host, p *packet) {
	for _, told := range pickups(p.message) {
		c.told[told] = c.told[told] || to.name != told.robot
	}
}

// loading checks a robot that begins to take a load aboard.
func (c *loadsKept) loading(h *Host, id string) {
	w, this := h.world, pickup{h.name, id}
	if c.told[this] || w.namesake(h) != nil {
		return
	}
	if h.durable && !h.hasOnDisk(id) {
		w.breaks(LoadRemembered, "%s begins to load %s, which is neither on its disk nor known to a teammate", h.Body.Name, id)
	}
	announced, known := c.announced[this]
	for _, other := range w.Hosts {
		if known && w.Now-announced < w.longestGap() && w.connected(h, other) > w.Member.PeerTimeout {
			w.breaks(LoadRemembered, "%s begins to load %s before any teammate knows, though %s hears it", h.Body.Name, id, other.Body.Name)
		}
	}
}

func (c *loadsKept) wiped(h *Host) {
	for id, load := range c.aboard[h] {
		load.saved = false
		c.aboard[h][id] = load
	}
}

func (c *loadsKept) ordered(_ *Host, o *order) {
	if o.Command == team.Settle {
		c.settled[o.IDs[0]] = never
	}
}

func (c *loadsKept) answered(h *Host, o *order, _ *team.Answer) {
	if o.Command == team.Settle && !slices.ContainsFunc(h.world.Hosts, func(other *Host) bool { return other.orders > 0 }) {
		c.settled[o.IDs[0]] = h.world.Now
	}
}

// sure reports whether the team must still know of a load.
func (c *loadsKept) sure(id string, load cargo) bool {
	at, settled := c.settled[id]
	return load.saved && (!settled || at < load.begun)
}

func (c *loadsKept) stepped(h *Host, out *robot.Output) {
	w, aboard, job := h.world, c.aboard[h], &out.Ended.Job
	for _, m := range out.Messages {
		for _, p := range pickups(m) {
			if _, known := c.announced[p]; !known && p.robot == h.name {
				c.announced[p] = w.Now
			}
		}
	}
	if goal := h.Robot.Goal(); out.Drive.Work != 0 && goal.Kind() == mission.Pickup {
		c.loading(h, goal.Job.ID)
	}
	switch end := out.Drive.End; {
	case end == nil || end.Verdict != driver.Done:
	case out.Ended.Kind() == mission.Pickup:
		c.picked[carried{h, job.ID}] = true
		aboard[job.ID] = cargo{job.Load, c.begun(h, job.ID), true}
		var total mission.Load
		for id, load := range aboard {
			if c.sure(id, load) {
				total += load.load
			}
		}
		if total > h.Body.Capacity && job.Load > 0 {
			w.breaks(LoadRemembered, "%s has picked up %s, and carries %v with a capacity of %v", h.Body.Name, job.ID, total.Units(), h.Body.Capacity.Units())
		}
	case out.Ended.Kind() == mission.Dropoff:
		c.droppedOff(h, job.ID)
	}
	if out.Changed {
		c.verify(h, h)
	}
}

// begun returns a time before h announced the pickup that it has just made.
func (c *loadsKept) begun(h *Host, id string) time.Duration {
	if _, settled := c.settled[id]; settled {
		return 0 // a record from an earlier attempt may have been settled by a robot that is out of hearing
	}
	return h.world.Now
}

// droppedOff checks that a robot has had the load. It may drop one off twice if it crashes just after.
func (c *loadsKept) droppedOff(h *Host, id string) {
	w := h.world
	delete(c.aboard[h], id)
	if c.picked[carried{h, id}] {
		return
	}
	for _, other := range w.Hosts {
		// A second robot of one name that has never been in touch with the first cannot tell itself from that one's restart.
		strangers := w.links[other.index][h.index].last == 0 || w.links[h.index][other.index].last == 0
		if other.name == h.name && c.picked[carried{other, id}] && strangers {
			delete(c.aboard[other], id)
			return
		}
	}
	w.breaks(LoadRemembered, "%s has dropped off %s, which it never picked up", h.Body.Name, id)
}

// verify checks that one robot knows of the loads of another, or of its own.
func (c *loadsKept) verify(knower, carrier *Host) {
	if len(c.aboard[carrier]) == 0 {
		return
	}
	known := knower.Robot.Member.Ledger().Loads()
	for id, load := range c.aboard[carrier] {
		listed := slices.ContainsFunc(known, func(r ledger.Record) bool { return r.ID == id && r.Robot == carrier.Body.Name })
		if !listed && c.sure(id, load) {
			knower.world.breaks(LoadRemembered, "%s has %s aboard, and %s does not know", carrier.Body.Name, id, knower.Body.Name)
		}
	}
}

func (c *loadsKept) ended(w *World) {
	for _, knower := range w.Running() {
		for _, carrier := range w.Running() {
			c.verify(knower, carrier)
		}
	}
}
