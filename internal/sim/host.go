package sim

import (
	"cmp"
	"fmt"
	"time"

	"auction_routing/internal/files/journal"
	"auction_routing/internal/mission"
	"auction_routing/internal/robot"
	"auction_routing/internal/robot/driver"
	"auction_routing/internal/standin"
	"auction_routing/internal/team"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/travel"
)

// Host is one robot's computer. It does for the state machines what the node does.
type Host struct {
	Body  mission.Robot
	Robot *robot.Robot       // nil while it is switched off
	Floor travel.Floor       // its own map, which is the world's unless it is changed
	Skew  time.Duration      // how far its clock is ahead
	Drift float64            // how much faster its clock runs, as a fraction
	Slow  time.Duration      // added to each of its tasks
	Tune  func(*team.Config) // if set, makes its parameters differ from the world's
	Disk  DiskFault
	Base  base

	world   *World
	index   int
	run     uint64       // its incarnation
	memory  robot.Memory // as it is on its disk
	name    string       // of its node
	booted  time.Duration
	awake   bool
	hung    bool
	stuck   []func() // the tasks that wait for it to recover
	durable bool
	disk    disk
	writing *ledger.Batch
	tickets uint64
	orders  int // that have no answer yet
	replies map[uint64]func(team.Answer)
}

func newHost(w *World, index int, body mission.Robot) *Host {
	h := &Host{Body: body, world: w, index: index}
	radius := w.Radius
	if w.Traffic != nil {
		radius = w.Traffic.Radius
	}
	h.Base = base{Robot: w.building.Add(&body, radius), host: h}
	h.Floor = h.Base.Floor()
	h.Base.TurtleBot4 = w.TurtleBot4
	if body.Battery == nil && w.ChargeTime != 0 {
		runtime := cmp.Or(w.Runtime, w.Battery.Runtime)
		h.Base.Battery = &mission.Battery{Runtime: mission.CostOf(runtime.Seconds()), ChargeTime: mission.CostOf(w.ChargeTime.Seconds())}
	}
	if w.Docks {
		h.Base.AddOwnDock()
	}
	return h
}

// Start switches the robot on, with whatever its disk holds.
func (h *Host) Start() {
	if h.Robot != nil {
		return
	}
	w := h.world
	saved, err := journal.Read(&h.disk)
	if err != nil {
		w.violate("%s cannot read its journal: %v", h.Body.Name, err)
	}
	cfg := w.Member
	cfg.Name, cfg.Incarnation = h.Body.Name, w.rng.Uint64()
	cfg.Epoch = ledger.Stamp((w.Now + h.Skew).Milliseconds())
	own := robot.Config{Body: h.Body, Battery: w.Battery, Docks: w.Docks, MayDock: true, Backwards: w.Backwards, Learns: w.Learns}
	if b := h.Body.Battery; b != nil {
		own.Battery = robot.Battery{Low: b.Low, Charged: b.Charged(), Runtime: b.Runtime.Duration()}
	}
	if w.Docks {
		own.HomeYaw = &h.Body.Yaw
	}
	h.Base.Speed = cmp.Or(h.Body.Speed, 1)
	own.Traffic.Radius = h.Base.Radius
	if w.Traffic != nil {
		own.Traffic = h.traffic()
		cfg.Traffic = &own.Traffic
	}
	if h.Tune != nil {
		h.Tune(&cfg)
	}
	h.durable, h.stuck, h.run, h.name = cfg.Durable, nil, cfg.Incarnation, cfg.Name
	h.Robot = robot.New(own, team.New(cfg, saved), driver.Config{
		Incarnation: cfg.Incarnation, Tolerance: driver.DefaultTolerance, Retries: driver.DefaultRetries,
		StallTimeout: driver.DefaultStallTimeout, YieldTime: driver.DefaultYieldTime, Slack: own.Traffic.Slack, Shortcut: own.Traffic.Margin / 3,
		Radius: h.Base.Radius, Works: w.Works, WorkTimeout: driver.DefaultWorkTimeout,
	})
	h.Robot.Remember(h.memory)
	for _, links := range w.links {
		links[h.index].hearing = hearing{}
	}
	h.Robot.SetFloor(h.Floor)
	h.Base.Boot(w.Now)
	h.booted, h.awake, h.orders, h.replies = w.Now, false, 0, map[uint64]func(team.Answer){}
	for _, c := range w.checks {
		c.started(h)
	}
	var tick func()
	tick = func() { h.after(w.Tick, tick) }
	h.after(w.upTo(w.Tick), tick)
	if w.Sees {
		h.Base.Wipe()
		h.after(w.upTo(standin.ScanPeriod), h.Base.scan)
	}
}

// Crash cuts the robot's power, in the middle of a write if there is one.
func (h *Host) Crash() {
	if h.Robot == nil {
		return
	}
	if h.writing != nil && !h.Disk.Full {
		h.disk.tear(h.world.rng, h.writing)
	}
	h.Base.halt()
	h.Robot, h.writing, h.world.upset = nil, nil, true
	for _, c := range h.world.checks {
		c.stopped(h)
	}
	if w := h.world; w.Observer != nil {
		w.Observer.Crashed(w.Now, h.Body.Name)
	}
}

// Wipe empties the disk of a robot that is switched off, as when it is replaced.
func (h *Host) Wipe() {
	if h.Robot == nil {
		h.disk.data, h.memory = nil, robot.Memory{}
		for _, c := range h.world.checks {
			c.wiped(h)
		}
	}
}

