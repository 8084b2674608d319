package fleet

import (
	"strings"
	"testing"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/wire"
)

// status returns a settled status of targets written as "id:state" or "id:state:reason".
func status(robot string, targets ...string) *Status {
	s := &Status{Status: wire.Status{Robot: robot, Settled: true, Team: []team.Teammate{{Name: robot}}}}
	for _, text := range targets {
		parts := strings.Split(text+":", ":")
		s.Targets = append(s.Targets, wire.TargetStatus{ID: parts[0], Version: 2, State: parts[1], Reason: parts[2]})
	}
	return s
}

// before makes s speak of the version before the one that was sent.
func before(s *Status) *Status {
	for i := range s.Targets {
		s.Targets[i].Version--
	}
	return s
}

func verdictsOf(outcome ledger.Outcome, ids ...string) (vs Verdicts) {
	for _, id := range ids {
		vs = append(vs, ledger.Verdict{ID: id, Outcome: outcome, Version: 2})
	}
	return vs
}

func TestProgress(t *testing.T) {
	type step struct {
		now  time.Duration
		team Team
	}
	old1, old2 := before(status("tb1", "a:done")), before(status("tb2", "a:done"))
	walled := before(status("tb1", "a:unassigned:in_obstacle"))
	unsettled := status("tb1", "a:unassigned:unreachable")
	unsettled.Settled = false
	waiting := func(unfit ...string) Team {
		s := status("tb1", "a:unassigned:no_robot")
		s.Team = nil
		for _, why := range unfit {
			s.Team = append(s.Team, team.Teammate{Unfit: why})
		}
		return Team{s}
	}
	unheard := status("tb1", "a:unassigned:no_capable_robot")
	unheard.Roster = []wire.Enrolled{{Name: "tb1", Heard: true}, {Name: "tb2"}}
	visited := step{3 * time.Hour, Team{status("tb1", "a:done")}}

	for name, c := range map[string]struct {
		verdicts Verdicts
		steps    []step // the wait must be over at the last, and no sooner
		want     string
	}{
		"endings add up though statuses drop them": {
			verdictsOf(ledger.Added, "a", "b"),
			[]step{{0, Team{status("tb1", "b:assigned", "a:done")}}, {0, Team{status("tb1", "b:done")}}},
			"2 of 2 done\n",
		},
		"an old ending does not count": {
			verdictsOf(ledger.Reopened, "a"),
			[]step{
				{0, Team{old1, old2}},
				{0, Team{status("tb1", "a:assigned"), old2}},
				{time.Hour, Team{status("tb1", "a:assigned"), old2, before(status("tb3", "a:done"))}},
				{time.Hour, Team{status("tb1", "a:failed:blocked")}},
			},
			"0 of 1 done, 1 failed\n  a  failed: blocked\n",
		},
		"nor does one from the journal of a robot that boots late": {
			verdictsOf(ledger.Added, "a"),
			[]step{
				{0, Team{status("tb1", "a:assigned"), status("tb2", "a:done")}},
				{0, Team{status("tb1", "a:assigned"), status("tb2", "a:done")}},
				{0, Team{status("tb1", "a:assigned"), status("tb2", "a:assigned")}},
				{0, Team{status("tb2", "a:failed:blocked")}},
			},
			"0 of 1 done, 1 failed\n  a  failed: blocked\n",
		},
		"a visit between two statuses counts": {
			verdictsOf(ledger.Reopened, "a"),
			[]step{{time.Second, Team{old1}}, {time.Second, Team{status("tb1", "a:done")}}},
			"1 of 1 done\n",
		},
		"a teammate takes over": {
			verdictsOf(ledger.Reopened, "a"),
			[]step{{0, Team{old1, status("tb2", "a:pending")}}, {0, Team{old1, status("tb2", "a:done")}}},
			"1 of 1 done\n",
		},
		"a request that died with its robot is not done": {
			verdictsOf(ledger.Reopened, "a"),
			[]step{{time.Second, Team{old1, old2}}, {missingTime, Team{old1, old2}}},
			"0 of 1 done, 1 unknown\n  a  unknown: it ended unseen, or was lost with the robot that took it\n",
		},
		"a moved target is not judged by its old place": {
			verdictsOf(ledger.Changed, "a"),
			[]step{{0, Team{walled}}, {0, Team{status("tb1", "a:pending")}}, {0, Team{status("tb1", "a:done")}}},
			"1 of 1 done\n",
		},
		"unassigned is final only at rest": {
			verdictsOf(ledger.Added, "a"),
			[]step{
				{time.Hour, Team{unsettled}},
				{2 * time.Hour, Team{status("tb1", "a:unassigned:unreachable", "other:assigned")}},
				{2 * time.Hour, Team{status("tb1", "a:unassigned:unreachable", "other:done")}},
			},
			"0 of 1 done, 1 unassigned\n  a  unassigned: no path leads to it\n",
		},
		"a robot comes back from a yield or a charge": {
			verdictsOf(ledger.Added, "a"),
			[]step{
				{time.Hour, waiting("its battery is low", team.Withdrawn)},
				{time.Hour + time.Second, waiting("", team.Withdrawn)}, // before the next auction
				{2 * time.Hour, waiting("")},                           // it has fallen behind
				visited,
			},
			"1 of 1 done\n",
		},
		"a robot crosses a dead spot": {
			verdictsOf(ledger.Added, "a"),
			[]step{{0, Team{unheard}}, {time.Minute, Team{unheard}}, visited},
			"1 of 1 done\n",
		},
		"a robot that stays out of contact is given up": {
			verdictsOf(ledger.Added, "a"),
			[]step{{0, Team{unheard}}, {gapTime, Team{unheard}}},
			"0 of 1 done, 1 unassigned\n  a  unassigned: " + mission.NoCapableRobot.Explain() + "\n",
		},
		"and one that is back has time to bid": {
			verdictsOf(ledger.Added, "a"),
			[]step{{0, Team{unheard}}, {time.Minute, Team{unheard}}, {time.Minute + time.Second, Team{status("tb1", "a:unassigned:no_capable_robot")}}, visited},
			"1 of 1 done\n",
		},
		"a robot makes another trip": {
			verdictsOf(ledger.Added, "a"),
			[]step{{time.Hour, Team{status("tb1", "a:unassigned:next_trip")}}, visited},
			"1 of 1 done\n",
		},
		"a withdrawn robot is not waited for": {
			verdictsOf(ledger.Added, "a"),
			[]step{{0, waiting(team.Withdrawn, "")}, {missingTime, waiting(team.Withdrawn, "")}},
			"0 of 1 done, 1 unassigned\n  a  unassigned: no robot that could take it is free to bid\n",
		},
		"verdicts can be final": {
			Verdicts{{ID: "a", Outcome: ledger.Refused, Message: "full"}, {ID: "b", Outcome: ledger.AlreadyEnded, State: "done"}},
			[]step{{0, Team{old1}}},
			"1 of 2 done, 1 refused\n  a  refused: full\n",
		},
	} {
		t.Run(name, func(t *testing.T) {
			p := NewProgress(c.verdicts, "tb1")
			for i, s := range c.steps {
				if over := p.Update(s.team, s.now); over != (i == len(c.steps)-1) {
					t.Fatalf("step %d: over is %v, with %v", i, over, p)
				}
			}
			if got := text(t, p.WriteText); got != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}
