//go:build ros

package ros

// #include "shim.h"
import "C"

import (
	"cmp"
	"time"
	"unsafe"

	"auction_routing/internal/ros/msg"
)

// An ActionHandler is the behaviour of an action server. Spin calls its functions.
type ActionHandler[G, R any] struct {
	// Accept decides on a goal. If it is nil, all are accepted.
	Accept func(*G) bool
	// Start begins work on an accepted goal, which is to be ended then or later.
	Start func(*ServerGoal[G, R])
	// Cancel tells that a client has cancelled a goal, which is still to be
	// ended. If it is nil, requests to cancel are rejected.
	Cancel func(*ServerGoal[G, R])
	// Keep is how long results are kept. The default is Nav2's 15 minutes.
	Keep time.Duration
}

// An ActionServer works on goals of type G and gives results of type R.
type ActionServer[G, R any] struct {
	endpoint
	handle  *C.rcl_action_server_t
	handler ActionHandler[G, R]
	known   map[GoalID]*ServerGoal[G, R]
	goals   responder[goalRequest[G], goalResponse]
	results responder[resultRequest, resultResponse[R]]
	cancels responder[cancelRequest, cancelResponse]
}

// ServeAction offers an action of a type such as "nav2_msgs/action/NavigateToPose".
func ServeAction[G, R any](n *Node, typeName, action string, handler ActionHandler[G, R]) (_ *ActionServer[G, R], err error) {
	defer describe(&err, "serve", action)
	support, err := typeSupport("action", typeName)
	if err != nil {
		return nil, err
	}
	s := &ActionServer[G, R]{handler: handler, known: map[GoalID]*ServerGoal[G, R]{}}
	if err := cmp.Or(s.goals.load(typeName+"_SendGoal"), s.results.load(typeName+"_GetResult"), s.cancels.load(cancelGoalType)); err != nil {
		return nil, err
	}
	if err := s.init(n, (*C.rosidl_action_type_support_t)(support), action); err != nil {
		return nil, err
	}
	h := s.handle
	s.goals.endpoint, s.results.endpoint, s.cancels.endpoint = s.endpoint, s.endpoint, s.endpoint
	s.goals.take = func(id *requestID, m unsafe.Pointer) C.rcl_ret_t { return C.rcl_action_take_goal_request(h, id, m) }
	s.goals.send = func(id *requestID, m unsafe.Pointer) C.rcl_ret_t { return C.rcl_action_send_goal_response(h, id, m) }
	s.results.take = func(id *requestID, m unsafe.Pointer) C.rcl_ret_t { return C.rcl_action_take_result_request(h, id, m) }
	s.results.send = func(id *requestID, m unsafe.Pointer) C.rcl_ret_t { return C.rcl_action_send_result_response(h, id, m) }
	s.cancels.take = func(id *requestID, m unsafe.Pointer) C.rcl_ret_t { return C.rcl_action_take_cancel_request(h, id, m) }
	s.cancels.send = func(id *requestID, m unsafe.Pointer) C.rcl_ret_t { return C.rcl_action_send_cancel_response(h, id, m) }

	var size slots
	if err := try(func() C.rcl_ret_t {
		return C.rcl_action_server_wait_set_get_num_entities(h, &size.subscriptions, &size.guards, &size.timers, &size.clients, &size.services)
	}); err != nil {
		return nil, err
	}
	add := func() C.rcl_ret_t { return C.rcl_action_wait_set_add_action_server(n.waitSet, h, nil) }
	n.waiters = append(n.waiters, waiter{name: s.name, slots: size, add: add, serve: s.serve})
	return s, nil
}

func (s *ActionServer[G, R]) init(n *Node, support *C.rosidl_action_type_support_t, action string) error {
	allocator := C.rcutils_get_default_allocator()
	clock, err := own(n, C.rcl_clock_t{},
		func(c *C.rcl_clock_t) C.rcl_ret_t { return C.rcl_system_clock_init(c, &allocator) },
		func(c *C.rcl_clock_t) C.rcl_ret_t { return C.rcl_system_clock_fini(c) })
	if err != nil {
		return err
	}
	name := C.CString(action)
	defer free(name)
	options := C.rcl_action_server_get_default_options()
	options.result_timeout.nanoseconds = C.rcl_duration_value_t(cmp.Or(s.handler.Keep, 15*time.Minute))
	s.handle, err = own(n, C.rcl_action_get_zero_initialized_server(),
		func(h *C.rcl_action_server_t) C.rcl_ret_t {
			return C.rcl_action_server_init(h, n.handle, clock, support, name, &options)
		},
		func(h *C.rcl_action_server_t) C.rcl_ret_t {
			for id := range s.known {
				s.drop(id)
			}
			return C.rcl_action_server_fini(h, n.handle)
		})
	if err != nil {
		return err
	}
	s.endpoint, err = n.actionEndpoint(C.rcl_action_server_get_action_name(s.handle))
	return err
}

