package robot

import (
	"strings"
	"testing"
)

// The text is what a release has saved, and may never change.
const savedVersion1 = `{
  "version": 1,
  "start": {"known": true, "x": 1.5, "y": -2, "yaw": 3},
  "dock": {"known": true, "x": 0.8, "y": -2, "yaw": 3},
  "shift": {"length_us": 28800000000, "began_us": 1800000000000000},
  "battery_in_percent": true
}`

func TestAMemoryIsReadAsItWasSaved(t *testing.T) {
	want := Memory{Start: Spot{true, 1.5, -2, 3}, Dock: Spot{true, 0.8, -2, 3}, Shift: Shift{28_800_000_000, 1_800_000_000_000_000}, InPercent: true}
	fresh, _ := want.Save()
	for _, text := range []string{savedVersion1, string(fresh)} {
		if got, err := LoadMemory([]byte(text)); got != want || err != nil {
			t.Errorf("%s gave %+v, %v", text, got, err)
		}
	}
}

func TestADamagedMemoryIsRefused(t *testing.T) {
	for good, bad := range map[string]string{`"version": 1`: `"version": 2`, "1.5": "1e300", "1800000000000000": "-1", "}": ""} {
		if _, err := LoadMemory([]byte(strings.Replace(savedVersion1, good, bad, 1))); err == nil {
			t.Errorf("%q in place of %q is taken", bad, good)
		}
	}
}
