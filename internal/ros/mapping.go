//go:build ros

package ros

// #include "shim.h"
import "C"

import (
	"fmt"
	"reflect"
	"strings"
	"unsafe"
)

// A mapping copies one value between C memory (c) and Go memory (g).
type mapping struct {
	put   func(c, g unsafe.Pointer) error
	get   func(c, g unsafe.Pointer)
	size  uintptr // in C
	plain bool    // both sides have the same bytes
}

// A field pairs a field of a struct with a member of a message.
type field struct {
	mapping
	name              string
	cOffset, goOffset uintptr
}

func mapMessage(t reflect.Type, message *C.shim_members) (mapping, error) {
	if t.Kind() != reflect.Struct {
		return mapping{}, fmt.Errorf("the message %s needs a struct, not %v", C.GoString(message.message_name_), t)
	}
	fields, err := mapFields(t, 0, unsafe.Slice(message.members_, message.member_count_))
	if err != nil {
		return mapping{}, err
	}
	seen := map[string]bool{}
	for _, f := range fields {
		if seen[f.name] {
			return mapping{}, fmt.Errorf("two fields of %v stand for %s", t, f.name)
		}
		seen[f.name] = true
	}
	return mapping{
		size: uintptr(message.size_of_),
		put: func(c, g unsafe.Pointer) error {
			for i := range fields {
				f := &fields[i]
				if err := f.put(unsafe.Add(c, f.cOffset), unsafe.Add(g, f.goOffset)); err != nil {
					return fmt.Errorf("%s: %w", f.name, err)
				}
			}
			return nil
		},
		get: func(c, g unsafe.Pointer) {
			for i := range fields {
				f := &fields[i]
				f.get(unsafe.Add(c, f.cOffset), unsafe.Add(g, f.goOffset))
			}
		},
	}, nil
}

// mapFields maps the fields of a struct that starts at offset in its outermost one.
func mapFields(t reflect.Type, offset uintptr, members []C.shim_member) ([]field, error) {
	var fields []field
	for f := range t.Fields() {
		tag, option, _ := strings.Cut(f.Tag.Get("ros"), ",")
		if option != "" && option != "optional" {
			return nil, fmt.Errorf("field %s: unknown tag option %q", f.Name, option)
		}
		if f.Anonymous && tag == "" && f.Type.Kind() == reflect.Struct {
			embedded, err := mapFields(f.Type, offset+f.Offset, members)
			if err != nil {
				return nil, err
			}
			fields = append(fields, embedded...)
			continue
		}
		if tag == "-" || !f.IsExported() {
			continue
		}
		matches := membersNamed(members, f.Name, tag)
		switch {
		case len(matches) == 0 && option == "optional":
			continue
		case len(matches) == 0:
			return nil, fmt.Errorf("field %s: the message has only %s", f.Name, memberNames(members))
		case len(matches) > 1:
			return nil, fmt.Errorf("field %s matches several of %s: tag it", f.Name, memberNames(members))
		}
		member := matches[0]
		m, err := mapMember(f.Type, member)
		if err != nil {
			return nil, fmt.Errorf("field %s: %w", f.Name, err)
		}
		fields = append(fields, field{m, C.GoString(member.name_), uintptr(member.offset_), offset + f.Offset})
	}
	return fields, nil
}

func membersNamed(members []C.shim_member, goName, tag string) []*C.shim_member {
	var matches []*C.shim_member
	for i := range members {
		name := C.GoString(members[i].name_)
		if name == tag || tag == "" && strings.EqualFold(strings.ReplaceAll(name, "_", ""), goName) {
			matches = append(matches, &members[i])
		}
	}
	return matches
}

func memberNames(members []C.shim_member) string {
	names := make([]string, len(members))
	for i := range members {
		names[i] = C.GoString(members[i].name_)
	}
	return strings.Join(names, ", ")
}

func mapMember(t reflect.Type, member *C.shim_member) (mapping, error) {
	switch {
	case !bool(member.is_array_):
		return mapElement(t, member)
	case member.array_size_ > 0 && !bool(member.is_upper_bound_):
		return mapArray(t, member)
	}
	return mapSequence(t, member)
}

func mapArray(t reflect.Type, member *C.shim_member) (mapping, error) {
	length := int(member.array_size_)
	if t.Kind() != reflect.Array || t.Len() != length {
		return mapping{}, fmt.Errorf("need an array of %d, not %v", length, t)
	}
	element, err := mapElement(t.Elem(), member)
	stride := t.Elem().Size()
	return mapping{
		put: func(c, g unsafe.Pointer) error { return element.putMany(c, g, length, stride) },
		get: func(c, g unsafe.Pointer) { element.getMany(c, g, length, stride) },
	}, err
}

func mapSequence(t reflect.Type, member *C.shim_member) (mapping, error) {
	if t.Kind() != reflect.Slice {
		return mapping{}, fmt.Errorf("need a slice, not %v", t)
	}
	element, err := mapElement(t.Elem(), member)
	stride := t.Elem().Size()
	return mapping{
		put: func(c, g unsafe.Pointer) error {
			slice := reflect.NewAt(t, g).Elem()
			length := slice.Len()
			if bound := int(member.array_size_); bound > 0 && length > bound {
				return fmt.Errorf("%d elements exceed the bound of %d", length, bound)
			}
			if !C.shim_resize(member, c, C.size_t(length)) {
				return fmt.Errorf("no memory for %d elements", length)
			}
			if length == 0 {
				return nil
			}
			return element.putMany(C.shim_first(member, c), slice.UnsafePointer(), length, stride)
		},
		get: func(c, g unsafe.Pointer) {
			if length := int(C.shim_length(member, c)); length > 0 {
				slice := reflect.MakeSlice(t, length, length)
				element.getMany(C.shim_first(member, c), slice.UnsafePointer(), length, stride)
				reflect.NewAt(t, g).Elem().Set(slice)
			}
		},
	}, err
}

// putMany copies n adjacent elements, which are stride bytes apart in Go.
func (m mapping) putMany(c, g unsafe.Pointer, n int, stride uintptr) error {
	if m.plain {
		copyBytes(c, g, uintptr(n)*m.size)
		return nil
	}
	for i := range uintptr(n) {
		if err := m.put(unsafe.Add(c, i*m.size), unsafe.Add(g, i*stride)); err != nil {
			return fmt.Errorf("element %d: %w", i, err)
		}
	}
	return nil
}

func (m mapping) getMany(c, g unsafe.Pointer, n int, stride uintptr) {
	if m.plain {
		copyBytes(g, c, uintptr(n)*m.size)
		return
	}
	for i := range uintptr(n) {
		m.get(unsafe.Add(c, i*m.size), unsafe.Add(g, i*stride))
	}
}

func copyBytes(to, from unsafe.Pointer, size uintptr) {
	copy(unsafe.Slice((*byte)(to), size), unsafe.Slice((*byte)(from), size))
}
