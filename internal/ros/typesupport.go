//go:build ros

package ros

/*
#include <dlfcn.h>
#include "shim.h"
*/
import "C"

import (
	"fmt"
	"reflect"
	"regexp"
	"runtime"
	"sync"
	"unsafe"
)

var typeName = regexp.MustCompile(`^(\w+)/(msg|srv|action)/(\w+)$`)

// typeSupport returns the handle that rcl needs for a type, whose kind is
// "message", "service" or "action".
func typeSupport(kind, name string) (unsafe.Pointer, error) {
	return loadHandle("rosidl_typesupport_c", kind, name)
}

// loadHandle finds a type in one of its package's type support libraries.
// Libraries stay loaded, as the middleware keeps pointers into them.
func loadHandle(support, kind, name string) (unsafe.Pointer, error) {
	parts := typeName.FindStringSubmatch(name)
	if parts == nil {
		return nil, fmt.Errorf("type %q is not of the form package/msg/Name", name)
	}
	pkg := parts[1]
	file := C.CString(fmt.Sprintf("lib%s__%s.so", pkg, support))
	defer free(file)
	symbol := C.CString(fmt.Sprintf("%s__get_%s_type_support_handle__%s__%s__%s", support, kind, pkg, parts[2], parts[3]))
	defer free(symbol)

	runtime.LockOSThread() // dlerror is thread-local
	defer runtime.UnlockOSThread()
	library := C.dlopen(file, C.RTLD_LAZY)
	if library == nil {
		return nil, fmt.Errorf("type %s needs the package %s, installed and sourced: %s", name, pkg, C.GoString(C.dlerror()))
	}
	getter := C.dlsym(library, symbol)
	if getter == nil {
		return nil, fmt.Errorf("package %s has no %s type %s", pkg, kind, name)
	}
	return C.shim_get_handle(getter), nil
}

// A codec moves values of T into and out of C messages of one type.
type codec[T any] struct {
	members *C.shim_members
	mapping mapping
}

type codecKey struct {
	message string
	goType  reflect.Type
}

var codecs sync.Map // codecKey to *codec[T]

func codecFor[T any](message string) (*codec[T], error) {
	key := codecKey{message, reflect.TypeFor[T]()}
	if cached, ok := codecs.Load(key); ok {
		return cached.(*codec[T]), nil
	}
	handle, err := loadHandle("rosidl_typesupport_introspection_c", "message", message)
	if err != nil {
		return nil, err
	}
	members := membersOf((*C.rosidl_message_type_support_t)(handle))
	m, err := mapMessage(key.goType, members)
	if err != nil {
		return nil, fmt.Errorf("%v does not fit %s: %w", key.goType, message, err)
	}
	c := &codec[T]{members, m}
	codecs.Store(key, c)
	return c, nil
}

// codecPair returns the codecs of a service's request and response.
func codecPair[Req, Res any](service string) (*codec[Req], *codec[Res], error) {
	request, err := codecFor[Req](service + "_Request")
	if err != nil {
		return nil, nil, err
	}
	response, err := codecFor[Res](service + "_Response")
	return request, response, err
}

func membersOf(handle *C.rosidl_message_type_support_t) *C.shim_members {
	return (*C.shim_members)(handle.data)
}

// create returns a C message that holds its type's defaults.
func (c *codec[T]) create() unsafe.Pointer {
	message := calloc(uintptr(c.members.size_of_))
	C.shim_init(c.members, message)
	return message
}

func (c *codec[T]) destroy(message unsafe.Pointer) {
	C.shim_fini(c.members, message)
	C.free(message)
}

func (c *codec[T]) decode(message unsafe.Pointer) *T {
	value := new(T)
	c.mapping.get(message, unsafe.Pointer(value))
	return value
}

// send lends value to an rcl function as a C message. Nil stands for T's zero value.
func (c *codec[T]) send(n *Node, value *T, f func(message unsafe.Pointer) C.rcl_ret_t) error {
	if value == nil {
		value = new(T)
	}
	message := c.create()
	defer c.destroy(message)
	if err := c.mapping.put(message, unsafe.Pointer(value)); err != nil {
		return err
	}
	return n.try(func() C.rcl_ret_t { return f(message) })
}

// take returns the message that an rcl function fills in. Only Spin calls it.
func (c *codec[T]) take(f func(message unsafe.Pointer) C.rcl_ret_t) (*T, error) {
	message := c.create()
	defer c.destroy(message)
	if err := try(func() C.rcl_ret_t { return f(message) }); err != nil {
		return nil, err
	}
	return c.decode(message), nil
}