func (s *ActionServer[G, R]) serve() error {
	var goal, cancel, result, expired C.bool
	if err := try(func() C.rcl_ret_t {
		return C.rcl_action_server_wait_set_get_entities_ready(s.node.waitSet, s.handle, &goal, &cancel, &result, &expired)
	}); err != nil {
		return err
	}
	s.serveIf(goal, func() error { return s.goals.serve(s.onGoal) })
	s.serveIf(result, func() error { return s.results.serve(s.onResult) })
	s.serveIf(cancel, func() error { return s.cancels.serve(s.onCancel) })
	s.serveIf(expired, s.expire)
	return nil
}

func (s *ActionServer[G, R]) onGoal(request *goalRequest[G], reply func(*goalResponse)) {
	id := request.GoalID.UUID
	if s.known[id] != nil || s.handler.Accept != nil && !s.handler.Accept(&request.Goal) {
		reply(&goalResponse{})
		return
	}
	goal := &ServerGoal[G, R]{ID: id, Goal: &request.Goal, server: s, state: GoalExecuting}
	if err := try(func() C.rcl_ret_t {
		info := C.rcl_action_get_zero_initialized_goal_info()
		*goalIDOf(&info) = id
		handle := C.rcl_action_accept_new_goal(s.handle, &info)
		if handle == nil {
			return C.RCL_RET_ERROR
		}
		goal.handle = *handle // rcl frees its own copy, and leaves the contents to us
		s.known[id] = goal
		return C.rcl_action_update_goal_state(handle, C.GOAL_EVENT_EXECUTE)
	}); err != nil {
		s.node.report(s.name, err)
		reply(&goalResponse{})
		return
	}
	reply(&goalResponse{true, msg.NewTime(time.Now())})
	s.publishStatus()
	s.handler.Start(goal)
}

func goalIDOf(info *C.rcl_action_goal_info_t) *GoalID {
	return (*GoalID)(unsafe.Pointer(&info.goal_id.uuid))
}

func (s *ActionServer[G, R]) onResult(request *resultRequest, reply func(*resultResponse[R])) {
	switch goal := s.known[request.GoalID.UUID]; {
	case goal == nil:
		reply(&resultResponse[R]{Status: GoalUnknown})
	case goal.state.Active():
		goal.waiting = append(goal.waiting, reply)
	default:
		reply(&resultResponse[R]{goal.state, goal.result})
	}
}

func (s *ActionServer[G, R]) onCancel(request *cancelRequest, reply func(*cancelResponse)) {
	if s.handler.Cancel == nil {
		reply(&cancelResponse{ReturnCode: CancelRejected})
		return
	}
	// rcl picks the goals: a request may name one, all, or all before a time.
	picked := C.rcl_action_get_zero_initialized_cancel_response()
	if err := s.cancels.request.send(s.node, request, func(m unsafe.Pointer) C.rcl_ret_t {
		return C.rcl_action_process_cancel_request(s.handle, (*C.rcl_action_cancel_request_t)(m), &picked)
	}); err != nil {
		s.node.report(s.name, err)
		reply(&cancelResponse{ReturnCode: CancelRejected})
		return
	}
	response := s.cancels.response.decode(unsafe.Pointer(&picked.msg))
	C.rcl_action_cancel_response_fini(&picked)

	var goals []*ServerGoal[G, R]
	for _, info := range response.GoalsCanceling {
		if goal := s.known[info.GoalID.UUID]; goal != nil && goal.state == GoalExecuting {
			s.node.report(s.name, goal.move(C.GOAL_EVENT_CANCEL_GOAL, GoalCanceling))
			goals = append(goals, goal)
		}
	}
	reply(response)
	s.publishStatus()
	for _, goal := range goals {
		s.handler.Cancel(goal)
	}
}

// expire drops the goals whose results have been kept long enough.
func (s *ActionServer[G, R]) expire() error {
	var info C.rcl_action_goal_info_t
	for {
		var count C.size_t
		if err := try(func() C.rcl_ret_t { return C.rcl_action_expire_goals(s.handle, &info, 1, &count) }); err != nil || count == 0 {
			return err
		}
		s.drop(*goalIDOf(&info))
	}
}

func (s *ActionServer[G, R]) drop(id GoalID) {
	handle := s.known[id].handle
	C.rcl_action_goal_handle_fini(&handle)
	delete(s.known, id)
}

func (s *ActionServer[G, R]) publishStatus() {
	s.node.report(s.name, s.node.try(func() C.rcl_ret_t {
		array := C.rcl_action_get_zero_initialized_goal_status_array()
		if code := C.rcl_action_get_goal_status_array(s.handle, &array); code != C.RCL_RET_OK {
			return code
		}
		defer func() { C.rcl_action_goal_status_array_fini(&array) }()
		return C.rcl_action_publish_status(s.handle, unsafe.Pointer(&array.msg))
	}))
}
