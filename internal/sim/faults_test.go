package sim

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"auction_routing/internal/files/journal"
	"auction_routing/internal/mission"
	"auction_routing/internal/team"
	"auction_routing/internal/team/ledger"
)

func at(x, y float64) mission.Point { return mission.Point{X: x, Y: y} }

func openIDs(h *Host) []string { return slices.Sorted(maps.Keys(openTargets(h))) }

func visitsTo(w *World, id string) (n int) {
	for _, v := range w.Visits {
		if v.Job == id {
			n++
		}
	}
	return n
}

// isolate cuts some robots off from the rest.
func isolate(w *World, side ...*Host) {
	for _, a := range side {
		for _, b := range w.Hosts {
			w.Cut(a, b, !slices.Contains(side, b))
			w.Cut(b, a, !slices.Contains(side, b))
		}
	}
}

// forgetful returns durable robots, all switched off, that remember only a few endings.
func forgetful(robots ...mission.Robot) *World {
	w := teamWorld(mission.MaxPath, robots)
	w.Member.Durable, w.Member.TeamSize, w.Member.Retention = true, 0, ledger.Retention{Endings: 5, Receipts: 5, Sources: 12}
	return w
}

// churn ends more targets and messages at h than a forgetful ledger remembers.
// Nobody can serve them, so nobody moves.
func churn(t *testing.T, w *World, h *Host, prefix string) {
	t.Helper()
	for i := range 20 {
		id := fmt.Sprint(prefix, i)
		h.Hear(team.Order{Jobs: []mission.Job{{ID: id, Stops: []mission.Stop{{}}, Requires: []string{"wings"}}}})
		h.Order(team.Order{Command: team.Cancel, IDs: []string{id}}, nil)
		must(t, w, w.Run(200*time.Millisecond))
	}
}

func TestACancelledTargetStaysSoHoweverLongARobotIsAway(t *testing.T) {
	for _, story := range []string{"one away", "off soon after", "a newcomer", "two away", "from a topic"} {
		t.Run(story, func(t *testing.T) {
			w := forgetful(mission.Robot{Name: "a"}, mission.Robot{Name: "b"}, mission.Robot{Name: "c"})
			a, b, c := w.Hosts[0], w.Hosts[1], w.Hosts[2]
			a.Start()
			c.Start()
			if story != "a newcomer" {
				b.Start()
			}
			a.Order(team.Order{Command: team.Pause}, nil)
			must(t, w, w.Run(5*time.Second))
			order := team.Order{Jobs: []mission.Job{mission.Target("x", at(30, 30))}}
			if story == "from a topic" {
				for _, h := range w.Hosts {
					h.Hear(order)
				}
			} else {
				a.Order(order, nil)
			}
			must(t, w, w.Run(200*time.Millisecond))
			if story != "off soon after" {
				must(t, w, w.Run(10*time.Second))
			}
			if story == "two away" {
				isolate(w, b, c)
				churn(t, w, c, "c")
			} else {
				c.Leave()
				b.Start()
			}
			a.Order(team.Order{Command: team.Cancel, IDs: []string{"x"}}, nil)
			churn(t, w, a, "a")
			if _, known := a.Robot.Member.Ledger().Find("x"); known || len(openIDs(a)) > 0 {
				t.Fatal("the ending is not forgotten yet")
			}
			a.Order(team.Order{Command: team.Resume}, nil)
			w.Heal()
			c.Start()
			must(t, w, w.Run(2*time.Minute))
			if len(w.Visits) > 0 || len(openIDs(c)) > 0 {
				t.Errorf("it came back: %v, %v", w.Visits, openIDs(c))
			}
		})
	}
}

