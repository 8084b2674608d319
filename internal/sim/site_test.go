package sim

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/robot"
	"auction_routing/internal/team"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/travel"
)

// charger returns one whose dock is at x = 0.3, by the left wall of every layout here.
func charger(name string, y float64) mission.Place {
	return mission.Place{Name: name, At: at(0.3+stagingOffset, y), Yaw: new(math.Pi)}
}

// onSite returns a running team with the node's defaults, which has been sent the site. tune may be nil.
func onSite(t *testing.T, s *layout, site mission.Site, tune func(*Options), starts ...mission.Point) *World {
	t.Helper()
	floor, err := s.floor()
	if err != nil {
		t.Fatal(err)
	}
	o := usersDefaults()
	o.Floor, o.Chargers, o.Runtime, o.ChargeTime = floor, site.Chargers, 2*time.Hour, 30*time.Minute
	o.Member.TeamSize, o.Faults = len(starts), Faults{Delay: 10 * time.Millisecond}
	for i, p := range starts {
		o.Robots = append(o.Robots, mission.Robot{Name: fmt.Sprint("r", i), At: p, Yaw: math.Pi, Speed: 0.3, Capacity: mission.Unit})
	}
	if tune != nil {
		tune(&o)
	}
	w := New(o)
	for _, h := range w.Hosts {
		h.Start()
	}
	if answer := give(t, w.Hosts[0], team.Order{Site: site}); answer.Err != nil {
		t.Fatal(answer.Err)
	}
	return w
}

func visit(id, place string) mission.Job {
	return mission.Job{ID: id, Stops: []mission.Stop{{Place: place}}}
}

func onCharger(h *Host, name string) func() bool {
	return func() bool { return h.Base.On != nil && h.Base.On.ID == name }
}

func says(h *Host, words string) func() bool {
	return func() bool { return strings.Contains(hindrance(h), words) }
}

var hall = layout{free: [][4]float64{{0, 0, 10, 6}}}

// TestTwoChargersServeFiveRobots sends 15 deliveries an hour, for four hours or for -days.
func TestTwoChargersServeFiveRobots(t *testing.T) {
	t.Parallel()
	const parts = 7
	site := mission.Site{Chargers: []mission.Place{charger("c1", 3.5), charger("c2", 5.5)}}
	for i, p := range []mission.Point{at(2, 1), at(2, 8), at(7, 1), at(9, 3), at(9, 6), at(7, 8)} {
		site.Places = append(site.Places, mission.Place{Name: fmt.Sprint("Ward ", i+1), At: p})
	}
	w := onSite(t, &twoDoors, site, func(o *Options) {
		o.Tick, o.Battery.Runtime, o.Faults.Loss = 500*time.Millisecond, o.Runtime, 0.1
		o.Member.Retention = ledger.Retention{Endings: 64, Receipts: 8, Sources: 64} // so that what is kept is full after the first hours
	}, at(3, 2), at(3, 3), at(3, 4), at(3, 5), at(3, 6))
	w.checks = slices.DeleteFunc(w.checks, func(c checker) bool { // the others remember every job
		_, apart := c.(*keptApart)
		_, charge := c.(*charged)
		return !apart && !charge
	})

	rng := rand.New(rand.NewPCG(1, 1))
	length := max(4*time.Hour, time.Duration(*days*24*float64(time.Hour)))
	var peaks [parts]struct{ heap, journal int }
	sent, delivered := 0, 0
	count := func() bool {
		for _, v := range w.Visits {
			if v.Last {
				delivered++
			}
		}
		w.Visits = nil
		return delivered == sent
	}
	for ; time.Duration(sent)*4*time.Minute < length; count() {
		wards := rng.Perm(len(site.Places))
		job := delivery(fmt.Sprint("order", sent), mission.Point{}, mission.Point{})
		for i := range job.Stops {
			job.Stops[i] = mission.Stop{Place: site.Places[wards[i]].Name, Dwell: 20 * mission.Second}
		}
		w.Hosts[rng.IntN(len(w.Hosts))].send(job)
		p := &peaks[time.Duration(sent)*4*time.Minute*parts/length]
		sent++
		must(t, w, w.Run(4*time.Minute))
		var memory runtime.MemStats
		if *days >= parts {
			runtime.GC()
			runtime.ReadMemStats(&memory)
		}
		p.heap, p.journal = max(p.heap, int(memory.HeapAlloc)), max(p.journal, w.Hosts[0].JournalBytes())
	}
	until(t, w, "the last delivery", count)
	lowest := 1.0
	for _, h := range w.Hosts {
		lowest = min(lowest, h.Base.LowestCharge)
	}
	t.Logf("%d delivered; emptiest battery %.0f%%; bytes by part %v", delivered, 100*lowest, peaks)
	if lowest < 0.1 {
		t.Error("a battery fell below 10%")
	}
	if first, last := peaks[0], peaks[parts-1]; *days >= parts && (last.heap > first.heap*12/10 || last.journal > first.journal*12/10) {
		t.Errorf("memory grew from %+v to %+v", first, last)
	}
}