// Hang keeps the robot's tasks from ending, or lets them. All else goes on.
func (h *Host) Hang(hung bool) {
	h.hung, h.world.upset = hung, h.world.upset || hung
	if !hung {
		for _, finish := range h.stuck {
			h.after(0, finish)
		}
		h.stuck = nil
	}
}

func (h *Host) think(task robot.Task) {
	r := h.Robot
	finish := func() { r.Finish(task()) }
	if h.hung {
		h.stuck = append(h.stuck, finish)
		return
	}
	h.after(h.Slow+h.world.upTo(h.world.Faults.Think), finish)
}

// Leave shuts the robot down in good order.
func (h *Host) Leave() {
	if h.Robot != nil {
		h.world.broadcast(h, h.Robot.Member.Leave())
		h.Crash()
	}
}

// after calls do and then steps the robot, unless it has been switched off since.
func (h *Host) after(d time.Duration, do func()) {
	r := h.Robot
	h.world.After(d, func() {
		if r != nil && h.Robot == r {
			do()
			h.step()
		}
	})
}

// wake queues one step for all the events that are waiting.
func (h *Host) wake() {
	if !h.awake {
		h.awake = true
		h.after(0, func() { h.awake = false })
	}
}

func (h *Host) uptime() time.Duration {
	up := h.world.Now - h.booted
	return up + time.Duration(float64(up)*h.Drift)
}

func (h *Host) step() {
	w, r := h.world, h.Robot
	h.Base.advance()
	in := robot.Input{
		Wall: h.uptime(), Time: h.uptime() + h.Skew, Date: ledger.Time((h.booted + h.uptime() + h.Skew).Microseconds()),
		Lost: h.Base.sense(), NavReady: true, PathReady: w.Traffic != nil && !w.NoPaths, DockReady: true, WorkReady: true,
	}
	if in.Lost == "" {
		in.At, in.Yaw = h.Base.At, h.Base.Yaw
	}
	out := r.Step(in)
	if w.Log != nil {
		for _, note := range out.Notes {
			fmt.Fprintf(w.Log, "%9.3f %s: %s\n", w.Now.Seconds(), h.Body.Name, note.Text)
		}
	}
	w.broadcast(h, out.Messages)
	for _, task := range out.Tasks {
		h.think(task)
	}
	if out.Save != nil {
		h.save(out.Save)
	}
	if out.Remembers && h.durable && !h.Disk.Full {
		h.memory = r.Memory()
	}
	for _, a := range out.Answers {
		h.orders--
		h.replies[a.Ticket](a)
		delete(h.replies, a.Ticket)
	}
	if end := out.Drive.End; end != nil && end.Verdict == driver.Done && out.Ended.Job.ID != "" {
		h.noteVisit(&out)
	}
	w.moved(w.Now, h)
	if w.Observer != nil && out.Changed {
		w.Observer.Waits(w.Now, h.Body.Name, r.WaitsFor())
		w.Observer.Closed(w.Now, h.Body.Name, r.Member.Closed())
		h.report()
	}
	if w.First == nil && out.Changed && r.Member.Agent().HasWork() {
		w.First, w.Agreed = new(r.Member.Status()), w.Now
	}
	if w.First != nil && w.First.LowerBound == 0 && out.Changed {
		if s := r.Member.Status(); s.Auction == w.First.Auction {
			w.First = &s // now with its bound and reasons
		}
	}
	for _, c := range w.checks {
		c.stepped(h, &out)
	}
	if out.Drive.Work != 0 {
		h.work(out.Drive.Work)
	}
	if out.Wipe {
		h.Base.Wipe()
	}
	h.Base.obey(out.Drive)
	h.Base.obeyDocker(out.Dock)
}

func (h *Host) noteVisit(out *robot.Output) {
	w, goal := h.world, &out.Ended
	v := Visit{
		Job: goal.Job.ID, Robot: h.Body.Name, Stop: goal.Key.Index(), Place: goal.Place, Kind: goal.Kind(), Last: goal.Key.Index() == len(goal.Job.Stops)-1, Late: out.Late,
		Began: w.Now - time.Duration(float64(out.Drive.End.Stayed)/(1+h.Drift)), At: w.Now,
	}
	w.Visits = append(w.Visits, v)
	if w.Observer != nil {
		w.Observer.Visited(w.Now, v.Robot, v.Job, v.Stop, v.Late)
	}
}

func (h *Host) save(batch *ledger.Batch) {
	const writeTime = 20 * time.Millisecond
	h.writing = batch
	h.after(h.Disk.Delay+h.world.upTo(writeTime), func() {
		h.writing = nil
		err := errTorn
		switch {
		case h.Disk.Full:
		case h.world.chance(h.world.Faults.DiskErrors):
			h.disk.tear(h.world.rng, batch)
		default:
			err = journal.Write(&h.disk, batch)
		}
		h.Robot.Member.Saved(err)
	})
}

// Carry has a person lift the robot, and put it down somewhere else. Its Nav2 then gives up, and its pose is right at once.
func (h *Host) Carry(to mission.Point) {
	h.Base.advance()
	h.Base.lift()
	h.Base.Put(to)
	h.world.upset = true
}

// JournalBytes returns the size of the robot's journal.
func (h *Host) JournalBytes() int { return len(h.disk.data) }