func TestAnOldEndingDoesNotEndAnIDThatIsUsedAgain(t *testing.T) {
	w := forgetful(mission.Robot{Name: "a", Speed: 0.1}, mission.Robot{Name: "b", At: at(50, 0)})
	a, b, order := w.Hosts[0], w.Hosts[1], team.Order{Jobs: []mission.Job{mission.Target("x", at(55, 0))}}
	a.Start()
	b.Start()
	a.Order(order, nil)
	must(t, w, w.RunUntil(time.Minute, w.Finished))
	must(t, w, w.Run(time.Second))
	b.Crash()
	churn(t, w, a, "n")
	a.Order(order, nil)
	must(t, w, w.Run(15*time.Second))
	b.Start()
	must(t, w, w.RunUntil(time.Hour, w.Finished))
	if n := visitsTo(w, "x"); n != 2 {
		t.Errorf("%d visits", n)
	}
}

func TestTeammatesKeepWhatALargeCancelLeaves(t *testing.T) {
	w := plainWorld(mission.MaxPath, true, at(0, 0), at(5, 0), at(0, 5))
	w.Trust()
	a, targets := w.Hosts[0], scatter(rand.New(rand.NewPCG(1, 1)), 0, 4300, 50)
	cancel := team.Order{Command: team.Cancel}
	for i := range targets {
		targets[i].Requires = []string{"wings"}
		if i%43 != 0 {
			cancel.IDs = append(cancel.IDs, targets[i].ID)
		}
	}
	a.Order(team.Order{Jobs: targets}, nil)
	must(t, w, w.RunUntil(time.Minute, func() bool { return a.orders == 0 && w.Settled() }))
	a.Order(cancel, nil)
	must(t, w, w.Run(time.Second))
	a.Crash()
	must(t, w, w.Run(20*time.Second))
	for _, h := range w.Running() {
		if n := len(openIDs(h)); n != 100 {
			t.Errorf("%s has %d open targets", h.Body.Name, n)
		}
	}
}

// The counters are changed on purpose, with a checksum to match, and then by accident.
func TestNoCounterInAHeartbeatDoesLastingHarm(t *testing.T) {
	for name, change := range map[string]func(*team.Heartbeat, uint64){
		"auction":  func(h *team.Heartbeat, v uint64) { h.Auction = v },
		"digests":  func(h *team.Heartbeat, v uint64) { h.Ledger, h.Targets, h.Team = v, v, v },
		"sequence": func(h *team.Heartbeat, v uint64) { h.Sender.Sequence = v },
	} {
		for _, value := range []uint64{1 << 53, 1 << 62, 1<<63 + 1, math.MaxUint64} {
			w := plainWorld(mission.MaxPath, true, at(0, 0), at(5, 0), at(0, 5))
			a := w.Hosts[0]
			a.Order(team.Order{Jobs: scatter(rand.New(rand.NewPCG(1, 1)), 0, 10, 100)}, nil)
			must(t, w, w.Run(5*time.Second))
			w.Tap = func(h *Host, m team.Message) {
				if beat, ok := m.(*team.Heartbeat); ok && h == w.Hosts[1] {
					w.Tap = nil
					bad := *beat
					bad.Sender.Sequence++
					change(&bad, value)
					team.Seal(&bad)
					a.Robot.Member.Hear(a.uptime(), &bad)
				}
			}
			must(t, w, w.Run(5*time.Second))
			a.Order(team.Order{Jobs: []mission.Job{mission.Target("new", mission.Point{})}}, nil)
			must(t, w, w.RunUntil(time.Hour, func() bool { return a.orders == 0 && w.Finished() && len(a.Robot.Member.Status().Team) == 3 }))
			must(t, w, w.Audit())
			if _, err := journal.Read(&a.disk); err != nil || len(openIDs(a)) > 0 || len(w.Visits) < 11 {
				t.Errorf("%s at %d: %d visits, %v open, journal: %v", name, value, len(w.Visits), openIDs(a), err)
			}
		}
	}
}

