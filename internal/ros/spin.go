//go:build ros

package ros

// #include "shim.h"
import "C"

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"unsafe"
)

// slots counts places in a wait set.
type slots struct{ subscriptions, guards, timers, clients, services C.size_t }

// A waiter is an endpoint's part in Spin.
type waiter struct {
	name  string
	index *C.size_t // in the wait set; it also tells one waiter from another
	slots slots
	add   func() C.rcl_ret_t // joins the wait set
	serve func() error       // handles one message of each kind that is ready, if any
}

func (n *Node) initWaitSet() (err error) {
	n.wakeUp, err = own(n, C.rcl_get_zero_initialized_guard_condition(),
		func(g *C.rcl_guard_condition_t) C.rcl_ret_t {
			return C.rcl_guard_condition_init(g, n.context, C.rcl_guard_condition_get_default_options())
		},
		func(g *C.rcl_guard_condition_t) C.rcl_ret_t { return C.rcl_guard_condition_fini(g) })
	if err != nil {
		return err
	}
	n.waitSet, err = own(n, C.rcl_get_zero_initialized_wait_set(),
		func(w *C.rcl_wait_set_t) C.rcl_ret_t {
			return C.rcl_wait_set_init(w, 0, 1, 0, 0, 0, 0, n.context, C.rcutils_get_default_allocator())
		},
		func(w *C.rcl_wait_set_t) C.rcl_ret_t { return C.rcl_wait_set_fini(w) })
	return err
}

// Spin runs callbacks on the calling goroutine until ctx ends, and then returns
// nil. It may be called again. Endpoints and posted functions take turns, so
// none can starve another.
func (n *Node) Spin(ctx context.Context) error {
	if !n.spinning.CompareAndSwap(false, true) {
		return errors.New("the node is already spinning")
	}
	defer n.spinning.Store(false)
	defer context.AfterFunc(ctx, n.wake)()

	sizedFor := -1
	for ctx.Err() == nil {
		waiters := n.waiters // a callback may add more
		if sizedFor != len(waiters) {
			if err := n.resize(waiters); err != nil {
				return fmt.Errorf("spin: %w", err)
			}
			sizedFor = len(waiters)
		}
		if err := n.wait(waiters); err != nil {
			return fmt.Errorf("spin: %w", err)
		}
		n.runPosted()
		for _, w := range waiters {
			if ctx.Err() != nil {
				break
			}
			n.report(w.name, w.serve())
		}
	}
	return nil
}

// report logs a failure that has no caller to go to, such as a bad message.
func (n *Node) report(endpoint string, err error) {
	if err != nil && !errors.Is(err, errNothingTaken) && !errors.Is(err, ErrClosed) {
		n.logger.Warn("dropped a message", "on", endpoint, "error", err)
	}
}

func (n *Node) resize(waiters []waiter) error {
	sum := slots{guards: 1}
	for _, w := range waiters {
		sum.subscriptions += w.slots.subscriptions
		sum.guards += w.slots.guards
		sum.timers += w.slots.timers
		sum.clients += w.slots.clients
		sum.services += w.slots.services
	}
	return n.try(func() C.rcl_ret_t {
		return C.rcl_wait_set_resize(n.waitSet, sum.subscriptions, sum.guards, sum.timers, sum.clients, sum.services, 0)
	})
}

// wait blocks until an endpoint is ready or wake is called.
func (n *Node) wait(waiters []waiter) error {
	return try(func() C.rcl_ret_t {
		if code := C.rcl_wait_set_clear(n.waitSet); code != C.RCL_RET_OK {
			return code
		}
		if code := C.rcl_wait_set_add_guard_condition(n.waitSet, n.wakeUp, nil); code != C.RCL_RET_OK {
			return code
		}
		for _, w := range waiters {
			if code := w.add(); code != C.RCL_RET_OK {
				return code
			}
		}
		if code := C.rcl_wait(n.waitSet, -1); code != C.RCL_RET_TIMEOUT {
			return code
		}
		return C.RCL_RET_OK // an action server's timer can end the wait early
	})
}

func (n *Node) wake() {
	// This fails only on a closed node, which has no Spin to wake.
	_ = n.try(func() C.rcl_ret_t { return C.rcl_trigger_guard_condition(n.wakeUp) })
}

// Post has Spin run f, after the functions posted before it. It never blocks.
func (n *Node) Post(f func()) {
	n.postMu.Lock()
	n.posted = append(n.posted, f)
	first := len(n.posted) == 1
	n.postMu.Unlock()
	if first {
		n.wake()
	}
}

func (n *Node) runPosted() {
	n.postMu.Lock()
	posted := n.posted
	n.posted = nil
	n.postMu.Unlock()
	for _, f := range posted {
		f()
	}
}

// watch has Spin call serve when an endpoint that fills one slot is ready.
// The wait set's list for that kind of endpoint then still holds it. It returns the function that ends this.
func watch[T any](n *Node, name string, size slots, list ***T, add func(index *C.size_t) C.rcl_ret_t, serve func() error) (unwatch func()) {
	index := new(C.size_t)
	n.waiters = append(n.waiters, waiter{
		name:  name,
		index: index,
		slots: size,
		add:   func() C.rcl_ret_t { return add(index) },
		serve: func() error {
			if unsafe.Slice(*list, *index+1)[*index] == nil {
				return nil
			}
			return serve()
		},
	})
	return func() { n.waiters = slices.DeleteFunc(n.waiters, func(w waiter) bool { return w.index == index }) }
}
