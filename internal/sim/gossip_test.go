package sim

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/mission/missiontest"
	"auction_routing/internal/team"
)

// All robots hear every answer, so they must not each ask for the same facts.
func TestALargeChangeReachesALargeTeamInFewPages(t *testing.T) {
	m := missiontest.Random(1, missiontest.Shape{Robots: 20, Targets: 600, Side: 100})
	const needed = 150 // pages that hold those targets once
	for _, c := range []struct {
		onTopic bool
		loss    float64
		most    int
	}{{false, 0, needed * 3 / 2}, {true, 0, needed / 10}, {false, 0.2, needed * 10}, {true, 0.2, needed}} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			w, pages := teamWorld(mission.Rules[0], m.Robots), 0
			w.Trust()
			w.Tap = func(_ *Host, m team.Message) {
				if _, ok := m.(*team.Page); ok {
					pages++
				}
			}
			for _, h := range w.Hosts {
				h.Start()
			}
			must(t, w, w.Run(3*time.Second))
			pages = 0 // those so far have put the robots on the roster
			w.Hosts[0].Order(team.Order{Command: team.Pause}, nil)
			w.Faults.Loss = c.loss
			if order := (team.Order{Jobs: m.Jobs}); c.onTopic {
				order.Origin = w.Message(m.Jobs)
				for _, h := range w.Hosts {
					h.Hear(order)
				}
			} else {
				w.Hosts[0].Order(order, nil)
			}
			began := w.Now
			must(t, w, w.RunUntil(30*time.Second, func() bool {
				return !slices.ContainsFunc(w.Hosts, func(h *Host) bool {
					l := h.Robot.Member.Ledger()
					first, _ := l.Find(m.Jobs[0].ID)
					return l.CountOpen() < len(m.Jobs) || c.onTopic && len(first.Aliases) == 0 || l.Digest() != w.Hosts[0].Robot.Member.Ledger().Digest()
				})
			}))
			if pages > c.most {
				t.Errorf("%d pages in %v", pages, w.Now-began)
			}
		})
	}
}
