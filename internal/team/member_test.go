package team

import (
	"errors"
	"strings"
	"testing"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/ledger"
)

func memberOf(name string, durable bool, journal ...ledger.Batch) *Member {
	return New(Config{
		Name: name, Objective: mission.Max, Rule: mission.MaxPath, TeamSize: 1, PeerTimeout: DefaultPeerTimeout, Durable: durable,
	}, journal)
}

func TestAnOrderIsAnsweredOnlyOnceItIsSaved(t *testing.T) {
	for _, failure := range []error{nil, errors.New("the disk is full")} {
		m := memberOf("a", true)
		m.Order(Order{Ticket: 1, Jobs: []mission.Job{mission.Target("t", mission.Point{})}})
		out := m.Step(time.Second)
		if out.Save == nil || len(out.Save.Records) != 1 || len(out.Answers) > 0 || m.Ledger().CountOpen() > 0 {
			t.Fatalf("before the write: %+v", out)
		}
		m.Saved(failure)
		out = m.Step(2 * time.Second)
		if len(out.Answers) != 1 || !errors.Is(out.Answers[0].Err, failure) || (m.Ledger().CountOpen() == 1) != (failure == nil) {
			t.Errorf("after a write that ended in %v: %+v", failure, out)
		}
	}
}

func TestADamagedMessageIsReportedAndNotUsed(t *testing.T) {
	a, b := memberOf("a", false), memberOf("b", false)
	beat := *a.Step(time.Second).Messages[0].(*Heartbeat)
	beat.Auction = 1 << 62
	b.Hear(time.Second, &beat)
	b.Step(time.Second)
	if problems := b.Status().Problems; len(problems) != 1 || !strings.Contains(problems[0], `from "a": its checksum`) || len(b.heartbeats.heard) > 0 {
		t.Errorf("problems: %q", problems)
	}
}

func TestARestartedRobotStaysStillUntilItKnowsWhatItsTeammateKnows(t *testing.T) {
	a := memberOf("a", false)
	a.Order(Order{Command: Resume, Ticket: 1})
	a.Order(Order{Command: Pause, Ticket: 2})
	earlier := ledger.New(ledger.Config{Source: ledger.RunSource("b", 1)})
	yesterday, _ := earlier.Add(ledger.Request{Jobs: []mission.Job{mission.Target("t", mission.Point{})}}, 0)
	b := memberOf("b", false, ledger.Batch{Delta: yesterday})
	for now := TickInterval; now < 5*time.Second; now += TickInterval {
		for _, pair := range [][2]*Member{{a, b}, {b, a}} {
			for _, msg := range pair[0].Step(now).Messages {
				pair[1].Hear(now, msg)
			}
		}
		if !b.Paused() {
			t.Fatalf("it may move at %v", now)
		}
	}
	if b.motion != running {
		t.Error("it never follows its teammate")
	}
}
