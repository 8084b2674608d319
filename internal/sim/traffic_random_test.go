package sim

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team"
	"auction_routing/internal/team/traffic"
	"auction_routing/internal/travel"
)

// Robots that hear each other never touch, and all get through.
func TestRandomTraffic(t *testing.T) { eachSeed(t, max(*seeds/2, 1), crowd) }

func trafficOptions(floor travel.Floor, robots []mission.Robot) Options {
	return Options{
		Floor: floor, Robots: robots, Tick: 100 * time.Millisecond,
		Traffic: &traffic.Config{Radius: travel.DefaultRobotRadius, Margin: traffic.DefaultMargin},
		Member: team.Config{
			Objective: mission.Max, Rule: mission.MaxPath, TeamSize: len(robots), TeamTimeout: team.DefaultTeamTimeout,
			PeerTimeout: team.DefaultPeerTimeout, RoundsPerExchange: team.DefaultRoundsPerExchange, Durable: true,
		},
	}
}

func crowd(seed uint64, log io.Writer) error {
	d := dice{rand.New(rand.NewPCG(seed, 3))}
	robots := 2 + d.IntN(4)
	site := d.site(robots)
	floor, err := site.floor()
	if err != nil {
		return err
	}
	m := site.mission(d, floor, robots)
	o := trafficOptions(floor, m.Robots)
	o.Seed, o.Log, o.NoPaths = seed, log, d.oneIn(4)
	o.Member.Search.Work = 50 * int64(seed%2)
	o.Faults = Faults{
		Loss: sometimes(d, 0.4), Delay: sometimes(d, 300*time.Millisecond), Jitter: sometimes(d, 500*time.Millisecond),
		Duplicates: sometimes(d, 0.3), Think: sometimes(d, 100*time.Millisecond),
		Stray: sometimes(d, 0.07), Mislocation: sometimes(d, 0.03), Shortfall: sometimes(d, 0.25),
		TurnTime: sometimes(d, 3*time.Second), StopTime: sometimes(d, 200*time.Millisecond),
	}
	w, unequal := New(o), d.oneIn(3)
	s := storm{d, w, m.Jobs}
	s.say("%s %.1f, with %+v", site.kind, site.free, o.Faults)
	for _, h := range w.Hosts {
		h.Skew, h.Drift = d.upTo(2*time.Hour), (d.Float64()-0.5)/10
		if unequal {
			h.Radius = d.between(0.1, travel.DefaultRobotRadius)
		}
		h.Start()
		h.Hear(team.Order{Jobs: m.Jobs})
	}
	if log != nil {
		s.narrate()
	}

	const stormy = 30 * time.Second
	if d.oneIn(2) {
		for range d.IntN(4) {
			w.After(d.upTo(stormy), s.obstruct)
		}
		if err := errors.Join(w.Run(stormy+15*time.Second), s.calm()); err != nil {
			return fmt.Errorf("seed %d: %w\n%s", seed, err, describe(w))
		}
	}
	if err := w.RunUntil(15*time.Minute, func() bool { return arrived(w) }); err != nil {
		return fmt.Errorf("seed %d, %s: the mission did not end: %w\n%s", seed, site.kind, err, describe(w))
	}
	for _, t := range m.Jobs {
		if !slices.ContainsFunc(w.Visits, func(v Visit) bool { return v.Job == t.ID }) {
			return fmt.Errorf("seed %d, %s: nobody visited %s\n%s", seed, site.kind, t.ID, describe(w))
		}
	}
	return w.Audit()
}

// arrived reports whether all targets have ended, and no robot is kept from its home.
func arrived(w *World) bool {
	return !slices.ContainsFunc(w.Running(), func(h *Host) bool {
		l := h.Robot.Member.Ledger()
		return l.Count() == 0 || l.CountOpen() > 0 || hindrance(h) != ""
	}) && w.Finished()
}

// obstruct makes a robot an obstacle, or cuts it off, for up to 15 s.
func (s storm) obstruct() {
	h, kind, span := s.someone(), s.IntN(5), s.upTo(15*time.Second)
	s.say("obstruction %d by %s for %v", kind, h.Body.Name, span)
	cut := func(cut bool) {
		for _, other := range s.w.Hosts {
			s.w.Cut(h, other, cut)
			s.w.Cut(other, h, cut && kind == 3)
		}
	}
	switch kind {
	case 0:
		h.Crash()
		s.w.After(span, h.Start)
	case 1:
		h.Order(team.Order{Command: team.Pause}, nil)
	case 2:
		h.Order(team.Order{Command: team.Withdraw, Robot: h.Body.Name}, nil)
	default:
		cut(true)
		s.w.After(span, func() { cut(false) })
	}
}

// narrate logs where the robots are and what they do, once a second.
func (s storm) narrate() {
	var b strings.Builder
	for _, h := range s.w.Running() {
		fmt.Fprintf(&b, "| %s %.2f %s ", h.Body.Name, h.Base.At, h.Robot.Activity())
	}
	s.say("%s", &b)
	s.w.After(time.Second, s.narrate)
}
