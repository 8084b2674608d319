package driver

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"auction_routing/internal/travel"

	"auction_routing/internal/mission"
)

// unruly is a Nav2 that does all it can wrong, over a network that delays and loses.
type unruly struct {
	*rand.Rand
	driver  *Driver
	in      Input
	mail    []letter
	running *Goal
	hung    *Goal // it ends only if it is cancelled
	results map[GoalID]Result
}

type letter struct {
	due     time.Duration
	deliver func()
}

func (n *unruly) oneIn(cases int) bool { return n.IntN(cases) == 0 }

func (n *unruly) post(deliver func()) {
	delay := time.Duration(n.IntN(3)) * tick
	if n.oneIn(10) {
		delay = time.Duration(n.IntN(200)) * tick
	}
	if !n.oneIn(10) {
		n.mail = append(n.mail, letter{n.in.Wall + delay, deliver})
	}
}

// history is what the driver has been told and has asked for.
type history struct {
	last      *Goal
	over      bool // the driver has heard the last goal's rejection or result
	cancelled time.Duration
	ids       map[GoalID]bool
}

func (n *unruly) report(h *history, id GoalID, r Result) {
	n.post(func() {
		h.over = h.over || id == h.last.ID
		n.driver.Ended(id, r)
	})
}

func (n *unruly) end(h *history, outcome Outcome) {
	id := n.running.ID
	n.running, n.results[id] = nil, Result{Outcome: outcome, Message: fmt.Sprint(id)}
	n.report(h, id, n.results[id])
}

func (n *unruly) serve(h *history, out Output) {
	for _, id := range out.Cancel {
		if n.running != nil && n.running.ID == id && !n.oneIn(5) {
			n.end(h, Canceled)
		}
	}
	for _, id := range out.Probe {
		if n.running == nil || n.running.ID != id {
			n.report(h, id, n.results[id])
		}
	}
	if g := out.Send; g != nil {
		accepted := !n.oneIn(4)
		if accepted {
			n.running = g
		}
		n.post(func() {
			h.over = h.over || !accepted && g == h.last
			n.driver.Answered(g.ID, accepted)
		})
	}
	if n.running == nil || n.running == n.hung || !n.oneIn(100) {
		return
	}
	switch n.IntN(7) {
	case 0: // a restart
		n.running = nil
		clear(n.results)
	case 1:
		n.end(h, Outcome(1+n.IntN(3)))
	case 2:
		n.in.At, n.in.Yaw, n.hung = n.running.At, n.in.Yaw+1, n.running
	case 3:
		n.in.Yaw, n.hung = n.in.Yaw+1, n.running
	default:
		n.in.At = mission.Point{X: n.running.At.X + n.Float64(), Y: n.running.At.Y}
		n.end(h, Succeeded)
	}
}

func (n *unruly) deliver() {
	for _, l := range n.mail {
		if l.due <= n.in.Wall {
			l.deliver()
		}
	}
	n.mail = slices.DeleteFunc(n.mail, func(l letter) bool { return l.due <= n.in.Wall })
}

// violation returns the promise that out breaks, if any, and records out.
func (h *history) violation(in Input, out Output) string {
	if e := out.End; e != nil {
		switch {
		case e.Key != in.Leg.Key:
			return "another leg ended"
		case e.Verdict == Done && travel.Apart(in.At, in.Leg.At) > DefaultTolerance:
			return "done outside the tolerance"
		case strings.Contains(e.Why, "aborted") && !strings.HasSuffix(e.Why, fmt.Sprint(h.last.ID)):
			return "another goal's result ended the leg"
		}
	}
	if h.last != nil && h.cancelled == 0 && slices.Contains(out.Cancel, h.last.ID) {
		h.cancelled = in.Wall
	}
	if g := out.Send; g != nil {
		switch timedOut := h.cancelled != 0 && in.Wall-h.cancelled > replyTimeout; {
		case h.last != nil && !h.over && !timedOut:
			return "two goals at once"
		case h.ids[g.ID] || g.At != in.Leg.At && g.At != in.At:
			return "a goal is not new, or neither the leg's nor a trial"
		}
		h.last, h.over, h.cancelled, h.ids[g.ID] = g, false, 0, true
	}
	return ""
}

func TestPromisesHoldAgainstAnUnrulyNav2(t *testing.T) {
	verdicts := map[Verdict]int{}
	for seed := range uint64(200) {
		n := &unruly{Rand: rand.New(rand.NewPCG(seed, 0)), driver: &Driver{Config: config()}, results: map[GoalID]Result{}}
		h := &history{ids: map[GoalID]bool{}}
		n.in.NavReady = true
		for key := range uint64(10) {
			n.in.Leg = &Leg{Key: key, At: mission.Point{X: 9 * n.Float64(), Y: 9 * n.Float64()}, Planned: 10 * time.Second}
			began, replaced := n.in.Wall, n.oneIn(3)
			for ended := false; !ended; ended = ended || replaced && n.oneIn(50) {
				n.in.Wall, n.in.Time = n.in.Wall+tick, n.in.Time+tick
				n.deliver()
				out := n.driver.Step(n.in)
				if broken := h.violation(n.in, out); broken != "" {
					t.Fatalf("seed %d, leg %d, at %v: %s: %+v", seed, key, n.in.Wall, broken, out)
				} else if n.in.Wall-began > 10*time.Minute {
					t.Fatalf("seed %d: leg %d never ends", seed, key)
				}
				n.serve(h, out)
				if out.End != nil {
					ended = true
					verdicts[out.End.Verdict]++
				}
			}
		}
	}
	if verdicts[Done] < 100 || verdicts[Failed] < 100 {
		t.Errorf("the runs are one-sided: %v", verdicts)
	}
}
