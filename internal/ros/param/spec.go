// Package param declares a node's parameters and checks their values. It needs
// no ROS; package ros connects it to the command line and the services.
package param

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
)

// A Spec declares one parameter.
type Spec struct {
	Name string
	// Value points to the variable that holds the default, and later the
	// current value: a bool, int, int64, float64, string, []float64 or
	// []string, or a type defined as one of those.
	Value       any
	Description string
	Range       *Range   // bounds a number, or each number of a list
	Choices     []string // the values allowed for a string, or each string of a list
	ReadOnly    bool     // can be set at start only
}

// A Range includes both its ends. Max may be +Inf.
type Range struct{ Min, Max float64 }

func (r Range) String() string {
	if math.IsInf(r.Max, 1) {
		return fmt.Sprintf("at least %v", r.Min)
	}
	return fmt.Sprintf("from %v to %v", r.Min, r.Max)
}

// Type returns the parameter's type, or NotSet if Value is of no allowed type.
func (s Spec) Type() Type {
	pointer := reflect.ValueOf(s.Value)
	if pointer.Kind() != reflect.Pointer || pointer.IsNil() {
		return NotSet
	}
	switch t := pointer.Type().Elem(); {
	case t.Kind() == reflect.Bool:
		return Bool
	case t.Kind() == reflect.Int, t.Kind() == reflect.Int64:
		return Integer
	case t.Kind() == reflect.Float64:
		return Double
	case t.Kind() == reflect.String:
		return String
	case t.ConvertibleTo(reflect.TypeFor[[]float64]()):
		return DoubleArray
	case t.ConvertibleTo(reflect.TypeFor[[]string]()):
		return StringArray
	}
	return NotSet
}

func (s Spec) variable() reflect.Value { return reflect.ValueOf(s.Value).Elem() }

// Get returns a copy of the current value.
func (s Spec) Get() Value {
	v := Value{Type: s.Type()}
	switch v.Type {
	case Bool:
		v.Bool = s.variable().Bool()
	case Integer:
		v.Integer = s.variable().Int()
	case Double:
		v.Double = s.variable().Float()
	case String:
		v.String = s.variable().String()
	case DoubleArray:
		v.Doubles = cloneList[float64](s.variable())
	case StringArray:
		v.Strings = cloneList[string](s.variable())
	default: // unset
	}
	return v
}

func cloneList[T any](list reflect.Value) []T {
	return slices.Clone(list.Convert(reflect.TypeFor[[]T]()).Interface().([]T))
}

// store sets the variable to a value of the parameter's type.
func (s Spec) store(v Value) {
	s.variable().Set(reflect.ValueOf(v.Any()).Convert(s.variable().Type()))
}

// check returns v as the parameter's type, or the reason to refuse it.
func (s Spec) check(v Value) (Value, error) {
	v = v.widen(s.Type())
	var err error
	switch {
	case v.Type != s.Type():
		err = fmt.Errorf("must be of type %v, not %v", s.Type(), v.Type)
	case v.Type == Integer:
		err = s.checkNumbers(float64(v.Integer))
	case v.Type == Double:
		err = s.checkNumbers(v.Double)
	case v.Type == DoubleArray:
		err = s.checkNumbers(v.Doubles...)
	case v.Type == String:
		err = s.checkChoices(v.String)
	case v.Type == StringArray:
		err = s.checkChoices(v.Strings...)
	}
	if err != nil {
		return Value{}, fmt.Errorf("parameter %s %w", s.Name, err)
	}
	return v, nil
}

func (s Spec) checkNumbers(numbers ...float64) error {
	for _, x := range numbers {
		if math.IsNaN(x) || math.IsInf(x, 0) {
			return fmt.Errorf("must be finite, not %v", x)
		}
		if s.Range != nil && (x < s.Range.Min || x > s.Range.Max) {
			return fmt.Errorf("must be %v, not %v", s.Range, x)
		}
	}
	return nil
}

func (s Spec) checkChoices(texts ...string) error {
	for _, text := range texts {
		if len(s.Choices) > 0 && !slices.Contains(s.Choices, text) {
			return fmt.Errorf("must be %s, not %q", s.Constraint(), text)
		}
	}
	return nil
}

// Constraint says in words which values are allowed. It is empty if all are.
func (s Spec) Constraint() string {
	if s.Range != nil {
		return s.Range.String()
	}
	if len(s.Choices) == 0 {
		return ""
	}
	choices := slices.Clone(s.Choices)
	if i := slices.Index(choices, ""); i >= 0 {
		choices[i] = `""`
	}
	return "one of " + strings.Join(choices, ", ")
}
