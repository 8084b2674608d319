package sim

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner/search"
	"auction_routing/internal/robot"
	"auction_routing/internal/robot/driver"
	"auction_routing/internal/team"
	"auction_routing/internal/team/traffic"
	"auction_routing/internal/travel"
)

// TestMixedWorld is the test of the guarantees. Each seed draws a floor, robots with the node's defaults, jobs of every kind,
// and a storm of orders and faults. Then the faults heal, an operator tidies up, and the team must finish its work.
func TestMixedWorld(t *testing.T) {
	var all census
	eachSeed(t, *seeds, func(seed uint64, log io.Writer) error {
		s := newStorm(seed, log)
		err := s.play()
		all.add(s.seen)
		return err
	})
	all.judge(t)
}

// storm is one run of the mixed world.
type storm struct {
	dice
	w            *World
	layout       *layout
	site         mission.Site
	closures     int           // that have been ordered
	wereHindered bool          // see changeBatteries
	jobs         []mission.Job // that may be sent
	team         []*Host
	namesake     *Host // a robot with the name of one of the team; it is not on the floor at first
	operators    [2]Operator
	seen         sightings
	pending      int // events of the storm that are still to come
	healed       bool
	// startedOffDock holds the robots that could not see at their last start where their docks are.
	startedOffDock map[*Host]bool
}

func newStorm(seed uint64, log io.Writer) *storm {
	s := &storm{dice: dice{rand.New(rand.NewPCG(seed, 4))}, seen: sightings{}, startedOffDock: map[*Host]bool{}}
	size := []int{1, 2, 2, 3, 3, 3, 4}[s.IntN(7)]
	s.layout = s.dice.layout(size)
	var docks []mission.Point
	if s.oneIn(3) {
		docks = s.layout.addDocks(size, s.between(0.6, 1.2))
	}
	floor, err := s.layout.floor()
	if err != nil {
		panic(err)
	}
	o := usersDefaults()
	o.Seed, o.Log, o.Floor, o.Faults, o.Docks = seed, log, floor, s.faults(), docks != nil
	o.Sees = *cluttered || s.oneIn(3)
	if docks != nil {
		o.Backwards = s.oneIn(4)
		o.TurtleBot4 = !o.Backwards && s.oneIn(3)
		if s.oneIn(2) {
			s.shareChargers(&o, docks)
			docks = nil
		}
	}
	if s.oneIn(4) {
		o.Battery.Runtime = o.Runtime
	}
	for i := range size {
		r := s.robot(floor, o.Robots, docks, fmt.Sprint("r", i+1))
		if o.Docks && o.Backwards {
			r.Yaw = math.Pi
		}
		if o.Docks && o.TurtleBot4 { // or it has no pose at first, and its teammates cannot know where it is
			r.Home = &mission.Point{X: r.At.X - stagingOffset, Y: r.At.Y}
		}
		o.Robots = append(o.Robots, r)
	}
	copied := o.Robots[s.IntN(size)]
	copied.At = offTheFloor(size)
	o.Robots = append(o.Robots, copied)

	s.w = New(o)
	s.w.checks = append(s.w.checks, &censusTaker{seen: s.seen})
	s.team, s.namesake = s.w.Hosts[:size], s.w.Hosts[size]
	s.operators = [2]Operator{{World: s.w}, {World: s.w}}
	wrongClocks := s.oneIn(2)
	greedy := seed%2 == 0 // half of the teams have DWB
	for _, h := range s.w.Hosts {
		h.Base.Charge = s.between(0.3, 1)
		if o.Chargers != nil {
			h.Base.Charge = s.between(0.15, 0.9)
		}
		if h.Body.Speed == 0 { // it is slower than the default says, and has yet to learn that
			h.Base.Pace = s.between(0.5, 1)
		}
		h.Base.Greedy = greedy
		if wrongClocks {
			s.setClock(h)
		}
	}
	if s.oneIn(3) {
		s.addPlaces()
	}
	for i := range 2 + s.IntN(5) {
		s.jobs = append(s.jobs, s.job(fmt.Sprint("j", i+1)))
	}
	return s
}

// usersDefaults describes nodes with no parameters set, and robots that report their batteries.
func usersDefaults() Options {
	return Options{
		Tick: 250 * time.Millisecond, Learns: true, Works: true,
		Battery: robot.DefaultBattery, Runtime: 20 * time.Hour, ChargeTime: 30 * time.Second,
		Traffic: &traffic.Config{Radius: travel.DefaultRobotRadius, Margin: traffic.DefaultMargin, Slack: driver.DefaultSlack, Berth: traffic.DefaultBerth},
		Member: team.Config{
			Objective: mission.Max, Rule: mission.MaxPath, TeamTimeout: team.DefaultTeamTimeout, PeerTimeout: team.DefaultPeerTimeout,
			RoundsPerExchange: team.DefaultRoundsPerExchange, Durable: true, Search: search.Options{Work: 50},
		},
	}
}

// offTheFloor is where a robot is kept that is in nobody's way.
func offTheFloor(index int) mission.Point { return mission.Point{X: -100, Y: 10 * float64(index)} }

