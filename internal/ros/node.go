//go:build ros

package ros

// #include "shim.h"
import "C"

import (
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

// ErrClosed is returned by the endpoints of a closed node.
var ErrClosed = errors.New("the node is closed")

// A Node is a ROS 2 node with a context of its own.
type Node struct {
	namespace, fullName string
	logger              *slog.Logger

	context  *C.rcl_context_t
	handle   *C.rcl_node_t
	cleanups []cleanup // run in reverse by Close

	life   sync.RWMutex // held for reading during every use of an rcl object
	closed bool

	spinning atomic.Bool
	waitSet  *C.rcl_wait_set_t
	wakeUp   *C.rcl_guard_condition_t
	waiters  []waiter

	postMu sync.Mutex
	posted []func()
}

// Init starts a node. It obeys the ROS arguments among args (remapping,
// parameters, log levels, enclave) and ignores the rest; see [SplitArgs].
func Init(args []string, defaultName string) (*Node, error) {
	n := &Node{}
	_, rosArgs := SplitArgs(args)
	steps := []func() error{
		func() error { return n.initContext(rosArgs) },
		n.initLogging,
		func() error { return n.initNode(defaultName) },
		n.initLogger,
		n.initWaitSet,
		n.serveTypeDescriptions,
	}
	for _, step := range steps {
		if err := step(); err != nil {
			return nil, errors.Join(fmt.Errorf("start ROS node: %w", err), n.Close())
		}
	}
	return n, nil
}

func (n *Node) initContext(args []string) error {
	args = append([]string{"node"}, args...) // rcl skips the program's name
	argv := make([]*C.char, len(args))
	for i, arg := range args {
		argv[i] = C.CString(arg)
		defer free(argv[i])
	}
	options, err := own(n, C.rcl_get_zero_initialized_init_options(),
		func(o *C.rcl_init_options_t) C.rcl_ret_t {
			return C.rcl_init_options_init(o, C.rcutils_get_default_allocator())
		},
		func(o *C.rcl_init_options_t) C.rcl_ret_t { return C.rcl_init_options_fini(o) })
	if err != nil {
		return err
	}
	n.context, err = own(n, C.rcl_get_zero_initialized_context(),
		func(c *C.rcl_context_t) C.rcl_ret_t { return C.rcl_init(C.int(len(argv)), &argv[0], options, c) },
		func(c *C.rcl_context_t) C.rcl_ret_t {
			if code := C.rcl_shutdown(c); code != C.RCL_RET_OK {
				return code
			}
			return C.rcl_context_fini(c)
		})
	if err != nil {
		return err
	}
	return n.refuseUnknown(args)
}

// refuseUnknown fails on a ROS argument that rcl did not understand.
func (n *Node) refuseUnknown(args []string) error {
	var indices *C.int
	if err := try(func() C.rcl_ret_t {
		return C.rcl_arguments_get_unparsed_ros(&n.context.global_arguments, C.rcutils_get_default_allocator(), &indices)
	}); err != nil || indices == nil {
		return err
	}
	defer free(indices)
	return fmt.Errorf("unknown ROS argument %q", args[*indices])
}

func (n *Node) initNode(defaultName string) (err error) {
	name, namespace := C.CString(defaultName), C.CString("")
	defer free(name)
	defer free(namespace)
	options := C.rcl_node_get_default_options()
	n.handle, err = own(n, C.rcl_get_zero_initialized_node(),
		underLogLock(func(h *C.rcl_node_t) C.rcl_ret_t { return C.rcl_node_init(h, name, namespace, n.context, &options) }),
		underLogLock(func(h *C.rcl_node_t) C.rcl_ret_t { return C.rcl_node_fini(h) }))
	if err != nil {
		return err
	}
	n.namespace = C.GoString(C.rcl_node_get_namespace(n.handle))
	n.fullName = C.GoString(C.rcl_node_get_fully_qualified_name(n.handle))
	return nil
}

// serveTypeDescriptions offers ~/get_type_description, where the distro has it.
func (n *Node) serveTypeDescriptions() error {
	if C.SHIM_DESCRIBES_TYPES == 0 {
		return nil
	}
	const service = "type_description_interfaces/srv/GetTypeDescription"
	request, response, err := codecPair[struct{}, struct{}](service)
	if err != nil {
		return err
	}
	handle, err := own(n, C.rcl_get_zero_initialized_service(),
		func(s *C.rcl_service_t) C.rcl_ret_t { return C.shim_describer_init(s, n.handle) },
		func(s *C.rcl_service_t) C.rcl_ret_t { return C.rcl_service_fini(s, n.handle) })
	if err != nil {
		return err
	}
	n.watchService(handle, func() error {
		var id C.rmw_request_id_t
		question := request.create()
		defer request.destroy(question)
		if err := try(func() C.rcl_ret_t { return C.rcl_take_request(handle, &id, question) }); err != nil {
			return err
		}
		answer := calloc(uintptr(response.members.size_of_)) // rcl initialises it
		defer response.destroy(answer)
		return try(func() C.rcl_ret_t {
			C.shim_describe(n.handle, &id, question, answer)
			return C.rcl_send_response(handle, &id, answer)
		})
	})
	return nil
}

// Namespace returns the node's namespace, such as "/" or "/tb1".
func (n *Node) Namespace() string { return n.namespace }

// FullName returns the namespace and the name, such as "/tb1/auction_node".
func (n *Node) FullName() string { return n.fullName }

// Close ends the node and all its endpoints. Spin must have returned.
// Closing again does nothing.
func (n *Node) Close() error {
	if !n.spinning.CompareAndSwap(false, true) {
		return errors.New("cannot close a node that is spinning")
	}
	defer n.spinning.Store(false)
	n.life.Lock()
	defer n.life.Unlock()

	var errs []error
	for _, cleanup := range slices.Backward(n.cleanups) {
		errs = append(errs, cleanup.run())
	}
	n.closed, n.cleanups, n.waiters = true, nil, nil
	return errors.Join(errs...)
}

// exitPatience ends before `ros2 launch` escalates its signal, after 5 s.
const exitPatience = 4 * time.Second

// CloseAtExit is Close for a program that is about to end: it warns of a failure, and gives up
// on a Close that hangs. Fast DDS, built for glibc before 2.30 as in the wheels, can spin for ever
// in DomainParticipant::set_listener if a peer leaves at the same moment.
func (n *Node) CloseAtExit() {
	done := make(chan error, 1)
	go func() { done <- n.Close() }()
	var err error
	select {
	case err = <-done:
	case <-time.After(exitPatience):
		err = fmt.Errorf("the middleware has not stopped after %v", exitPatience)
	}
	if err != nil {
		slog.Warn("exiting without a clean close", "error", err) // a hung Close holds the lock of the node's logger
	}
}

// try is the package's try for a function that needs the node to be open.
func (n *Node) try(f func() C.rcl_ret_t) error {
	n.life.RLock()
	defer n.life.RUnlock()
	if n.closed {
		return ErrClosed
	}
	return try(f)
}
