//go:build ros

package ros

/*
#cgo LDFLAGS: -lrcl -lrcl_action -lrcl_yaml_param_parser -lrcutils -lrmw -lrosidl_runtime_c -ldl
#include "shim.h"
*/
import "C"

import (
	"errors"
	"fmt"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"unsafe"
)

// errNothingTaken means that an endpoint woke the node and then had no message,
// which a middleware is allowed to do.
var errNothingTaken = errors.New("nothing to take")

// sourcePlace matches the place in its own source that rcl adds to an error.
var sourcePlace = regexp.MustCompile(`, at \S+:\d+`)

// try runs an rcl function and turns its failure into an error.
func try(f func() C.rcl_ret_t) error {
	// rcl keeps the error's text in thread-local storage.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	defer C.rcutils_reset_error() // some functions succeed and leave one set

	code := f()
	if code == C.RCL_RET_OK {
		return nil
	}
	if nothingTaken(code) {
		return errNothingTaken
	}
	if !C.rcutils_error_is_set() {
		return fmt.Errorf("rcl error %d", code)
	}
	text := C.rcutils_get_error_string()
	return errors.New(strings.TrimSpace(sourcePlace.ReplaceAllString(C.GoString(&text.str[0]), "")))
}

func nothingTaken(code C.rcl_ret_t) bool {
	switch code {
	case C.RCL_RET_SUBSCRIPTION_TAKE_FAILED, C.RCL_RET_SERVICE_TAKE_FAILED, C.RCL_RET_CLIENT_TAKE_FAILED,
		C.RCL_RET_ACTION_CLIENT_TAKE_FAILED, C.RCL_RET_ACTION_SERVER_TAKE_FAILED:
		return true
	}
	return false
}

// calloc returns zeroed C memory. Like Go itself, it does not survive running out.
func calloc(size uintptr) unsafe.Pointer {
	p := C.calloc(1, C.size_t(size))
	if p == nil {
		panic("ros: out of memory")
	}
	return p
}

func free[T any](p *T) { C.free(unsafe.Pointer(p)) }

// own makes an rcl object that lasts until the node closes. It lives in C
// memory, because rcl keeps pointers to it.
func own[T any](n *Node, zero T, init, fini func(*T) C.rcl_ret_t) (*T, error) {
	object := (*T)(calloc(unsafe.Sizeof(zero)))
	*object = zero
	if err := n.try(func() C.rcl_ret_t { return init(object) }); err != nil {
		free(object)
		return nil, err
	}
	n.cleanups = append(n.cleanups, cleanup{unsafe.Pointer(object), func() error {
		defer free(object)
		return try(func() C.rcl_ret_t { return fini(object) })
	}})
	return object, nil
}

// A cleanup ends one rcl object.
type cleanup struct {
	object unsafe.Pointer
	run    func() error
}

// disown ends an object of own's before the node closes.
func disown[T any](n *Node, object *T) error {
	n.life.Lock()
	defer n.life.Unlock()
	i := slices.IndexFunc(n.cleanups, func(c cleanup) bool { return c.object == unsafe.Pointer(object) })
	if i < 0 {
		return nil
	}
	end := n.cleanups[i].run
	n.cleanups = slices.Delete(n.cleanups, i, i+1)
	return end()
}

// goStrings copies a C array of strings.
func goStrings(array C.rcutils_string_array_t) []string {
	texts := make([]string, array.size)
	for i, text := range unsafe.Slice(array.data, array.size) {
		texts[i] = C.GoString(text)
	}
	return texts
}
