//go:build ros

package ros

// #include "shim.h"
import "C"

import "fmt"

// A ServerGoal is a goal that an ActionServer has accepted. End it once, with
// Succeed, Abort or Canceled; a nil result stands for R's zero value.
type ServerGoal[G, R any] struct {
	ID   GoalID
	Goal *G

	server  *ActionServer[G, R]
	handle  C.rcl_action_goal_handle_t
	state   GoalState
	result  R
	waiting []func(*resultResponse[R]) // the replies owed to clients
}

// Succeed ends the goal as reached.
func (g *ServerGoal[G, R]) Succeed(result *R) error {
	return g.end(C.GOAL_EVENT_SUCCEED, GoalSucceeded, result)
}

// Abort ends the goal as failed.
func (g *ServerGoal[G, R]) Abort(result *R) error {
	return g.end(C.GOAL_EVENT_ABORT, GoalAborted, result)
}

// Canceled ends a goal that a client has cancelled.
func (g *ServerGoal[G, R]) Canceled(result *R) error {
	return g.end(C.GOAL_EVENT_CANCELED, GoalCanceled, result)
}

func (g *ServerGoal[G, R]) end(event C.rcl_action_goal_event_t, state GoalState, result *R) (err error) {
	s := g.server
	defer describe(&err, "end a goal of", s.name)
	if !g.state.Active() {
		return fmt.Errorf("it has already ended as %v", g.state)
	}
	if err := g.move(event, state); err != nil {
		return err
	}
	if result != nil {
		g.result = *result
	}
	s.publishStatus()
	for _, reply := range g.waiting {
		reply(&resultResponse[R]{state, g.result})
	}
	g.waiting = nil
	return s.node.try(func() C.rcl_ret_t { return C.rcl_action_notify_goal_done(s.handle) })
}

func (g *ServerGoal[G, R]) move(event C.rcl_action_goal_event_t, state GoalState) error {
	handle := g.handle // cgo may not point into g, which holds Go pointers
	err := g.server.node.try(func() C.rcl_ret_t { return C.rcl_action_update_goal_state(&handle, event) })
	if err == nil {
		g.state = state
	}
	return err
}
