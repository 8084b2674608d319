//go:build ros

package ros

// #include "shim.h"
import "C"

import "fmt"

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