func TestAnIDThatIsForgottenAsItIsSentAgainSurvivesARestart(t *testing.T) {
	w := forgetful(mission.Robot{Name: "a"})
	a := w.Hosts[0]
	a.Start()
	a.Order(team.Order{Jobs: []mission.Job{mission.Target("far", at(300, 0))}}, nil)
	must(t, w, w.Run(5*time.Second))
	churn(t, w, a, "n")
	w.Trust()
	goal, _ := a.Robot.Member.Agent().Goal()
	a.Robot.Member.Visited(goal.Key, 0) // pushes out the oldest ending, in the step of the next order
	a.Order(team.Order{Jobs: []mission.Job{{ID: "n15", Stops: []mission.Stop{{}}, Requires: []string{"wings"}}}, Again: true}, nil)
	must(t, w, w.Run(time.Second))
	a.Crash()
	a.Start()
	if open := openIDs(a); !slices.Equal(open, []string{"n15"}) {
		t.Errorf("open: %v", open)
	}
}

func TestARepeatedMessageIsOneTargetWhateverItsLastBits(t *testing.T) {
	w := plainWorld(mission.MaxPath, false, at(0, 0), at(5, 0))
	var log strings.Builder
	w.Log, w.Faults.Loss = &log, 0.2
	for range 60 {
		must(t, w, w.Run(time.Second))
		for i, yaw := range []float64{0.7, math.Nextafter(0.7, 1)} {
			w.Hosts[i].Hear(team.Order{Jobs: []mission.Job{{ID: "x", Stops: []mission.Stop{{At: at(2, 2), Yaw: &yaw}}}}})
		}
	}
	if len(w.Visits) != 1 {
		t.Errorf("%d visits", len(w.Visits))
	}
	if n := strings.Count(log.String(), "r00: ignored targets from a topic that have already ended"); n != 1 {
		t.Errorf("it was said %d times that the message is ignored", n)
	}
}

// Under sum, a near target is always the better buy, and there always is one.
func TestNoStreamStarvesAFarTarget(t *testing.T) {
	for name, c := range map[string]struct {
		robot  mission.Robot
		resend bool
	}{
		"new ids":                         {},
		"the same ids again":              {resend: true},
		"a long range":                    {robot: mission.Robot{MaxDistance: 1e6}},
		"a range that only just suffices": {robot: mission.Robot{MaxDistance: 81, Home: &mission.Point{}}},
	} {
		t.Run(name, func(t *testing.T) {
			c.robot.Name = "a"
			w := teamWorld(mission.SumPath, []mission.Robot{c.robot})
			h, rng := w.Hosts[0], rand.New(rand.NewPCG(1, 1))
			near := scatter(rng, 0, 4, 3)
			h.Start()
			h.Order(team.Order{Jobs: append(near[:4:4], mission.Target("far", at(-40, 0)))}, nil)
			sent := len(near)
			must(t, w, w.RunUntil(15*time.Minute, func() bool {
				if h.orders == 0 && h.Robot.Member.Ledger().CountOpen() < 5 {
					if !c.resend {
						near, sent = scatter(rng, sent, 1, 3), sent+1
					}
					h.Order(team.Order{Jobs: near, Again: true}, nil)
				}
				return visitsTo(w, "far") > 0
			}))
			if len(w.Visits) < 10 {
				t.Errorf("it came after only %d visits, so the stream did not hold it up", len(w.Visits))
			}
		})
	}
}

func TestDifferentPeerTimeoutsCostNoAuctions(t *testing.T) {
	auctions := func(timeout time.Duration) uint64 {
		w := teamWorld(mission.MaxPath, []mission.Robot{{Name: "a"}, {Name: "b", At: at(50, 0)}, {Name: "c", At: at(0, 50)}})
		w.Hosts[2].Tune = func(cfg *team.Config) { cfg.PeerTimeout = timeout }
		for _, h := range w.Hosts {
			h.Start()
		}
		w.Hosts[0].Order(team.Order{Jobs: scatter(rand.New(rand.NewPCG(1, 1)), 0, 30, 100)}, nil)
		must(t, w, w.RunUntil(time.Hour, w.Finished))
		return w.Hosts[0].Robot.Member.Status().Auction
	}
	if alike, mixed := auctions(team.DefaultPeerTimeout), auctions(500*time.Millisecond); mixed > alike+1 {
		t.Errorf("%d auctions, against %d", mixed, alike)
	}
}
