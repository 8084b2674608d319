package sim

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner/search"
	"auction_routing/internal/robot"
	"auction_routing/internal/robot/obstacle"
	"auction_routing/internal/standin"
	"auction_routing/internal/team"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/team/traffic"
	"auction_routing/internal/travel"
)

// Trial is one mission to play from start to end, by robots with the node's defaults.
type Trial struct {
	Mission   *mission.Mission
	Floor     travel.Floor
	Objective mission.Objective
	Rule      mission.Rule
	Seed      uint64
	Faults    Faults
	Traffic   *traffic.Config // see Options
	Radius    float64         // of each robot
	Obstacles []standin.Obstacle
	Improve   time.Duration            // of search per plan, shared among the robots, and counted as work so that runs repeat
	Crashes   map[string]time.Duration // when each of these robots dies for good
	For       time.Duration            // the run ends then at the latest; patrols need it
	Observer  Observer                 // may be nil, like Moved
	Moved     func(time.Duration, string, mission.Point)
}

// Account is what came of a Trial.
type Account struct {
	Plan          mission.Plan // the first, with a route for every robot
	LowerBound    float64
	Exchanges     int // that the first plan took
	Sent          Volume
	Visits        []Visit
	LowestBattery map[string]float64 // by robot
	Finish        time.Duration      // when the last robot stopped, or the last visit ended
	Warnings      []string
}

// Horizon is the simulated time after which a Trial is given up.
const Horizon = 7 * 24 * time.Hour

const (
	// quietTick is the time between heartbeats, so that none is left out.
	quietTick = time.Second
	// patience is how long a team may do nothing, apart from dwells and waits.
	patience = 10 * time.Minute
)

// Play gives all robots the targets at once, as the topic does, and lets them
// work until they have done what they can.
func (t *Trial) Play() (*Account, error) {
	w := New(Options{
		Seed: t.Seed, Floor: t.Floor, Robots: t.Mission.Robots, Faults: t.Faults, Traffic: t.Traffic, Tick: team.TickInterval, Observer: t.Observer, Moved: t.Moved,
		Radius: t.Radius, Obstacles: t.Obstacles, Sees: len(t.Obstacles) > 0, Chargers: t.Mission.Site.Chargers,
		Member: team.Config{
			Objective: t.Objective, Rule: t.Rule, TeamSize: len(t.Mission.Robots), TeamTimeout: team.DefaultTeamTimeout,
			PeerTimeout: team.DefaultPeerTimeout, RoundsPerExchange: team.DefaultRoundsPerExchange,
			Search: search.Options{Work: t.Improve.Microseconds() / int64(len(t.Mission.Robots))},
		},
	})
	w.Trust()
	for _, h := range w.Hosts {
		if at, ok := t.Crashes[h.Body.Name]; ok {
			w.After(at, h.Crash)
		}
		if len(w.Chargers) == 0 {
			h.Base.Outlet = cmp.Or(h.Body.Home, &h.Body.At)
		}
		h.Start()
		h.Hear(team.Order{Command: team.Add, Jobs: t.Mission.Jobs, Site: t.Mission.Site, Closures: t.Mission.Closures})
	}

	a := &Account{}
	if len(t.Mission.Jobs) == 0 {
		a.Warnings = append(a.Warnings, "the mission has no targets")
	} else if err := t.work(w, a); errors.Is(err, errGaveUp) {
		a.Warnings = append(a.Warnings, err.Error())
	} else if err != nil {
		return nil, err
	}
	a.Sent, a.Visits = w.Sent, w.Visits
	a.LowestBattery = map[string]float64{}
	for _, h := range w.Hosts {
		a.LowestBattery[h.Body.Name] = h.Base.LowestCharge
	}
	t.recordPlan(w, a)
	a.Warnings = append(a.Warnings, leftOver(w)...)
	return a, nil
}

var errGaveUp = errors.New("the mission was left unfinished")

