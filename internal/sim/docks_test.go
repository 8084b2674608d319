package sim

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/robot"
	"auction_routing/internal/robot/dock"
	"auction_routing/internal/travel"
)

const stagingOffset = dock.Approach

// row returns running robots on a row of docks. Their homes are set only if given is.
func row(robots int, spacing float64, given bool) *World {
	o := usersDefaults()
	o.Floor, o.Docks, o.Runtime, o.ChargeTime = travel.Open{}, true, time.Hour, 40*time.Minute
	o.Faults = Faults{Delay: 10 * time.Millisecond, Shortfall: 0.25}
	for i := range robots {
		body := mission.Robot{Name: fmt.Sprint("r", i), At: at(0, spacing*float64(i)), Yaw: math.Pi, Speed: 0.3}
		if given {
			body.Home = new(at(stagingOffset, body.At.Y))
		}
		o.Robots = append(o.Robots, body)
	}
	w := New(o)
	for _, h := range w.Hosts {
		h.Start()
	}
	return w
}

func allDocked(w *World) bool {
	return !slices.ContainsFunc(w.Hosts, func(h *Host) bool { return h.Base.On == nil || h.Robot.Activity() != "docked" })
}

func TestARobotThatIsTakenOffItsDockGoesBack(t *testing.T) {
	for _, to := range []mission.Point{at(3, -2), at(0.5, -0.5)} {
		for _, senses := range []bool{true, false} {
			w := row(2, 1.5, true)
			h := w.Hosts[0]
			h.Base.Charge = 0.15
			w.Hosts[1].send(errand("a", at(5, 5)))
			until(t, w, "both to dock", func() bool { return len(w.Visits) == 1 && allDocked(w) })
			h.Carry(to)
			if senses {
				h.Robot.Docker.Sense(false)
			}
			until(t, w, "it to go back", func() bool { return allDocked(w) })
		}
	}
}

func TestRobotsUseDocksThatStandClose(t *testing.T) {
	for _, spacing := range []float64{0.5, 0.6, 0.7, 0.8} {
		for _, workers := range [][]string{{"r1"}, {"r0", "r1", "r2"}} {
			w := row(3, spacing, true)
			var jobs []mission.Job
			for i, name := range workers {
				jobs = append(jobs, mission.Job{ID: name, Robot: name, Stops: []mission.Stop{{At: at(3, spacing+float64(i))}}})
			}
			w.Hosts[0].send(jobs...)
			until(t, w, fmt.Sprint(workers, " to be back on docks ", spacing, " m apart"), func() bool { return len(w.Visits) == len(jobs) && allDocked(w) })
			if w.Contacts > 0 {
				t.Errorf("%d contacts at %v m", w.Contacts, spacing)
			}
		}
	}
}

func TestARobotWhoseDockGivesNoChargeSaysSo(t *testing.T) {
	w := row(1, 0, true)
	h := w.Hosts[0]
	h.Base.Charge = 0.15
	until(t, w, "it to dock", func() bool { return allDocked(w) })
	h.Base.On.Dead = true
	must(t, w, w.RunUntil(5*time.Minute, func() bool { return strings.Contains(hindrance(h), "its battery is running down") }))
}

func TestARestartMovesNoHome(t *testing.T) {
	restartOnTheWay := func(w *World) *Host {
		h := w.Hosts[0]
		h.send(errand("a", at(10, 0)))
		until(t, w, "it to be under way", func() bool { return h.Base.At.X > 5 })
		h.Crash()
		h.Start()
		give(t, h, resume)
		return h
	}
	w := row(1, 0, false)
	restartOnTheWay(w)
	until(t, w, "it to dock", func() bool { return len(w.Visits) == 1 && allDocked(w) })

	w = carriers(func(w *World) { w.Battery = robot.Battery{Low: 0.2, Charged: 0.8, Runtime: time.Hour} }, at(0, 0))
	h := restartOnTheWay(w)
	wantHistory(t, w, "r0 visit a")
	if h.Base.At != at(0, 0) {
		t.Errorf("it has ended at %v", h.Base.At)
	}
}

// Until its first undocking a robot takes the dock itself for its home. It must not drive there afterwards.
func TestARobotThatStartsLowDocksFromItsStagingPose(t *testing.T) {
	w := row(1, 0, false)
	h := w.Hosts[0]
	h.Base.Charge = 0.15
	until(t, w, "it to undock and dock", func() bool {
		if h.Base.goal != nil && h.Base.At.X < stagingOffset/2 {
			t.Fatalf("Nav2 drives it into its dock, at %.2f", h.Base.At)
		}
		return h.Base.Metres > 0 && allDocked(w)
	})
}

func TestARobotThatRestartsHalfDockedLetsItsNeighbourDock(t *testing.T) {
	w := row(2, 0.6, false)
	r0, r1 := w.Hosts[0], w.Hosts[1]
	r0.send(mission.Job{ID: "a", Robot: "r0", Stops: []mission.Stop{{At: at(3, 0)}}})
	until(t, w, "r0 to be half docked", func() bool { return len(w.Visits) == 1 && r0.Base.move != nil && r0.Base.At.X < 0.5 })
	r0.Crash()
	r0.Carry(r0.Base.At) // the docking server has died with it
	r0.Start()
	must(t, w, w.Run(10*time.Second))
	r1.Carry(at(3, 0.6))
	r1.Base.Charge = 0.15
	until(t, w, "both to dock", func() bool { return allDocked(w) })
}

func TestUndockingTeachesNoPace(t *testing.T) {
	w := row(1, 0, true)
	h := w.Hosts[0]
	h.send(errand("near", at(stagingOffset+0.4, 0)))
	until(t, w, "the visit", func() bool { return len(w.Visits) == 1 })
	pace := h.Robot.Pace()
	if speed, _ := pace.Fit(); speed > h.Base.Speed {
		t.Errorf("it has learnt %.1f m/s from a leg that the docking server drove", speed)
	}
}
