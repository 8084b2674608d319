package ros

import (
	"strings"
	"testing"
)

func TestSplitArgs(t *testing.T) {
	own, ros := SplitArgs(strings.Fields("fleet send --ros-args -r a:=b -- --wait -- x:=y --ros-args -p c:=1"))
	if got, want := strings.Join(own, " "), "fleet send --wait -- x:=y"; got != want {
		t.Errorf("own arguments are %q, want %q", got, want)
	}
	if got, want := strings.Join(ros, " "), "--ros-args -r a:=b -- --ros-args -p c:=1"; got != want {
		t.Errorf("ROS arguments are %q, want %q", got, want)
	}
}
