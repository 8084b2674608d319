//go:build ros

package ros

// #include "shim.h"
import "C"

import (
	"slices"
	"unsafe"

	"auction_routing/internal/ros/param"
)

// overrides returns this node's values from -p and --params-file, in the order
// in which rclcpp applies them.
func (n *Node) overrides() ([]param.Parameter, error) {
	var all *C.rcl_params_t
	if err := n.try(func() C.rcl_ret_t {
		return C.rcl_arguments_get_param_overrides(&n.context.global_arguments, &all)
	}); err != nil || all == nil {
		return nil, err
	}
	defer C.rcl_yaml_node_struct_fini(all)

	var found []param.Parameter
	sections := unsafe.Slice(all.params, all.num_nodes)
	for i, pattern := range unsafe.Slice(all.node_names, all.num_nodes) {
		if !param.Matches(C.GoString(pattern), n.fullName) {
			continue
		}
		values := unsafe.Slice(sections[i].parameter_values, sections[i].num_params)
		for j, name := range unsafe.Slice(sections[i].parameter_names, sections[i].num_params) {
			found = append(found, param.Parameter{Name: C.GoString(name), Value: valueOf(&values[j])})
		}
	}
	return found, nil
}

func valueOf(v *C.rcl_variant_t) param.Value {
	switch {
	case v.bool_value != nil:
		return param.Value{Type: param.Bool, Bool: bool(*v.bool_value)}
	case v.integer_value != nil:
		return param.Value{Type: param.Integer, Integer: int64(*v.integer_value)}
	case v.double_value != nil:
		return param.Value{Type: param.Double, Double: float64(*v.double_value)}
	case v.string_value != nil:
		return param.Value{Type: param.String, String: C.GoString(v.string_value)}
	case v.bool_array_value != nil:
		list := v.bool_array_value
		return param.Value{Type: param.BoolArray, Bools: cloneArray[bool](unsafe.Pointer(list.values), list.size)}
	case v.integer_array_value != nil:
		list := v.integer_array_value
		return param.Value{Type: param.IntegerArray, Integers: cloneArray[int64](unsafe.Pointer(list.values), list.size)}
	case v.double_array_value != nil:
		list := v.double_array_value
		return param.Value{Type: param.DoubleArray, Doubles: cloneArray[float64](unsafe.Pointer(list.values), list.size)}
	case v.string_array_value != nil:
		return param.Value{Type: param.StringArray, Strings: goStrings(*v.string_array_value)}
	}
	return param.Value{Type: param.StringArray} // rcl sets nothing for []
}

func cloneArray[T any](first unsafe.Pointer, length C.size_t) []T {
	return slices.Clone(unsafe.Slice((*T)(first), length))
}
