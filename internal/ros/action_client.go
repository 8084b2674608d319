//go:build ros

package ros

// #include "shim.h"
import "C"

import (
	"cmp"
	"errors"
	"unsafe"
)

// An ActionClient sends goals of type G and gets results of type R.
type ActionClient[G, R any] struct {
	endpoint
	handle   *C.rcl_action_client_t
	goals    requester[goalRequest[G], goalResponse]
	results  requester[resultRequest, resultResponse[R]]
	cancels  requester[cancelRequest, cancelResponse]
	feedback *codec[struct{}]
	status   *codec[statusArray]
	onStatus func([]GoalStatus)
}

// NewActionClient makes a client of an action of a type such as
// "nav2_msgs/action/NavigateToPose". The server need not exist yet.
func NewActionClient[G, R any](n *Node, typeName, action string) (_ *ActionClient[G, R], err error) {
	defer describe(&err, "make a client of", action)
	support, err := typeSupport("action", typeName)
	if err != nil {
		return nil, err
	}
	c := &ActionClient[G, R]{}
	if err := c.load(typeName); err != nil {
		return nil, err
	}
	name := C.CString(action)
	defer free(name)
	options := C.rcl_action_client_get_default_options()
	QoS{Depth: 1}.apply(&options.feedback_topic_qos) // it is only discarded
	statusQoS.apply(&options.status_topic_qos)
	h, err := own(n, C.rcl_action_get_zero_initialized_client(),
		func(h *C.rcl_action_client_t) C.rcl_ret_t {
			return C.rcl_action_client_init(h, n.handle, (*C.rosidl_action_type_support_t)(support), name, &options)
		},
		func(h *C.rcl_action_client_t) C.rcl_ret_t { return C.rcl_action_client_fini(h, n.handle) })
	if err != nil {
		return nil, err
	}
	c.handle = h
	c.endpoint, err = n.actionEndpoint(C.rcl_action_client_get_action_name(h))
	if err != nil {
		return nil, err
	}
	c.goals.send = func(m unsafe.Pointer, s *C.int64_t) C.rcl_ret_t { return C.rcl_action_send_goal_request(h, m, s) }
	c.results.send = func(m unsafe.Pointer, s *C.int64_t) C.rcl_ret_t { return C.rcl_action_send_result_request(h, m, s) }
	c.cancels.send = func(m unsafe.Pointer, s *C.int64_t) C.rcl_ret_t { return C.rcl_action_send_cancel_request(h, m, s) }
	c.goals.take = func(id *requestID, m unsafe.Pointer) C.rcl_ret_t { return C.rcl_action_take_goal_response(h, id, m) }
	c.results.take = func(id *requestID, m unsafe.Pointer) C.rcl_ret_t { return C.rcl_action_take_result_response(h, id, m) }
	c.cancels.take = func(id *requestID, m unsafe.Pointer) C.rcl_ret_t { return C.rcl_action_take_cancel_response(h, id, m) }

	var s slots
	if err := try(func() C.rcl_ret_t {
		return C.rcl_action_client_wait_set_get_num_entities(h, &s.subscriptions, &s.guards, &s.timers, &s.clients, &s.services)
	}); err != nil {
		return nil, err
	}
	add := func() C.rcl_ret_t { return C.rcl_action_wait_set_add_action_client(n.waitSet, h, nil, nil) }
	n.waiters = append(n.waiters, waiter{name: c.name, slots: s, add: add, serve: c.serve})
	return c, nil
}

func (c *ActionClient[G, R]) load(typeName string) error {
	var feedbackErr, statusErr error
	c.feedback, feedbackErr = codecFor[struct{}](typeName + "_FeedbackMessage")
	c.status, statusErr = codecFor[statusArray](goalStatusType)
	return cmp.Or(c.goals.load(typeName+"_SendGoal"), c.results.load(typeName+"_GetResult"),
		c.cancels.load(cancelGoalType), feedbackErr, statusErr)
}

// actionEndpoint expands the name that rcl_action reports, which may be relative.
func (n *Node) actionEndpoint(name *C.char) (endpoint, error) {
	var full *C.char
	err := try(func() C.rcl_ret_t {
		return C.rcl_node_resolve_name(n.handle, name, C.rcutils_get_default_allocator(), false, true, &full)
	})
	defer free(full)
	return endpoint{n, C.GoString(full)}, err
}

