//go:build ros

package ros

// #include "shim.h"
import "C"

import (
	"errors"
	"sync"
	"time"
	"unsafe"
)

// serviceDepth is how many requests or responses may queue. At rcl's default of
// 10, a burst of calls loses some.
const serviceDepth = 1000

// A requestID ties a response to its request.
type requestID = C.rmw_request_id_t

// A responder is the serving side of a service, or of a part of an action.
type responder[Req, Res any] struct {
	endpoint
	request  *codec[Req]
	response *codec[Res]
	take     func(*requestID, unsafe.Pointer) C.rcl_ret_t
	send     func(*requestID, unsafe.Pointer) C.rcl_ret_t
}

func (r *responder[Req, Res]) load(service string) (err error) {
	r.request, r.response, err = codecPair[Req, Res](service)
	return err
}

// serve takes one request and hands it to handle.
func (r *responder[Req, Res]) serve(handle func(*Req, func(*Res))) error {
	id := new(requestID)
	request, err := r.request.take(func(m unsafe.Pointer) C.rcl_ret_t { return r.take(id, m) })
	if err != nil {
		return err
	}
	const attempts = 4
	handle(request, func(response *Res) { r.respond(id, response, attempts) })
	return nil
}

// respond sends a response. A new client's request may come before the server has discovered where to answer it.
// Fast DDS waits a tenth of a second for that, which a busy computer can miss, so the response is then sent again.
func (r *responder[Req, Res]) respond(id *requestID, response *Res, attempts int) {
	const pause = 500 * time.Millisecond
	var code C.rcl_ret_t
	err := r.response.send(r.node, response, func(m unsafe.Pointer) C.rcl_ret_t {
		code = r.send(id, m)
		return code
	})
	if code == C.RCL_RET_TIMEOUT && attempts > 1 {
		time.AfterFunc(pause, func() { r.node.Post(func() { r.respond(id, response, attempts-1) }) })
		return
	}
	r.node.report(r.name, err)
}

// A requester is the calling side of a service, or of a part of an action.
type requester[Req, Res any] struct {
	request  *codec[Req]
	response *codec[Res]
	send     func(unsafe.Pointer, *C.int64_t) C.rcl_ret_t
	take     func(*requestID, unsafe.Pointer) C.rcl_ret_t

	mu      sync.Mutex
	pending map[C.int64_t]func(*Res) // by sequence number
}

func (r *requester[Req, Res]) load(service string) (err error) {
	r.pending = map[C.int64_t]func(*Res){}
	r.request, r.response, err = codecPair[Req, Res](service)
	return err
}

func (r *requester[Req, Res]) call(n *Node, request *Req, done func(*Res)) (forget func(), err error) {
	r.mu.Lock() // before sending, so that the response finds its callback
	defer r.mu.Unlock()
	var sequence C.int64_t
	if err := r.request.send(n, request, func(m unsafe.Pointer) C.rcl_ret_t { return r.send(m, &sequence) }); err != nil {
		return func() {}, err
	}
	r.pending[sequence] = done
	return func() { r.remove(sequence) }, nil
}

func (r *requester[Req, Res]) remove(sequence C.int64_t) func(*Res) {
	r.mu.Lock()
	defer r.mu.Unlock()
	done := r.pending[sequence]
	delete(r.pending, sequence)
	return done
}

// serve takes one response and hands it to its caller, if that still waits.
func (r *requester[Req, Res]) serve() error {
	var id requestID
	response, err := r.response.take(func(m unsafe.Pointer) C.rcl_ret_t { return r.take(&id, m) })
	if err != nil {
		return err
	}
	if done := r.remove(id.sequence_number); done != nil {
		done(response)
	}
	return nil
}

// A Service answers requests.
type Service struct{ endpoint }

