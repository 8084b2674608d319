package node

import (
	"testing"
	"time"
)

func TestThrottleRestsInProportion(t *testing.T) {
	const ms = time.Millisecond
	for took, next := range map[time.Duration]time.Duration{ms: 100 * ms, 30 * ms: 300 * ms, 500 * ms: time.Second} {
		p := throttle{busy: true}
		if p.due(time.Hour) {
			t.Error("work is due while it is under way")
		}
		p.rest(0, took)
		if p.due(next-ms) || !p.due(next) {
			t.Errorf("after work of %v the next is due at %v, want %v", took, p.next, next)
		}
	}
}
