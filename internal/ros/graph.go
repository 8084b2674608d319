//go:build ros

package ros

// #include "shim.h"
import "C"

import (
	"fmt"
	"path"
	"slices"
	"unsafe"
)

// Nodes returns the sorted full names of the nodes discovered so far, this one
// included. A name that several nodes share appears once for each.
func (n *Node) Nodes() ([]string, error) {
	var names, namespaces C.rcutils_string_array_t
	if err := n.try(func() C.rcl_ret_t {
		return C.rcl_get_node_names(n.handle, C.rcutils_get_default_allocator(), &names, &namespaces)
	}); err != nil {
		return nil, fmt.Errorf("list nodes: %w", err)
	}
	defer func() {
		C.rcutils_string_array_fini(&names)
		C.rcutils_string_array_fini(&namespaces)
	}()
	nodes := goStrings(names)
	for i, namespace := range goStrings(namespaces) {
		nodes[i] = path.Join(namespace, nodes[i])
	}
	slices.Sort(nodes)
	return nodes, nil
}

// Services returns the sorted names of the services of a type discovered so
// far. A service that has only clients counts too: see [Client.Ready].
func (n *Node) Services(typeName string) ([]string, error) {
	return n.namesOfType(typeName, func(allocator *C.rcl_allocator_t, all *C.rcl_names_and_types_t) C.rcl_ret_t {
		return C.rcl_get_service_names_and_types(n.handle, allocator, all)
	})
}

// Topics returns the sorted names of the topics of a type discovered so far.
func (n *Node) Topics(typeName string) ([]string, error) {
	return n.namesOfType(typeName, func(allocator *C.rcl_allocator_t, all *C.rcl_names_and_types_t) C.rcl_ret_t {
		return C.rcl_get_topic_names_and_types(n.handle, allocator, false, all)
	})
}

func (n *Node) namesOfType(typeName string, list func(*C.rcl_allocator_t, *C.rcl_names_and_types_t) C.rcl_ret_t) ([]string, error) {
	allocator, all := C.rcutils_get_default_allocator(), C.rmw_get_zero_initialized_names_and_types()
	if err := n.try(func() C.rcl_ret_t { return list(&allocator, &all) }); err != nil {
		return nil, fmt.Errorf("list names of type %s: %w", typeName, err)
	}
	defer func() { C.rcl_names_and_types_fini(&all) }()
	var names []string
	types := unsafe.Slice(all.types, all.names.size)
	for i, name := range goStrings(all.names) {
		if slices.Contains(goStrings(types[i]), typeName) {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names, nil
}
