// Package msg has plain structs for the standard ROS 2 interfaces in use, and
// their type names. Each has only the fields that are needed; package ros leaves
// the rest at their defaults.
package msg

import "time"

// Type names of time, text, services without arguments and the robot's health.
const (
	ClockType           = "rosgraph_msgs/msg/Clock"
	StringType          = "std_msgs/msg/String"
	TriggerType         = "std_srvs/srv/Trigger"
	BatteryStateType    = "sensor_msgs/msg/BatteryState"
	DiagnosticArrayType = "diagnostic_msgs/msg/DiagnosticArray"
)

// Time is a builtin_interfaces/Time, on the wall clock or a simulated one.
type Time struct {
	Sec     int32
	Nanosec uint32
}

// NewTime returns the stamp of t.
func NewTime(t time.Time) Time { return Time{int32(t.Unix()), uint32(t.Nanosecond())} }

// Time returns the stamp counted from the Unix epoch.
func (t Time) Time() time.Time { return time.Unix(int64(t.Sec), int64(t.Nanosec)) }

// IsZero reports whether the stamp is unset.
func (t Time) IsZero() bool { return t == Time{} }

// Header is a std_msgs/Header.
type Header struct {
	Stamp   Time
	FrameID string
}

// String is a std_msgs/String.
type String struct{ Data string }

// Clock is a rosgraph_msgs/Clock.
type Clock struct{ Clock Time }

// TriggerRequest is the request of std_srvs/Trigger.
type TriggerRequest struct{}

// TriggerResponse is the response of std_srvs/Trigger.
type TriggerResponse struct {
	Success bool
	Message string
}

// BatteryState is a sensor_msgs/BatteryState.
type BatteryState struct {
	Percentage float32 // 0 to 1 by the standard, NaN if unmeasured
	Voltage    float32
	Present    bool
}

// DiagnosticArray is a diagnostic_msgs/DiagnosticArray.
type DiagnosticArray struct {
	Header Header
	Status []DiagnosticStatus
}

// DiagnosticStatus is a diagnostic_msgs/DiagnosticStatus.
type DiagnosticStatus struct {
	Level      uint8
	Name       string
	Message    string
	HardwareID string
	Values     []KeyValue
}

// Values of DiagnosticStatus.Level.
const (
	DiagnosticOK uint8 = iota
	DiagnosticWarn
	DiagnosticError
)

// KeyValue is a diagnostic_msgs/KeyValue.
type KeyValue struct{ Key, Value string }
