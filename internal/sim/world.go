// Package sim runs whole teams of the production state machines under a fake
// clock, network, disk and Nav2, and checks the guarantees as they go. A run is
// a function of its options: the same seed replays it exactly.
package sim

import (
	"container/heap"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/robot"
	"auction_routing/internal/standin"
	"auction_routing/internal/team"
	"auction_routing/internal/team/fingerprint"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/team/traffic"
	"auction_routing/internal/travel"
)

// Options describe a world.
type Options struct {
	Seed    uint64
	Floor   travel.Floor
	Robots  []mission.Robot
	Member  team.Config // of every robot, but for its name and incarnation
	Battery robot.Battery
	// ChargeTime is that of an empty battery. Unless it is zero, batteries run down, and charge on the dock.
	ChargeTime time.Duration
	Runtime    time.Duration   // of a full battery in truth; zero takes Battery.Runtime
	Works      bool            // a service does the work at each stop
	Learns     bool            // robots bid by the pace that they have driven at
	Docks      bool            // each robot starts on its dock, and needs the docking actions
	TurtleBot4 bool            // a robot's base docks it, and its lidar is off on a dock
	Backwards  bool            // robots back onto their docks
	Chargers   []mission.Place // on the floor; the robots learn of them from a site that is sent
	// Traffic is nil for robots that pass through each other. A robot's speed, and what it
	// needs to allow for the faults of its base, are filled in.
	Traffic   *traffic.Config
	Radius    float64            // of robots that take no part in traffic
	Sees      bool               // Nav2 publishes its global costmap
	Obstacles []standin.Obstacle // they may change during a run
	DeadSpots []travel.Area      // where a robot neither hears nor is heard; they may change too
	NoPaths   bool               // Nav2 offers only NavigateToPose
	Faults    Faults
	Tick      time.Duration // between steps when nothing happens
	Log       io.Writer     // for the robots' logs; may be nil

	Observer Observer                                   // may be nil
	Moved    func(time.Duration, string, mission.Point) // for whoever needs only that of an Observer; may be nil
}

// Faults are the things that go wrong by chance. They may change during a run.
type Faults struct {
	Loss         float64       // chance that a message misses a listener
	Bursts       float64       // chance per message that a link goes dead for a while
	BurstLength  time.Duration // at most
	Delay        time.Duration // of every message
	Jitter       time.Duration // at most this much more, which reorders messages
	Duplicates   float64       // chance that a message arrives twice
	Think        time.Duration // the longest that a task takes
	LegFailures  float64       // chance that Nav2 aborts a goal part of the way
	DockFailures float64       // chance that docking or undocking fails
	WorkFailures float64       // chance that the work at a stop fails
	DiskErrors   float64       // chance that a write fails part of the way

	// By default a base keeps exactly to its path, and turns and stops at once.
	Stray       float64       // the most metres that it wanders off
	Mislocation float64       // metres that it is from where it believes to be
	Shortfall   float64       // metres from a goal at which Nav2 calls it reached
	TurnTime    time.Duration // for half a turn
	StopTime    time.Duration // that it rolls on after a cancel
}

// World is a team and all that surrounds it.
type World struct {
	Options
	Now      time.Duration
	Hosts    []*Host
	Sent     Volume
	Visits   []Visit
	Contacts int           // how often a robot has run into another
	First    *team.Status  // the first plan with any target that a robot adopted
	Agreed   time.Duration // when that was

	Tap func(*Host, team.Message) // sees every broadcast; may be nil

	rng    *rand.Rand
	events events
	posted uint64
	atOnce int      // events at the present time
	links  [][]link // by sender and listener
	checks []checker
	broken error
	orders []*order // all that have been given, if there are checks
	upset  bool     // see whole

	carriers map[string]*Host // who truly has each load, in a world that Works

	building *standin.World

	reported map[uint64]bool // plans, by name, that the Observer has in full
}

// Visit is a stop that a robot has made.
type Visit struct {
	Job, Robot string
	Stop       int
	Place      string // empty if the stop names none
	Kind       mission.Kind
	Last       bool // of its job
	Late       bool
	Began, At  time.Duration // the second is when it ended
}

// New returns a world whose robots are all switched off.
func New(o Options) *World {
	w := &World{Options: o, rng: rand.New(rand.NewPCG(o.Seed, 0)), reported: map[uint64]bool{}, carriers: map[string]*Host{}}
	w.building = w.newBuilding()
	for i, body := range o.Robots {
		w.Hosts = append(w.Hosts, newHost(w, i, body))
		w.links = append(w.links, make([]link, len(o.Robots)))
	}
	w.building.AddChargers(o.Chargers)
	w.checks = allCheckers()
	w.entangle()
	return w
}