func TestAFullRobotLeavesItsChargerToAnEmptyOne(t *testing.T) {
	for name, tune := range map[string]func(*Options){
		"Nav2":        nil,
		"backwards":   func(o *Options) { o.Backwards, o.Robots[0].Yaw, o.Chargers[0].Yaw = true, 0, new(0.0) },
		"TurtleBot 4": func(o *Options) { o.TurtleBot4 = true },
	} {
		t.Run(name, func(t *testing.T) {
			site := mission.Site{Chargers: []mission.Place{charger("c1", 3)}, Parking: []mission.Place{{Name: "p1", At: at(5, 5)}}}
			w := onSite(t, &hall, site, tune, at(0.3, 3), at(8, 1))
			full, empty := w.Hosts[0], w.Hosts[1]
			until(t, w, "the first robot to be on the dock", onCharger(full, "c1"))
			empty.Base.Charge = 0.15
			until(t, w, "them to change places", func() bool { return onCharger(empty, "c1")() && travel.Apart(full.Base.At, at(5, 5)) < 0.3 })
		})
	}
}

func TestTwoRobotsThatShareAHomeTakeTurnsOnItsDock(t *testing.T) {
	w := row(2, 3, true)
	for _, h := range w.Hosts {
		h.Crash()
	}
	full, empty := w.Hosts[0], w.Hosts[1]
	empty.Body.Home, empty.Base.OwnDock, empty.Base.Charge = full.Body.Home, full.Base.OwnDock, 0.15
	empty.Carry(at(4, 2))
	for _, h := range w.Hosts {
		h.Start()
	}
	until(t, w, "the empty one to dock", func() bool { return empty.Base.On != nil && full.Base.On == nil })
}

func TestARobotTriesTheNextChargerIfDockingFails(t *testing.T) {
	w := onSite(t, &hall, mission.Site{Chargers: []mission.Place{charger("near", 1), charger("far", 5)}}, nil, at(3, 1))
	h := w.Hosts[0]
	w.building.Docks[0].Dead, h.Base.Charge = true, 0.15
	until(t, w, "it to dock at the other", onCharger(h, "far"))
}