func (c *ActionClient[G, R]) serve() error {
	var feedback, status, goal, cancel, result C.bool
	if err := try(func() C.rcl_ret_t {
		return C.rcl_action_client_wait_set_get_entities_ready(c.node.waitSet, c.handle, &feedback, &status, &goal, &cancel, &result)
	}); err != nil {
		return err
	}
	c.serveIf(feedback, c.discardFeedback)
	c.serveIf(goal, c.goals.serve)
	c.serveIf(status, c.takeStatus)
	c.serveIf(cancel, c.cancels.serve)
	c.serveIf(result, c.results.serve)
	return nil
}

func (e endpoint) serveIf(ready C.bool, serve func() error) {
	if ready {
		e.node.report(e.name, serve())
	}
}

func (c *ActionClient[G, R]) discardFeedback() error {
	_, err := c.feedback.take(func(m unsafe.Pointer) C.rcl_ret_t { return C.rcl_action_take_feedback(c.handle, m) })
	return err
}

func (c *ActionClient[G, R]) takeStatus() error {
	array, err := c.status.take(func(m unsafe.Pointer) C.rcl_ret_t { return C.rcl_action_take_status(c.handle, m) })
	if err != nil || c.onStatus == nil {
		return err
	}
	c.onStatus(array.goals())
	return nil
}

// OnStatus has Spin call f with the server's list of goals, other clients'
// included, whenever it changes.
func (c *ActionClient[G, R]) OnStatus(f func([]GoalStatus)) { c.onStatus = f }

// Ready reports whether a server is matched. A goal sent before then is lost.
func (c *ActionClient[G, R]) Ready() bool {
	var ready C.bool
	err := c.node.try(func() C.rcl_ret_t { return C.rcl_action_server_is_available(c.node.handle, c.handle, &ready) })
	return err == nil && bool(ready)
}

// Send sends a goal. Spin calls answered with the server's decision and, if the
// goal was accepted, ended with its outcome. Neither may ever come: give up with
// forget, which stops both callbacks but does not cancel the goal.
func (c *ActionClient[G, R]) Send(id GoalID, goal *G, answered func(accepted bool), ended func(GoalState, *R)) (forget func(), err error) {
	defer describe(&err, "send a goal to", c.name)
	if id == (GoalID{}) {
		return func() {}, errZeroGoalID
	}
	var forgetStep func()
	forgetStep, err = c.goals.call(c.node, &goalRequest[G]{uuid{id}, *goal}, func(response *goalResponse) {
		if response.Accepted { // ask at once, as a server soon drops a result
			var err error
			forgetStep, err = c.Await(id, ended)
			c.node.report(c.name, err)
		}
		answered(response.Accepted)
	})
	return func() { forgetStep() }, err
}

var errZeroGoalID = errors.New("the zero goal id stands for every goal")

// Await has Spin call ended with a goal's outcome, which is GoalUnknown if the
// server does not know it. Send does this itself, unless the answer is lost.
func (c *ActionClient[G, R]) Await(id GoalID, ended func(GoalState, *R)) (forget func(), err error) {
	defer describe(&err, "ask for a result from", c.name)
	return c.results.call(c.node, &resultRequest{uuid{id}}, func(response *resultResponse[R]) {
		ended(response.Status, &response.Result)
	})
}

// Cancel asks the server to cancel one goal, and has Spin call answered unless
// it is nil. The goal has ended only when its result comes.
func (c *ActionClient[G, R]) Cancel(id GoalID, answered func(CancelAnswer)) (forget func(), err error) {
	defer describe(&err, "cancel a goal of", c.name)
	if id == (GoalID{}) {
		return func() {}, errZeroGoalID
	}
	forget, err = c.cancels.call(c.node, &cancelRequest{goalInfo{GoalID: uuid{id}}}, func(response *cancelResponse) {
		if response.ReturnCode == CancelAccepted && len(response.GoalsCanceling) == 0 {
			response.ReturnCode = CancelRejected // as rclpy's servers refuse
		}
		answered(response.ReturnCode)
	})
	if answered == nil {
		forget()
	}
	return forget, err
}

// WatchAction has Spin call f with the list of goals of another client's action
// whenever it changes. It needs none of the action's types.
func WatchAction(n *Node, action string, f func([]GoalStatus)) (*Subscription, error) {
	return Subscribe(n, goalStatusType, action+"/_action/status", statusQoS, func(array *statusArray, _ Info) { f(array.goals()) })
}