func (t *Trial) work(w *World, a *Account) error {
	dwell, opening := longestRest(t.Mission.Jobs), max(lastOpening(t.Obstacles), lastReopening(t.Mission.Closures))
	charging := longestCharging(t.Mission.Robots)
	var progress float64
	var visitedAt, movedAt time.Duration
	for {
		a.Warnings = append(a.Warnings, switchOffTheFlat(w)...)
		running := w.Running()
		switch {
		case t.For > 0 && w.Now >= t.For:
			return nil
		case len(running) == 0:
			return fmt.Errorf("%w: every robot had crashed or run flat by %v", errGaveUp, w.Now)
		case w.Now < opening && slices.ContainsFunc(running, (*Host).keptOut):
			visitedAt, movedAt = w.Now, w.Now
		case !slices.ContainsFunc(running, (*Host).busy):
			return nil
		case charging > 0 && w.Now-visitedAt > patience+dwell+charging+w.slowestLeg():
			return fmt.Errorf("%w: no stop has been made since %v; the batteries may not last for the jobs that are left", errGaveUp, visitedAt)
		case charging > 0 && slices.ContainsFunc(running, (*Host).lacksCharge):
			movedAt = w.Now
		case charging == 0 && w.Traffic != nil && w.First != nil && w.Now-visitedAt > patience+dwell+w.slowestLeg():
			return fmt.Errorf("%w: the robots have been in each other's way since %v", errGaveUp, visitedAt)
		case w.Now-max(a.Finish, movedAt) > patience+dwell:
			return fmt.Errorf("%w: no robot has moved since %v; the network is too poor to agree on a plan", errGaveUp, a.Finish)
		case w.Now > Horizon || t.For == 0 && w.First != nil && w.First.Plan.Value(mission.Max) > Horizon.Seconds():
			return fmt.Errorf("%w: it takes more than the limit of %.0f simulated hours", errGaveUp, Horizon.Hours())
		}

		a.Warnings = append(a.Warnings, withdrawTheDead(w)...)
		w.Tick = quietTick
		if slices.ContainsFunc(running, (*Host).eventful) {
			w.Tick = team.TickInterval
		}
		if err := w.Run(min(w.Tick, cmp.Or(t.For, 2*Horizon)-w.Now)); err != nil {
			return err
		}
		if n := len(w.Visits); n > 0 {
			visitedAt = max(visitedAt, w.Visits[n-1].At)
		}
		now := float64(len(w.Visits))
		for _, h := range w.Hosts {
			now += h.Base.Metres
		}
		if now > progress {
			progress, a.Finish = now, w.Now
		}
	}
}

// switchOffTheFlat stops the robots whose batteries are empty, and returns that in words.
func switchOffTheFlat(w *World) (warnings []string) {
	for _, h := range w.Hosts {
		if h.Robot != nil && h.Base.Flat() {
			warnings = append(warnings, fmt.Sprintf("the battery of %s ran flat at %v, while it was %s", h.Body.Name, w.Now.Round(time.Second), h.Robot.Activity()))
			h.Crash()
		}
	}
	return warnings
}

// longestCharging returns for how long batteries may keep all robots from their work: until each has had a turn at one charger.
func longestCharging(robots []mission.Robot) (all time.Duration) {
	for _, r := range robots {
		if r.Battery != nil {
			all += min(r.Battery.ChargeTime.Duration(), Horizon)
		}
	}
	return all
}

func (h *Host) lacksCharge() bool { return h.Base.Battery != nil && h.Base.Charge < 1 }

// lastReopening returns by when the last closed area is open again that ever is.
func lastReopening(closures []mission.Closure) (last time.Duration) {
	for _, c := range closures {
		if c.Latest != 0 {
			last = max(last, min(c.Latest.Duration(), Horizon)+time.Minute)
		}
	}
	return last
}

// withdrawTheDead does what a robot asks of its operator, once too few are left of its team. It returns that in words.
func withdrawTheDead(w *World) (warnings []string) {
	for _, h := range w.Running() {
		t := h.Robot.Member.Traffic()
		if t == nil || h.orders > 0 {
			continue
		}
		for _, name := range t.Standstill().Unheard {
			if w.Host(name).Robot == nil {
				h.Order(team.Order{Command: team.Withdraw, Robot: name}, nil)
				warnings = append(warnings, fmt.Sprintf("%s waited for %s, and went on only as if `fleet withdraw %[2]s` had been run at once", h.Body.Name, name))
			}
		}
		if warnings != nil {
			break
		}
	}
	return warnings
}

// lastOpening returns by when the team should have found the last obstacle gone that ever goes. It is zero if none does.
func lastOpening(obstacles []standin.Obstacle) (last time.Duration) {
	for _, o := range obstacles {
		if o.Until != 0 {
			last = max(last, min(o.Until, Horizon)+3*obstacle.LongestLook)
		}
	}
	return last
}

// keptOut reports whether the robot knows of a job that waits for its way to open, or may itself be kept from its home.
func (h *Host) keptOut() bool {
	m := h.Robot.Member
	reopens := slices.ContainsFunc(m.Ledger().ClosedAreas(), func(c ledger.ClosedArea) bool { return c.Until != 0 })
	return len(m.Agent().Blocked()) > 0 || reopens && h.Robot.Resting() || len(m.Ledger().Closures()) > 0 && len(h.Robot.Hindrances()) > 0
}

