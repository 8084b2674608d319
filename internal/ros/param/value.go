package param

import "fmt"

// A Type is a parameter's type, numbered as in rcl_interfaces/msg/ParameterType.
type Type uint8

// The types of ROS 2.
const (
	NotSet Type = iota
	Bool
	Integer
	Double
	String
	ByteArray
	BoolArray
	IntegerArray
	DoubleArray
	StringArray
)

func (t Type) String() string {
	names := []string{
		"unset", "bool", "integer", "double", "string",
		"byte array", "bool array", "integer array", "double array", "string array",
	}
	if int(t) < len(names) {
		return names[t]
	}
	return fmt.Sprintf("unknown (%d)", uint8(t))
}

// A Value is an rcl_interfaces/msg/ParameterValue.
type Value struct {
	Type     Type
	Bool     bool      `ros:"bool_value"`
	Integer  int64     `ros:"integer_value"`
	Double   float64   `ros:"double_value"`
	String   string    `ros:"string_value"`
	Bytes    []byte    `ros:"byte_array_value"`
	Bools    []bool    `ros:"bool_array_value"`
	Integers []int64   `ros:"integer_array_value"`
	Doubles  []float64 `ros:"double_array_value"`
	Strings  []string  `ros:"string_array_value"`
}

// A Parameter is an rcl_interfaces/msg/Parameter.
type Parameter struct {
	Name  string
	Value Value
}

// Any returns the field that Type selects, or nil if there is none.
func (v Value) Any() any {
	return map[Type]any{
		Bool: v.Bool, Integer: v.Integer, Double: v.Double, String: v.String,
		ByteArray: v.Bytes, BoolArray: v.Bools, IntegerArray: v.Integers, DoubleArray: v.Doubles, StringArray: v.Strings,
	}[v.Type]
}

// widen converts v to the wanted type where a person would mean that: 2 for
// 2.0, and an empty list, whose type the tools can only guess.
func (v Value) widen(want Type) Value {
	switch {
	case want == Double && v.Type == Integer:
		return Value{Type: Double, Double: float64(v.Integer)}
	case want == DoubleArray && v.Type == IntegerArray:
		doubles := make([]float64, len(v.Integers))
		for i, x := range v.Integers {
			doubles[i] = float64(x)
		}
		return Value{Type: DoubleArray, Doubles: doubles}
	case (want == DoubleArray || want == StringArray) && v.isEmptyList():
		return Value{Type: want}
	}
	return v
}

func (v Value) isEmptyList() bool {
	return v.Type >= ByteArray && v.Type <= StringArray &&
		len(v.Bytes)+len(v.Bools)+len(v.Integers)+len(v.Doubles)+len(v.Strings) == 0
}