// Serve offers a service of a type such as "std_srvs/srv/Trigger". Spin calls
// handle with each request; reply is to be called once, then or later.
func Serve[Req, Res any](n *Node, typeName, service string, handle func(request *Req, reply func(*Res))) (_ *Service, err error) {
	defer describe(&err, "serve", service)
	support, err := typeSupport("service", typeName)
	if err != nil {
		return nil, err
	}
	r := &responder[Req, Res]{}
	if err := r.load(typeName); err != nil {
		return nil, err
	}
	name := C.CString(service)
	defer free(name)
	options := C.rcl_service_get_default_options()
	options.qos.depth = serviceDepth
	server, err := own(n, C.rcl_get_zero_initialized_service(),
		func(s *C.rcl_service_t) C.rcl_ret_t {
			return C.rcl_service_init(s, n.handle, (*C.rosidl_service_type_support_t)(support), name, &options)
		},
		func(s *C.rcl_service_t) C.rcl_ret_t { return C.rcl_service_fini(s, n.handle) })
	if err != nil {
		return nil, err
	}
	r.endpoint = endpoint{n, C.GoString(C.rcl_service_get_service_name(server))}
	r.take = func(id *requestID, m unsafe.Pointer) C.rcl_ret_t { return C.rcl_take_request(server, id, m) }
	r.send = func(id *requestID, m unsafe.Pointer) C.rcl_ret_t { return C.rcl_send_response(server, id, m) }
	n.watchService(server, func() error { return r.serve(handle) })
	return &Service{r.endpoint}, nil
}

func (n *Node) watchService(server *C.rcl_service_t, serve func() error) {
	watch(n, C.GoString(C.rcl_service_get_service_name(server)), slots{services: 1}, &n.waitSet.services,
		func(index *C.size_t) C.rcl_ret_t { return C.rcl_wait_set_add_service(n.waitSet, server, index) }, serve)
}

// A Client calls a service.
type Client[Req, Res any] struct {
	endpoint
	handle  *C.rcl_client_t
	calls   requester[Req, Res]
	unwatch func()
}

// NewClient makes a client of a service, which need not exist yet.
func NewClient[Req, Res any](n *Node, typeName, service string) (_ *Client[Req, Res], err error) {
	defer describe(&err, "make a client of", service)
	support, err := typeSupport("service", typeName)
	if err != nil {
		return nil, err
	}
	c := &Client[Req, Res]{}
	if err := c.calls.load(typeName); err != nil {
		return nil, err
	}
	name := C.CString(service)
	defer free(name)
	options := C.rcl_client_get_default_options()
	options.qos.depth = serviceDepth
	handle, err := own(n, C.rcl_get_zero_initialized_client(),
		func(h *C.rcl_client_t) C.rcl_ret_t {
			return C.rcl_client_init(h, n.handle, (*C.rosidl_service_type_support_t)(support), name, &options)
		},
		func(h *C.rcl_client_t) C.rcl_ret_t { return C.rcl_client_fini(h, n.handle) })
	if err != nil {
		return nil, err
	}
	c.endpoint, c.handle = endpoint{n, C.GoString(C.rcl_client_get_service_name(handle))}, handle
	c.calls.send = func(m unsafe.Pointer, sequence *C.int64_t) C.rcl_ret_t {
		return C.rcl_send_request(handle, m, sequence)
	}
	c.calls.take = func(id *requestID, m unsafe.Pointer) C.rcl_ret_t { return C.rcl_take_response(handle, id, m) }
	c.unwatch = watch(n, c.name, slots{clients: 1}, &n.waitSet.clients,
		func(index *C.size_t) C.rcl_ret_t { return C.rcl_wait_set_add_client(n.waitSet, handle, index) }, c.calls.serve)
	return c, nil
}

// Close ends the client for good, so that the middleware stops repeating its requests. The node must not be spinning.
func (c *Client[Req, Res]) Close() error {
	if c.node.spinning.Load() {
		return errors.New("cannot close a client while its node is spinning")
	}
	c.unwatch()
	return disown(c.node, c.handle)
}

// Ready reports whether a server is matched. A call made before then is lost.
func (c *Client[Req, Res]) Ready() bool {
	var ready C.bool
	err := c.node.try(func() C.rcl_ret_t { return C.rcl_service_server_is_available(c.node.handle, c.handle, &ready) })
	return err == nil && bool(ready)
}

// Call sends a request and has Spin call done with the response. A response
// may never come: give up with forget, which is never nil and always harmless.
func (c *Client[Req, Res]) Call(request *Req, done func(*Res)) (forget func(), err error) {
	defer describe(&err, "call", c.name)
	return c.calls.call(c.node, request, done)
}