// longestRest returns for how long the jobs may keep all robots still.
func longestRest(jobs []mission.Job) (rest time.Duration) {
	for _, job := range jobs {
		for _, s := range job.Stops {
			rest = max(rest, (s.Dwell + s.Earliest + job.Every).Duration())
		}
	}
	return rest
}

// slowestLeg returns a time that no leg should take, even with waits and detours.
func (w *World) slowestLeg() time.Duration {
	const factor = 10
	if w.First == nil {
		return 0
	}
	speeds := func(a, b *Host) int { return cmp.Compare(a.Base.Speed, b.Base.Speed) }
	spread := slices.MaxFunc(w.Hosts, speeds).Base.Speed / slices.MinFunc(w.Hosts, speeds).Base.Speed
	return mission.CostOf(min(factor*spread*w.First.Plan.Value(mission.Sum), Horizon.Seconds())).Duration()
}

// busy reports whether the robot knows of anything left to do. Unlike
// World.Finished it asks for no agreement, which a dead network never gives.
func (h *Host) busy() bool {
	m := h.Robot.Member
	if !m.Ledger().HasHadJobs() || !m.Agent().Idle() || !h.Robot.Parked() || h.Robot.Homing() != nil && !m.Dismissed() || h.Robot.Surveying() {
		return true
	}
	if h.Robot.Doing() == robot.Dock || h.Robot.Doing() == robot.Undock {
		return true
	}
	const nearlyFull = 0.96 // a robot bids anew a little below that
	waitsForCharge := func(t team.JobStatus) bool {
		return t.Reason == string(mission.NoRobot) && (h.Robot.Charging() || h.Base.Charges() && h.Base.Charge < nearlyFull)
	}
	return m.Ledger().CountOpen() > 0 && slices.ContainsFunc(m.Status().Jobs, func(t team.JobStatus) bool { return inHand(t) || waitsForCharge(t) })
}

// eventful reports whether a quiet tick could make the robot late.
func (h *Host) eventful() bool {
	m := h.Robot.Member
	if !m.Agent().Settled() && (m.Agent().PlanName() == 0 || m.Ledger().CountOpen() > 0) {
		return true
	}
	if h.Base.Marked() && h.Robot.Doing() != robot.Idle {
		return true
	}
	if h.Base.goal == nil {
		return h.Base.move != nil || !h.Robot.Parked() || !h.Robot.Resting() && (!m.Agent().Idle() || h.Robot.Homing() != nil)
	}
	// Its position may be a tick old, and a new tick applies only after its next.
	const notice = 3 * quietTick
	if h.Robot.Course() != nil {
		return !m.Traffic().Undisturbed(notice.Seconds())
	}
	return h.Body.Drive(mission.LengthOf(h.Base.Ahead())).Duration() < notice
}

func leftOver(w *World) (warnings []string) {
	for _, h := range w.Running() {
		warnings = append(warnings, h.Robot.Hindrances()...)
	}
	if running := w.Running(); len(running) > 0 {
		for _, load := range running[0].Robot.Member.Status().Loads {
			if load.Stranded != "" {
				warnings = append(warnings, fmt.Sprintf("the load of %q is left aboard %s", load.ID, load.Robot))
			}
		}
	}
	if w.Contacts > 0 {
		warnings = append(warnings, fmt.Sprintf("robots that did not hear each other touched; contacts: %d", w.Contacts))
	}
	return warnings
}

func (t *Trial) recordPlan(w *World, a *Account) {
	first := w.First
	if running := w.Running(); first == nil && len(running) > 0 && !running[0].busy() {
		first = new(running[0].Robot.Member.Status()) // no target could be sold
	}
	if first != nil {
		a.Plan, a.LowerBound, a.Exchanges = first.Plan, first.LowerBound, first.Exchanges
	} else {
		for _, target := range t.Mission.Jobs {
			a.Plan.Unassigned = append(a.Plan.Unassigned, mission.Unassigned{Job: target.ID, Reason: mission.NoRobot})
		}
		slices.SortFunc(a.Plan.Unassigned, func(a, b mission.Unassigned) int { return strings.Compare(a.Job, b.Job) })
	}

	var absent []string
	for _, r := range t.Mission.Robots {
		if !slices.ContainsFunc(a.Plan.Routes, func(route mission.Route) bool { return route.Robot == r.Name }) {
			absent, a.Plan.Routes = append(absent, r.Name), append(a.Plan.Routes, mission.Route{Robot: r.Name})
		}
	}
	slices.SortFunc(a.Plan.Routes, func(a, b mission.Route) int { return strings.Compare(a.Robot, b.Robot) })
	if w.First != nil && absent != nil {
		a.Warnings = append(a.Warnings, "the first plan was made without robots that were out of contact: "+strings.Join(absent, ", "))
	}
}
