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

// A Source is a publisher that has been discovered.
type Source struct {
	Type string
	QoS  QoS // without its depth
}

// Sources returns the publishers of a topic, given by its full name.
func (n *Node) Sources(topic string) ([]Source, error) {
	name := C.CString(topic)
	defer free(name)
	allocator, all := C.rcutils_get_default_allocator(), C.rmw_get_zero_initialized_topic_endpoint_info_array()
	if err := n.try(func() C.rcl_ret_t {
		return C.rcl_get_publishers_info_by_topic(n.handle, &allocator, name, false, &all)
	}); err != nil {
		return nil, fmt.Errorf("list the publishers of %s: %w", topic, err)
	}
	defer func() { C.rmw_topic_endpoint_info_array_fini(&all, &allocator) }()
	var sources []Source
	for _, info := range unsafe.Slice(all.info_array, all.size) {
		sources = append(sources, Source{C.GoString(info.topic_type), QoS{
			Reliable: info.qos_profile.reliability == C.RMW_QOS_POLICY_RELIABILITY_RELIABLE,
			Latched:  info.qos_profile.durability == C.RMW_QOS_POLICY_DURABILITY_TRANSIENT_LOCAL,
		}})
	}
	return sources, nil
}

// OnGraphChange has Spin call f after nodes or endpoints have come or gone.
func (n *Node) OnGraphChange(f func()) {
	changed := C.rcl_node_get_graph_guard_condition(n.handle)
	watch(n, "the graph", slots{guards: 1}, &n.waitSet.guard_conditions,
		func(index *C.size_t) C.rcl_ret_t {
			return C.rcl_wait_set_add_guard_condition(n.waitSet, changed, index)
		},
		func() error { f(); return nil })
}
