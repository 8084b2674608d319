package mission

import (
	"fmt"
	"strings"
	"time"
)

var clockLayouts = []string{"15:04", "15:04:05", "3:04PM", "3:04:05PM", "3PM"}

// TimeOfDay returns the time on the given day that a text such as "14:30" or "2:30 pm" names.
func TimeOfDay(text string, day time.Time) (time.Time, error) {
	plain := strings.Join(strings.Fields(strings.ToUpper(text)), "")
	if plain == "24:00" || plain == "24:00:00" {
		return time.Date(day.Year(), day.Month(), day.Day()+1, 0, 0, 0, 0, day.Location()), nil
	}
	for _, layout := range clockLayouts {
		if t, err := time.Parse(layout, plain); err == nil {
			return time.Date(day.Year(), day.Month(), day.Day(), t.Hour(), t.Minute(), t.Second(), 0, day.Location()), nil
		}
	}
	return time.Time{}, fmt.Errorf("%q is no time of day, such as 14:30", Plain(text))
}
