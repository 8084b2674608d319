//go:build ros

package ros

import (
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"auction_routing/internal/ros/msg"
)

type (
	cost   int64
	reason string

	Integers struct {
		Int8Value   int8
		Uint8Value  uint8
		Int16Value  int16
		Uint16Value uint16
		Int32Value  int32
		Uint32Value uint32
		Cost        cost `ros:"int64_value"`
		Uint64Value uint64
	}
	basics struct {
		BoolValue            bool
		ByteValue, CharValue byte
		Float32Value         float32
		Integers
		Float64Value float64
		Newer        int `ros:",optional"`
		Local        int `ros:"-"`
	}
	sequences struct {
		BoolValues          []bool
		ByteValues          []byte
		Int16Values         []int16
		Int64Values         []cost
		Float64Values       []float64
		StringValues        []reason
		BasicTypesValues    []basics
		StringValuesDefault []string
		AlignmentCheck      int32
	}
)

var (
	extremes = basics{
		BoolValue: true, ByteValue: 255, CharValue: 'x', Float32Value: 1.5, Float64Value: -math.Pi,
		Integers: Integers{-128, 254, -32768, 65535, math.MinInt32, math.MaxUint32, math.MinInt64, math.MaxUint64},
	}
	someSequences = sequences{
		BoolValues: []bool{true, false, true}, ByteValues: []byte{0, 255}, Int16Values: []int16{-1},
		Int64Values: []cost{1, 1 << 62}, Float64Values: []float64{0.5, 2}, StringValues: []reason{"", "größe", "%s"},
		BasicTypesValues: []basics{{}, extremes}, AlignmentCheck: 77,
	}
)

// mirror sends a message through rclpy, which must return it and read it as given.
func mirror[T any](t *testing.T, n *Node, name string, sent T, readings ...string) {
	t.Helper()
	typeName := "test_msgs/msg/" + name
	back, seen := collect[T](n, typeName, name+"/back"), collect[text](n, stringType, name+"/seen")
	check(t, must(NewPublisher[T](n, typeName, name, latched)).Publish(&sent))
	spinUntil(t, n, name, func() bool { return len(*back) > 0 && len(*seen) > 0 })
	if diff := cmp.Diff(sent, (*back)[0]); diff != "" {
		t.Errorf("%s came back changed:\n%s", name, diff)
	}
	for _, reading := range readings {
		if !strings.Contains((*seen)[0].Data, reading) {
			t.Errorf("rclpy does not read %s in %s", reading, (*seen)[0].Data)
		}
	}
}

func TestEveryKindOfFieldReachesRclpyAndComesBack(t *testing.T) {
	n := start(t)
	startPeer(t, "mirror")

	mirror(t, n, "Defaults", extremes, `bool_value=True, byte_value=b'\xff', char_value=120, float32_value=1.5, `+
		"float64_value=-3.141592653589793, int8_value=-128, uint8_value=254, int16_value=-32768, uint16_value=65535, "+
		"int32_value=-2147483648, uint32_value=4294967295, int64_value=-9223372036854775808, uint64_value=18446744073709551615")
	for _, name := range []string{"BoundedSequences", "UnboundedSequences"} {
		mirror(t, n, name, someSequences, "string_values=['', 'größe', '%s']", "int64_values=[1, 4611686018427387904]",
			"string_values_default=[]", "int8_values_default=[0, 127, -128]", "alignment_check=77")
	}
	type arrays struct {
		Int32Values      [3]int32
		StringValues     [3]string
		BasicTypesValues [3]basics
	}
	mirror(t, n, "Arrays", arrays{[3]int32{1, 2, 3}, [3]string{"a", "", "c"}, [3]basics{2: extremes}},
		"string_values=['a', '', 'c']", "uint16_value=65535")
	type wide struct {
		WstringValue                string
		UnboundedSequenceOfWstrings []string
	}
	mirror(t, n, "WStrings", wide{"ハロー 🤖", []string{"", "ö"}}, "wstring_value='ハロー 🤖'")
}

func fit[T any](typeName string) error {
	_, err := codecFor[T](typeName)
	return err
}

func TestAMismatchNamesTheField(t *testing.T) {
	const arrays = "test_msgs/msg/Arrays"
	for want, err := range map[string]error{
		"field Date: the message has only data":     fit[struct{ Date string }](stringType),
		"field Data: need string, not int":          fit[struct{ Data int }](stringType),
		"needs a struct, not string":                fit[string](stringType),
		"field Poses: need a slice":                 fit[struct{ Poses msg.Pose }](msg.PoseArrayType),
		"field Point: field X: need float64":        fit[struct{ Point struct{ X float32 } }](msg.PointStampedType),
		"field BoolValues: need an array of 3":      fit[struct{ BoolValues [4]bool }](arrays),
		"field Header: need struct, not *msg.Heade": fit[struct{ Header *msg.Header }](msg.PathType),
		"needs the package no_msgs":                 fit[text]("no_msgs/msg/Text"),
		"has no message type std_msgs/msg/Text":     fit[text]("std_msgs/msg/Text"),
		"not of the form package/msg/Name":          fit[text]("../std_msgs/String"),
		"stand for data": fit[struct {
			text
			Data string
		}](stringType),
		`unknown tag option "omitempty"`: fit[struct {
			Data string `ros:",omitempty"`
		}](stringType),
	} {
		wantError(t, err, want)
	}
}

func TestBoundsAreEnforced(t *testing.T) {
	n := start(t)
	list := must(NewPublisher[sequences](n, "test_msgs/msg/BoundedSequences", "list", QoS{}))
	wantError(t, list.Publish(&sequences{BoolValues: make([]bool, 4)}), "/list", "bool_values: 4 elements exceed the bound of 3")

	type bounded struct{ BoundedStringValue string }
	word := must(NewPublisher[bounded](n, "test_msgs/msg/Strings", "word", QoS{}))
	check(t, word.Publish(&bounded{strings.Repeat("a", 22)}))
	wantError(t, word.Publish(&bounded{strings.Repeat("a", 23)}), "exceed the bound of 22")
}

func TestStandardStructsFitTheirTypes(t *testing.T) {
	for _, err := range []error{
		fit[msg.Clock](msg.ClockType),
		fit[msg.TriggerRequest](msg.TriggerType + "_Request"),
		fit[msg.TriggerResponse](msg.TriggerType + "_Response"),
		fit[msg.BatteryState](msg.BatteryStateType),
		fit[msg.DiagnosticArray](msg.DiagnosticArrayType),
		fit[msg.PointStamped](msg.PointStampedType),
		fit[msg.PoseStamped](msg.PoseStampedType),
		fit[msg.PoseArray](msg.PoseArrayType),
		fit[msg.PoseWithCovarianceStamped](msg.PoseWithCovarianceStampedType),
		fit[msg.PoseWithCovarianceStamped](msg.OdometryType),
		fit[msg.Path](msg.PathType),
		fit[msg.OccupancyGrid](msg.OccupancyGridType),
		fit[msg.MarkerArray](msg.MarkerArrayType),
	} {
		if err != nil {
			t.Error(err)
		}
	}
}

func TestNavigationStructsFitTheirTypes(t *testing.T) {
	if _, err := typeSupport("action", msg.NavigateToPoseType); err != nil {
		t.Skipf("neither Nav2's messages nor their stand-ins are built: %v", err)
	}
	check(t, fit[msg.NavigateToPoseGoal](msg.NavigateToPoseType+"_Goal"))
	check(t, fit[msg.NavigateToPoseResult](msg.NavigateToPoseType+"_Result"))
	check(t, fit[msg.TFMessage](msg.TFMessageType))
}
