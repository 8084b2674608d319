//go:build ros

package ros

import (
	"crypto/rand"
	"slices"
	"testing"
	"time"
)

type (
	order     struct{ Order int32 }
	series    struct{ Sequence []int32 }
	countGoal = ServerGoal[order, series]
)

// The orders that both the Go server and the peer's treat specially.
const (
	orderRejected = -1
	orderAborted  = 0
	orderHeld     = 100
	orderStubborn = 101 // the peer refuses to cancel it
)

func newGoalID() (id GoalID) {
	_, _ = rand.Read(id[:]) // documented never to fail
	return id
}

// A trip records what a client hears of one goal.
type trip struct {
	id                        GoalID
	answered, accepted, ended bool
	state                     GoalState
	result                    series
	forget                    func()
}

func (r *trip) end(state GoalState, result *series) {
	r.ended, r.state, r.result = true, state, *result
}

type counter struct {
	*ActionClient[order, series]
	t      *testing.T
	status []GoalStatus
}

func newCounter(t *testing.T, n *Node) *counter {
	c := &counter{ActionClient: must(NewActionClient[order, series](n, countType, "count")), t: t}
	c.OnStatus(func(goals []GoalStatus) { c.status = goals })
	spinUntil(t, n, "the server", c.Ready)
	return c
}

func (c *counter) send(id GoalID, number int32) *trip {
	r := &trip{id: id}
	r.forget = must(c.Send(id, &order{number}, func(accepted bool) { r.answered, r.accepted = true, accepted }, r.end))
	spinUntil(c.t, c.node, "an answer", func() bool { return r.answered })
	return r
}

func (c *counter) wantEnd(r *trip, state GoalState, result ...int32) {
	c.t.Helper()
	spinUntil(c.t, c.node, "a result", func() bool { return r.ended })
	if r.state != state || !slices.Equal(r.result.Sequence, result) {
		c.t.Errorf("the goal ended as %v with %v, want %v with %v", r.state, r.result, state, result)
	}
}

func (c *counter) wantCancel(id GoalID, want CancelAnswer) {
	c.t.Helper()
	var got *CancelAnswer
	must(c.Cancel(id, func(answer CancelAnswer) { got = &answer }))
	spinUntil(c.t, c.node, "an answer to cancel", func() bool { return got != nil })
	if *got != want {
		c.t.Errorf("cancel was answered %d, want %d", *got, want)
	}
}

func (c *counter) awaitStatus(id GoalID, state GoalState) {
	c.t.Helper()
	spinUntil(c.t, c.node, "the status "+state.String(), func() bool {
		return slices.ContainsFunc(c.status, func(s GoalStatus) bool { return s.ID == id && s.State == state })
	})
}

func TestActionClientAgainstRclpy(t *testing.T) {
	n := start(t)
	startPeer(t, "action_server")
	c := newCounter(t, n)

	if c.send(newGoalID(), orderRejected).accepted {
		t.Error("a rejected goal counts as accepted")
	}
	c.wantEnd(c.send(newGoalID(), 5), GoalSucceeded, 5)
	c.wantEnd(c.send(newGoalID(), orderAborted), GoalAborted, orderAborted)

	stubborn, held := c.send(newGoalID(), orderStubborn), c.send(newGoalID(), orderHeld)
	c.awaitStatus(held.id, GoalExecuting)
	c.wantCancel(stubborn.id, CancelRejected)
	c.wantCancel(newGoalID(), CancelUnknownGoal)
	c.wantCancel(held.id, CancelAccepted)
	c.wantEnd(held, GoalCanceled, orderHeld)
	c.awaitStatus(stubborn.id, GoalExecuting)

	stubborn.forget()
	if pending := len(c.goals.pending) + len(c.results.pending) + len(c.cancels.pending); pending != 0 {
		t.Errorf("%d calls are still pending", pending)
	}
	_, err := c.Cancel(GoalID{}, nil)
	wantError(t, err, "every goal")
}

func serveCount(t *testing.T, n *Node, keep time.Duration) *ActionServer[order, series] {
	result := func(g *countGoal) *series { return &series{[]int32{g.Goal.Order}} }
	return must(ServeAction(n, countType, "count", ActionHandler[order, series]{
		Keep:   keep,
		Accept: func(goal *order) bool { return goal.Order != orderRejected },
		Cancel: func(g *countGoal) { check(t, g.Canceled(result(g))) },
		Start: func(g *countGoal) {
			switch g.Goal.Order {
			case orderHeld:
				wantError(t, g.Canceled(nil), "invalid transition")
			case orderAborted:
				check(t, g.Abort(result(g)))
			default:
				check(t, g.Succeed(result(g)))
				wantError(t, g.Abort(nil), "already ended as succeeded")
			}
		},
	}))
}

func TestActionServerAgainstRclpy(t *testing.T) {
	n := start(t)
	serveCount(t, n, 0)
	spinUntil(t, n, "the peer", startPeer(t, "action_client"))
}

func TestEndedGoalsExpireAndActiveOnesStay(t *testing.T) {
	n := start(t)
	server := serveCount(t, n, 50*time.Millisecond)
	c := newCounter(t, n)
	held, done := c.send(newGoalID(), orderHeld), c.send(newGoalID(), 1)
	c.send(newGoalID(), 2)
	if c.send(held.id, 3).accepted {
		t.Error("a goal id was accepted twice")
	}
	spinUntil(t, n, "expiry", func() bool { return len(server.known) == 1 })

	late := &trip{}
	must(c.Await(done.id, late.end))
	c.wantEnd(late, GoalUnknown)
	wantIdle(t, n)
	must(c.Cancel(held.id, nil))
	c.wantEnd(held, GoalCanceled, orderHeld)
}
