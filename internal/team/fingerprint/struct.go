package fingerprint

import (
	"reflect"
	"sync"
)

// Struct names all that a pointer to a struct holds, but for the fields tagged
// `fingerprint:"-"`. It takes numbers, strings, slices and structs of those.
func Struct(pointer any) uint64 {
	b := builders.Get().(*Builder)
	defer builders.Put(b)
	*b = (*b)[:0].value(reflect.ValueOf(pointer).Elem())
	return b.Sum()
}

var builders = sync.Pool{New: func() any { return new(Builder) }}

func (b Builder) value(v reflect.Value) Builder {
	switch {
	case v.Kind() == reflect.Struct:
		return b.fields(v, fieldsOf(v.Type()))
	case v.Kind() == reflect.Slice && v.Type().Elem().Kind() == reflect.Uint8:
		return append(b.Number(uint64(v.Len())), v.Bytes()...)
	case v.Kind() == reflect.Slice && v.Type().Elem().Kind() == reflect.Struct:
		b = b.Number(uint64(v.Len()))
		indices := fieldsOf(v.Type().Elem()) // once, since a heartbeat has such a struct for each teammate
		for i := range v.Len() {
			b = b.fields(v.Index(i), indices)
		}
		return b
	case v.Kind() == reflect.Slice:
		b = b.Number(uint64(v.Len()))
		for i := range v.Len() {
			b = b.value(v.Index(i))
		}
		return b
	case v.Kind() == reflect.String:
		return b.Text(v.String())
	case v.CanUint():
		return b.Number(v.Uint())
	case v.CanInt():
		return b.Number(uint64(v.Int()))
	case v.CanFloat():
		return b.Float(v.Float())
	case v.Bool():
		return append(b, 1)
	}
	return append(b, 0)
}

func (b Builder) fields(v reflect.Value, indices []int) Builder {
	for _, i := range indices {
		b = b.value(v.Field(i))
	}
	return b
}

var fields sync.Map // per struct type, the indices of the fields that count

func fieldsOf(t reflect.Type) []int {
	if known, ok := fields.Load(t); ok {
		return known.([]int)
	}
	var indices []int
	for f := range t.Fields() {
		if f.Tag.Get("fingerprint") != "-" {
			indices = append(indices, f.Index[0])
		}
	}
	fields.Store(t, indices)
	return indices
}
