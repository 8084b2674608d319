package sim

import "reflect"

// wireSize returns the size of a message in CDR, the encoding of DDS.
func wireSize(message any) int {
	const header = 4
	return header + grow(0, reflect.ValueOf(message).Elem())
}

func grow(size int, v reflect.Value) int {
	const count = 4 // bytes that give the length of a string or sequence
	align := func(to int) int { return (size + to - 1) / to * to }
	switch v.Kind() {
	case reflect.Struct:
		for i := range v.NumField() { //nolint:modernize // Fields builds a description of each field, which is slow
			size = grow(size, v.Field(i))
		}
		return size
	case reflect.String:
		return align(count) + count + v.Len() + 1
	case reflect.Slice:
		size = align(count) + count
		if element := v.Type().Elem(); v.Len() > 0 && element.Kind() < reflect.Array {
			return align(int(element.Size())) + v.Len()*int(element.Size())
		}
		for i := range v.Len() {
			size = grow(size, v.Index(i))
		}
		return size
	default:
		return align(int(v.Type().Size())) + int(v.Type().Size())
	}
}
