//go:build ros

package ros

// #include "shim.h"
import "C"

import (
	"errors"
	"unsafe"
)

// SubscribeScreened is like Subscribe, but decodes only the messages whose CDR
// bytes admit passes. DDS matches types by name alone, so another release's type
// of the same name may come, and decoding that gives nonsense.
func SubscribeScreened[T any](n *Node, typeName, topic string, qos QoS, admit func(cdr []byte) bool, receive func(*T)) (err error) {
	s, err := Collect(n, typeName, topic, qos, func(*T, Info) {})
	if err != nil {
		return err
	}
	defer describe(&err, "subscribe to", topic)
	support, codec, err := loadMessage[T](typeName)
	if err != nil {
		return err
	}
	deserialize := C.shim_deserializer()
	if deserialize == nil {
		return errors.New("the middleware has no rmw_deserialize")
	}
	allocator := C.rcutils_get_default_allocator()
	bytes, err := own(n, C.rcutils_get_zero_initialized_uint8_array(),
		func(b *C.rcutils_uint8_array_t) C.rcl_ret_t { return C.rcutils_uint8_array_init(b, 0, &allocator) },
		func(b *C.rcutils_uint8_array_t) C.rcl_ret_t { return C.rcutils_uint8_array_fini(b) })
	if err != nil {
		return err
	}
	s.take = func() error {
		if err := try(func() C.rcl_ret_t { return C.rcl_take_serialized_message(s.handle, bytes, nil, nil) }); err != nil {
			return err
		}
		if !admit(unsafe.Slice((*byte)(bytes.buffer), bytes.buffer_length)) {
			return nil
		}
		message, err := codec.take(func(m unsafe.Pointer) C.rcl_ret_t { return C.shim_deserialize(deserialize, bytes, support, m) })
		if err == nil {
			receive(message)
		}
		return err
	}
	s.watch()
	return nil
}
