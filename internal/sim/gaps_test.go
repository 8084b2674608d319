package sim

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team"
	"auction_routing/internal/travel"
)

// part cuts all links between the first so many robots and the others.
func part(w *World, first int) {
	for _, a := range w.Hosts[:first] {
		for _, b := range w.Hosts[first:] {
			w.Cut(a, b, true)
			w.Cut(b, a, true)
		}
	}
}

func TestARobotCrossesADeadSpotAndThenKnowsIt(t *testing.T) {
	w := crew(t, nil, at(0, 9), at(2, 9), at(0, 0))
	w.Faults.Shortfall = 0.25
	w.DeadSpots = []travel.Area{travel.Box(at(4, -3), at(14, 3))}
	r3 := w.Hosts[2]
	send(w, errand("beyond", at(18, 0), "r3"))
	until(t, w, "r3 to turn round", func() bool { return r3.Robot.Activity() == "driving back to where it last heard its team" })
	finish(t, w, "beyond")

	began := w.Now
	send(w, errand("back", at(0, 0), "r3"))
	finish(t, w, "back")
	if took := w.Now - began; took > 40*time.Second {
		t.Errorf("the 18 m back took %v", took)
	}
}

func TestAStopInADeadSpotIsMadeAndLeft(t *testing.T) {
	for _, robots := range []int{2, 3} {
		for _, name := range []string{"r1", "r2"} {
			w := crew(t, nil, []mission.Point{at(0, 0), at(0, 2), at(0, 9)}[:robots]...)
			w.DeadSpots = []travel.Area{travel.Box(at(4, -5), at(14, 5))}
			send(w, errand("inside", at(10, 1), name))
			until(t, w, name+" to come out", func() bool { return len(w.Visits) > 0 && !w.inDeadSpot(w.Host(name)) })
			finish(t, w, "inside")
		}
	}
}

func TestOnlyTheGreaterSideOfASplitDrivesOn(t *testing.T) {
	for _, c := range []struct {
		robots, first int
		moves         []bool
	}{
		{2, 1, []bool{true, false}},
		{3, 1, []bool{false, true, true}},
		{4, 2, []bool{true, true, false, false}},
		{5, 2, []bool{false, false, true, true, true}},
	} {
		var places []mission.Point
		var jobs []mission.Job
		for i := range c.robots { // their ways all cross
			places = append(places, at(0, 4*float64(i)))
			jobs = append(jobs, errand(fmt.Sprint("t", i+1), at(40, -4*float64(i)), fmt.Sprint("r", i+1)))
		}
		w := crew(t, nil, places...)
		send(w, jobs...)
		must(t, w, w.Run(5*time.Second))
		part(w, c.first)
		must(t, w, w.Run(3*time.Minute))
		for i, h := range w.Hosts {
			waits := strings.HasPrefix(h.Robot.Activity(), "waiting for word from r") && strings.Contains(hindrance(h), "cannot agree")
			if arrived := visitsTo(w, jobs[i].ID) > 0; arrived != c.moves[i] || waits == arrived {
				t.Errorf("of %d robots, %s is at %.1f and %s", c.robots, h.Body.Name, h.Base.At, h.Robot.Activity())
			}
		}
		w.Heal()
		finish(t, w, "t1", "t2")
	}
}

func TestTheSecondOfTwoGoesOnOnceTheFirstHasLeftOrIsWithdrawn(t *testing.T) {
	for _, saysGoodbye := range []bool{true, false} {
		w := crew(t, nil, at(10, 0), at(0, 0))
		r1, r2 := w.Hosts[0], w.Hosts[1]
		send(w, errand("far", at(20, 0), "r2"))
		must(t, w, w.Run(3*time.Second))
		if saysGoodbye {
			r1.Leave()
		} else {
			r1.Crash()
			until(t, w, "r2 to ask", func() bool { return strings.Contains(hindrance(r2), "run `fleet withdraw r1`") })
			r2.Order(team.Order{Command: team.Withdraw, Robot: "r1"}, nil)
		}
		finish(t, w, "far")
	}
}

func TestARobotThatJoinsTheLesserSideDoesNotTipIt(t *testing.T) {
	w := crew(t, nil, at(0, 0), at(0, 4), at(0, 8), at(0, -4))
	w.Member.TeamSize = 0
	for _, h := range w.Hosts[:3] {
		h.Start()
	}
	must(t, w, w.Run(5*time.Second))
	r1, r4 := w.Hosts[0], w.Hosts[3]
	for _, a := range []*Host{r1, r4} {
		for _, b := range w.Hosts[1:3] {
			w.Cut(a, b, true)
			w.Cut(b, a, true)
		}
	}
	must(t, w, w.Run(15*time.Second))
	send(w, errand("a", at(9, 0), "r1"), errand("b", at(9, -4), "r4"))
	must(t, w, w.Run(time.Minute))
	if len(w.Visits) > 0 || r1.Base.Metres > 0 {
		t.Errorf("visits: %v", w.Visits)
	}
}

func TestWithStopWhenCutOffEvenTheFirstOfTwoStands(t *testing.T) {
	w := crew(t, nil, at(0, 0), at(0, 50))
	w.Traffic.StopsAlone = true
	r1 := w.Hosts[0]
	send(w, errand("far", at(40, 0), "r1"))
	must(t, w, w.Run(5*time.Second))
	part(w, 1)
	must(t, w, w.Run(15*time.Second))
	before := r1.Base.Metres
	must(t, w, w.Run(2*time.Minute))
	if r1.Base.Metres > before || hindrance(r1) == "" {
		t.Errorf("it has driven %.1f m, and says %q", r1.Base.Metres-before, hindrance(r1))
	}
	w.Heal()
	finish(t, w, "far")
}
