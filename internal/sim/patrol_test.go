package sim

import (
	"cmp"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
	"time"

	"auction_routing/internal/bidder"
	"auction_routing/internal/mission"
	"auction_routing/internal/mission/missiontest"
	"auction_routing/internal/planner"
	"auction_routing/internal/planner/search"
	"auction_routing/internal/robot"
	"auction_routing/internal/team"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/team/traffic"
	"auction_routing/internal/travel"
)

var (
	patrolSeeds = flag.Uint64("patrols", 2, "how many missions TestPatrolsKeepTheirPeriod plays")
	days        = flag.Float64("days", 0.1, "how long TestRoundTheClock and TestTwoChargersServeFiveRobots run")
)

// gaps returns the time from each visit of a job to its next, in periods. The start counts as a visit only if it is long ago, like the end.
func gaps(w *World, jobs []mission.Job) (all []float64) {
	for _, job := range jobs {
		var last time.Duration
		for _, v := range w.Visits {
			if v.Job == job.ID && v.Last {
				if gap := (v.Began - last).Seconds() / job.Every.Seconds(); last != 0 || gap > 1 {
					all = append(all, gap)
				}
				last = v.Began
			}
		}
		if gap := (w.Now - last).Seconds() / job.Every.Seconds(); gap > 1 {
			all = append(all, gap)
		}
	}
	slices.Sort(all)
	return all
}

func shareWithin(gaps []float64, limit float64) float64 {
	n, _ := slices.BinarySearch(gaps, limit)
	return float64(n) / float64(len(gaps))
}

// Four robots have 40 places, and a period of one and a half times their best closed tours.
func TestPatrolsKeepTheirPeriod(t *testing.T) {
	for seed := range *patrolSeeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			m := missiontest.Random(seed, missiontest.Shape{Robots: 4, Targets: 40, Side: 40, Dock: seed%4 == 3})
			closed := mission.Mission{Robots: slices.Clone(m.Robots), Jobs: m.Jobs}
			for i := range closed.Robots {
				closed.Robots[i].Home = &m.Robots[i].At
			}
			p := planner.New(&closed, travel.Open{})
			best := p.Plan(search.Improve(t.Context(), p, mission.Max, bidder.Auction(p, mission.MaxPath).Routes, search.Options{Work: 200_000}))
			period := mission.CostOf(1.5 * best.Value(mission.Max))
			if seed%2 == 1 {
				m.Robots = closed.Robots
			}
			for i := range m.Jobs {
				m.Jobs[i].Every = period
			}

			w := teamWorld(mission.Rules[seed/4%3], m.Robots)
			w.Seed, w.Member.Search.Work, w.Traffic = seed, 10_000, &traffic.Config{Radius: travel.DefaultRobotRadius, Margin: traffic.DefaultMargin}
			w = New(w.Options)
			w.Trust()
			for _, h := range w.Hosts {
				h.Start()
			}
			w.Hosts[0].send(m.Jobs...)
			must(t, w, w.Run(20*period.Duration()))
			all := gaps(w, m.Jobs)
			t.Logf("%d gaps, from %.2f to %.2f periods; %.1f%% within one", len(all), all[0], all[len(all)-1], 100*shareWithin(all, 1))
			if all[0] < 0.5 || all[len(all)-1] > 1.25 || shareWithin(all, 1) < 0.95 {
				t.Error("the patrol is too uneven")
			}
		})
	}
}

func TestAPatrolOutlivesFailuresAndShowsWhenItIsOverdue(t *testing.T) {
	w := carriers(nil, at(0, 0))
	h, gate := w.Hosts[0], mission.Target("gate", at(5, 0))
	gate.Every = 60 * mission.Second
	h.Base.Blocked = []mission.Point{at(5, 0)}
	h.send(gate)
	must(t, w, w.Run(50*time.Second))
	if j := h.job("gate"); j.Overdue || j.Rounds == 0 {
		t.Fatalf("after a failure: %+v", j)
	}
	must(t, w, w.RunUntil(15*time.Second, func() bool { return h.job("gate").Overdue }))
	h.Base.Blocked = nil
	must(t, w, w.RunUntil(2*time.Minute, func() bool { return len(w.Visits) == 2 }))
	if h.job("gate").Overdue {
		t.Error("it is still overdue")
	}
	h.Order(team.Order{Command: team.Cancel, IDs: []string{"gate"}}, nil)
	wantHistory(t, w, "r0 visit gate, r0 visit gate")
}

// removeFailedLoads is an operator who clears up after failed dropoffs.
func (h *Host) removeFailedLoads() {
	for _, load := range h.Robot.Member.Status().Loads {
		if h.job(load.ID).State == "failed" {
			h.Order(team.Order{Command: team.Settle, IDs: []string{load.ID}, Settlement: ledger.LoadRemoved}, nil)
		}
	}
}

