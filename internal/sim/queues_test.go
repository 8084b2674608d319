package sim

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"auction_routing/internal/mission"
)

// counter is a hall with a dead end on its right, from x = 6 to 10, that takes one robot, at y = 3.
var counter = layout{free: [][4]float64{{0, 0, 6, 6}, {5.9, 2.55, 10, 3.45}}}

// fetch returns a delivery for one robot, from a place in the dead end back to where the robot began.
func fetch(h *Host, x float64) mission.Job {
	stops := []mission.Stop{{At: at(x, 3), Dwell: 20 * mission.Second}, {At: h.Body.At}}
	return mission.Job{ID: h.Body.Name, Delivery: true, Load: mission.Unit, Stops: stops, Robot: h.Body.Name}
}

func atTheCounter(t *testing.T) *World {
	t.Helper()
	w := crew(t, &counter, at(3, 3), at(2, 2), at(1, 4), at(0.5, 0.5))
	for _, h := range w.Hosts {
		h.Body.Capacity = mission.Unit
	}
	return w
}

// served returns the robots that have picked their loads up, in order.
func served(w *World) (robots []string) {
	for _, v := range w.Visits {
		if v.Kind == mission.Pickup {
			robots = append(robots, v.Robot)
		}
	}
	return robots
}

func TestOneRobotAtATimeUsesADeadEnd(t *testing.T) {
	for _, spread := range []float64{0, 0.9} { // at one stop, or each a little deeper in
		w := atTheCounter(t)
		var jobs []mission.Job
		for i, h := range w.Hosts {
			jobs = append(jobs, fetch(h, 9.5-spread*float64(3-i)))
		}
		send(w, jobs...)
		queued := false
		until(t, w, "the end", func() bool {
			inside := slices.DeleteFunc(w.Running(), func(h *Host) bool { return h.Base.At.X < 6.2 })
			if len(inside) > 1 {
				t.Fatalf("with stops %v m apart, %d robots are in the dead end\n%s", spread, len(inside), describe(w))
			}
			for _, h := range w.Hosts {
				queued = queued || strings.HasPrefix(h.Robot.Activity(), fmt.Sprintf("waiting for its turn at the pickup of %q, after r", h.Body.Name))
			}
			return arrived(w)
		})
		if !queued || w.Contacts > 0 {
			t.Errorf("a robot has shown the queue: %v; contacts: %d", queued, w.Contacts)
		}
	}
}

func TestAnUrgentJobGoesAheadInTheQueue(t *testing.T) {
	for priority, place := range []int{3, 1} {
		w := atTheCounter(t)
		send(w, fetch(w.Hosts[0], 9.5), fetch(w.Hosts[1], 9.5), fetch(w.Hosts[2], 9.5))
		must(t, w, w.Run(12*time.Second))
		last := fetch(w.Hosts[3], 9.5)
		last.Priority = int32(priority)
		send(w, last)
		finish(t, w)
		if order := served(w); slices.Index(order, "r4") != place {
			t.Errorf("with priority %d for r4 the order is %s", priority, order)
		}
	}
}

func TestAPlanAllowsForTheQueueAndSaysWhatWillBeLate(t *testing.T) {
	w := crew(t, nil, at(0, 0), at(0, 2), at(0, 4))
	var jobs []mission.Job
	for _, h := range w.Hosts {
		h.Body.Capacity = mission.Unit
		stops := []mission.Stop{{At: at(5, 2), Dwell: 60 * mission.Second}, {At: at(20, h.Body.At.Y), Latest: 130 * mission.Second}}
		jobs = append(jobs, mission.Job{ID: h.Body.Name, Delivery: true, Load: mission.Unit, Stops: stops})
	}
	send(w, jobs...)
	finish(t, w)
	if planned := w.First.Plan.Value(mission.Max); planned < 0.95*w.Now.Seconds() || planned > 1.05*w.Now.Seconds() {
		t.Errorf("the plan is for %.0f s, and the run takes %v", planned, w.Now)
	}
	for _, job := range w.First.Jobs {
		late := slices.ContainsFunc(w.Visits, func(v Visit) bool { return v.Job == job.ID && v.Late })
		if job.Late != late || late == (job.ID == w.Visits[0].Job) {
			t.Errorf("%s was foreseen to be late: %v, and is: %v", job.ID, job.Late, late)
		}
	}
}

func TestARobotDoesOtherWorkRatherThanQueueForLong(t *testing.T) {
	w := crew(t, nil, at(3, 0), at(-3, 0))
	long, short := errand("long", at(5, 0), "r1"), errand("short", at(5, 0), "r2")
	long.Stops[0].Dwell, short.Stops[0].Dwell = 100*mission.Second, 5*mission.Second
	send(w, long, short, errand("other", at(20, 0), "r2"))
	finish(t, w, "long", "short", "other")
	if w.Visits[0].Job != "other" || w.Now > 2*time.Minute {
		t.Errorf("the visits are %v", w.Visits)
	}
}