func TestNobodyRunsFlatInSilence(t *testing.T) {
	site := mission.Site{Chargers: []mission.Place{charger("c1", 1.5)}}
	w := onSite(t, &twoRooms, site, nil, at(8, 1.5))
	give(t, w.Hosts[0], team.Order{Closures: []mission.Closure{{ID: "works", Area: travel.Box(at(4, 0), at(5, 3))}}})
	w.Hosts[0].Base.Charge = 0.15
	until(t, w, "the problem", says(w.Hosts[0], "r0 has a low battery, and no way to a charger"))
	give(t, w.Hosts[0], team.Order{Command: team.Reopen, IDs: []string{"works"}})
	until(t, w, "it to dock", onCharger(w.Hosts[0], "c1"))

	w = onSite(t, &twoRooms, site, nil, at(8, 1.5))
	job := delivery("parcel", at(8, 2.5), at(7, 0.5))
	job.Stops[1].Dwell = 60 * mission.Second
	w.Hosts[0].send(job)
	until(t, w, "the pickup", visited(w, 1))
	w.Hosts[0].Base.Charge = 0.15
	until(t, w, "the problem", says(w.Hosts[0], "r0 has a low battery, and a load aboard"))
}

func TestARobotTakesNoJobThatItsChargeIsTooLowFor(t *testing.T) {
	site := mission.Site{Chargers: []mission.Place{charger("c1", 3)}}
	w := onSite(t, &hall, site, func(o *Options) { o.Battery.Runtime = o.Runtime }, at(3, 3))
	h := w.Hosts[0]
	h.Base.Charge = 0.3
	must(t, w, w.Run(2*time.Second))
	long := mission.Target("long", at(9, 3))
	long.Stops[0].Dwell = 3600 * mission.Second
	h.send(long)
	must(t, w, w.RunUntil(2*time.Hour, visited(w, 1)))
	if h.Base.LowestCharge < robot.DefaultBattery.Low {
		t.Errorf("its charge fell to %.2f", h.Base.LowestCharge)
	}
}

func TestAJobDoesNotWaitForAChargeIfALoadTakesItsRoom(t *testing.T) {
	w := onSite(t, &hall, mission.Site{}, func(o *Options) { o.Battery.Runtime = o.Runtime }, at(3, 3))
	h := w.Hosts[0]
	h.Base.Charge = 0.6
	h.send(delivery("first", at(4, 3), at(9, 3)))
	until(t, w, "the pickup", visited(w, 1))
	give(t, h, team.Order{Command: team.Cancel, IDs: []string{"first"}})
	h.send(delivery("second", at(4, 4), at(9, 4)))
	must(t, w, w.Run(time.Minute))
	if job := h.job("second"); job.Reason != string(mission.LeftOut) {
		t.Errorf("the second job is %+v", job)
	}
}

func TestIdleRobotsParkAtSpotsOfTheirOwnAndNeverInAPassage(t *testing.T) {
	site := mission.Site{
		Places:  []mission.Place{{Name: "Desk", At: at(8, 1.5)}},
		Parking: []mission.Place{{Name: "corridor", At: at(5, 1.5)}, {Name: "p1", At: at(0.6, 0.6)}, {Name: "p2", At: at(0.6, 2.4)}},
	}
	w := onSite(t, &twoRooms, site, nil, at(7, 0.6), at(7, 2.4))
	w.Hosts[0].send(visit("a", " DESK"))
	until(t, w, "both to park", func() bool {
		return !slices.ContainsFunc(site.Parking[1:], func(p mission.Place) bool {
			return !slices.ContainsFunc(w.Hosts, func(h *Host) bool { return travel.Apart(h.Base.At, p.At) < 0.3 })
		})
	})
}

func TestARobotWhoseHomeCannotBeReachedWorksAndParksElsewhere(t *testing.T) {
	apart := layout{free: [][4]float64{{0, 0, 3, 3}, {4, 0, 10, 3}}}
	site := mission.Site{Parking: []mission.Place{{Name: "p1", At: at(5, 2.3)}}}
	w := onSite(t, &apart, site, func(o *Options) { o.Robots[0].Home = new(at(1, 1)) }, at(6, 1))
	w.Hosts[0].send(errand("a", at(9, 1)))
	until(t, w, "it to work and park", func() bool { return len(w.Visits) == 1 && travel.Apart(w.Hosts[0].Base.At, at(5, 2.3)) < 0.3 })
}