// TestRoundTheClock has four robots with docks patrol and deliver, in traffic, over a poor network and with restarts.
func TestRoundTheClock(t *testing.T) {
	const parts, side = 7, 20
	rng := rand.New(rand.NewPCG(1, 1))
	place := func() mission.Point { return at(3+side*rng.Float64(), side*rng.Float64()) }
	var robots []mission.Robot
	for i := range 4 {
		home := at(stagingOffset, 2*float64(i))
		robots = append(robots, mission.Robot{Name: fmt.Sprint("r", i), At: at(0, home.Y), Yaw: math.Pi, Speed: 0.3, Capacity: 2 * mission.Unit, Home: &home})
	}
	o := teamWorld(mission.MaxPath, robots).Options
	o.Tick, o.Docks, o.ChargeTime, o.Battery = 200*time.Millisecond, true, 40*time.Minute, robot.Battery{Low: 0.2, Charged: 0.9, Runtime: time.Hour}
	o.Member.Durable, o.Member.Search.Work, o.Member.Retention = true, 1000, ledger.Retention{Endings: 64, Receipts: 8, Sources: 64}
	o.Traffic = &traffic.Config{Radius: travel.DefaultRobotRadius, Margin: traffic.DefaultMargin}
	o.Faults = Faults{Loss: 0.1, Delay: 20 * time.Millisecond, Jitter: 50 * time.Millisecond, LegFailures: 0.01, DockFailures: 0.05, Bursts: 0.0002, BurstLength: 15 * time.Second}
	w := New(o)
	w.checks = []checker{&keptApart{}} // the others remember every job
	for _, h := range w.Hosts {
		h.Drift = (rng.Float64() - 0.5) / 1000
		h.Start()
	}
	var patrols []mission.Job
	for i := range 12 {
		patrols = append(patrols, mission.Job{ID: fmt.Sprint("post", i), Stops: []mission.Stop{{At: place(), Dwell: 5 * mission.Second}}, Every: 600 * mission.Second})
	}
	w.Hosts[0].send(patrols...)

	length := time.Duration(*days * 24 * float64(time.Hour))
	var peaks [parts]struct{ heap, journal int }
	sent, delivered, allCharging, emptiest, longest := 0, 0, 0, 1.0, 0.0
	lastSeen := map[string]time.Duration{}
	for minute := 0; w.Now < length; minute++ {
		switch h := w.Running()[rng.IntN(len(w.Running()))]; {
		case minute%4 == 0:
			job := delivery(fmt.Sprint("parcel", sent), place(), place())
			job.Stops[1].Latest = 900 * mission.Second
			h.send(job)
			sent++
		case minute%97 == 1:
			h.Crash()
			w.After(time.Duration(rng.IntN(50))*time.Second, h.Start)
		default:
			h.removeFailedLoads()
		}
		must(t, w, w.Run(time.Minute))
		for _, v := range w.Visits {
			switch v.Kind {
			case mission.Dropoff:
				delivered++
			case mission.Visit:
				lastSeen[v.Job] = v.Began
			default:
			}
		}
		for _, job := range patrols {
			longest = max(longest, (w.Now-lastSeen[job.ID]).Seconds()/job.Every.Seconds())
		}
		w.Visits = nil
		emptiest = min(emptiest, slices.MinFunc(w.Hosts, func(a, b *Host) int { return cmp.Compare(a.Base.Charge, b.Base.Charge) }).Base.Charge)
		if !slices.ContainsFunc(w.Running(), func(h *Host) bool { return !h.Robot.Charging() }) {
			allCharging++
		}
		if minute%10 == 0 && w.Now < length {
			var memory runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&memory)
			p := &peaks[w.Now*parts/length]
			p.heap, p.journal = max(p.heap, int(memory.HeapAlloc)), max(p.journal, w.Hosts[0].JournalBytes())
		}
	}
	t.Logf("%d of %d delivered; emptiest battery %.0f%%; longest gap %.2f periods; %d contacts; bytes by part %v", delivered, sent, 100*emptiest, longest, w.Contacts, peaks)
	if delivered < sent*9/10 || allCharging > 0 || emptiest < 0.1 || longest > 2.5 {
		t.Errorf("the team did not keep up; all were charging in %d minutes", allCharging)
	}
	if first, last := peaks[0], peaks[parts-1]; *days >= parts && (last.heap > first.heap*12/10 || last.journal > first.journal*12/10) {
		t.Errorf("memory grew from %+v to %+v", first, last)
	}
}

func TestAPatrolPutsNoJobOffForEver(t *testing.T) {
	for _, rule := range mission.Rules[:3] {
		for metres, limit := range map[float64]time.Duration{18: 2 * time.Minute, 100: 20 * time.Minute} {
			w := carriers(func(w *World) { w.Member.Objective, w.Member.Rule = rule.Objective(), rule }, at(0, 0))
			gate := mission.Target("gate", at(1, 0))
			gate.Every, gate.Priority = 60*mission.Second, 1
			w.Hosts[0].send(gate, delivery("parcel", at(2, 0), at(metres, 0)))
			if err := w.RunUntil(limit, func() bool { return w.Hosts[0].job("parcel").State == "done" }); err != nil {
				t.Errorf("%s, %v m: %v: %s", rule, metres, err, history(w))
			}
		}
	}
}