// faults draws those that last for the whole storm.
func (s *storm) faults() Faults {
	return Faults{
		Loss: sometimes(s.dice, 0.4), Delay: sometimes(s.dice, 300*time.Millisecond), Jitter: sometimes(s.dice, 500*time.Millisecond),
		Duplicates: sometimes(s.dice, 0.3), Bursts: sometimes(s.dice, sometimes(s.dice, 0.02)), BurstLength: 6 * time.Second,
		Think: sometimes(s.dice, 100*time.Millisecond), DiskErrors: sometimes(s.dice, sometimes(s.dice, 0.2)),
		LegFailures: sometimes(s.dice, 0.2), DockFailures: sometimes(s.dice, 0.3), WorkFailures: sometimes(s.dice, 0.2),
		Stray: sometimes(s.dice, 0.07), Mislocation: sometimes(s.dice, 0.03), Shortfall: sometimes(s.dice, 0.25),
		TurnTime: sometimes(s.dice, 3*time.Second), StopTime: sometimes(s.dice, 200*time.Millisecond),
	}
}

// setClock gives a robot a clock that runs fast or slow, and is minutes or years off.
func (s *storm) setClock(h *Host) {
	const year = 365 * 24 * time.Hour
	h.Skew = s.upTo([]time.Duration{20 * time.Hour, 20 * year}[s.IntN(2)]).Truncate(15 * time.Minute)
	h.Drift = (s.Float64() - 0.5) / 10
	s.seen.note(wrongClock)
}

// robot draws one that stands on its dock, or else apart from the others.
func (s *storm) robot(floor travel.Floor, others []mission.Robot, docks []mission.Point, name string) mission.Robot {
	r := mission.Robot{Name: name, Capacity: mission.Load(1+s.IntN(2)) * mission.Unit}
	near := func(o mission.Robot) bool { return travel.Apart(o.At, r.At) < 0.8 }
	if docks != nil {
		r.At = docks[len(others)]
		if s.oneIn(2) {
			r.Home = &mission.Point{X: r.At.X - stagingOffset, Y: r.At.Y}
		}
	} else {
		for r.At = s.layout.place(s.dice, floor); slices.ContainsFunc(others, near); {
			r.At = s.layout.place(s.dice, floor)
		}
		if s.oneIn(3) {
			r.Home = new(r.At)
		}
	}
	if s.oneIn(2) {
		r.Speed = s.between(0.5, 1)
	}
	if s.oneIn(2) {
		r.Capabilities = []string{"camera"}
	}
	if s.oneIn(10) {
		r.MaxDistance = s.between(20, 80)
	}
	if s.oneIn(10) {
		r.HomeBy = mission.CostOf(s.between(40, 200))
	}
	return r
}

func (s *storm) job(id string) mission.Job {
	j, stops := mission.Job{ID: id}, 1
	switch s.IntN(5) {
	case 0, 1:
		j.Delivery, j.Load, stops = true, mission.Unit, 2
	case 2:
		stops = 2 + s.IntN(2)
		j.Unbroken = stops == 3
	}
	var opens mission.Cost
	for range stops {
		stop := mission.Stop{At: s.layout.place(s.dice, s.w.Floor), Dwell: mission.CostOf(sometimes(s.dice, 4.0))}
		if len(s.jobs) > 0 && s.oneIn(4) { // jobs share stops, as deliveries do a counter
			stop.At = s.jobs[0].Stops[0].At
		}
		s.name(&stop)
		if s.oneIn(6) {
			opens += mission.CostOf(s.between(10, 60))
			stop.Earliest = opens
		}
		if s.oneIn(6) {
			stop.Latest = opens + mission.CostOf(s.between(3, 60))
		}
		j.Stops = append(j.Stops, stop)
	}
	if s.oneIn(6) {
		j.Every = mission.CostOf(s.between(5, 25))
	}
	if s.oneIn(4) {
		j.Priority = s.Int32N(3) - 1
	}
	if s.oneIn(6) {
		j.Requires = []string{"camera"}
	}
	if s.oneIn(4) { // robots with jobs of their own must get past each other
		j.Robot = s.someone().Body.Name
	}
	return j
}

// after schedules an event of the storm. The calm waits for it.
func (s *storm) after(d time.Duration, do func()) {
	s.pending++
	s.w.After(d, func() {
		s.pending--
		do()
	})
}

func (s *storm) someone() *Host { return s.team[s.IntN(len(s.team))] }

func (s *storm) say(format string, args ...any) {
	if s.w.Log != nil {
		fmt.Fprintf(s.w.Log, "%9.3f *** %s\n", s.w.Now.Seconds(), fmt.Sprintf(format, args...))
	}
}

// narrate logs where the robots are and what they do, once a second.
func (s *storm) narrate() {
	var line string
	for _, h := range s.w.Running() {
		line += fmt.Sprintf("| %s %.2f %s ", h.Body.Name, h.Base.At, h.Robot.Activity())
	}
	s.say("%s", line)
	s.w.After(time.Second, s.narrate)
}

func (s *storm) play() error {
	w := s.w
	if w.Log != nil {
		scene, _ := json.Marshal(map[string]any{"robots": w.Robots, "jobs": s.jobs, "faults": w.Faults, "site": s.site})
		s.say("%s %.1f\n%s", s.layout.kind, s.layout.free, scene)
		s.narrate()
	}
	if err := w.Run(s.brew()); err != nil {
		return err
	}
	if err := s.calm(); err != nil {
		return fmt.Errorf("%w\n%s", err, describe(w))
	}
	return w.Audit()
}