func TestAStopGoesWhereItsPlaceHasMoved(t *testing.T) {
	w := onSite(t, &hall, mission.Site{Places: []mission.Place{{Name: "Desk", At: at(9, 1)}}}, nil, at(1, 3), at(1, 5))
	w.Hosts[0].send(visit("a", "desk"))
	until(t, w, "a robot to be under way", func() bool { return w.Hosts[0].Base.Metres > 2 })
	give(t, w.Hosts[1], team.Order{Site: mission.Site{Places: []mission.Place{{Name: "Desk", At: at(9, 5)}}}})
	until(t, w, "the visit", visited(w, 1))
	if got := w.Host(w.Visits[0].Robot).Base.At; travel.Apart(got, at(9, 5)) > 0.3 {
		t.Errorf("it was made at %.2f", got)
	}
}

func TestAJobInAClosedAreaWaitsUntilThatOpens(t *testing.T) {
	w := onSite(t, &twoDoors, mission.Site{Places: []mission.Place{{Name: "Door", At: at(5.1, 1.5)}}}, nil, at(1, 1.5))
	h := w.Hosts[0]
	cleaning := mission.Closure{ID: "cleaning", Area: travel.Box(at(4.5, 0.5), at(5.7, 2.5)), Latest: 300 * mission.Second}
	give(t, h, team.Order{Closures: []mission.Closure{cleaning}, Jobs: []mission.Job{visit("inside", "Door"), errand("beyond", at(9, 1.5))}})
	until(t, w, "it to drive round", visited(w, 1))
	if h.Base.Metres < 14 || h.job("inside").Reason != string(mission.Closed) || hindrance(h) != "" {
		t.Errorf("after %.1f m, with the problem %q, the job inside is %+v", h.Base.Metres, hindrance(h), h.job("inside"))
	}
	until(t, w, "the job inside", visited(w, 2))
	if began := w.Visits[1].Began; began < 300*time.Second || began > 330*time.Second {
		t.Errorf("it was done at %v", began)
	}
}

func TestARobotLeavesAnAreaThatCloses(t *testing.T) {
	for name, c := range map[string]struct {
		start mission.Point
		area  []mission.Point
		late  time.Duration
	}{
		"in time, if that is near": {at(2, 4), travel.Box(at(1.5, 3.5), at(2.5, 4.5)), 0},
		"round a corner":           {at(5.7, 4.5), travel.Box(at(4, 0), at(11, 9)), 40 * time.Second},
		"through its other piece":  {at(5.7, 4.5), []mission.Point{at(4, 0), at(11, 0), at(11, 9), at(4, 9), at(4, 6), at(4.5, 4.5), at(4, 3)}, 40 * time.Second},
	} {
		for _, working := range []bool{false, true} {
			t.Run(fmt.Sprint(name, working), func(t *testing.T) {
				w := onSite(t, &twoDoors, mission.Site{Places: []mission.Place{}}, nil, c.start, at(1, 8))
				h, order := w.Hosts[0], team.Order{Closures: []mission.Closure{{ID: "cleaning", Area: c.area, Earliest: 60 * mission.Second}}}
				if working {
					order.Jobs = []mission.Job{{ID: "later", Robot: "r0", Stops: []mission.Stop{{At: at(1, 1), Earliest: 600 * mission.Second}}}}
				}
				give(t, h, order)
				must(t, w, w.Run(50*time.Second))
				if h.Base.Metres > 0 {
					t.Error("it has left too early")
				}
				must(t, w, w.Run(10*time.Second+c.late))
				if slices.ContainsFunc(travel.Pieces(c.area), func(a travel.Area) bool { return a.Distance(h.Base.At) == 0 }) {
					t.Fatalf("it is still at %.2f: %s", h.Base.At, describe(w))
				}
				if working {
					until(t, w, "its job", visited(w, 1))
				}
			})
		}
	}
}
