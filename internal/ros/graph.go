//go:build ros

package ros

// #include "shim.h"
import "C"

import (
	"fmt"
	"slices"
	"unsafe"
)

// Topics returns the sorted names of the topics of a type discovered so far.
func (n *Node) Topics(typeName string) ([]string, error) {
	allocator, all := C.rcutils_get_default_allocator(), C.rmw_get_zero_initialized_names_and_types()
	if err := n.try(func() C.rcl_ret_t {
		return C.rcl_get_topic_names_and_types(n.handle, &allocator, false, &all)
	}); err != nil {
		return nil, fmt.Errorf("list topics of type %s: %w", typeName, err)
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

// Resolve returns the full name that a topic has for this node, after remapping.
func (n *Node) Resolve(topic string) (string, error) {
	name := C.CString(topic)
	defer free(name)
	var full *C.char
	err := n.try(func() C.rcl_ret_t {
		return C.rcl_node_resolve_name(n.handle, name, C.rcutils_get_default_allocator(), false, false, &full)
	})
	defer free(full)
	if err != nil {
		return "", fmt.Errorf("topic %q: %w", topic, err)
	}
	return C.GoString(full), nil
}
