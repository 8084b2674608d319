//go:build ros

package ros

/*
#include <rosidl_runtime_c/string_functions.h>
#include <rosidl_runtime_c/u16string_functions.h>
#include "shim.h"

static bool assign_string(rosidl_runtime_c__String *to, _GoString_ from) {
  size_t length = _GoStringLen(from);
  return rosidl_runtime_c__String__assignn(to, length ? _GoStringPtr(from) : "", length);
}
*/
import "C"

import (
	"fmt"
	"reflect"
	"unicode/utf16"
	"unsafe"
)

// kinds gives the Go kind of each ROS type that has one.
var kinds = map[C.uint8_t]reflect.Kind{
	C.rosidl_typesupport_introspection_c__ROS_TYPE_BOOLEAN: reflect.Bool,
	C.rosidl_typesupport_introspection_c__ROS_TYPE_OCTET:   reflect.Uint8,
	C.rosidl_typesupport_introspection_c__ROS_TYPE_CHAR:    reflect.Uint8,
	C.rosidl_typesupport_introspection_c__ROS_TYPE_UINT8:   reflect.Uint8,
	C.rosidl_typesupport_introspection_c__ROS_TYPE_UINT16:  reflect.Uint16,
	C.rosidl_typesupport_introspection_c__ROS_TYPE_UINT32:  reflect.Uint32,
	C.rosidl_typesupport_introspection_c__ROS_TYPE_UINT64:  reflect.Uint64,
	C.rosidl_typesupport_introspection_c__ROS_TYPE_INT8:    reflect.Int8,
	C.rosidl_typesupport_introspection_c__ROS_TYPE_INT16:   reflect.Int16,
	C.rosidl_typesupport_introspection_c__ROS_TYPE_INT32:   reflect.Int32,
	C.rosidl_typesupport_introspection_c__ROS_TYPE_INT64:   reflect.Int64,
	C.rosidl_typesupport_introspection_c__ROS_TYPE_FLOAT:   reflect.Float32,
	C.rosidl_typesupport_introspection_c__ROS_TYPE_DOUBLE:  reflect.Float64,
	C.rosidl_typesupport_introspection_c__ROS_TYPE_STRING:  reflect.String,
	C.rosidl_typesupport_introspection_c__ROS_TYPE_WSTRING: reflect.String,
	C.rosidl_typesupport_introspection_c__ROS_TYPE_MESSAGE: reflect.Struct,
}

// mapElement maps a member, or one element if it is an array or a sequence.
func mapElement(t reflect.Type, member *C.shim_member) (mapping, error) {
	kind, ok := kinds[member.type_id_]
	if !ok {
		return mapping{}, fmt.Errorf("ROS type %d has no Go counterpart", member.type_id_)
	}
	if t.Kind() != kind {
		return mapping{}, fmt.Errorf("need %v, not %v", kind, t)
	}
	switch member.type_id_ {
	case C.rosidl_typesupport_introspection_c__ROS_TYPE_MESSAGE:
		return mapMessage(t, membersOf(member.members_))
	case C.rosidl_typesupport_introspection_c__ROS_TYPE_STRING:
		return mapString(int(member.string_upper_bound_)), nil
	case C.rosidl_typesupport_introspection_c__ROS_TYPE_WSTRING:
		return mapWideString(int(member.string_upper_bound_)), nil
	}
	size := t.Size()
	return mapping{
		size:  size,
		plain: true,
		put:   func(c, g unsafe.Pointer) error { copyBytes(c, g, size); return nil },
		get:   func(c, g unsafe.Pointer) { copyBytes(g, c, size) },
	}, nil
}

func mapString(bound int) mapping {
	return mapping{
		size: C.sizeof_rosidl_runtime_c__String,
		put: func(c, g unsafe.Pointer) error {
			text := *(*string)(g)
			if bound > 0 && len(text) > bound {
				return fmt.Errorf("%d bytes exceed the bound of %d", len(text), bound)
			}
			if !C.assign_string((*C.rosidl_runtime_c__String)(c), text) {
				return fmt.Errorf("no memory for %d bytes", len(text))
			}
			return nil
		},
		get: func(c, g unsafe.Pointer) {
			text := (*C.rosidl_runtime_c__String)(c)
			*(*string)(g) = string(unsafe.Slice((*byte)(unsafe.Pointer(text.data)), text.size))
		},
	}
}

func mapWideString(bound int) mapping {
	return mapping{
		size: C.sizeof_rosidl_runtime_c__U16String,
		put: func(c, g unsafe.Pointer) error {
			units, text := utf16.Encode([]rune(*(*string)(g))), (*C.rosidl_runtime_c__U16String)(c)
			if bound > 0 && len(units) > bound {
				return fmt.Errorf("%d characters exceed the bound of %d", len(units), bound)
			}
			if !C.rosidl_runtime_c__U16String__resize(text, C.size_t(len(units))) {
				return fmt.Errorf("no memory for %d characters", len(units))
			}
			copy(wideUnits(text), units)
			return nil
		},
		get: func(c, g unsafe.Pointer) {
			*(*string)(g) = string(utf16.Decode(wideUnits((*C.rosidl_runtime_c__U16String)(c))))
		},
	}
}

func wideUnits(text *C.rosidl_runtime_c__U16String) []uint16 {
	return unsafe.Slice((*uint16)(unsafe.Pointer(text.data)), text.size)
}