// Host returns the robot of that name, or nil.
func (w *World) Host(name string) *Host {
	if i := slices.IndexFunc(w.Hosts, func(h *Host) bool { return h.Body.Name == name }); i >= 0 {
		return w.Hosts[i]
	}
	return nil
}

// namesake returns another robot that has run under the name of h, or nil.
func (w *World) namesake(h *Host) *Host {
	for _, other := range w.Hosts {
		if other != h && other.name == h.name {
			return other
		}
	}
	return nil
}

// Message returns the origin of jobs that are published now.
func (w *World) Message(jobs []mission.Job) ledger.Origin {
	f := fingerprint.Of()
	for _, t := range jobs {
		f = f.Text(t.ID).Float(t.Stops[0].At.X).Float(t.Stops[0].At.Y)
	}
	return ledger.Origin{Sent: int64(w.Now) + 1, Content: f.Sum()}
}

// Running returns the robots that are switched on.
func (w *World) Running() []*Host {
	return slices.DeleteFunc(slices.Clone(w.Hosts), func(h *Host) bool { return h.Robot == nil })
}

// After has do called once the given time has passed.
func (w *World) After(d time.Duration, do func()) {
	w.posted++
	heap.Push(&w.events, event{w.Now + d, w.posted, do})
}

// mostAtOnce is more events than any robot has at one time, even in an auction over a network with no delay.
const mostAtOnce = 10_000

// Run lets time pass. It stops early with an error if a guarantee is broken.
func (w *World) Run(d time.Duration) error {
	end := w.Now + d
	for w.broken == nil && len(w.events) > 0 && w.events[0].at <= end {
		e := heap.Pop(&w.events).(event)
		if e.at > w.Now {
			w.Now, w.atOnce = e.at, 0
		}
		w.atOnce++
		if w.atOnce > mostAtOnce*len(w.Hosts) {
			w.violate("a robot spins: it keeps stepping, and no time passes")
		}
		e.do()
	}
	if w.broken == nil {
		w.Now = end
	}
	return w.broken
}

// ErrTimeout is what RunUntil returns when its condition has not come true.
var ErrTimeout = errors.New("time ran out")

// RunUntil lets time pass until done reports true, but for no longer than limit.
func (w *World) RunUntil(limit time.Duration, done func() bool) error {
	for end := w.Now + limit; !done(); {
		if w.Now >= end {
			return ErrTimeout
		}
		if err := w.Run(w.Tick); err != nil {
			return err
		}
	}
	return nil
}

// Settled reports whether the running robots know the same, and have one plan that answers it.
func (w *World) Settled() bool {
	var first *team.Member
	for _, h := range w.Hosts {
		if h.Robot == nil {
			continue
		}
		m := h.Robot.Member
		if first == nil {
			first = m
		}
		if m.Ledger().Digest() != first.Ledger().Digest() ||
			m.Ledger().CountOpen() > 0 && (!m.Agent().Settled() || m.Agent().PlanName() != first.Agent().PlanName()) {
			return false
		}
	}
	return first != nil
}

// Finished reports whether the running robots have done all that they can, and stand still.
func (w *World) Finished() bool {
	for _, h := range w.Hosts {
		if h.Robot != nil && (h.orders > 0 || !h.Robot.Member.Agent().Idle() || !h.Robot.Parked() || h.Robot.Homing() != nil && !h.Robot.Member.Dismissed()) {
			return false
		}
	}
	return w.Settled() && !slices.ContainsFunc(w.Running()[0].Robot.Member.Status().Jobs, inHand)
}

// inHand reports whether the team will get to a target as things stand.
func inHand(t team.JobStatus) bool {
	return t.State == team.Pending || t.State == team.Assigned || t.Reason == string(mission.NextTrip) || t.Reason == string(mission.NotDue)
}

func (w *World) violate(format string, args ...any) {
	if w.broken == nil {
		w.broken = fmt.Errorf("seed %d, at %v: %s", w.Seed, w.Now, fmt.Sprintf(format, args...))
	}
}

func (w *World) chance(p float64) bool { return p > 0 && w.rng.Float64() < p }

// upTo returns a random duration from zero to limit.
func (w *World) upTo(limit time.Duration) time.Duration {
	return time.Duration(w.rng.Int64N(int64(limit) + 1))
}

type event struct {
	at    time.Duration
	order uint64
	do    func()
}

// events is a heap, earliest first.
type events []event

func (q events) Len() int      { return len(q) }
func (q events) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q events) Less(i, j int) bool {
	return q[i].at < q[j].at || q[i].at == q[j].at && q[i].order < q[j].order
}
func (q *events) Push(e any) { *q = append(*q, e.(event)) }
func (q *events) Pop() any {
	n := len(*q) - 1
	last := (*q)[n]
	(*q)[n], *q = event{}, (*q)[:n]
	return last
}
