package msg

import (
	"math"
	"testing"
	"time"
)

func TestTimes(t *testing.T) {
	stamp := NewTime(time.Unix(12, 34))
	if stamp != (Time{12, 34}) || stamp.Time().UnixNano() != 12_000_000_034 || stamp.IsZero() || !(Time{}).IsZero() {
		t.Errorf("12 s and 34 ns became %v", stamp)
	}
}

func TestYaw(t *testing.T) {
	for q, want := range map[Quaternion]float64{
		{}:                               0,
		{Z: 3, W: 3}:                     math.Pi / 2, // not of unit length
		{X: 0.5, Y: 0.5, Z: 0.5, W: 0.5}: math.Pi / 2, // rolled as well
		FromYaw(-3):                      -3,
		NewPose(1, 2, 4).Orientation:     4 - 2*math.Pi,
	} {
		if got := q.Yaw(); math.Abs(got-want) > 1e-12 {
			t.Errorf("the yaw of %+v is %v, want %v", q, got, want)
		}
	}
}
